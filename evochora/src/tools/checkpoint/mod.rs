//! Saving a run between two ticks, and carrying it on exactly.
//!
//! ```
//! use evochora::checkpoint::Checkpoint;
//! use evochora::{EnergySource, Machine, Settings};
//!
//! let settings = Settings::default().with_source(EnergySource::solar(0.5, 100, 0, 1));
//! let mut machine = Machine::new(&"32x32".parse()?, &settings)?;
//! machine.run(100);
//!
//! let mut bytes = Vec::new();
//! Checkpoint::new(machine.clone()).write(&mut bytes)?;
//! let mut resumed = Checkpoint::from_bytes(&bytes)?.into_machine();
//!
//! machine.run(100);
//! resumed.run(100);
//! assert!(resumed.cells().map(|cell| cell.at()).eq(machine.cells().map(|cell| cell.at())));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod archive;
#[cfg(fuzzing)]
pub mod fuzz;
mod stored;

use std::fs::{self, File};
use std::io::{self, Write};
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use common::files::{replace_file, unwritable};

use super::census::{DEFAULT_SAMPLE_EVERY, Life};
use super::fingerprint::Fingerprint;
use crate::vm::{SavedSettings, Snapshot};
use crate::{Diagnostic, FileLoader, Loader, Machine};
pub use archive::CheckpointError;
pub(super) use stored::Bookmark;
use stored::{Header, Stored};

/// A machine, with what its run needs to go on recording.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub(super) machine: Machine,
    /// A hash of the state that the run began with, which all of its checkpoints share.
    pub(super) run: u64,
    pub(super) sample_every: NonZeroU64,
    pub(super) bookmark: Option<Bookmark>,
    pub(super) dead: Vec<Life>,
    /// The tick of the file that it was last read from or saved to.
    saved_at: Option<u64>,
}

impl Checkpoint {
    /// The start of a run, from this machine on.
    pub fn new(machine: Machine) -> Self {
        Self {
            run: identify(&machine),
            machine,
            sample_every: DEFAULT_SAMPLE_EVERY,
            bookmark: None,
            dead: Vec::new(),
            saved_at: None,
        }
    }

    /// Sets the ticks between the rows of the run's time series, which are 1,000 by default.
    #[must_use]
    pub fn with_sample_every(self, sample_every: NonZeroU64) -> Self {
        Self { sample_every, ..self }
    }

    /// Reads a checkpoint of any version, and checks all that the machine relies on.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, CheckpointError> {
        let (version, state) = archive::unpack(bytes)?;
        Self::from_state(version, &state)
    }

    fn from_state(version: u32, state: &[u8]) -> Result<Self, CheckpointError> {
        let Stored { header, machine, sample_every, bookmark, dead } =
            stored::read(version, state)?;
        let saved_at = Some(machine.tick());
        Ok(Self { machine, run: header.run, sample_every, bookmark, dead, saved_at })
    }

    /// Reads a file.
    pub fn load(loader: &dyn Loader, path: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let name = path.as_ref().display();
        let bytes = loader.read(path.as_ref(), archive::MAX_FILE_BYTES);
        let bytes = bytes.map_err(|cause| Diagnostic::unreadable(&name, cause))?;
        Self::from_bytes(&bytes).map_err(|cause| Diagnostic::unreadable(&name, cause))
    }

    /// Writes the checkpoint in the newest version.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        let state = stored::write(Stored {
            header: Header { run: self.run, tick: self.machine.tick() },
            machine: Snapshot::of(&self.machine),
            sample_every: self.sample_every,
            bookmark: self.bookmark.clone(),
            dead: &self.dead[..],
        });
        archive::pack(&state.map_err(io::Error::other)?, &mut out)
    }

    /// Replaces a file atomically. If that holds a checkpoint which this one does not follow from,
    /// it is first kept under a new name, which is returned.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<Option<PathBuf>, Diagnostic> {
        let path = path.as_ref();
        let kept = self.would_destroy(path).then(|| keep_copy(path)).transpose()?;
        replace_file(path, |out| self.write(out))?;
        self.saved_at = Some(self.machine.tick());
        Ok(kept)
    }

    fn would_destroy(&self, path: &Path) -> bool {
        // Reading a pipe would wait for ever.
        let bytes = path.is_file().then(|| FileLoader.read(path, archive::MAX_FILE_BYTES));
        let Some(Ok(bytes)) = bytes else {
            return false;
        };
        match archive::unpack(&bytes).and_then(|(version, state)| Header::of(version, &state)) {
            Ok(Header { run, tick }) => {
                run != self.run || Some(tick) > self.saved_at && tick != self.machine.tick()
            }
            Err(cause) => cause != CheckpointError::Foreign,
        }
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    /// The machine alone.
    pub fn into_machine(self) -> Machine {
        self.machine
    }

    /// The organisms that died while the run kept its dead in memory, in the order of their deaths.
    pub fn dead(&self) -> &[Life] {
        &self.dead
    }

    /// Whether the run was writing CSV files when it was saved.
    pub fn has_records(&self) -> bool {
        self.bookmark.is_some()
    }
}

fn identify(machine: &Machine) -> u64 {
    let world = (machine.shape().extents(), SavedSettings::of(machine.settings()), machine.tick());
    let mut hash = Fingerprint::EMPTY;
    hash.add_encoded(&world);
    for organism in machine.organisms() {
        hash.add_encoded(&(organism.origin(), organism.energy(), organism.genome()));
        organism.body().for_each(|cell| hash.add(&cell.molecule().word().to_le_bytes()));
    }
    hash.hash
}

/// Copies `run.ckpt` to `run.1.ckpt`, or to the first such name that is free.
fn keep_copy(path: &Path) -> Result<PathBuf, Diagnostic> {
    // The copy belongs beside the file itself, and not beside a link to it.
    let target = path.is_symlink().then(|| path.canonicalize().ok()).flatten();
    let path = target.as_deref().unwrap_or(path);
    let ending = path.extension().map(|ending| format!(".{}", ending.display()));
    let numbered =
        |number| path.with_extension(format!("{number}{}", ending.as_deref().unwrap_or("")));
    let mut names = (1_u64..).map(numbered);
    let kept = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
    let copy = || {
        let mut file = File::create_new(&kept)?;
        file.set_permissions(fs::metadata(path)?.permissions())?;
        io::copy(&mut File::open(path)?, &mut file)?;
        file.sync_all()
    };
    copy().map_err(|cause| unwritable(kept.display(), cause))?;
    Ok(kept)
}
