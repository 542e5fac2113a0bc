//! The output flags that `run` and `resume` share, and the loop that serves them.

use std::fs;
use std::io::Write;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use clap::Args;
use common::cli::{Failure, catch_interrupts, parse_seconds, report, stderr, unwritable};
use common::text::{counted, grouped};

use super::meter::Meter;
use super::pictures::{PictureFlags, Pictures};
use super::records::{ORGANISMS_FILE, Records};
use super::session::{Session, next_multiple};
use super::state::{print_state, print_state_json, read_dead, sort_by_id};
use crate::{Diagnostic, Status};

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
    sample_every: Option<NonZeroU64>,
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
    pub(super) fn run(&self, mut session: Session, ticks: u64) -> Result<(), Failure> {
        let end = session.machine.tick().saturating_add(ticks);
        let mut pictures = self.pictures.start(&session.machine, end)?;
        let writes_files = self.out.is_some() || self.files().next().is_some();
        let interrupted = writes_files.then(catch_interrupts);
        self.prepare(&mut session, ticks)?;
        // What has been run is saved even if a trace or a film fails.
        let ran = self.run_until(&mut session, &mut pictures, end, interrupted);
        if let Some(path) = &self.checkpoint {
            session.save(path)?;
        }
        session.close_records()?;
        ran?;
        pictures.finish(&session.machine)?;
        if session.machine.tick() < end {
            report(self.stopped_early(session.machine.tick(), end));
        }
        self.print(session)
    }

    /// The files that are written whole, rather than as the run goes.
    fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.checkpoint.iter().chain(self.pictures.files())
    }

    /// Opens the records, once it is known that the other files can be written days from now.
    fn prepare(&self, session: &mut Session, ticks: u64) -> Result<(), Diagnostic> {
        if let Some(folder) = &self.out {
            fs::create_dir_all(folder).map_err(|cause| unwritable(folder.display(), cause))?;
        }
        self.files().try_for_each(|path| check_writable(path))?;
        session.keeps_dead = self.json || self.checkpoint.is_some();
        session.sample_every = self.sample_every.unwrap_or(session.sample_every);
        let bookmark = session.bookmark.take();
        let Some(folder) = &self.out else {
            if bookmark.is_some() && self.checkpoint.is_some() && ticks > 0 {
                let warning =
                    Diagnostic::warning("this run was writing CSV files, and no longer is");
                report(warning.with_hint("to carry them on, give the same `--out` as before"));
            }
            return Ok(());
        };
        session.records = Some(match bookmark {
            _ if self.overwrite || !Records::exist_in(folder) => {
                Records::start(folder, &session.machine)?
            }
            Some(bookmark) => Records::reopen(folder, bookmark)?,
            None => {
                let message = format!("{} holds the data of another run", folder.display());
                return Err(Diagnostic::error(message)
                    .with_hint("choose another folder, or replace the data with `--overwrite`"));
            }
        });
        Ok(())
    }

    fn run_until(
        &self,
        session: &mut Session,
        pictures: &mut Pictures,
        end: u64,
        interrupted: Option<&AtomicBool>,
    ) -> Result<(), Failure> {
        let started = Instant::now();
        let must_stop = || {
            interrupted.is_some_and(|flag| flag.load(Ordering::Relaxed))
                || self.seconds.is_some_and(|limit| started.elapsed() >= limit)
        };
        let mut meter = (!self.trace).then(|| Meter::new(&session.machine, end));
        let mut trace = stderr();
        while session.machine.tick() < end && !must_stop() {
            let save_at =
                (self.checkpoint_every).map(|every| next_multiple(session.machine.tick(), every));
            let until = save_at.into_iter().chain(pictures.next_frame()).fold(end, u64::min);
            let mut traced = Ok(());
            if self.trace && session.machine.status() == Status::Running {
                session.advance(until, Some(&mut |turn| traced = writeln!(trace, "{turn}")))?;
            } else {
                session.advance(until, None)?;
            }
            traced?;
            pictures.update(&session.machine)?;
            let now = session.machine.tick();
            if let Some(path) =
                self.checkpoint.as_ref().filter(|_| save_at == Some(now) && now < end)
            {
                session.save(path)?;
            }
            meter.iter_mut().for_each(|meter| meter.update(&session.machine));
        }
        Ok(trace.flush()?)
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

    fn print(&self, session: Session) -> Result<(), Failure> {
        let Session { machine, mut dead, .. } = session;
        if !self.json {
            return Ok(print_state(&machine, self.cells)?);
        }
        if let Some(folder) = &self.out {
            read_dead(&folder.join(ORGANISMS_FILE), &mut dead)?;
        }
        let listed = (dead.len() + machine.population()) as u64;
        if let missing @ 1.. = machine.totals().births().saturating_sub(listed) {
            let message = format!("the list lacks {}", counted(missing, "dead organism"));
            let hint = "they are in the CSV files of the run before the checkpoint";
            report(Diagnostic::warning(message).with_hint(hint));
        }
        sort_by_id(&mut dead);
        Ok(print_state_json(&machine, dead.into_iter(), self.cells)?)
    }
}

fn check_writable(path: &Path) -> Result<(), Diagnostic> {
    if path.is_dir() {
        return Err(unwritable(path.display(), "it is a folder"));
    } else if path.exists() && !path.is_file() {
        return Ok(());
    }
    let probe = tempfile::tempfile_in(path.with_file_name("."));
    probe.map(drop).map_err(|cause| unwritable(path.display(), cause.kind()))
}

/// A path as it can be typed into a shell.
pub(super) fn shell_word(path: &Path) -> String {
    let text = path.display().to_string();
    let text = common::text::printable(&text);
    if text.chars().all(|c| c.is_alphanumeric() || "/._-".contains(c)) {
        text.into_owned()
    } else {
        format!("'{}'", text.replace('\'', "'\\''"))
    }
}
