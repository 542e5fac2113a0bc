//! Searching for a cheaper solution.
//!
//! A rewrite has only to be plausible. Whether it is right is settled by running it: on the
//! puzzle's tests, and beside the original on generated inputs and on all small ones.
//!
//! ```
//! use conch::optimize::Optimizer;
//! use conch::{Puzzle, Source};
//!
//! let json = r#"{"tests": [{"expectedReturn": 6}]}"#;
//! let puzzle = Puzzle::parse(&Source::new("six.json", json))?;
//! let programs = puzzle.compile(&[Source::new("mine.conch", "SET Z 6\nRET Z")])?;
//!
//! let outcome = Optimizer::default().with_rounds(1).run(&puzzle, &programs, |_| {}, || false)?;
//! assert_eq!((outcome.original_cycles(), outcome.cycles()), (5, 1));
//! assert_eq!(outcome.programs()[0].source().text(), "RET 6\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clock;
mod draft;
mod editor;
mod inputs;
mod loops;
mod mutations;
mod oracle;
mod rewrites;
mod runner;
mod search;
mod small_inputs;
mod values;
mod walk;

use std::time::{Duration, Instant};

use common::Diagnostics;

use crate::compile::Program;
use crate::tools::puzzle::Puzzle;
use clock::Time;
pub use oracle::MIN_INPUTS;
use search::Search;

/// The part of the time that is spent looking. The rest is for checking.
const SEARCH_SHARE: f64 = 0.92;

/// The settings of a search. By default its seed is 0, and it goes on until it is cancelled.
#[derive(Clone, Copy, Debug, Default)]
pub struct Optimizer {
    seed: u64,
    rounds: Option<u64>,
    time: Option<Duration>,
}

/// How a search stands after a round.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The rounds that are done.
    pub rounds: u64,
    /// The score of the best so far, which has yet to pass the last checks.
    pub cycles: u64,
}

/// What a search has found.
#[derive(Clone, Debug)]
pub struct Outcome {
    programs: Vec<Program>,
    cycles: u64,
    original_cycles: u64,
    generated_inputs: usize,
    distinct_inputs: usize,
    small_inputs: usize,
    rounds: u64,
    attempts: u64,
}

impl Optimizer {
    /// Seeds the search and the generated inputs.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Stops after this many rounds, which gives the same outcome on any machine.
    #[must_use]
    pub fn with_rounds(self, rounds: u64) -> Self {
        Self { rounds: Some(rounds), ..self }
    }

    /// Stops after about this long. Without this, a search never reads the system's clock.
    #[must_use]
    pub fn with_time_limit(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Improves a solution, which must come from [`Puzzle::compile`]. Once `is_cancelled` is true, it
    /// checks the best so far and returns that. With the `parallel` feature it uses rayon's current
    /// pool, whose size does not change the outcome.
    ///
    /// # Errors
    ///
    /// The solution fails a test or has no output that could be compared, or the puzzle's seeded
    /// tests cannot be made.
    pub fn run(
        self,
        puzzle: &Puzzle,
        programs: &[Program],
        mut on_round: impl FnMut(Progress),
        is_cancelled: impl Fn() -> bool + Sync,
    ) -> Result<Outcome, Diagnostics> {
        let timer = self.time.map(|allowed| (Instant::now(), allowed));
        let clock = || match timer.map(|(start, allowed)| (start.elapsed(), allowed)) {
            Some((spent, allowed)) if spent >= allowed => Time::Up,
            Some((spent, allowed)) if spent >= allowed.mul_f64(SEARCH_SHARE) => Time::Short,
            _ if is_cancelled() => Time::Short,
            _ => Time::Plenty,
        };
        let mut search = Search::new(puzzle, programs, self.seed, &clock)?;
        while search.can_improve() && clock() == Time::Plenty && self.rounds != Some(search.rounds)
        {
            search.run_round(&clock);
            on_round(Progress { rounds: search.rounds, cycles: search.best_cycles() });
        }
        let (programs, cycles) = search.finish();
        Ok(Outcome {
            programs,
            cycles,
            original_cycles: search.original_cycles(),
            generated_inputs: search.inputs(),
            distinct_inputs: search.distinct_inputs(),
            small_inputs: search.small_inputs,
            rounds: search.rounds,
            attempts: search.attempts,
        })
    }
}

impl Outcome {
    /// The best solution. It is the original unless another saves cycles or lines.
    pub fn programs(&self) -> &[Program] {
        &self.programs
    }

    /// Its score on the puzzle's tests.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// The original's score.
    pub fn original_cycles(&self) -> u64 {
        self.original_cycles
    }

    /// The random inputs on which the original finished, counting repeats.
    pub fn generated_inputs(&self) -> usize {
        self.generated_inputs
    }

    /// The same without the repeats.
    pub fn distinct_inputs(&self) -> usize {
        self.distinct_inputs
    }

    /// The small inputs on which a changed solution was also compared with the original.
    pub fn small_inputs(&self) -> usize {
        self.small_inputs
    }

    /// The rounds that were run.
    pub fn rounds(&self) -> u64 {
        self.rounds
    }

    /// The candidates that were tried.
    pub fn attempts(&self) -> u64 {
        self.attempts
    }
}
