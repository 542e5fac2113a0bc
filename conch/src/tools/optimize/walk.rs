//! One walk of the local search.

use common::Rng;

use super::clock::{Clock, Time};
use super::draft::Draft;
use super::editor::{Editor, Vocabulary};
use super::oracle::Oracle;
use super::rewrites::REWRITES;
use super::runner::Runner;
use crate::compile::Program;

/// A walk ends after this many attempts, or this many steps of the machine.
const MAX_ATTEMPTS: u64 = 8000;
const MAX_WORK: u64 = 6_000_000;
/// A walk that has wandered this long without a gain returns to its best.
const PATIENCE: u64 = 1000;
/// How often a dearer candidate is accepted, as a way out of a local minimum.
const UPHILL_CHANCE: f64 = 0.06;
const ANOTHER_REWRITE_CHANCE: f64 = 0.45;

/// Lower is better, and each field only breaks ties in the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    pub(super) cycles: u64,
    pub(super) lines: usize,
    clutter: usize,
}

/// A solution that passes the puzzle's tests.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub(super) drafts: Vec<Draft>,
    pub(super) programs: Vec<Program>,
    pub(super) score: Score,
}

impl Candidate {
    pub(super) fn new(drafts: Vec<Draft>, programs: Vec<Program>, cycles: u64) -> Self {
        let lines = programs.iter().map(Program::lines).sum();
        let clutter = drafts.iter().map(Draft::clutter).sum();
        Self { drafts, programs, score: Score { cycles, lines, clutter } }
    }
}

pub(super) struct Walk<'a> {
    pub(super) oracle: &'a Oracle<'a>,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) rng: Rng,
    pub(super) max_lines: usize,
    pub(super) clock: Clock<'a>,
}

#[derive(Default)]
pub(super) struct Outcome {
    /// It agrees with the original on every generated input.
    pub(super) improvement: Option<Candidate>,
    /// The cases that caught out candidates which had passed the screen.
    pub(super) counterexamples: Vec<usize>,
    pub(super) attempts: u64,
}

impl Walk<'_> {
    /// Looks for a candidate that beats `record`.
    pub(super) fn run(mut self, start: &Candidate, record: Score) -> Outcome {
        let mut outcome = Outcome::default();
        let (mut current, mut best) = (start.clone(), start.clone());
        let mut finds = Vec::new();
        let (mut runner, mut last_return) = (Runner::default(), 0);
        while outcome.attempts < MAX_ATTEMPTS
            && runner.work < MAX_WORK
            && (self.clock)() == Time::Plenty
        {
            outcome.attempts += 1;
            if let Some(next) = self.attempt(&current, &mut runner) {
                current = next;
            }
            if current.score < best.score {
                (best, last_return) = (current.clone(), outcome.attempts);
                finds.extend((best.score < record).then(|| best.clone()));
            } else if outcome.attempts - last_return >= PATIENCE {
                (current, last_return) = (best.clone(), outcome.attempts);
            }
        }
        // The full check is dear, so it waits until here and starts with the best.
        outcome.improvement =
            finds.into_iter().rev().find(|find| self.verify(find, &mut outcome.counterexamples));
        outcome
    }

    fn attempt(&mut self, current: &Candidate, runner: &mut Runner) -> Option<Candidate> {
        let thread = self.rng.index(current.drafts.len());
        let draft = self.rewrite(&current.drafts, thread)?;
        runner.work += draft.statements.len() as u64;
        let mut programs = current.programs.clone();
        programs[thread] = Program::assemble(programs[thread].source(), &draft.statements).ok()?;

        let Score { cycles, lines, .. } = current.score;
        let new_lines: usize = programs.iter().map(Program::lines).sum();
        let bound = if self.rng.chance(UPHILL_CHANCE) {
            cycles + self.rng.below(cycles / 4 + 8)
        } else {
            cycles.checked_sub(u64::from(new_lines > lines))?
        };
        if new_lines > self.max_lines {
            return None;
        }
        let cycles = self.oracle.score(&programs, bound, runner)?;
        self.oracle.passes_screen(&programs, runner).then(|| {
            let mut drafts = current.drafts.clone();
            drafts[thread] = draft;
            Candidate::new(drafts, programs, cycles)
        })
    }

    /// Several rewrites at once can cross a gap where each alone would be wrong.
    fn rewrite(&mut self, drafts: &[Draft], thread: usize) -> Option<Draft> {
        let mut editor = Editor::new(drafts, thread, self.vocabulary, REWRITES, &mut self.rng);
        editor.rewrite();
        while editor.rng.chance(ANOTHER_REWRITE_CHANCE) {
            editor.rewrite();
        }
        let mut draft = editor.draft;
        draft.tidy();
        (draft != drafts[thread]).then_some(draft)
    }

    fn verify(&self, candidate: &Candidate, counterexamples: &mut Vec<usize>) -> bool {
        let runner = &mut Runner::default();
        let mut agrees_on = |case| self.oracle.agrees_on(case, &candidate.programs, runner);
        if !counterexamples.iter().copied().all(&mut agrees_on) {
            return false;
        }
        (0..self.oracle.case_count()).all(|case| {
            let agrees = agrees_on(case);
            counterexamples.extend((!agrees).then_some(case));
            agrees && (self.clock)() != Time::Up
        })
    }
}
