//! What a search tells its caller.

use crate::input::Input;

/// How a search ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// These inputs win, and have been replayed. No fewer can, unless any solution was asked for.
    Solved(Vec<Input>),
    /// Every state that the inputs can reach has been seen, and none is a win.
    Unsolvable,
    /// The time ran out, or the caller stopped the search.
    OutOfTime,
    /// The states would not fit in the memory allowed.
    OutOfMemory,
    /// No win was found, but some turns could not be played within the engine's limits.
    Inconclusive,
}

/// How far a search has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    pub(super) states: u64,
    pub(super) depth: usize,
    pub(super) bytes: usize,
}

impl Progress {
    /// How many different states have been found. A search for any solution counts each state that it
    /// has played from, which makes this a measure of its work.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// There is no solution with this many moves or fewer. It stays 0 in a search for any solution.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Roughly how many bytes of memory the states take.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}
