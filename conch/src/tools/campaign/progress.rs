//! A player's best solutions, and their file.

use std::collections::BTreeMap;

use common::text::quote;
use common::{Diagnostic, Diagnostics, Source};
use serde::{Deserialize, Serialize};

use super::level::Level;
use crate::compile::Program;
use crate::tools::json::{self, Check};

const VERSION: u64 = 1;

/// The best solutions to each built-in puzzle, with their text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
pub struct Progress {
    /// A name that is not a level is kept, since a later release may have written it.
    puzzles: BTreeMap<String, Best>,
}

/// The two best solutions to a puzzle, which may be the same.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Best {
    fastest: Solution,
    shortest: Solution,
}

/// A solution that passed every test.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Solution {
    cycles: u64,
    lines: usize,
    sources: Vec<String>,
}

/// What [`Progress::record`] made of a solution.
#[derive(Clone, Debug)]
pub struct Entry {
    cycles: u64,
    before: Option<Best>,
    after: Best,
}

/// It is read first, since another version may differ in everything else.
#[derive(Deserialize)]
struct Header {
    version: u64,
}

impl Check for Header {
    fn check(&self) -> Result<(), String> {
        match self.version {
            VERSION => Ok(()),
            other => Err(format!("it has version {other}, and only {VERSION} can be read")),
        }
    }
}

impl Check for Progress {}

impl Progress {
    /// Reads what [`to_json`](Self::to_json) wrote.
    ///
    /// # Errors
    ///
    /// The file is damaged, or of a later version.
    pub fn parse(source: &Source) -> Result<Self, Diagnostic> {
        json::read::<Header>(source, "progress file")?;
        json::read(source, "progress file")
    }

    /// The text of its file.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!({"version": VERSION, "puzzles": self.puzzles}))
    }

    /// The best solutions to a level, if it is solved.
    pub fn best(&self, level: &Level) -> Option<&Best> {
        self.puzzles.get(level.name())
    }

    /// Tests a solution, which must come from [`Puzzle::compile`](crate::Puzzle::compile), and keeps
    /// it if it is the fastest or the shortest yet. Each figure breaks a tie in the other.
    ///
    /// # Errors
    ///
    /// It fails a test, and then nothing changes.
    pub fn record(&mut self, level: &Level, programs: &[Program]) -> Result<Entry, Diagnostics> {
        let puzzle = level.puzzle();
        if let Some(test) = puzzle.first_failure(programs)? {
            let message = format!("the solution fails the test {}", quote(test.name()));
            return Err(Diagnostic::error(message).into());
        }
        let new = Solution {
            cycles: puzzle.tests().iter().map(|test| test.run(programs).cycles()).sum(),
            lines: programs.iter().map(Program::lines).sum(),
            sources: programs.iter().map(|program| program.source().text().to_owned()).collect(),
        };
        let before = self.best(level).cloned();
        let first = || Best { fastest: new.clone(), shortest: new.clone() };
        let best = self.puzzles.entry(level.name().to_owned()).or_insert_with(first);
        if (new.cycles, new.lines) < (best.fastest.cycles, best.fastest.lines) {
            best.fastest = new.clone();
        }
        if (new.lines, new.cycles) < (best.shortest.lines, best.shortest.cycles) {
            best.shortest = new.clone();
        }
        Ok(Entry { cycles: new.cycles, before, after: best.clone() })
    }
}

impl Best {
    /// The one with the fewest cycles.
    pub fn fastest(&self) -> &Solution {
        &self.fastest
    }

    /// The one with the fewest lines.
    pub fn shortest(&self) -> &Solution {
        &self.shortest
    }
}

impl Solution {
    /// Its score on the shown tests.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Its lines, over all threads.
    pub fn lines(&self) -> usize {
        self.lines
    }

    /// The text of each thread.
    pub fn sources(&self) -> &[String] {
        &self.sources
    }
}

impl Entry {
    /// The solution's score.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Whether it was kept, so that the progress needs saving.
    pub fn is_new_best(&self) -> bool {
        self.before.as_ref() != Some(&self.after)
    }

    /// The best before it, unless it is the first solution.
    pub fn before(&self) -> Option<&Best> {
        self.before.as_ref()
    }

    /// The best now.
    pub fn after(&self) -> &Best {
        &self.after
    }
}
