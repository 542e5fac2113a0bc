//! An organism together with what the engine keeps in order to run it.

use super::decode::decode;
use crate::vm::code::{Code, Link, Op, UNLINKED};
use crate::vm::kind::Kind;
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::state::{Savepoint, State};
use crate::vm::world::World;

/// The ops that an organism may keep beyond one for each cell that it was born with.
const SPARE_OPS: usize = 1024;

/// What an organism will do in a tick, as fixed at the start of that tick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Plan {
    pub(crate) op: Op,
    /// Whether the organism's code has changed since.
    pub(super) is_stale: bool,
    /// The cell that it means to change.
    pub(crate) claim: Option<u32>,
    pub(crate) has_lost: bool,
}

#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(crate) struct Thread {
    pub(crate) plan: Plan,
    /// A guess at the op under IP, which is checked before use.
    pub(super) current: Link,
    /// How many ticks it may run ahead at a time.
    pub(crate) reach: u32,
    /// Whether it is dead and out of the world, and only waits to be swept away.
    pub(crate) is_gone: bool,
    pub(super) code: Code,
    pub(crate) state: State,
    pub(super) savepoint: Savepoint,
}

impl Thread {
    pub(crate) fn new(state: State) -> Self {
        let op = Op::new(Kind::NOP, state.core.ip, state.core.heading);
        Self {
            plan: Plan { op, is_stale: false, claim: None, has_lost: false },
            current: UNLINKED,
            reach: u32::MAX,
            is_gone: false,
            code: Code::default(),
            savepoint: Savepoint::new(&state),
            state,
        }
    }

    /// The op under IP, decoded if need be. There is none outside a bounded world.
    #[inline(always)]
    pub(super) fn locate(&mut self, world: &mut World) -> Link {
        let core = &self.state.core;
        let is_right = |op: &Op| op.cell == core.ip && op.heading == core.heading;
        if !self.code.get(self.current).is_some_and(is_right) {
            self.current = self.find_or_decode(world);
        }
        self.current
    }

    #[inline(never)]
    fn find_or_decode(&mut self, world: &mut World) -> Link {
        let core = &self.state.core;
        if core.ip >= OUTSIDE {
            return UNLINKED;
        }
        self.code.find(core.ip, core.heading).unwrap_or_else(|| {
            let kind = world.encoding.kind(world.grid.molecule(core.ip));
            self.code.add(decode(world, &self.state, kind))
        })
    }

    /// The op that [`locate`](Self::locate) found. The outside of a world is all `NOP`s.
    #[inline(always)]
    pub(super) fn op(&self, link: Link) -> Op {
        let core = &self.state.core;
        self.code.get(link).copied().unwrap_or(Op::new(Kind::NOP, core.ip, core.heading))
    }

    /// Drops the decoded code. Nothing that was run from it may be undone afterwards, for the
    /// changes that would call for that are no longer noticed.
    pub(crate) fn forget_code(&mut self, world: &mut World) {
        self.code.clear();
        world.watches.cancel(self.state.tag);
        (self.current, self.plan.is_stale) = (UNLINKED, true);
    }

    /// Makes the ticks that it has run final.
    #[inline(always)]
    pub(crate) fn commit(&mut self, world: &mut World) {
        self.state.commit(&mut world.totals, world.geometry.dimensions());
        self.restart_trail(world);
        // An organism that strays through other code would otherwise gather ops without end.
        if self.code.ops.len()
            > (SPARE_OPS + self.state.record.genome_size as usize).min(Code::MAX_OPS)
        {
            self.forget_code(world);
        }
    }

    #[inline(always)]
    pub(super) fn restart_trail(&mut self, world: &mut World) {
        world.trails.restart(self.state.tag);
        self.state.trail_end = OUTSIDE;
    }

    /// Frees what only a running organism needs.
    pub(crate) fn retire(&mut self, world: &mut World) {
        self.commit(world);
        self.forget_code(world);
        (self.code, self.is_gone) = (Code::default(), true);
    }
}
