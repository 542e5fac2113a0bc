//! The results of `solve`, which are saved in batches and printed once they are.

use std::io::Write;
use std::time::Instant;

use common::cli::{Failure, report, stdout, stdout_if_open};
use heromesh::edit::{self, Saved};
use heromesh::{Diagnostic, Input, PuzzleSet, SetFiles};

use super::report::LevelReport;

/// Each save rewrites the whole file, so the next waits this many times as long as the last took.
/// Saving then takes a fixed share of the run, however many levels there are.
const WAIT_PER_SAVE: u32 = 10;

/// How the result of each level is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    Nothing,
    Headline,
    WithKeys,
}

pub(super) struct Results<'a> {
    /// Where solutions are saved, if they are.
    target: Option<(&'a SetFiles<'a>, &'a PuzzleSet)>,
    detail: Detail,
    reported: Vec<LevelReport>,
    waiting: Vec<(LevelReport, Vec<Input>)>,
    next_save: Instant,
}

impl<'a> Results<'a> {
    pub(super) fn new(target: Option<(&'a SetFiles<'a>, &'a PuzzleSet)>, detail: Detail) -> Self {
        Self {
            target,
            detail,
            reported: Vec::new(),
            waiting: Vec::new(),
            next_save: Instant::now(),
        }
    }

    pub(super) fn add(&mut self, report: LevelReport, moves: Vec<Input>) -> Result<(), Failure> {
        self.waiting.push((report, moves));
        self.flush_if_due()
    }

    /// Whether some results wait, and have waited long enough.
    pub(super) fn is_due(&self) -> bool {
        !self.waiting.is_empty() && Instant::now() >= self.next_save
    }

    pub(super) fn flush_if_due(&mut self) -> Result<(), Failure> {
        if self.is_due() { self.flush() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> Result<Vec<LevelReport>, Failure> {
        self.flush()?;
        Ok(self.reported)
    }

    /// Standard output. While there is saving to do, a closed pipe must not end the command.
    pub(super) fn output(saves: bool) -> Box<dyn Write> {
        if saves { Box::new(stdout_if_open()) } else { Box::new(stdout()) }
    }

    fn flush(&mut self) -> Result<(), Failure> {
        let saved = self.save();
        let mut out = Self::output(self.target.is_some());
        for (report, _) in self.waiting.drain(..) {
            // The moves of a solution that could not be saved are shown, so that they are not lost.
            if self.detail != Detail::Nothing {
                report.print(&mut out, self.detail == Detail::WithKeys || saved.is_err())?;
            }
            self.reported.push(report);
        }
        out.flush()?;
        saved
    }

    fn save(&mut self) -> Result<(), Failure> {
        let Some((files, set)) = self.target else { return Ok(()) };
        let (reports, solutions): (Vec<_>, Vec<_>) = self
            .waiting
            .iter_mut()
            .filter(|(_, moves)| !moves.is_empty())
            .filter_map(|(report, moves)| Some((&mut report.saved, (report.level?, &moves[..]))))
            .unzip();
        if solutions.is_empty() {
            return Ok(());
        }
        let started = Instant::now();
        let outcomes = edit::save_solutions(files, set, solutions.iter().copied())?;
        for ((is_saved, (number, moves)), outcome) in
            reports.into_iter().zip(solutions).zip(outcomes)
        {
            *is_saved = outcome == Saved::Yes;
            if outcome == Saved::NoSuchLevel {
                let message = format!(
                    "level {number} is not in the set as it was solved, so it is not saved"
                );
                report(
                    Diagnostic::warning(message)
                        .with_note(format!("it is won with: {}", Input::spell_all(moves)), None)
                        .with_hint("`heromesh import --sync` brings the set up to date"),
                );
            }
        }
        self.next_save = Instant::now() + started.elapsed() * WAIT_PER_SAVE;
        Ok(())
    }
}
