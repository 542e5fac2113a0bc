//! Puzzles: tests that a solution must pass.

mod expectation;
mod format;

use common::text::counted;
use common::{Diagnostic, Diagnostics, Source};

use crate::compile::{Program, compile_under};
use crate::instructions::ArgSet;
use crate::syntax::Rules;
use crate::vm::{Machine, Settings, Status};
pub(crate) use expectation::Expectation;
pub use expectation::Mismatch;
#[cfg(feature = "cli")]
pub(crate) use {expectation::show_values, format::RegisterKey};

pub(crate) use crate::vm::MAX_THREADS;

/// A puzzle, read from JSON.
///
/// ```
/// use conch::{Machine, Puzzle, Source};
///
/// let json = r#"{"tests": [{"args": [6, 7], "expectedReturn": 42}]}"#;
/// let puzzle = Puzzle::parse(&Source::new("product.json", json))?;
/// let programs = puzzle.compile(&[Source::new("mine.conch", "MUL ARG0 ARG1\nRET ARG0")])?;
/// for test in puzzle.tests() {
///     let mut machine = Machine::new(&programs, test.settings());
///     machine.run(u64::MAX);
///     assert!(test.is_passed_by(&machine));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Puzzle {
    title: String,
    description: String,
    starter: Source,
    best: Option<i32>,
    max_threads: usize,
    tests: Vec<Test>,
}

/// One run of a solution, with what must hold at its end.
#[derive(Clone, Debug)]
pub struct Test {
    name: String,
    settings: Settings,
    pub(crate) expectations: Vec<Expectation>,
}

impl Puzzle {
    /// Reads a puzzle in either generation of the format.
    ///
    /// # Errors
    ///
    /// The first fault in the file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        format::parse(source)
    }

    /// Its title.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// What it asks for. It may be empty.
    pub fn description(&self) -> &str {
        &self.description
    }

    /// The solution that it comes with, or `RET`.
    pub fn starter(&self) -> &Source {
        &self.starter
    }

    /// The fewest cycles in its history.
    pub fn best(&self) -> Option<i32> {
        self.best
    }

    /// The most threads that a solution may have.
    pub fn max_threads(&self) -> usize {
        self.max_threads
    }

    /// Its tests, of which there is at least one.
    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// Compiles a solution, one source for each thread, by the rules of the game: no comments, and
    /// only the arguments that every test supplies.
    ///
    /// # Errors
    ///
    /// Too many threads, or each faulty line of each source.
    pub fn compile(&self, sources: &[Source]) -> Result<Vec<Program>, Diagnostics> {
        if let Some(surplus) = sources.get(self.max_threads) {
            let allowed = counted(self.max_threads as u64, "thread");
            let message =
                format!("the puzzle allows {allowed}, so there is none for {}", surplus.name());
            return Err(Diagnostic::error(message).into());
        }
        let args = self.args();
        let mut diagnostics = Diagnostics::new();
        let programs = sources.iter().filter_map(|source| {
            let compiled = compile_under(source, Rules { args, ..Rules::STRICT });
            compiled.map_err(|errors| diagnostics.append(errors)).ok()
        });
        let programs = programs.collect();
        diagnostics.into_result(programs)
    }

    /// The arguments that every test supplies.
    pub(crate) fn args(&self) -> ArgSet {
        let supplied = |test: &Test| test.settings.number_args().union(test.settings.list_args());
        self.tests.iter().map(supplied).fold(ArgSet::ALL, ArgSet::intersection)
    }
}

impl Test {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The inputs and limits to run it with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether every thread finished and every expectation holds.
    pub fn is_passed_by(&self, machine: &Machine) -> bool {
        machine.status() == Status::Finished
            && self.expectations.iter().all(|expected| expected.holds(machine))
    }

    /// The expectations that do not hold.
    pub fn mismatches(&self, machine: &Machine) -> Vec<Mismatch> {
        let unmet = self.expectations.iter().filter(|expected| !expected.holds(machine));
        unmet.map(|expected| expected.mismatch(machine)).collect()
    }
}
