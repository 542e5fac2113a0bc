//! An organism together with what the engine keeps in order to run it.

use super::code::{Code, Link, Op, UNLINKED};
use super::kind::Kind;
use super::state::{Savepoint, State};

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
    /// Whether it waits for a round in lockstep, with `op` as decoded and with no plan.
    pub(super) is_ready: bool,
    /// Whether it is dead and out of the world, and only waits to be swept away.
    pub(super) is_gone: bool,
    /// How many ticks it may run ahead at a time.
    pub(super) reach: u32,
    /// A copy of the op that it is about to run, which outlives a change to its code.
    pub(super) op: Op,
    pub(super) code: Code,
    pub(super) state: State,
    pub(super) plan: Plan,
    pub(super) savepoint: Box<Savepoint>,
}

impl Thread {
    pub(super) fn new(state: State) -> Self {
        let op = Op::new(Kind::NOP, state.core.ip, state.core.heading);
        Self {
            current: UNLINKED,
            is_ready: false,
            is_gone: false,
            reach: u32::MAX,
            code: Code::default(),
            op,
            plan: Plan::default(),
            savepoint: Box::new(Savepoint::new(&state)),
            state,
        }
    }
}
