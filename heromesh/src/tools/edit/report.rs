//! What an import did.

use common::Diagnostics;

/// What an import did to a set. Levels are given by their numbers in it.
#[derive(Clone, Debug, Default)]
pub struct Report {
    pub(super) added: Vec<usize>,
    pub(super) replaced: Vec<usize>,
    pub(super) unchanged: Vec<usize>,
    pub(super) dropped_solutions: Vec<usize>,
    pub(super) solutions: usize,
    pub(super) pictures: usize,
    pub(super) warnings: Diagnostics,
}

impl Report {
    /// The levels that are new.
    pub fn added(&self) -> &[usize] {
        &self.added
    }

    /// The levels that took the place of others.
    pub fn replaced(&self) -> &[usize] {
        &self.replaced
    }

    /// The levels that the set had already.
    pub fn unchanged(&self) -> &[usize] {
        &self.unchanged
    }

    /// The replaced levels that had a solution and now have none. The warnings give the old moves.
    pub fn dropped_solutions(&self) -> &[usize] {
        &self.dropped_solutions
    }

    /// How many solutions were recorded.
    pub fn solutions(&self) -> usize {
        self.solutions
    }

    /// How many pictures were stored.
    pub fn pictures(&self) -> usize {
        self.pictures
    }

    /// What the author should know.
    pub fn warnings(&self) -> &Diagnostics {
        &self.warnings
    }
}
