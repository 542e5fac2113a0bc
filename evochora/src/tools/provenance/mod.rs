//! What a run's folder says of how it was made, which is enough to repeat the run.
//!
//! A [`Recorder`](crate::records::Recorder) writes it beside the CSV files.
//!
//! ```
//! use evochora::checkpoint::Checkpoint;
//! use evochora::config::Config;
//! use evochora::provenance::Provenance;
//! use evochora::records::Recorder;
//! use evochora::{Diagnostics, MemoryLoader};
//!
//! let loader = MemoryLoader::new().with("idle.evo", "REST: JMPI REST");
//! let config = Config::new().with_program("idle.evo").with_seed(7);
//! let experiment = config.load(&loader, &mut Diagnostics::new())?;
//! let folder = tempfile::tempdir()?;
//! let mut recorder = Recorder::new(Checkpoint::of(&experiment)?);
//! recorder.record_into(folder.path())?;
//! recorder.advance(1)?;
//! recorder.finish()?;
//!
//! let provenance = Provenance::read(folder.path())?;
//! let start = provenance.machine();
//! assert_eq!((start.settings().seed(), start.tick(), provenance.last_tick()), (7, 0, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(super) mod log;
mod manifest;
mod start;

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use super::checkpoint::{Checkpoint, MAX_FILE_BYTES};
use super::fingerprint::Fingerprint;
use super::records::SERIES_FILE;
use crate::config::ConfigError;
use crate::{Diagnostic, Diagnostics, Dialect, FileLoader, Loader, Machine};
use manifest::{CONFIG_FILE, FOLDER, MANIFEST_FILE, Manifest, START_FILE, digest, run_name};
use start::Files;

/// The state in which a folder's run began, and how far it was recorded.
#[derive(Clone, Debug)]
pub struct Provenance {
    manifest: Manifest,
    start: Checkpoint,
}

impl Provenance {
    /// Reads it from a run's folder, and from nowhere else. A file that was changed is an error.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, Diagnostics> {
        let (folder, inner) = (folder.as_ref(), folder.as_ref().join(FOLDER));
        let manifest = Manifest::read(folder).map_err(|error| match exists_in(folder) {
            true => error,
            false if folder.join(SERIES_FILE).exists() => error.with_hint(
                "a folder that an earlier release began has none, so run its configuration again",
            ),
            false => {
                error.with_hint("`run --out DIR` writes it; of a sweep, name one run's folder")
            }
        })?;
        let mut files = Files::new();
        for (name, expected) in &manifest.files {
            let path = inner.join(name);
            let bytes = FileLoader.read(&path, MAX_FILE_BYTES);
            let bytes = bytes.map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
            if digest(&bytes) != *expected {
                let message = format!("{} was changed after the run wrote it", path.display());
                let hint =
                    format!("to run it as it is now, give `{CONFIG_FILE}` to `run --config`");
                return Err(Diagnostic::error(message).with_hint(hint).into());
            }
            files.insert(name.clone(), bytes);
        }
        let dialect = if manifest.dialect == 1 { Dialect::One } else { Dialect::Two };
        let start = match files.get(START_FILE) {
            Some(bytes) => Checkpoint::from_bytes(bytes)
                .map_err(|cause| Diagnostic::unreadable(inner.join(START_FILE).display(), cause))?,
            None => start::rebuild(&files, dialect).map_err(|error| match error {
                ConfigError::Input(errors) => errors,
                other => Diagnostic::unreadable(config_file(folder).display(), other).into(),
            })?,
        };
        let found =
            (run_name(start.run), start.machine().settings().seed(), start.machine().tick());
        if found != (manifest.run.clone(), manifest.seed, manifest.first_tick) {
            let cause = "the files beside it give another run than it names";
            return Err(Diagnostic::unreadable(inner.join(MANIFEST_FILE).display(), cause).into());
        }
        Ok(Self { manifest, start })
    }

    /// The version of the release that began the folder.
    pub fn release(&self) -> &str {
        &self.manifest.evochora
    }

    /// The machine as it was at the folder's first tick.
    pub fn machine(&self) -> &Machine {
        self.start.machine()
    }

    /// The tick at which the run last stopped or was saved.
    pub fn last_tick(&self) -> u64 {
        self.manifest.last_tick
    }

    /// Each tick at which the interval of the time series was set, in order, with that interval.
    pub fn sampling(&self) -> &[(u64, NonZeroU64)] {
        &self.manifest.sample_every
    }

    /// The run at the folder's first tick. Recording it again gives the same files.
    pub fn into_start(self) -> Checkpoint {
        self.start
    }
}

/// Whether a folder has a provenance.
pub fn exists_in(folder: impl AsRef<Path>) -> bool {
    folder.as_ref().join(FOLDER).join(MANIFEST_FILE).exists()
}

/// The configuration in a folder's provenance, which has all the run's settings and its founders.
pub fn config_file(folder: impl AsRef<Path>) -> PathBuf {
    folder.as_ref().join(FOLDER).join(CONFIG_FILE)
}

/// The files of a folder's provenance, and those that a run would add by starting there.
pub fn files(folder: impl AsRef<Path>, run: Option<&Checkpoint>) -> Vec<PathBuf> {
    let listed = Manifest::read(folder.as_ref()).into_iter().flat_map(|old| old.files.into_keys());
    let programs = run.into_iter().flat_map(|run| run.programs.0.keys().cloned());
    let own = [MANIFEST_FILE, CONFIG_FILE, START_FILE].map(str::to_owned);
    let names: BTreeSet<String> = listed.chain(programs).chain(own).collect();
    names.iter().map(|name| folder.as_ref().join(FOLDER).join(name)).collect()
}

/// Whether a folder holds the data of a checkpoint's run. Without a provenance it is taken to, if
/// its time series begins as the checkpoint's did.
pub fn is_folder_of(run: &Checkpoint, folder: impl AsRef<Path>) -> bool {
    if let Ok(manifest) = Manifest::read(folder.as_ref()) {
        return manifest.run == run_name(run.run);
    }
    run.bookmark.as_ref().is_some_and(|bookmark| {
        let mut found = Fingerprint::EMPTY;
        let file = File::open(folder.as_ref().join(SERIES_FILE));
        let read =
            file.and_then(|file| io::copy(&mut file.take(bookmark.series.length), &mut found));
        read.is_ok() && found == bookmark.series
    })
}
