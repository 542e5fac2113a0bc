//! Keeping a folder's provenance up to date as its run goes.

use std::fs;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use common::files::{check_writable, replace_file, unwritable};

use super::manifest::{FOLDER, MANIFEST_FILE, Manifest, Parent, VERSION, digest, run_name};
use super::start::{Files, describe};
use crate::Diagnostic;
use crate::tools::checkpoint::Checkpoint;

#[derive(Debug)]
pub(crate) struct Log {
    folder: PathBuf,
    manifest: Manifest,
}

/// A provenance that is not yet written.
pub(crate) struct Draft {
    log: Log,
    files: Files,
}

impl Draft {
    /// It changes nothing, and refuses to replace files that no run wrote.
    pub(crate) fn new(folder: &Path, start: &Checkpoint) -> Result<Self, Diagnostic> {
        let inner = folder.join(FOLDER);
        let files = describe(start).map_err(|cause| unwritable(inner.display(), cause))?;
        let is_taken = |path: &PathBuf| path.symlink_metadata().is_ok();
        if inner.join(MANIFEST_FILE).exists() {
            check_writable(&inner.join(MANIFEST_FILE))?;
        } else if let Some(path) = files.keys().map(|name| inner.join(name)).find(is_taken) {
            let error = unwritable(path.display(), "it is there already, and is not a run's");
            return Err(error.with_hint("choose another folder"));
        } else if is_taken(&inner) && !inner.is_dir() {
            return Err(unwritable(inner.display(), "it is not a folder"));
        }
        let (machine, tick) = (start.machine(), start.machine().tick());
        let manifest = Manifest {
            version: VERSION,
            evochora: env!("CARGO_PKG_VERSION").to_owned(),
            run: run_name(start.run),
            branched_from: start.parent.map(|(run, tick)| Parent { run: run_name(run), tick }),
            dialect: machine.dialect().number(),
            seed: machine.settings().seed(),
            first_tick: tick,
            last_tick: tick,
            sample_every: vec![(tick, start.sample_every)],
            files: files.iter().map(|(name, bytes)| (name.clone(), digest(bytes))).collect(),
        };
        Ok(Self { log: Log { folder: folder.to_owned(), manifest }, files })
    }

    /// Writes it in place of the provenance of any other run.
    pub(crate) fn write(self) -> Result<Log, Diagnostic> {
        let Self { log, files } = self;
        let inner = log.folder.join(FOLDER);
        for name in Manifest::read(&log.folder).iter().flat_map(|old| old.files.keys()) {
            // What cannot be removed does no harm, since the new manifest does not list it.
            _ = fs::remove_file(inner.join(name));
            let folders = Path::new(name).ancestors().skip(1);
            folders.for_each(|folder| _ = fs::remove_dir(inner.join(folder)));
        }
        let make = |folder: &Path| {
            fs::create_dir_all(folder).map_err(|cause| unwritable(folder.display(), cause))
        };
        // The manifest comes first, so that the files are known as a run's after a crash.
        make(&inner)?;
        log.manifest.write(&log.folder)?;
        for (name, bytes) in &files {
            let path = inner.join(name);
            path.parent().map_or(Ok(()), make)?;
            replace_file(&path, |out| out.write_all(bytes))?;
        }
        Ok(log)
    }
}

impl Log {
    /// Takes up the provenance of this run at its checkpoint, if the folder has it.
    pub(crate) fn reopen(folder: &Path, state: &Checkpoint) -> Option<Self> {
        let manifest =
            Manifest::read(folder).ok().filter(|found| found.run == run_name(state.run))?;
        let mut log = Self { folder: folder.to_owned(), manifest };
        log.note_sampling(state.machine().tick(), state.sample_every);
        Some(log)
    }

    /// What was noted for this tick or later is forgotten, as the rows from then on are.
    pub(crate) fn note_sampling(&mut self, tick: u64, every: NonZeroU64) {
        let noted = &mut self.manifest.sample_every;
        noted.retain(|&(from, _)| from < tick);
        if noted.last().is_none_or(|&(_, before)| before != every) {
            noted.push((tick, every));
        }
    }

    pub(crate) fn note_progress(&mut self, tick: u64) -> Result<(), Diagnostic> {
        self.manifest.last_tick = tick;
        self.manifest.write(&self.folder)
    }
}
