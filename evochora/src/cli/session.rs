//! A run in progress: its machine, its records, and its checkpoints.

use std::io;
use std::num::NonZeroU64;
use std::path::Path;
use std::time::{Duration, Instant};

use common::cli::replace_file;
use serde::{Deserialize, Serialize};

use super::records::{Bookmark, Records};
use super::state::Life;
use crate::tools::archive::{self, ArchiveError};
use crate::vm::Snapshot;
use crate::{Diagnostic, Event, FileLoader, Loader, Machine, Trace};

/// About how long the machine runs between looks at the clock and for Ctrl-C.
const BATCH_TIME: Duration = Duration::from_millis(10);
const FLUSH_EVERY: Duration = Duration::from_secs(2);

/// What a checkpoint holds. Fields are stored by position: a change needs a new version.
#[derive(Serialize, Deserialize)]
struct Saved<Dead> {
    machine: Snapshot,
    sample_every: NonZeroU64,
    bookmark: Option<Bookmark>,
    dead: Dead,
}

pub(super) struct Session {
    pub(super) machine: Machine,
    pub(super) sample_every: NonZeroU64,
    pub(super) records: Option<Records>,
    /// Where the records of a loaded checkpoint had come to, until they are reopened.
    pub(super) bookmark: Option<Bookmark>,
    /// Those who died while there were no records, if `keeps_dead`.
    pub(super) dead: Vec<Life>,
    pub(super) keeps_dead: bool,
    batch: u64,
    flushed: Instant,
}

impl Session {
    pub(super) fn new(machine: Machine, sample_every: NonZeroU64) -> Self {
        Self {
            machine,
            sample_every,
            records: None,
            bookmark: None,
            dead: Vec::new(),
            keeps_dead: false,
            batch: 1,
            flushed: Instant::now(),
        }
    }

    pub(super) fn load(path: &Path) -> Result<Self, Diagnostic> {
        let bytes = FileLoader.read(path, archive::MAX_FILE_BYTES);
        let bytes = bytes.map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
        let state = archive::unpack(&bytes).map_err(|cause| cause.to_string());
        drop(bytes);
        (state.and_then(|state| Self::decode(&state)))
            .map_err(|cause| Diagnostic::unreadable(path.display(), cause))
    }

    pub(super) fn decode(state: &[u8]) -> Result<Self, String> {
        let Ok((saved, [])) = postcard::take_from_bytes::<Saved<Vec<Life>>>(state) else {
            return Err(ArchiveError::Damaged.to_string());
        };
        let machine = saved.machine.restore().map_err(|cause| cause.to_string())?;
        Ok(Self {
            bookmark: saved.bookmark,
            dead: saved.dead,
            ..Self::new(machine, saved.sample_every)
        })
    }

    /// The records reach the disk first, so that no checkpoint is ever ahead of them.
    pub(super) fn save(&mut self, path: &Path) -> Result<(), Diagnostic> {
        let saved = Saved {
            machine: Snapshot::of(&self.machine),
            sample_every: self.sample_every,
            bookmark: self.records.as_mut().map(Records::bookmark).transpose()?,
            dead: &self.dead,
        };
        replace_file(path, |out| {
            archive::pack(&postcard::to_stdvec(&saved).map_err(io::Error::other)?, out)
        })
    }

    /// Runs for a moment, and no further than tick `until`. With `on_turn`, it runs one tick.
    pub(super) fn advance(
        &mut self,
        until: u64,
        on_turn: Option<&mut dyn FnMut(Trace)>,
    ) -> Result<(), Diagnostic> {
        let now = self.machine.tick();
        let sample_at = self.records.as_ref().map(|_| next_multiple(now, self.sample_every));
        let ticks = self.batch.min(sample_at.unwrap_or(until).min(until) - now);
        let observer = |event: Event| match (event, &mut self.records) {
            (Event::Died(organism), Some(records)) => records.add_organism(organism),
            (Event::Died(organism), None) if self.keeps_dead => self.dead.push(Life::of(organism)),
            _ => {}
        };
        let started = Instant::now();
        match on_turn {
            Some(on_turn) => self.machine.step_with(on_turn, observer),
            None => self.machine.run_with(ticks, observer),
        };
        self.batch = match started.elapsed() {
            took if took > 2 * BATCH_TIME => ticks.div_ceil(2),
            took if took < BATCH_TIME => self.batch.max(ticks.saturating_mul(2)),
            _ => self.batch,
        };
        let Some(records) = &mut self.records else {
            return Ok(());
        };
        records.update(&self.machine, self.sample_every)?;
        if started.duration_since(self.flushed) >= FLUSH_EVERY {
            self.flushed = started;
            records.flush()?;
        }
        Ok(())
    }

    /// Writes the closing rows of the records.
    pub(super) fn close_records(&mut self) -> Result<(), Diagnostic> {
        self.records.take().map_or(Ok(()), |records| records.close(&self.machine))
    }
}

/// The first multiple of `every` after `tick`.
pub(super) fn next_multiple(tick: u64, every: NonZeroU64) -> u64 {
    tick.saturating_add(every.get() - tick % every)
}
