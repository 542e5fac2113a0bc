//! Keeping the player's progress, and saying what a solution has added to it.

use std::cmp::Ordering;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use common::cli::style::GOOD;
use common::cli::{replace_file, unwritable};
use common::text::{counted, grouped};
use common::{Diagnostic, Diagnostics, FileLoader, Source};
use conch::Program;
use conch::campaign::{Best, Entry, Level, Progress};
use serde::Serialize;

/// What a solution has added to the progress.
#[derive(Serialize)]
pub(super) struct News {
    before: Option<Figures>,
    after: Figures,
    beats_par: bool,
    #[serde(skip)]
    against_par: Ordering,
}

/// The fewest cycles and the fewest lines, perhaps of two solutions.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Figures {
    pub(super) cycles: u64,
    pub(super) lines: usize,
}

impl Figures {
    pub(super) fn new(best: &Best) -> Self {
        Self { cycles: best.fastest().cycles(), lines: best.shortest().lines() }
    }
}

/// The progress file, in the folder that the system has for a user's data.
pub(super) fn path() -> Result<PathBuf, Diagnostic> {
    let variable =
        |name| std::env::var_os(name).map(PathBuf::from).filter(|path| path.is_absolute());
    let data = variable("XDG_DATA_HOME")
        .or_else(|| variable("APPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(std::env::home_dir()?.join(".local/share")));
    data.map(|data| data.join("conch").join("progress.json")).ok_or_else(|| {
        Diagnostic::error("there is no home folder to keep your progress in")
            .with_hint("set XDG_DATA_HOME to a folder")
    })
}

/// A file that cannot be read is an error and not a fresh start, so that nothing replaces it.
pub(super) fn load() -> Result<Progress, Diagnostic> {
    let path = path()?;
    if path.try_exists().is_ok_and(|exists| !exists) {
        return Ok(Progress::default());
    }
    let progress = Source::load(&FileLoader, &path).and_then(|source| Progress::parse(&source));
    progress.map_err(|error| {
        error.with_hint(
            "your progress is left as it is; mend the file, or move it away to start anew",
        )
    })
}

/// Adds a solution that passes, and saves the progress if it is a new best.
pub(super) fn record(level: &Level, programs: &[Program]) -> Result<News, Diagnostics> {
    let path = path()?;
    // Without the lock, the later of two commands would drop what the earlier one had saved. It has
    // a file of its own, since the progress file is replaced.
    let lock_path = path.with_extension("lock");
    let _lock = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| File::options().create(true).append(true).open(&lock_path))
        .and_then(|file| file.lock().map(|()| file))
        .map_err(|cause| unwritable(lock_path.display(), cause))?;
    let mut progress = load()?;
    let entry = progress.record(level, programs)?;
    if entry.is_new_best() {
        replace_file(&path, |file| file.write_all(progress.to_json().as_bytes()))?;
    }
    Ok(News::new(level, &entry))
}

impl News {
    fn new(level: &Level, entry: &Entry) -> Self {
        let against_par = entry.cycles().cmp(&level.par());
        Self {
            before: entry.before().map(Figures::new),
            after: Figures::new(entry.after()),
            beats_par: against_par.is_lt(),
            against_par,
        }
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let cycles = counted(self.after.cycles, "cycle");
        let lines = counted(self.after.lines as u64, "line");
        match self.before {
            None => writeln!(out, "{GOOD}Solved.{GOOD:#} Your solution is saved.")?,
            Some(old) if (old.cycles, old.lines) == (self.after.cycles, self.after.lines) => {
                writeln!(out, "Your bests are still {cycles} and {lines}.")?;
            }
            Some(old) => {
                if self.after.cycles < old.cycles {
                    writeln!(
                        out,
                        "{GOOD}A new best:{GOOD:#} {cycles}, down from {}.",
                        grouped(old.cycles)
                    )?;
                }
                if self.after.lines < old.lines {
                    writeln!(out, "{GOOD}A new best:{GOOD:#} {lines}, down from {}.", old.lines)?;
                }
            }
        }
        match self.against_par {
            Ordering::Less => writeln!(out, "{GOOD}You beat the par.{GOOD:#}"),
            Ordering::Equal => writeln!(out, "{GOOD}You made the par.{GOOD:#}"),
            Ordering::Greater => Ok(()),
        }
    }
}
