//! `organisms` and `compiler`: which programs there are, and where they are found.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use common::text::counted;
use common::{Diagnostic, Diagnostics, Loader, Location, MAX_SOURCE_BYTES, Source};

use super::defaults::is_default;
use super::experiment::Founder;
use super::hocon::{first_found, spellings};
use super::item::Item;
use super::programs::{Copier, Listed, Programs};
use crate::{Compiler, Dialect, Program, Settings, Shape, SourceRoot};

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

/// Dialect 2's roots. They start from the current folder, as the original's do, and failing that
/// from the folder of the file that names them.
pub(super) fn read_roots(compiler: Item, main_file: Option<&Source>) -> Vec<SourceRoot> {
    let listed = compiler.table(&["source-roots"]).get("source-roots").list().unwrap_or_default();
    let (mut roots, mut beside) = (Vec::new(), Vec::new());
    for item in listed {
        let table = item.table(&["path", "prefix"]);
        let (path, prefix) = (item.require(table, "path"), table.get("prefix"));
        let (Some(name), Some(at)) =
            (path.text().and_then(|name| spellings(name).last()), path.at())
        else {
            continue;
        };
        let root = |folder: PathBuf| match prefix.text().filter(|prefix| !prefix.is_empty()) {
            None => Ok(SourceRoot::new(folder)),
            Some(prefix) => SourceRoot::new(folder).with_prefix(prefix),
        };
        let naming_file = main_file.filter(|_| is_default(at)).unwrap_or(at.source());
        let other = Path::new(naming_file.name()).with_file_name(&name);
        match root(name.clone().into()) {
            Ok(first) => roots.push(first),
            Err(cause) => {
                _ = prefix.reject::<()>(|at| Diagnostic::error(cause.to_string()).at(at.clone()))
            }
        }
        beside.extend(root(other).ok().filter(|other| !roots.contains(other)));
    }
    roots.append(&mut beside);
    roots
}

/// Compiles each program once, however many organisms have it, and copies the files that it reads.
pub(super) fn load(
    entries: &[FounderEntry],
    shape: &Shape,
    settings: &Settings,
    roots: &[SourceRoot],
    loader: &dyn Loader,
) -> Result<(Vec<Founder>, Programs), Diagnostics> {
    let mut programs: HashMap<Vec<PathBuf>, (Program, PathBuf)> = HashMap::new();
    let copier = Copier::new(loader);
    let dialect = settings.dialect();
    let compiler = Compiler::new(shape).with_dialect(dialect).with_topology(settings.topology());
    let compiler = roots.iter().cloned().fold(compiler, Compiler::with_source_root);
    let (mut founders, mut listed) = (Vec::new(), Vec::new());
    for entry in entries {
        let start = entry.start.clone().unwrap_or_else(|| vec![0; shape.dimensions()]);
        if let Some(at) = entry.start_at.clone().filter(|_| start.len() != shape.dimensions()) {
            let given = counted(start.len() as u64, "coordinate");
            let message = format!("this has {given}, but the world is {shape}");
            return Err(Diagnostic::error(message).at(at).into());
        }
        let paths = entry.paths();
        if !programs.contains_key(&paths) {
            let (program, main) = copier.watch(|| match dialect {
                Dialect::One => compiler.compile(&entry.source(&copier)?, &copier),
                Dialect::Two => compiler.compile_file(entry.path_in_roots(), &copier),
            });
            let program = program.map_err(|errors| match &errors[..] {
                [only] => entry.place(only.clone()).into(),
                _ => errors,
            });
            programs.insert(paths.clone(), (program?, main));
        }
        let energy = entry.energy.unwrap_or(DEFAULT_ENERGY);
        let (program, main) = programs[&paths].clone();
        listed.push(Listed { name: &entry.program, main, start: start.clone(), energy });
        founders.push(Founder { program, start, energy });
    }
    Ok((founders, copier.finish(&listed, roots, dialect)))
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

    fn path_in_roots(&self) -> PathBuf {
        let name = self.program.to_str().filter(|_| self.named_at.is_some());
        name.and_then(|name| spellings(name).last()).map_or(self.program.clone(), PathBuf::from)
    }

    /// The main file, as dialect 1 finds it.
    pub(super) fn source(&self, loader: &dyn Loader) -> Result<Source, Diagnostic> {
        let paths = self.paths();
        // Asking again for a missing file gives the system's own words for what is wrong.
        (first_found(&paths, loader, MAX_SOURCE_BYTES))
            .and_then(|found| found.map_or_else(|| Source::load(loader, &paths[0]), Ok))
            .map_err(|error| self.place(error))
    }

    /// Points an error that has no place at the program's name.
    fn place(&self, error: Diagnostic) -> Diagnostic {
        match &self.named_at {
            Some(at) if error.location().is_none() => error.at(at.clone()),
            _ => error,
        }
    }
}
