//! The files that describe the state in which a folder's run began, and the way back from them.

use std::collections::BTreeMap;
use std::io;
use std::path::Path;
use std::sync::Arc;

use super::manifest::{CONFIG_FILE, FOLDER, START_FILE};
use crate::config::{Config, ConfigError, LISTING, Programs, write};
use crate::tools::checkpoint::Checkpoint;
use crate::{Diagnostic, Diagnostics, Dialect, MemoryLoader, Source};

/// By their names in the folder.
pub(super) type Files = BTreeMap<String, Vec<u8>>;

/// A checkpoint is among them unless the configuration is seen to give this very state.
pub(super) fn describe(start: &Checkpoint) -> io::Result<Files> {
    let mut files = start.programs.0.clone();
    files.insert(CONFIG_FILE.to_owned(), configuration(start).into_bytes());
    let machine = start.machine();
    let rebuilds = || rebuild(&files, machine.dialect()).is_ok_and(|again| again.run == start.run);
    if machine.tick() > 0 || !rebuilds() {
        let mut bytes = Vec::new();
        start.write_without_records(&mut bytes)?;
        files.insert(START_FILE.to_owned(), bytes);
    }
    Ok(files)
}

fn configuration(start: &Checkpoint) -> String {
    let machine = start.machine();
    let organisms = match start.programs.0.is_empty() {
        true => "# The run's programs are not known.\norganisms = []".to_owned(),
        false => format!("include required(\"{LISTING}\")"),
    };
    format!(
        "# All the settings of a run of dialect {}, as they were at tick {}.\n\n\
         {organisms}\nsample-every = {}\n{}",
        machine.dialect(),
        machine.tick(),
        start.sample_every,
        write::world(machine.shape(), machine.settings()),
    )
}

/// The state at tick 0, from these files and nothing else.
pub(super) fn rebuild(files: &Files, dialect: Dialect) -> Result<Checkpoint, ConfigError> {
    let path = |name: &str| Path::new(FOLDER).join(name);
    let loader = (files.iter())
        .fold(MemoryLoader::new(), |loader, (name, bytes)| loader.with(path(name), bytes.clone()));
    let config = Config::new().with_file(Source::load(&loader, path(CONFIG_FILE))?);
    let experiment = config.with_dialect(dialect).load(&loader, &mut Diagnostics::new())?;
    let start = Checkpoint::of(&experiment);
    let mut start = start.map_err(|cause| Diagnostic::error(cause.to_string()))?;
    // A copy of the copy might be laid out otherwise.
    let mut programs = files.clone();
    programs.retain(|name, _| Programs::allows(name));
    start.programs = Arc::new(Programs(programs));
    Ok(start)
}
