//! An organism together with what the engine keeps in order to run it.

use super::code::{Code, Flow, Link, Op, UNLINKED};
use super::fault::Fault;
use super::kind::Kind;
use super::meter::Meter;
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

/// The turn that a round of lockstep finds. While it has a real op, the organism's state lacks what
/// has been charged since `booked`, and its IP is not kept up.
#[derive(Clone, Debug)]
#[repr(C)]
pub(super) struct Ready {
    /// A copy of the current op, or of what is left of a run of `NOP`s.
    pub(super) op: Op,
    /// It has been charged for the whole of that op.
    pub(super) meter: Meter,
    pub(super) booked: Meter,
    /// What came of the op, if a round has run it and could not go on from it.
    pub(super) outcome: Option<Result<Flow, Fault>>,
}

/// The fields are in this order so that a turn touches few cache lines.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(super) struct Thread {
    /// The op under IP, or the one that is running. Between turns it is a guess, checked before use.
    pub(super) current: Link,
    /// Whether `op` and `plan` hold a turn that is not over.
    pub(super) is_planned: bool,
    /// Whether it is dead and out of the world, and only waits to be swept away.
    pub(super) is_gone: bool,
    pub(super) ready: Ready,
    pub(super) code: Code,
    pub(super) state: State,
    /// A copy of the op that it is about to run, which outlives a change to its code.
    pub(super) op: Op,
    pub(super) plan: Plan,
}

impl Thread {
    pub(super) fn new(state: State) -> Self {
        let op = Op::new(Kind::NOP, state.core.ip, state.core.heading);
        Self {
            current: UNLINKED,
            ready: Ready {
                op: Op::new(Kind::ABSENT, 0, op.heading),
                meter: Meter::ZERO,
                booked: Meter::ZERO,
                outcome: None,
            },
            is_planned: false,
            is_gone: false,
            code: Code::default(),
            op,
            plan: Plan::default(),
            state,
        }
    }
}
