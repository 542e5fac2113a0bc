//! Puzzles: tests that a solution must pass.
//!
//! ```
//! use conch::{Machine, Puzzle, Source};
//!
//! let json = r#"{"tests": [{"args": [6, 7], "expectedReturn": 42}]}"#;
//! let puzzle = Puzzle::parse(&Source::new("product.json", json))?;
//! let programs = puzzle.compile(&[Source::new("mine.conch", "MUL ARG0 ARG1\nRET ARG0")])?;
//! for test in puzzle.tests() {
//!     let mut machine = Machine::new(&programs, test.settings());
//!     machine.run(u64::MAX);
//!     assert!(test.is_passed_by(&machine));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A puzzle that describes its inputs also has seeded tests, which a table of answers fails.
//!
//! ```
//! use conch::{Puzzle, Source};
//!
//! let json = r#"{
//!     "starter": ["ADD ARG0 ARG0", "RET ARG0"],
//!     "seededTests": {"inputs": {"ARG0": {"values": [1, 99]}}},
//!     "tests": [{"args": [21], "expectedReturn": 42}]
//! }"#;
//! let puzzle = Puzzle::parse(&Source::new("twice.json", json))?;
//! let programs = puzzle.compile(&[Source::new("table.conch", "RET 42")])?;
//!
//! let failed = puzzle.first_failure(&programs)?.unwrap();
//! assert_eq!(failed.inputs().next().unwrap().to_string(), "ARG0 = 1");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod expectation;
mod format;
mod input;
mod reference;
mod seeded;
mod test;
mod warnings;

use std::sync::OnceLock;

use common::text::counted;
use common::{Diagnostic, Diagnostics, Source};

use crate::compile::{Program, compile_under};
use crate::instructions::ArgSet;
use crate::syntax::Rules;
pub use expectation::Mismatch;
pub(crate) use expectation::{Expectation, subjects};
use format::Contents;
pub use input::{Input, RegisterKey};
pub(crate) use input::{InputName, inputs_of};
pub use seeded::SEEDED_TESTS;
pub use test::Test;

/// A puzzle, read from JSON.
#[derive(Clone, Debug)]
pub struct Puzzle {
    contents: Contents,
    warnings: Diagnostics,
    seeded_tests: OnceLock<Result<Vec<Test>, Diagnostics>>,
}

impl Puzzle {
    /// Reads a puzzle in either generation of the format.
    ///
    /// # Errors
    ///
    /// The first fault in the file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let contents = format::parse(source)?;
        Ok(Self {
            warnings: warnings::find(source, &contents.tests),
            contents,
            seeded_tests: OnceLock::new(),
        })
    }

    /// What is allowed but is likely a slip: a misspelt key, or a test that expects nothing.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Its title.
    pub fn title(&self) -> &str {
        &self.contents.title
    }

    /// What it asks for. It may be empty.
    pub fn description(&self) -> &str {
        &self.contents.description
    }

    /// The solution that it comes with, or `RET`.
    pub fn starter(&self) -> &Source {
        &self.contents.starter
    }

    /// The fewest cycles in its history. See [`has_static_records`](Self::has_static_records).
    pub fn best(&self) -> Option<i32> {
        self.contents.best
    }

    /// Whether its history counts each line once, as the original's does, so that it compares with
    /// [`Program::static_cycles`] and not with a score. It is unknown unless the file has
    /// `scoring`, or one of the other keys that only this implementation reads.
    pub fn has_static_records(&self) -> Option<bool> {
        self.contents.has_static_records
    }

    /// The most threads that a solution may have.
    pub fn max_threads(&self) -> usize {
        self.contents.max_threads
    }

    /// The tests that it shows, of which there is at least one. Their cycles are the score.
    pub fn tests(&self) -> &[Test] {
        &self.contents.tests
    }

    /// The tests that are drawn from its description of the inputs, or none if it has no such
    /// description. They are the same every time. The first call runs the reference solution.
    ///
    /// # Errors
    ///
    /// The reference solution is faulty, fails a shown test, or does not finish a seeded one.
    pub fn seeded_tests(&self) -> Result<&[Test], Diagnostics> {
        let Some(seeded) = &self.contents.seeded else {
            return Ok(&[]);
        };
        let made = self.seeded_tests.get_or_init(|| {
            let source = self.contents.reference.as_ref().unwrap_or(self.starter());
            let programs = self.compile(std::slice::from_ref(source))?;
            reference::make_tests(seeded, self.tests(), &programs)
        });
        made.as_deref().map_err(Clone::clone)
    }

    /// The first test that a solution fails, of the shown ones and then the seeded ones.
    ///
    /// # Errors
    ///
    /// Those of [`seeded_tests`](Self::seeded_tests).
    pub fn first_failure(&self, programs: &[Program]) -> Result<Option<&Test>, Diagnostics> {
        let mut tests = self.tests().iter().chain(self.seeded_tests()?);
        Ok(tests.find(|test| !test.is_passed_by(&test.run(programs))))
    }

    /// What each input of the seeded tests may be, in words.
    pub(crate) fn input_descriptions(&self) -> impl Iterator<Item = String> {
        self.contents.seeded.iter().flat_map(seeded::SeededTests::descriptions)
    }

    /// Compiles a solution, one source for each thread, by the rules of the game: no comments, and
    /// only the arguments that every test supplies.
    ///
    /// # Errors
    ///
    /// Too many threads, or each faulty line of each source.
    pub fn compile(&self, sources: &[Source]) -> Result<Vec<Program>, Diagnostics> {
        if let Some(surplus) = sources.get(self.contents.max_threads) {
            let allowed = counted(self.contents.max_threads as u64, "thread");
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
        self.contents.tests.iter().map(supplied).fold(ArgSet::ALL, ArgSet::intersection)
    }
}
