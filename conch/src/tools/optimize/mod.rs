//! Searching for a cheaper solution.
//!
//! A rewrite has only to be plausible. Whether it is right is left to the [`oracle`], which holds
//! each candidate to the puzzle's tests and to the original's outputs on generated inputs.

mod draft;
mod editor;
mod inputs;
mod loops;
mod mutations;
mod oracle;
mod search;
mod values;

use common::{Diagnostic, Source};
use rayon::prelude::*;

use crate::syntax::Statement;
use crate::{Program, Puzzle};
use draft::{Draft, Spelling};
use editor::Vocabulary;
pub(crate) use oracle::MIN_INPUTS;
use oracle::Oracle;
use search::{Candidate, Walk};

/// It is fixed, so that the number of threads cannot change the result.
const WALKS_PER_ROUND: u64 = 6;
/// One walk in this many starts from the original, and may find another way down.
const FRESH_START_EVERY: u64 = 2;

/// How the time stands. The caller keeps the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Time {
    Plenty,
    /// Enough to check what has been found, but not to look further.
    Short,
    Up,
}

pub(crate) type Clock<'a> = &'a (dyn Fn() -> Time + Sync);

/// A search, which goes on round by round.
pub(crate) struct Optimizer<'a> {
    puzzle: &'a Puzzle,
    seed: u64,
    oracle: Oracle<'a>,
    vocabulary: Vocabulary,
    spellings: Vec<Spelling>,
    original: Candidate,
    best: Candidate,
    pub(crate) rounds: u64,
    pub(crate) attempts: u64,
}

impl<'a> Optimizer<'a> {
    /// Fails unless the programs pass the puzzle's tests.
    pub(crate) fn new(
        puzzle: &'a Puzzle,
        programs: &[Program],
        seed: u64,
        clock: Clock<'_>,
    ) -> Result<Self, Diagnostic> {
        let cycles = oracle::score_original(puzzle, programs)?;
        let (drafts, spellings): (Vec<Draft>, _) =
            programs.iter().map(|program| Draft::read(program.source())).unzip();
        let vocabulary = Vocabulary::new(puzzle, &drafts);
        let dearest = cycles.iter().copied().max().unwrap_or(0);
        let oracle = Oracle::new(puzzle, programs, dearest, &vocabulary.literals, seed, clock);
        let original = Candidate::new(drafts, programs.to_vec(), cycles.iter().sum());
        let best = original.clone();
        Ok(Self {
            puzzle,
            seed,
            oracle,
            vocabulary,
            spellings,
            original,
            best,
            rounds: 0,
            attempts: 0,
        })
    }

    /// The number of generated inputs that candidates are held to, counting repeats.
    pub(crate) fn inputs(&self) -> usize {
        self.oracle.usable_draws
    }

    pub(crate) fn distinct_inputs(&self) -> usize {
        self.oracle.case_count()
    }

    pub(crate) fn original_cycles(&self) -> u64 {
        self.original.score.cycles
    }

    pub(crate) fn best_cycles(&self) -> u64 {
        self.best.score.cycles
    }

    pub(crate) fn can_improve(&self) -> bool {
        self.best_cycles() > 0 && self.inputs() >= MIN_INPUTS
    }

    pub(crate) fn run_round(&mut self, clock: Clock<'_>) {
        let first = self.rounds * WALKS_PER_ROUND;
        let walks = (first..first + WALKS_PER_ROUND).into_par_iter().map(|number| {
            let start = if number % FRESH_START_EVERY == 1 { &self.original } else { &self.best };
            let walk = Walk {
                oracle: &self.oracle,
                vocabulary: &self.vocabulary,
                // Stream 0 makes the inputs.
                rng: common::Rng::new(self.seed, number + 1),
                max_lines: 2 * self.original.score.lines + 6,
                clock,
            };
            walk.run(start, self.best.score)
        });
        for outcome in walks.collect::<Vec<_>>() {
            self.attempts += outcome.attempts;
            self.oracle.promote(&outcome.counterexamples);
            if let Some(found) = outcome.improvement.filter(|found| found.score < self.best.score) {
                self.best = found;
            }
        }
        self.rounds += 1;
    }

    /// The best solution with its cycles, compiled from its text and checked once more. It is the
    /// original unless it saves cycles or lines.
    pub(crate) fn finish(&self) -> (Vec<Program>, u64) {
        let (old, new) = (self.original.score, self.best.score);
        let is_better = (new.cycles, new.lines) < (old.cycles, old.lines);
        match is_better.then(|| self.confirm(&self.without_idle_changes())).flatten() {
            Some(programs) => (programs, new.cycles),
            None => (self.original.programs.clone(), old.cycles),
        }
    }

    /// A walk also changes lines to no effect. Putting them back keeps the difference small.
    fn without_idle_changes(&self) -> Vec<Draft> {
        let mut drafts = self.best.drafts.clone();
        for (thread, original) in self.original.drafts.iter().enumerate() {
            for line in &original.statements {
                let mut statements = drafts[thread].statements.iter();
                let is_changed =
                    |new: &Statement| new.span == line.span && new.command != line.command;
                let Some(index) = statements.position(is_changed) else {
                    continue;
                };
                let mut restored = drafts.clone();
                restored[thread].set(index, line.command);
                if self.confirm(&restored).is_some() {
                    drafts = restored;
                }
            }
        }
        drafts
    }

    /// The programs that the text of the drafts compiles to, if they are right and score the best.
    fn confirm(&self, drafts: &[Draft]) -> Option<Vec<Program>> {
        let written = drafts.iter().zip(&self.spellings);
        let sources: Vec<Source> = written.map(|(draft, spelling)| draft.write(spelling)).collect();
        let programs = self.puzzle.compile(&sources).ok()?;
        let lines: usize = programs.iter().map(Program::lines).sum();
        (lines <= self.best.score.lines && self.oracle.confirms(&programs, self.best_cycles()))
            .then_some(programs)
    }
}
