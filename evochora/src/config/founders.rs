//! `organisms`: their entries, and the programs that these name.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use common::text::counted;
use common::{Diagnostic, Diagnostics, Loader, Location, MAX_SOURCE_BYTES, Source};

use super::experiment::Founder;
use super::hocon::{first_found, spellings};
use super::item::Item;
use crate::{Program, Shape, compile};

const DEFAULT_ENERGY: u32 = 100_000;
const MAX_ENERGY: u32 = i32::MAX as u32;

/// A founder whose program is yet to be read.
#[derive(Clone, Debug, Default)]
pub(super) struct FounderEntry {
    pub(super) program: PathBuf,
    /// Where a configuration names the program.
    pub(super) named_at: Option<Location>,
    pub(super) start: Option<Vec<i64>>,
    pub(super) start_at: Option<Location>,
    pub(super) energy: Option<u32>,
}

pub(super) fn read(item: Item) -> Option<FounderEntry> {
    let table = item.table(&["program", "initialEnergy", "placement", "id"]);
    let start = table.get("placement").table(&["positions"]).get("positions");
    let program = item.require(table, "program");
    Some(FounderEntry {
        start: start.wholes(i64::from(i32::MIN)..=i32::MAX.into()),
        start_at: start.at().cloned(),
        energy: table.get("initialEnergy").whole(0..=MAX_ENERGY),
        named_at: program.at().cloned(),
        program: program.text()?.into(),
    })
}

pub(super) fn load(
    entries: &[FounderEntry],
    shape: &Shape,
    loader: &dyn Loader,
) -> Result<Vec<Founder>, Diagnostics> {
    let mut programs: HashMap<Vec<PathBuf>, Program> = HashMap::new();
    let mut founders = Vec::new();
    for entry in entries {
        let start = entry.start.clone().unwrap_or_else(|| vec![0; shape.dimensions()]);
        if let Some(at) = entry.start_at.clone().filter(|_| start.len() != shape.dimensions()) {
            let given = counted(start.len() as u64, "coordinate");
            let message = format!("this has {given}, but the world is {shape}");
            return Err(Diagnostic::error(message).at(at).into());
        }
        let paths = entry.paths();
        if !programs.contains_key(&paths) {
            let source = entry.source(&paths, loader)?;
            programs.insert(paths.clone(), compile(&source, shape, loader)?);
        }
        let energy = entry.energy.unwrap_or(DEFAULT_ENERGY);
        founders.push(Founder { program: programs[&paths].clone(), start, energy });
    }
    Ok(founders)
}

impl FounderEntry {
    /// A program is sought beside the file that names it, and then from the current folder, as the
    /// original does.
    fn paths(&self) -> Vec<PathBuf> {
        let (Some(at), Some(name)) = (&self.named_at, self.program.to_str()) else {
            return vec![self.program.clone()];
        };
        let naming_file = Path::new(at.source().name());
        spellings(name).flat_map(|name| [naming_file.with_file_name(&name), name.into()]).collect()
    }

    fn source(&self, paths: &[PathBuf], loader: &dyn Loader) -> Result<Source, Diagnostic> {
        let source = match first_found(paths, loader, MAX_SOURCE_BYTES) {
            Ok(Some(source)) => Ok(source),
            // Asking again gives the system's own words for what is wrong.
            Ok(None) => Source::load(loader, &paths[0]),
            Err(error) => Err(error),
        };
        source.map_err(|error| self.named_at.iter().cloned().fold(error, Diagnostic::at))
    }
}
