//! The output flags that `run`, `resume` and `repeat` share, and the loop that serves them.

use std::fs;
use std::io::Write;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::{
    Failure, FileGuard, catch_interrupts, parse_seconds, report, stderr, unwritable,
};
use common::files::check_writable;
use common::text::{counted, grouped};
use evochora::checkpoint::{Checkpoint, numbered};
use evochora::records::{self, ORGANISMS_FILE, Recorder};
use evochora::{Diagnostic, Status, provenance};

use crate::json::print_state_json;
use crate::meter::Meter;
use crate::pictures::{PictureFlags, Pictures};
use crate::state::print_state;
use crate::text::shell_word;

/// What is to be run.
pub(super) struct Course {
    pub(super) start: Checkpoint,
    pub(super) ticks: u64,
    /// The ticks at which the interval of the time series changes, in order, each with the new one.
    pub(super) sampling: Vec<(u64, NonZeroU64)>,
}

impl Course {
    pub(super) fn new(start: Checkpoint, ticks: u64) -> Self {
        Self { start, ticks, sampling: Vec::new() }
    }
}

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
    /// Write series.csv, organisms.csv and genomes.bin into this folder as the run goes
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
    /// The ticks between the rows of series.csv [default: 1000]
    #[arg(long, value_name = "N", requires = "out")]
    pub(super) sample_every: Option<NonZeroU64>,
    /// Replace the CSV files of another run
    #[arg(long, requires = "out")]
    overwrite: bool,
    /// Save the run at its end, and on Ctrl-C or SIGTERM
    #[arg(long, value_name = "FILE")]
    pub(super) checkpoint: Option<PathBuf>,
    /// Also save it at every multiple of this many ticks
    #[arg(long, value_name = "N", requires = "checkpoint")]
    checkpoint_every: Option<NonZeroU64>,
    /// Also keep a checkpoint at every multiple of this many ticks, as run-5000.ckpt for run.ckpt
    #[arg(long, value_name = "N", requires = "checkpoint")]
    keep_every: Option<NonZeroU64>,
    /// Stop early after this long
    #[arg(long, value_name = "S", value_parser = parse_seconds)]
    seconds: Option<Duration>,
    #[command(flatten)]
    pictures: PictureFlags,
}

impl Outputs {
    /// `guard` knows the inputs.
    pub(super) fn run(&self, course: Course, guard: &FileGuard) -> Result<(), Failure> {
        let Course { start, ticks, sampling } = course;
        let end = start.machine().tick().saturating_add(ticks);
        let mut pictures = self.pictures.start(start.machine(), end)?;
        self.check_files(guard, &start)?;
        let interrupted = self.writes_files().then(catch_interrupts);
        let mut recorder = self.recorder(start, ticks)?;
        // What has been run is saved even if a trace or a film fails.
        let ran = self.run_until(&mut recorder, &mut pictures, end, &sampling, interrupted);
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
    fn check_files(&self, guard: &FileGuard, start: &Checkpoint) -> Result<(), Failure> {
        let tables = self
            .out
            .iter()
            .flat_map(|out| [records::files(out), provenance::files(out, Some(start))].concat());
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
            Some(folder) if self.overwrite && !recorder.has_files_in(folder) => {
                recorder.record_over(folder)?;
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
        self.checkpoint.iter().try_for_each(|path| save(recorder, path))
    }

    fn run_until(
        &self,
        recorder: &mut Recorder,
        pictures: &mut Pictures,
        end: u64,
        sampling: &[(u64, NonZeroU64)],
        interrupted: Option<&AtomicBool>,
    ) -> Result<(), Failure> {
        let started = Instant::now();
        let must_stop = || {
            interrupted.is_some_and(|flag| flag.load(Ordering::Relaxed))
                || self.seconds.is_some_and(|limit| started.elapsed() >= limit)
        };
        let mut meter = (!self.trace).then(|| Meter::new(recorder.machine(), end));
        let mut trace = self.trace.then(stderr);
        let mut sampling = sampling.iter().peekable();
        loop {
            let tick = recorder.machine().tick();
            while let Some(&(_, every)) = sampling.next_if(|&&(from, _)| from <= tick) {
                recorder.set_sample_every(every);
            }
            if tick >= end || must_stop() {
                break;
            }
            let [save_at, keep_at] = [self.checkpoint_every, self.keep_every]
                .map(|every| every.map(|every| tick.saturating_add(every.get() - tick % every)));
            let stops =
                [save_at, keep_at, pictures.next_frame(), sampling.peek().map(|next| next.0)];
            let until = stops.into_iter().flatten().fold(end, u64::min);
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
            let tick = recorder.machine().tick();
            if let Some(path) = self.checkpoint.as_ref().filter(|_| keep_at == Some(tick)) {
                save(recorder, &numbered(path, tick))?;
            }
            if save_at == Some(tick) && tick < end {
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
        let keep = self.keep_every.map(|ticks| format!(" --keep-every {ticks}"));
        let flags: String = [every, keep, out].into_iter().flatten().collect();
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

fn save(recorder: &mut Recorder, path: &Path) -> Result<(), Diagnostic> {
    if let Some(kept) = recorder.save(path)? {
        let (path, kept) = (path.display(), kept.display());
        let message = format!("{path} held another run's checkpoint, which is now {kept}");
        report(Diagnostic::warning(message));
    }
    Ok(())
}
