//! The output flags that `run` and `resume` share, and the loop that serves them.

use std::fs;
use std::io::Write;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::{
    Failure, FileGuard, catch_interrupts, is_same_file, parse_seconds, report, stderr, unwritable,
};
use common::files::check_writable;
use common::text::{counted, grouped};
use evochora::checkpoint::Checkpoint;
use evochora::records::{self, ORGANISMS_FILE, Recorder};
use evochora::{Diagnostic, Status};

use crate::json::print_state_json;
use crate::meter::Meter;
use crate::pictures::{PictureFlags, Pictures};
use crate::state::print_state;
use crate::text::shell_word;

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub(super) struct Outputs {
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also list the cells that are not empty
    #[arg(long)]
    cells: bool,
    /// Show each instruction, its cost and any failure on standard error
    #[arg(long)]
    trace: bool,
    /// Write series.csv and organisms.csv into this folder as the run goes
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The ticks between the rows of series.csv [default: 1000]
    #[arg(long, value_name = "N", requires = "out")]
    pub(super) sample_every: Option<NonZeroU64>,
    /// Replace the CSV files of another run
    #[arg(long, requires = "out")]
    overwrite: bool,
    /// Save the run at its end, and on Ctrl-C or SIGTERM
    #[arg(long, value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Also save it at every multiple of this many ticks
    #[arg(long, value_name = "N", requires = "checkpoint")]
    checkpoint_every: Option<NonZeroU64>,
    /// Stop early after this long
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    seconds: Option<Duration>,
    #[command(flatten)]
    pictures: PictureFlags,
}

impl Outputs {
    /// `guard` has read the inputs, apart from the checkpoint that is `resumed`.
    pub(super) fn run(
        &self,
        start: Checkpoint,
        ticks: u64,
        guard: &FileGuard,
        resumed: Option<&Path>,
    ) -> Result<(), Failure> {
        let end = start.machine().tick().saturating_add(ticks);
        let mut pictures = self.pictures.start(start.machine(), end)?;
        self.check_files(guard, resumed)?;
        let interrupted = self.writes_files().then(catch_interrupts);
        let mut recorder = self.recorder(start, ticks)?;
        // What has been run is saved even if a trace or a film fails.
        let ran = self.run_until(&mut recorder, &mut pictures, end, interrupted);
        self.save(&mut recorder)?;
        let state = recorder.finish()?;
        ran?;
        pictures.finish(state.machine())?;
        if state.machine().tick() < end {
            report(self.stopped_early(state.machine().tick(), end));
        }
        self.print(&state)
    }

    /// The files that are written whole, rather than as the run goes.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.checkpoint.iter().chain(self.pictures.files())
    }

    fn writes_files(&self) -> bool {
        self.out.is_some() || self.files().next().is_some()
    }

    /// Finds out now whether the files can be written days from now.
    fn check_files(&self, guard: &FileGuard, resumed: Option<&Path>) -> Result<(), Failure> {
        // Saving over the resumed checkpoint carries it on. Nothing else may replace it.
        let in_place = |path: &&Path| self.checkpoint.iter().any(|own| is_same_file(own, path));
        resumed.iter().filter(|path| !in_place(path)).for_each(|path| guard.note(path));
        let tables = self.out.iter().flat_map(records::files);
        guard.check_distinct(self.files().chain(&self.out).cloned().chain(tables))?;
        if let Some(folder) = &self.out {
            fs::create_dir_all(folder).map_err(|cause| unwritable(folder.display(), cause))?;
        }
        Ok(self.files().try_for_each(|path| check_writable(path))?)
    }

    fn recorder(&self, start: Checkpoint, ticks: u64) -> Result<Recorder, Diagnostic> {
        if self.out.is_none() && start.has_records() && self.checkpoint.is_some() && ticks > 0 {
            let warning = Diagnostic::warning("this run was writing CSV files, and no longer is");
            report(warning.with_hint("to carry them on, give the same `--out` as before"));
        }
        let keeps_dead = self.json || self.checkpoint.is_some();
        let mut recorder = Recorder::new(start).with_dead_kept(keeps_dead);
        match &self.out {
            // The run's own files are carried on, whatever the flag says of another run's.
            Some(folder) if self.overwrite => {
                recorder.record_into(folder).or_else(|_| recorder.record_over(folder))?;
            }
            Some(folder) => recorder.record_into(folder)?,
            None => {}
        }
        if let Some(ticks) = self.sample_every {
            recorder.set_sample_every(ticks);
        }
        Ok(recorder)
    }

    fn save(&self, recorder: &mut Recorder) -> Result<(), Diagnostic> {
        if let Some(path) = &self.checkpoint
            && let Some(kept) = recorder.save(path)?
        {
            let (path, kept) = (path.display(), kept.display());
            let message = format!("{path} held another run's checkpoint, which is now {kept}");
            report(Diagnostic::warning(message));
        }
        Ok(())
    }

    fn run_until(
        &self,
        recorder: &mut Recorder,
        pictures: &mut Pictures,
        end: u64,
        interrupted: Option<&AtomicBool>,
    ) -> Result<(), Failure> {
        let started = Instant::now();
        let must_stop = || {
            interrupted.is_some_and(|flag| flag.load(Ordering::Relaxed))
                || self.seconds.is_some_and(|limit| started.elapsed() >= limit)
        };
        let mut meter = (!self.trace).then(|| Meter::new(recorder.machine(), end));
        let mut trace = self.trace.then(stderr);
        while recorder.machine().tick() < end && !must_stop() {
            let tick = recorder.machine().tick();
            let save_at = (self.checkpoint_every)
                .map(|every| tick.saturating_add(every.get() - tick % every));
            let until = save_at.into_iter().chain(pictures.next_frame()).fold(end, u64::min);
            let mut traced = Ok(());
            match &mut trace {
                Some(out) if recorder.machine().status() == Status::Running => {
                    recorder.step_with(|turn| traced = writeln!(out, "{turn}"))?;
                }
                _ => recorder.advance(until)?,
            }
            // A reader that has seen enough of the trace does not cut the files short.
            if traced.is_err() && self.writes_files() {
                trace = None;
            } else {
                traced?;
            }
            pictures.update(recorder.machine())?;
            if save_at == Some(recorder.machine().tick()) && recorder.machine().tick() < end {
                self.save(recorder)?;
            }
            meter.iter_mut().for_each(|meter| meter.update(recorder.machine()));
        }
        match trace.map(|mut out| out.flush()) {
            Some(Err(cause)) if !self.writes_files() => Err(cause.into()),
            _ => Ok(()),
        }
    }

    fn stopped_early(&self, now: u64, end: u64) -> Diagnostic {
        let message = format!("stopped after {} of {}", grouped(now), counted(end, "tick"));
        let warning = Diagnostic::warning(message);
        let Some(checkpoint) = self.checkpoint.as_deref().map(shell_word) else {
            return warning;
        };
        let out = self.out.as_ref().map(|out| format!(" --out {}", shell_word(out)));
        let every = self.checkpoint_every.map(|ticks| format!(" --checkpoint-every {ticks}"));
        let flags: String = every.into_iter().chain(out).collect();
        warning.with_hint(format!(
            "to go on: evochora resume {checkpoint} --until {end} --checkpoint {checkpoint}{flags}"
        ))
    }

    fn print(&self, state: &Checkpoint) -> Result<(), Failure> {
        let machine = state.machine();
        if !self.json {
            return Ok(print_state(machine, self.cells)?);
        }
        let mut dead = state.dead().to_vec();
        if let Some(folder) = &self.out {
            dead.extend(records::read_dead(folder.join(ORGANISMS_FILE))?);
        }
        let listed = (dead.len() + machine.population()) as u64;
        if let missing @ 1.. = machine.totals().births().saturating_sub(listed) {
            let message = format!("the list lacks {}", counted(missing, "dead organism"));
            let hint = "they are in the CSV files of the run before the checkpoint";
            report(Diagnostic::warning(message).with_hint(hint));
        }
        Ok(print_state_json(machine, dead, self.cells)?)
    }
}
