//! A run in progress: its machine, its CSV files and its checkpoints.

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::tables::{Tables, exist_in};
use crate::tools::census::Life;
use crate::tools::checkpoint::Checkpoint;
use crate::tools::provenance::log::{Draft, Log};
use crate::{Diagnostic, Event, Machine, Trace};

/// About how long the machine runs between looks at the clock and for Ctrl-C.
const BATCH_TIME: Duration = Duration::from_millis(10);
const FLUSH_EVERY: Duration = Duration::from_secs(2);

/// A machine that writes its CSV files and saves its checkpoints as it runs.
///
/// A run that is saved and resumed any number of times ends with the files of an unbroken one.
#[derive(Debug)]
pub struct Recorder {
    state: Checkpoint,
    tables: Option<Tables>,
    provenance: Option<Log>,
    keeps_dead: bool,
    /// The ticks that took about [`BATCH_TIME`] lately.
    batch: u64,
    flushed: Instant,
}

impl Recorder {
    /// Goes on from a checkpoint, with no files open.
    pub fn new(state: Checkpoint) -> Self {
        Self {
            state,
            tables: None,
            provenance: None,
            keeps_dead: false,
            batch: 1,
            flushed: Instant::now(),
        }
    }

    /// Sets whether those who die while no files are open are added to the checkpoint's
    /// [`dead`](Checkpoint::dead). By default they are forgotten.
    #[must_use]
    pub fn with_dead_kept(self, keeps_dead: bool) -> Self {
        Self { keeps_dead, ..self }
    }

    /// Sets the ticks between the rows of the time series from now on.
    pub fn set_sample_every(&mut self, ticks: NonZeroU64) {
        self.state.sample_every = ticks;
        self.provenance
            .iter_mut()
            .for_each(|log| log.note_sampling(self.state.machine.tick(), ticks));
    }

    /// The machine.
    pub fn machine(&self) -> &Machine {
        &self.state.machine
    }

    /// Writes the CSV files into a folder from now on. The files that the checkpoint was saved with
    /// are cut back to it and carried on, and another run's are refused.
    pub fn record_into(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let folder = folder.as_ref();
        if !exist_in(folder) {
            return self.record_over(folder);
        }
        let Some(bookmark) = self.state.bookmark.clone() else {
            let message = format!("{} holds the data of another run", folder.display());
            return Err(Diagnostic::error(message)
                .with_hint("choose another folder, or replace the data with `--overwrite`"));
        };
        self.tables = Some(Tables::reopen(folder, &self.state, bookmark)?);
        self.provenance = Log::reopen(folder, &self.state);
        Ok(())
    }

    /// Whether a folder has the CSV files that the checkpoint was saved with.
    pub fn has_files_in(&self, folder: impl AsRef<Path>) -> bool {
        let open = |bookmark| Tables::open_own(folder.as_ref(), &self.state, bookmark);
        self.state.bookmark.clone().is_some_and(|bookmark| open(bookmark).is_ok())
    }

    /// Starts new CSV files and a [provenance](crate::provenance) in a folder, in place
    /// of any that are there.
    pub fn record_over(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let provenance = Draft::new(folder.as_ref(), &self.state)?;
        self.tables = Some(Tables::start(folder.as_ref(), &self.state)?);
        self.provenance = Some(provenance.write()?);
        Ok(())
    }

    /// Runs for about a hundredth of a second, and no further than tick `until`.
    pub fn advance(&mut self, until: u64) -> Result<(), Diagnostic> {
        let (now, every) = (self.machine().tick(), self.state.sample_every);
        let to_sample = if self.tables.is_some() { every.get() - now % every } else { u64::MAX };
        let ticks = self.batch.min(to_sample).min(until.saturating_sub(now));
        let started = Instant::now();
        self.run(|machine, observer| _ = machine.run_with(ticks, observer))?;
        self.batch = match started.elapsed() {
            took if took > 2 * BATCH_TIME => ticks.div_ceil(2).max(1),
            took if took < BATCH_TIME => self.batch.max(ticks.saturating_mul(2)),
            _ => self.batch,
        };
        Ok(())
    }

    /// Runs one tick, and reports each organism's turn.
    pub fn step_with(&mut self, on_turn: impl FnMut(Trace)) -> Result<(), Diagnostic> {
        self.run(|machine, observer| _ = machine.step_with(on_turn, observer))
    }

    fn run(
        &mut self,
        run: impl FnOnce(&mut Machine, &mut dyn FnMut(Event<'_>)),
    ) -> Result<(), Diagnostic> {
        let Checkpoint { machine, dead, sample_every, bookmark, .. } = &mut self.state;
        let before = machine.tick();
        run(machine, &mut |event| match (event, &mut self.tables) {
            (event, Some(tables)) => tables.observe(event),
            (Event::Died(organism), None) if self.keeps_dead => dead.push(Life::of(organism)),
            _ => {}
        });
        if machine.tick() == before {
            return Ok(());
        }
        // Files that were not open for these ticks can no longer be carried on.
        *bookmark = None;
        let Some(tables) = &mut self.tables else {
            return Ok(());
        };
        tables.update(machine, *sample_every)?;
        if self.flushed.elapsed() >= FLUSH_EVERY {
            self.flushed = Instant::now();
            tables.flush()?;
        }
        Ok(())
    }

    /// Does [`Checkpoint::save`]. The CSV files reach the disk first, so that no checkpoint is ever
    /// ahead of them.
    pub fn save(&mut self, path: impl AsRef<Path>) -> Result<Option<PathBuf>, Diagnostic> {
        self.set_bookmark()?;
        self.state.save(path)
    }

    fn set_bookmark(&mut self) -> Result<(), Diagnostic> {
        if let Some(tables) = &mut self.tables {
            self.state.bookmark = Some(tables.bookmark()?);
        }
        self.provenance.iter_mut().try_for_each(|log| log.note_progress(self.state.machine.tick()))
    }

    /// Writes the closing rows: the last tick, and the living.
    pub fn finish(mut self) -> Result<Checkpoint, Diagnostic> {
        self.set_bookmark()?;
        self.tables.map_or(Ok(()), |tables| tables.close(&self.state.machine))?;
        Ok(self.state)
    }
}
