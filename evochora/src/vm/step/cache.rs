//! Keeping an organism's decoded code, and dropping it.

use super::decode::decode;
use crate::vm::code::{Code, Link, Op, UNLINKED};
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::thread::Thread;
use crate::vm::world::World;

/// The ops that an organism may keep beyond one for each cell that it was born with.
const SPARE_OPS: usize = 1024;

impl Thread {
    /// The op under IP, decoded if need be. There is none outside a bounded world.
    #[inline(always)]
    pub(crate) fn locate(&mut self, world: &mut World) -> Link {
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

    /// Drops the decoded code, and ends its watches.
    pub(crate) fn forget_code(&mut self, world: &mut World) {
        self.code.clear();
        world.watches.cancel(self.state.tag);
        (self.current, self.plan.is_stale) = (UNLINKED, true);
    }

    /// Makes the ticks that it has run final.
    #[inline(always)]
    pub(crate) fn commit(&mut self, world: &mut World) {
        self.state.commit(&mut world.totals, world.geometry.dimensions());
        // An organism that strays through other code would otherwise gather ops without end.
        if self.code.ops.len()
            > (SPARE_OPS + self.state.record.genome_size as usize).min(Code::MAX_OPS)
        {
            self.forget_code(world);
        }
    }

    /// Frees what only a running organism needs.
    pub(crate) fn retire(&mut self, world: &mut World) {
        self.commit(world);
        self.forget_code(world);
        (self.code, self.is_gone) = (Code::default(), true);
    }
}
