//! The levels, solutions and pictures that a text holds.

use common::{Diagnostic, Diagnostics};

use super::draft::{Glossary, is_about_lost_class};
use super::pictures::Picture;
use crate::input::Input;
use crate::level::{Level, Placement};

/// Levels with their solutions, and pictures, that belong to no set yet.
#[derive(Clone, Debug, Default)]
pub struct Collection {
    pub(crate) levels: Vec<Level>,
    pub(crate) solutions: Vec<Vec<Input>>,
    pub(crate) pictures: Vec<Picture>,
    /// Solutions without their levels: the first is for a set's first level, and so on.
    pub(crate) bare_solutions: Vec<Vec<Input>>,
    skipped: Vec<Skipped>,
    pub(crate) warnings: Diagnostics,
    /// Roughly the memory that the levels take, since a short text can stand for very many objects.
    bytes: usize,
}

/// A level of a file that could not be read.
#[derive(Clone, Debug)]
pub struct Skipped {
    number: usize,
    error: Diagnostic,
}

impl Skipped {
    /// Its place among the levels of its file, from 1.
    pub fn number(&self) -> usize {
        self.number
    }

    /// What is wrong with it, and where.
    pub fn error(&self) -> &Diagnostic {
        &self.error
    }

    /// Whether it uses a class that the set has had, and that has gone from the class file.
    pub fn has_lost_class(&self) -> bool {
        is_about_lost_class(&self.error)
    }
}

impl Collection {
    const MAX_BYTES: usize = 128 << 20;

    /// The levels, in the order of the file.
    pub fn levels(&self) -> &[Level] {
        &self.levels
    }

    /// The moves that came with each level, which are empty if none did. They are not yet replayed.
    pub fn solutions(&self) -> &[Vec<Input>] {
        &self.solutions
    }

    /// The levels that were left out.
    pub fn skipped(&self) -> &[Skipped] {
        &self.skipped
    }

    /// What else of the file was passed over.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }

    /// Whether there is nothing in it, not even a level that was left out.
    pub fn is_empty(&self) -> bool {
        self.count() == 0 && self.pictures.is_empty() && self.bare_solutions.is_empty()
    }

    /// Whether it holds solutions in LURD notation, and no level.
    pub fn is_only_moves(&self) -> bool {
        self.count() == 0 && !self.bare_solutions.is_empty()
    }

    /// Adds what another file holds.
    pub fn append(&mut self, other: Self) {
        self.levels.extend(other.levels);
        self.solutions.extend(other.solutions);
        self.pictures.extend(other.pictures);
        self.bare_solutions.extend(other.bare_solutions);
        self.skipped.extend(other.skipped);
        self.warnings.append(other.warnings);
        self.bytes += other.bytes;
    }

    pub(crate) fn push(&mut self, level: Level, solution: Vec<Input>) {
        let strings: usize = level.strings.iter().map(Vec::len).sum();
        self.bytes += size_of::<Level>()
            + level.placements.len() * size_of::<Placement>()
            + strings
            + size_of_val(&*solution);
        self.levels.push(level);
        self.solutions.push(solution);
    }

    /// How many levels there were, counting those that are left out.
    pub(super) fn count(&self) -> usize {
        self.levels.len() + self.skipped.len()
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.bytes > Self::MAX_BYTES || self.count() > u16::MAX.into()
    }

    /// Adds what came of reading the level at `line`. It fails only if the file holds too much.
    pub(super) fn add(
        &mut self,
        outcome: Result<(Level, Vec<Input>), Diagnostic>,
        glossary: &Glossary<'_>,
        line: &str,
    ) -> Result<(), Diagnostic> {
        match outcome {
            Ok((level, solution)) => self.push(level, solution),
            Err(error) => self.skipped.push(Skipped { number: self.count() + 1, error }),
        }
        if self.is_too_large() { Err(Self::too_large(glossary, line)) } else { Ok(()) }
    }

    pub(super) fn too_large(glossary: &Glossary<'_>, line: &str) -> Diagnostic {
        glossary
            .error(line, "the levels up to here are too many to import at once")
            .with_hint("the limits are 65,535 levels, about 4 million objects and 16 million moves")
    }
}
