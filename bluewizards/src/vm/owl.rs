//! What is on its way from one wizard to others.

use crate::space::{Position, Vector};

/// A message that is delivered at the end of the tick in which it is sent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Letter {
    pub(super) from: Position,
    pub(super) radius: i64,
    pub(super) contents: Contents,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Contents {
    Value { to: i64, value: i64 },
    Apples { to: i64, amount: i64 },
    Scream { sender: u64, value: i64 },
}

/// An owl in flight, made by `CONJURE_OWL`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Owl {
    pub(super) owner: u64,
    pub(super) position: Position,
    pub(super) direction: Vector,
    pub(super) lifetime: i64,
    pub(super) signal: i64,
    pub(super) radius: i64,
}

impl Owl {
    /// The id of the wizard that conjured it.
    pub fn owner(&self) -> u64 {
        self.owner
    }

    /// Where it is.
    pub fn position(&self) -> [u32; 3] {
        self.position
    }

    /// What each tick adds to its position.
    pub fn direction(&self) -> [i64; 3] {
        self.direction
    }

    /// The ticks until it bursts.
    pub fn lifetime(&self) -> i64 {
        self.lifetime
    }

    /// The value that its burst pushes or, if negative, the damage that it does.
    pub fn signal(&self) -> i64 {
        self.signal
    }

    /// How far its burst reaches.
    pub fn radius(&self) -> i64 {
        self.radius
    }
}
