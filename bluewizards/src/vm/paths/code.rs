//! What a path compiles to: register code over a window of the stack, and its exits.
//!
//! The window starts at the deepest value that the path uses:
//!
//! ```text
//! 0          inputs        FIRST_TEMPORARY       FIRST_SPARE   255
//! | the stack | its growth | results of the ops  | for exits    |
//! ```

use crate::space::{Position, Spot, Vector};
use crate::vm::alchemy::Divisor;
use crate::vm::omens::SHORTEST_GAP;

/// An index into the window.
pub(super) type Slot = u8;
/// An index into [`Path::exits`].
pub(super) type ExitId = u8;
/// An index into the list of known places.
pub(super) type HeadId = u32;

/// The longest path, in ticks. It fits between two random omens.
pub(super) const MAX_TICKS: u64 = SHORTEST_GAP - 1;
pub(super) const MAX_INPUTS: Slot = 32;
pub(super) const FIRST_TEMPORARY: Slot = 96;
pub(super) const FIRST_SPARE: Slot = Slot::MAX - MAX_INPUTS + 1;

/// A cell, and the direction in which a wizard comes to run it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Place {
    pub(super) address: u32,
    pub(super) direction: Vector,
}

/// The work of a run of cells. Numbers, stack shuffles, turns and known jumps have left no trace.
#[derive(Clone, Debug)]
pub(super) struct Path {
    /// How many values it needs on the stack.
    pub(super) inputs: usize,
    /// The ticks to its furthest exit.
    pub(super) ticks: u64,
    pub(super) ops: Vec<Op>,
    /// The exits that ops take.
    pub(super) exits: Vec<Exit>,
    /// The exit after the last op.
    pub(super) end: Exit,
}

/// How to leave the stack as the plain evaluator would have it, and where to go on.
#[derive(Clone, Debug)]
pub(super) struct Exit {
    pub(super) ticks: u64,
    /// The height of the stack within the window.
    pub(super) height: usize,
    /// `(to, from)`, in order. Most exits need no more than these, which need no loop.
    pub(super) first_copies: [(Slot, Slot); 2],
    pub(super) rest: Option<Box<Rest>>,
    pub(super) next: Next,
}

#[derive(Clone, Debug)]
pub(super) struct Rest {
    pub(super) copies: Vec<(Slot, Slot)>,
    pub(super) constants: Vec<(Slot, i64)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Next {
    /// The same path again, with the stack as high as it was.
    Lap,
    /// Whatever path starts there.
    Head(HeadId),
    /// A cell that the plain evaluator must run.
    Plain(HeadId),
    /// The address in a temporary.
    Computed(Slot, Vector),
}

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Op {
    Set {
        to: Slot,
        value: i64,
    },
    Add {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Subtract {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Multiply {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Modulo {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    Greater {
        to: Slot,
        a: Slot,
        b: Slot,
    },
    AddConstant {
        to: Slot,
        a: Slot,
        value: i64,
    },
    MultiplyConstant {
        to: Slot,
        a: Slot,
        value: i64,
    },
    DivideConstant {
        to: Slot,
        a: Slot,
        by: Divisor,
    },
    ModuloConstant {
        to: Slot,
        a: Slot,
        by: Divisor,
    },
    Unary {
        to: Slot,
        a: Slot,
        function: fn(i64) -> i64,
    },
    Binary {
        to: Slot,
        a: Slot,
        b: Slot,
        function: fn(i64, i64) -> i64,
    },

    Fetch {
        to: Slot,
        name: Slot,
    },
    FetchConstant {
        to: Slot,
        name: i64,
    },
    Bind {
        name: Slot,
        value: Slot,
    },
    BindConstant {
        value: Slot,
        name: i64,
    },
    Enqueue {
        value: Slot,
    },
    Dequeue {
        to: Slot,
    },
    QueueDepth {
        to: Slot,
    },
    /// The stack's depth, when it stands this high in the window.
    Depth {
        to: Slot,
        height: u8,
    },
    /// The tick, when it is this far into the path.
    Time {
        to: Slot,
        elapsed: u8,
    },
    Chaos {
        to: Slot,
    },
    PrintNumber {
        value: Slot,
    },
    PrintCharacter {
        value: Slot,
    },
    PrintConstant {
        code: i64,
    },

    Read {
        to: Slot,
        spot: Spot,
    },
    Sense {
        to: Slot,
        by: [Slot; 3],
        from: Position,
    },
    /// Takes the exit instead if the write is not a quiet one.
    Write {
        at: [Slot; 3],
        value: Slot,
        exit: ExitId,
    },

    ExitIfZero {
        a: Slot,
        exit: ExitId,
    },
    ExitIfAbove {
        a: Slot,
        exit: ExitId,
        limit: i64,
    },
    ExitIfGreater {
        a: Slot,
        b: Slot,
        exit: ExitId,
    },
    ExitUnlessEqual {
        a: Slot,
        exit: ExitId,
        value: i64,
    },
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_op_stays_small() {
        assert!(size_of::<super::Op>() <= 24);
    }
}
