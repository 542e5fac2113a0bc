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
use std::sync::Arc;

use common::files::{replace_file, unwritable};

use super::census::{DEFAULT_SAMPLE_EVERY, Life};
use super::fingerprint::Fingerprint;
use crate::config::{Config, ConfigError, Experiment, Programs};
use crate::vm::{SavedSettings, Snapshot};
use crate::{Diagnostic, Diagnostics, FileLoader, Loader, Machine, Settings, SetupError};
pub use archive::CheckpointError;
#[cfg(feature = "records")]
pub(super) use archive::MAX_FILE_BYTES;
pub(super) use stored::Bookmark;
use stored::{Header, Origin, Stored};

/// A machine, with what its run needs to go on recording.
#[derive(Clone, Debug)]
pub struct Checkpoint {
    pub(super) machine: Machine,
    /// A hash of the state that the run began with, which all of its checkpoints share.
    pub(super) run: u64,
    pub(super) sample_every: NonZeroU64,
    pub(super) bookmark: Option<Bookmark>,
    pub(super) dead: Vec<Life>,
    /// The founders' sources, which go into the provenance of every folder that descends from them.
    pub(super) programs: Arc<Programs>,
    /// For a branch, the run that it left, and the tick.
    pub(super) parent: Option<(u64, u64)>,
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
            programs: Arc::default(),
            parent: None,
            saved_at: None,
        }
    }

    /// The start of an experiment's run. Unlike a machine alone, it knows the programs' sources.
    pub fn of(experiment: &Experiment) -> Result<Self, SetupError> {
        let start = Self::new(experiment.machine()?).with_sample_every(experiment.sample_every());
        Ok(Self { programs: experiment.programs.clone(), ..start })
    }

    /// Starts another run from here, with the changes of [`Config::apply`]. It carries on neither
    /// this run's CSV files nor its checkpoints.
    ///
    /// ```
    /// use evochora::checkpoint::Checkpoint;
    /// use evochora::config::Config;
    /// use evochora::{Diagnostics, Machine, MemoryLoader, Settings, Source};
    ///
    /// let parent = Checkpoint::new(Machine::new(&"32x32".parse()?, &Settings::default())?);
    /// let rays = Source::new("rays", "mutation.cosmic-rays = 0.5");
    /// let changes = Config::new().with_seed(7).with_override(rays);
    /// let branch = parent.branch(&changes, &MemoryLoader::new(), &mut Diagnostics::new())?;
    /// assert_eq!(branch.machine().settings().seed(), 7);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn branch(
        self,
        changes: &Config,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, ConfigError> {
        let (settings, seed) = changes.read_over(&self.machine, loader, warnings)?;
        let sample_every = changes.sample_every.unwrap_or(self.sample_every);
        let branch = self.branch_under(&settings, seed);
        Ok(branch
            .map_err(|cause| Diagnostic::error(cause.to_string()))?
            .with_sample_every(sample_every))
    }

    pub(super) fn branch_under(
        mut self,
        settings: &Settings,
        seed: Option<u64>,
    ) -> Result<Self, SetupError> {
        self.machine.branch(settings, seed)?;
        let mut run = Fingerprint::EMPTY;
        run.add_encoded(&(self.run, seed, identify(&self.machine)));
        let parent = Some((self.run, self.machine.tick()));
        Ok(Self { run: run.hash, parent, bookmark: None, saved_at: None, ..self })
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
        let Stored { header, machine, sample_every, bookmark, dead, origin } =
            stored::read(version, state)?;
        let saved_at = Some(machine.tick());
        let (programs, parent) = (Arc::new(origin.programs), origin.parent);
        Ok(Self {
            machine,
            run: header.run,
            sample_every,
            bookmark,
            dead,
            programs,
            parent,
            saved_at,
        })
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
        self.write_with(self.bookmark.clone(), &mut out)
    }

    /// Writes it as if it had written no CSV files.
    #[cfg(feature = "records")]
    pub(super) fn write_without_records(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_with(None, out)
    }

    fn write_with(&self, bookmark: Option<Bookmark>, out: &mut dyn Write) -> io::Result<()> {
        let state = stored::write(Stored {
            header: Header { run: self.run, tick: self.machine.tick() },
            machine: Snapshot::of(&self.machine),
            sample_every: self.sample_every,
            bookmark,
            dead: &self.dead[..],
            origin: Origin { programs: Programs::clone(&self.programs), parent: self.parent },
        });
        archive::pack(&state.map_err(io::Error::other)?, out)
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
        match header_in(path) {
            Ok(Header { run, tick }) => {
                run != self.run || Some(tick) > self.saved_at && tick != self.machine.tick()
            }
            Err(cause) => cause != CheckpointError::Foreign,
        }
    }

    /// Whether a file holds a checkpoint of the same run, at any tick.
    pub fn is_run_of(&self, path: impl AsRef<Path>) -> bool {
        header_in(path.as_ref()).is_ok_and(|header| header.run == self.run)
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

/// Whether a file starts as a checkpoint does. The rest of it may still be damaged.
pub fn is_checkpoint(path: impl AsRef<Path>) -> bool {
    // Reading a pipe would use up its contents.
    path.as_ref().is_file() && File::open(path).is_ok_and(archive::has_signature)
}

/// The name under which a checkpoint of this tick is kept: `run-5000.ckpt` for `run.ckpt`.
pub fn numbered(path: impl AsRef<Path>, tick: u64) -> PathBuf {
    let path = path.as_ref();
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{tick}"));
    if let Some(ending) = path.extension() {
        name.push(".");
        name.push(ending);
    }
    path.with_file_name(name)
}

/// What cannot be read counts as no checkpoint.
fn header_in(path: &Path) -> Result<Header, CheckpointError> {
    // Reading a pipe would wait for ever.
    let bytes = path.is_file().then(|| FileLoader.read(path, archive::MAX_FILE_BYTES));
    let bytes = bytes.and_then(Result::ok).ok_or(CheckpointError::Foreign)?;
    archive::unpack(&bytes).and_then(|(version, state)| Header::of(version, &state))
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
