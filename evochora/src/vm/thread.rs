//! An organism together with what the engine keeps in order to run it.

use super::code::{Code, Link, Op, UNLINKED};
use super::kind::Kind;
use super::state::State;

/// What is fixed at the start of a tick, besides the op.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Plan {
    /// Whether the organism's code has changed since.
    pub(super) is_stale: bool,
    /// The cell that it means to change.
    pub(super) claim: Option<u32>,
    pub(super) has_lost: bool,
}

/// The fields are in this order so that a turn touches few cache lines.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(super) struct Thread {
    /// The op under IP, or the one that is running. Between turns it is a guess, checked before use.
    pub(super) current: Link,
    /// In lockstep, the kind of `op` if a round can take that turn by itself.
    pub(super) turn: Kind,
    /// Whether `op` and `plan` hold a turn that is not over.
    pub(super) is_planned: bool,
    /// A copy of the op that it is about to run, which outlives a change to its code. In lockstep
    /// the copy of a run of `NOP`s shrinks with each turn, while `current` stays the whole run.
    pub(super) op: Op,
    pub(super) code: Code,
    pub(super) state: State,
    pub(super) plan: Plan,
    /// Whether it is dead and out of the world, and only waits to be swept away.
    pub(super) is_gone: bool,
}

impl Thread {
    pub(super) fn new(state: State) -> Self {
        let op = Op::new(Kind::NOP, state.core.ip, state.core.heading);
        Self {
            current: UNLINKED,
            turn: Kind::ABSENT,
            is_planned: false,
            is_gone: false,
            code: Code::default(),
            op,
            plan: Plan::default(),
            state,
        }
    }
}
