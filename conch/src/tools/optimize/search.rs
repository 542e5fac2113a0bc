//! The rounds of a search, and the checks on what it finds.

use common::{Diagnostics, Source};

use super::clock::Clock;
use super::draft::{Draft, Spelling};
use super::editor::Vocabulary;
use super::oracle::{self, MIN_INPUTS, Oracle};
use super::walk::{Candidate, Walk};
use crate::compile::Program;
use crate::syntax::Statement;
use crate::tools::puzzle::Puzzle;

/// It is fixed, so that the number of threads cannot change the result.
const WALKS_PER_ROUND: u64 = 6;
/// One walk in this many starts from the original, and may find another way down.
const FRESH_START_EVERY: u64 = 2;
/// To try all small inputs takes about as long as a round, so it is done only this often, and last.
const ROUNDS_PER_CHECK: u64 = 16;

/// A search, which goes on round by round.
pub(super) struct Search<'a> {
    puzzle: &'a Puzzle,
    seed: u64,
    oracle: Oracle<'a>,
    vocabulary: Vocabulary,
    spellings: Vec<Spelling>,
    original: Candidate,
    best: Candidate,
    /// The best that agrees with the original on all small inputs.
    checked: Candidate,
    /// Each that has been the best since, in order.
    unchecked: Vec<Candidate>,
    /// How many small inputs the last check that passed has tried.
    pub(super) small_inputs: usize,
    pub(super) rounds: u64,
    pub(super) attempts: u64,
}

impl<'a> Search<'a> {
    /// Fails unless the programs pass the puzzle's tests.
    pub(super) fn new(
        puzzle: &'a Puzzle,
        programs: &[Program],
        seed: u64,
        clock: Clock<'_>,
    ) -> Result<Self, Diagnostics> {
        let cycles = oracle::score_original(puzzle, programs)?;
        let (drafts, spellings): (Vec<Draft>, _) =
            programs.iter().map(|program| Draft::read(program.source())).unzip();
        let vocabulary = Vocabulary::new(puzzle, &drafts);
        let dearest = cycles.iter().copied().max().unwrap_or(0);
        let oracle = Oracle::new(puzzle, programs, dearest, &vocabulary.literals, seed, clock)?;
        let original = Candidate::new(drafts, programs.to_vec(), cycles.iter().sum());
        Ok(Self {
            puzzle,
            seed,
            oracle,
            vocabulary,
            spellings,
            best: original.clone(),
            checked: original.clone(),
            original,
            unchecked: Vec::new(),
            small_inputs: 0,
            rounds: 0,
            attempts: 0,
        })
    }

    /// The number of generated inputs that candidates are held to, counting repeats.
    pub(super) fn inputs(&self) -> usize {
        self.oracle.usable_draws
    }

    pub(super) fn distinct_inputs(&self) -> usize {
        self.oracle.distinct_draws
    }

    pub(super) fn original_cycles(&self) -> u64 {
        self.original.score.cycles
    }

    pub(super) fn best_cycles(&self) -> u64 {
        self.best.score.cycles
    }

    pub(super) fn can_improve(&self) -> bool {
        self.best_cycles() > 0 && self.inputs() >= MIN_INPUTS
    }

    pub(super) fn run_round(&mut self, clock: Clock<'_>) {
        let first = self.rounds * WALKS_PER_ROUND;
        let walks = common::parallel::map(first..first + WALKS_PER_ROUND, |number| {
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
        for outcome in walks {
            self.attempts += outcome.attempts;
            self.oracle.promote(&outcome.counterexamples);
            if let Some(found) = outcome.improvement.filter(|found| found.score < self.best.score) {
                self.unchecked.push(found.clone());
                self.best = found;
            }
        }
        self.rounds += 1;
        if self.rounds.is_multiple_of(ROUNDS_PER_CHECK) {
            self.check_best();
        }
    }

    /// Goes back to the latest best that is right on all small inputs.
    fn check_best(&mut self) {
        let mut latest_first = std::mem::take(&mut self.unchecked).into_iter().rev();
        if let Some(sound) = latest_first.find(|best| self.agrees_on_small_inputs(&best.programs)) {
            self.checked = sound;
        }
        self.best = self.checked.clone();
    }

    fn agrees_on_small_inputs(&mut self, programs: &[Program]) -> bool {
        self.oracle.try_small_inputs(programs).inspect(|&tried| self.small_inputs = tried).is_some()
    }

    /// The best solution with its cycles, compiled from its text and checked once more. It is the
    /// original unless it saves cycles or lines.
    pub(super) fn finish(&mut self) -> (Vec<Program>, u64) {
        // The text that is handed out is what must be right, and it nearly always is. Only if it is
        // not do the earlier bests need a check of their own.
        let mut found = self.write(&self.without_idle_changes());
        if found.as_ref().is_some_and(|programs| !self.agrees_on_small_inputs(programs)) {
            self.check_best();
            found = self.write(&self.best.drafts);
        }
        match found {
            Some(programs) => (programs, self.best_cycles()),
            None => (self.original.programs.clone(), self.original_cycles()),
        }
    }

    fn write(&self, drafts: &[Draft]) -> Option<Vec<Program>> {
        let (old, new) = (self.original.score, self.best.score);
        ((new.cycles, new.lines) < (old.cycles, old.lines)).then(|| self.confirm(drafts))?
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
