//! One run of a sweep, in a folder of its own.

use std::fs::{self, File, TryLockError};
use std::io;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use common::files::{check_writable, replace_file, unwritable};
use common::text::grouped;
use serde::{Deserialize, Serialize};

use super::treatment::Treatment;
use crate::tools::census::{alive_by_founder, columns};
use crate::tools::checkpoint::{Checkpoint, numbered};
use crate::tools::provenance;
use crate::tools::records::{self, Recorder};
use crate::tools::versioned::read_json;
use crate::{Diagnostic, FileLoader, Machine};

pub(crate) const STATUS_FILE: &str = "run.json";
pub(crate) const CHECKPOINT_FILE: &str = "run.ckpt";
const LOCK_FILE: &str = ".lock";
const VERSION: u32 = 1;
/// The most work that a killed sweep loses from each run.
const SAVE_EVERY: Duration = Duration::from_secs(60);

/// What `run.json` holds.
#[derive(Serialize, Deserialize)]
struct Status {
    version: u32,
    /// A hash of all that decides the run but its length.
    experiment: String,
    result: Option<Outcome>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Outcome {
    ticks: u64,
    /// The census at the end, with the events of the whole run.
    pub(super) columns: Vec<(String, String)>,
    /// The living descendants of each founder.
    pub(super) alive_by_founder: Vec<u64>,
}

impl Outcome {
    fn of(machine: &Machine, founders: u64) -> Self {
        let alive = alive_by_founder(machine);
        let of_founder = |id| alive.get(&id).copied().unwrap_or(0);
        Self {
            ticks: machine.tick(),
            columns: columns(machine),
            alive_by_founder: (1..=founders).map(of_founder).collect(),
        }
    }
}

pub(super) struct Job<'a> {
    pub(super) folder: PathBuf,
    pub(super) treatment: &'a Treatment,
    pub(super) seed: u64,
    pub(super) keep_every: Option<NonZeroU64>,
}

impl Job<'_> {
    pub(super) fn files(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let own = [STATUS_FILE, CHECKPOINT_FILE, LOCK_FILE].map(|name| self.folder.join(name));
        records::files(&self.folder)
            .into_iter()
            .chain(own)
            .chain(provenance::files(&self.folder, None))
    }

    fn refusal(&self, holds: &str) -> Diagnostic {
        Diagnostic::error(format!("{} holds {holds}", self.folder.display()))
            .with_hint("give `--out` a new folder, or delete this one")
    }

    fn too_long(&self, ticks: u64) -> Diagnostic {
        self.refusal(&format!("a longer run, of {} ticks", grouped(ticks)))
    }

    /// The result, if the run is finished. A folder with any other run in it is an error.
    pub(super) fn outcome(&self) -> Result<Option<Outcome>, Diagnostic> {
        let path = self.folder.join(STATUS_FILE);
        // Another process writes its status before its records, so they are looked for first.
        let has_records = records::exist_in(&self.folder);
        if !path.exists() {
            return if has_records { Err(self.refusal("another run's data")) } else { Ok(None) };
        }
        let status: Status = read_json(&path, VERSION)?;
        match status.result {
            _ if status.experiment != self.treatment.identity(self.seed) => {
                Err(self.refusal("a run with other settings or programs"))
            }
            Some(done) if done.ticks > self.treatment.end => Err(self.too_long(done.ticks)),
            result => Ok(result.filter(|done| done.ticks == self.treatment.end)),
        }
    }

    fn write_status(&self, result: Option<Outcome>) -> Result<(), Diagnostic> {
        let status =
            Status { version: VERSION, experiment: self.treatment.identity(self.seed), result };
        replace_file(&self.folder.join(STATUS_FILE), |out| {
            serde_json::to_writer(&mut *out, &status).map_err(io::Error::from)?;
            writeln!(out)
        })
    }

    /// Runs on from the folder's checkpoint, if it has one. `go_on` is told of the ticks as they
    /// are done, and can stop the run. True if it finished.
    pub(super) fn run(&self, mut go_on: impl FnMut(u64) -> bool) -> Result<bool, Diagnostic> {
        let _lock = self.lock()?;
        let (checkpoint, end) = (self.folder.join(CHECKPOINT_FILE), self.treatment.end);
        let mut recorder = self.open(&checkpoint)?;
        let (mut told, mut saved) = (self.treatment.first_tick(), Instant::now());
        while go_on(recorder.machine().tick() - told) && recorder.machine().tick() < end {
            told = recorder.machine().tick();
            let keep_at =
                self.keep_every.map(|every| told.saturating_add(every.get() - told % every));
            recorder.advance(keep_at.map_or(end, |tick| tick.min(end)))?;
            if let Some(tick) = keep_at.filter(|&tick| tick == recorder.machine().tick()) {
                recorder.save(numbered(&checkpoint, tick))?;
            }
            if saved.elapsed() >= SAVE_EVERY {
                recorder.save(&checkpoint)?;
                saved = Instant::now();
            }
        }
        recorder.save(&checkpoint)?;
        let machine = recorder.finish()?.into_machine();
        let finished = machine.tick() == end;
        if finished {
            self.write_status(Some(Outcome::of(&machine, self.treatment.founders())))?;
        }
        Ok(finished)
    }

    /// Keeps other sweeps out of the folder while the file is open.
    fn lock(&self) -> Result<File, Diagnostic> {
        let file = fs::create_dir_all(&self.folder)
            .and_then(|()| File::create(self.folder.join(LOCK_FILE)));
        let file = file.map_err(|cause| unwritable(self.folder.display(), cause))?;
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => {
                Err(unwritable(self.folder.display(), "another sweep is running it"))
            }
            _ => Ok(file),
        }
    }

    fn open(&self, checkpoint: &Path) -> Result<Recorder, Diagnostic> {
        let state = if checkpoint.exists() && self.folder.join(STATUS_FILE).exists() {
            Checkpoint::load(&FileLoader, checkpoint)?
        } else {
            self.treatment.start(self.seed).map_err(|cause| Diagnostic::error(cause.to_string()))?
        };
        let (tick, has_records) = (state.machine().tick(), state.has_records());
        if tick > self.treatment.end {
            return Err(self.too_long(tick));
        }
        if *state.machine().settings() != self.treatment.settings.at(tick).with_seed(self.seed) {
            return Err(self.refusal("the checkpoint of another run"));
        }
        if tick > self.treatment.first_tick() && !(has_records && records::exist_in(&self.folder)) {
            return Err(self.refusal("a checkpoint without its CSV files"));
        }
        check_writable(checkpoint)?;
        self.write_status(None)?;
        let mut recorder = Recorder::new(state);
        if has_records {
            recorder.record_into(&self.folder)?;
        } else {
            recorder.record_over(&self.folder)?;
        }
        Ok(recorder)
    }
}
