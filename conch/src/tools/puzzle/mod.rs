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

mod expectation;
mod format;
mod test;
mod warnings;

use common::text::counted;
use common::{Diagnostic, Diagnostics, Source};

use crate::compile::{Program, compile_under};
use crate::instructions::ArgSet;
use crate::syntax::Rules;
pub(crate) use expectation::Expectation;
pub use expectation::Mismatch;
use format::Contents;
pub use format::RegisterKey;
pub use test::Test;

/// A puzzle, read from JSON.
#[derive(Clone, Debug)]
pub struct Puzzle {
    contents: Contents,
    warnings: Diagnostics,
}

impl Puzzle {
    /// Reads a puzzle in either generation of the format.
    ///
    /// # Errors
    ///
    /// The first fault in the file.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        let contents = format::parse(source)?;
        Ok(Self { warnings: warnings::find(source, &contents.tests), contents })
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
    /// [`Program::static_cycles`] and not with a score. It does unless the file says
    /// `"scoring": "run"`, or has one of the keys that only this implementation reads.
    pub fn has_static_records(&self) -> bool {
        self.contents.has_static_records
    }

    /// The most threads that a solution may have.
    pub fn max_threads(&self) -> usize {
        self.contents.max_threads
    }

    /// Its tests, of which there is at least one.
    pub fn tests(&self) -> &[Test] {
        &self.contents.tests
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
