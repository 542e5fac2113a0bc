//! An organism together with what the engine keeps in order to run it.

use super::code::{Code, Link, Op, UNLINKED};
use super::kind::Kind;
use super::state::{Savepoint, State};

/// What an organism will do in a tick, as fixed at the start of that tick.
#[derive(Clone, Copy, Debug)]
pub(super) struct Plan {
    pub(super) op: Op,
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
    /// Whether it waits in a batch, and so has no plan.
    pub(super) is_batched: bool,
    /// Whether it is dead and out of the world, and only waits to be swept away.
    pub(super) is_gone: bool,
    /// How many ticks it may run ahead at a time.
    pub(super) reach: u32,
    pub(super) code: Code,
    pub(super) state: State,
    pub(super) plan: Plan,
    pub(super) savepoint: Savepoint,
}

impl Thread {
    pub(super) fn new(state: State) -> Self {
        let op = Op::new(Kind::NOP, state.core.ip, state.core.heading);
        Self {
            current: UNLINKED,
            is_batched: false,
            is_gone: false,
            reach: u32::MAX,
            code: Code::default(),
            plan: Plan { op, is_stale: false, claim: None, has_lost: false },
            savepoint: Savepoint::new(&state),
            state,
        }
    }
}
