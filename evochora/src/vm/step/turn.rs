//! Running an organism: ahead of the world for as long as it changes nothing, or a turn in order.

use super::act::Acted;
use super::decode::decode;
use super::thread::{Plan, Thread};
use crate::Dialect;
use crate::vm::code::{Flow, UNLINKED, quirk};
use crate::vm::execute::change::claim;
use crate::vm::fast::{self, Exit};
use crate::vm::fault::Fault;
use crate::vm::world::World;

/// Why an organism has stopped running on its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has come as far as it may for now, and goes on when the world has caught up.
    Pause,
    /// Its next instruction may change the world. It is planned, and waits for its place in the tick.
    Ordered,
    /// Its last tick has killed it, which changes the world too.
    Dying,
}

impl Thread {
    /// The tick in which the organism needs attention next.
    #[inline(always)]
    pub(crate) fn due(&self) -> u64 {
        self.state.core.tick - u64::from(self.state.core.death.is_some())
    }

    /// Runs a *burst*: from a new savepoint up to tick `end` at most, while the world stands still.
    #[inline]
    pub(crate) fn run_ahead(&mut self, world: &mut World, end: u64) -> Stop {
        let is_present = self.state.core.tick == world.tick && self.state.core.death.is_none();
        if world.dialect == Dialect::Two && is_present {
            self.step_if_quirky(world);
        }
        self.commit(world);
        if self.state.core.death.is_some() {
            return Stop::Dying;
        }
        let limit = end.min(self.state.core.tick.saturating_add(self.reach.into()));
        // Changes often come in pairs, and between them is nothing to undo.
        let link = self.locate(world);
        if self.state.core.tick < limit
            && self.code.get(link).is_some_and(|op| world.encoding.is_ordered(op.kind))
        {
            self.make_plan(world);
            return Stop::Ordered;
        }
        self.state.save(&mut self.savepoint);
        let stop = self.run_to(world, limit);
        if self.state.core.tick == limit && limit < end {
            self.reach = self.reach.saturating_mul(2);
        }
        stop
    }

    /// Whatever needs the present runs here, before the savepoint, and so is never replayed.
    #[inline]
    fn step_if_quirky(&mut self, world: &mut World) {
        let link = self.locate(world);
        if self
            .code
            .get(link)
            .is_some_and(|op| op.quirks != 0 && !world.encoding.is_ordered(op.kind))
        {
            let op = self.prepare(world, link);
            let acted = self.act(world, op, link, None);
            self.finish(world, &acted);
        }
    }

    /// Undoes the last burst, and runs it again up to an earlier tick. The world must be as it was.
    pub(crate) fn roll_back_to(&mut self, world: &mut World, tick: u64) {
        // One that is disturbed often should not run far only to lose it again.
        let undisturbed = u32::try_from(tick - self.savepoint.tick()).unwrap_or(u32::MAX);
        self.reach = (self.reach / 4).clamp(2, undisturbed.saturating_mul(4).max(16));
        self.state.restore(&self.savepoint);
        self.run_to(world, tick);
        debug_assert_eq!((self.state.core.tick, self.state.core.death), (tick, None));
        self.restart_trail(world);
    }

    /// Runs up to tick `limit`, or to what cannot be done out of order.
    #[inline]
    pub(crate) fn run_to(&mut self, world: &mut World, limit: u64) -> Stop {
        while self.state.core.tick < limit {
            let start = self.locate(world);
            let acted = match fast::run(world, &mut self.state, &self.code.ops, start, limit) {
                Exit::After(link, outcome) => Acted { op: self.op(link), link, outcome },
                Exit::Before(link) => {
                    let op = self.op(link);
                    (self.state.core.ip, self.current) = (op.cell, link);
                    if self.state.core.tick == limit {
                        break;
                    }
                    if world.encoding.is_ordered(op.kind)
                        && (world.is_speculating || !op.kind.changes_a_cell())
                    {
                        self.make_plan(world);
                        return Stop::Ordered;
                    }
                    let op = self.prepare(world, link);
                    if world.is_speculating && self.needs_the_present(world, &op) {
                        break;
                    }
                    self.act(world, op, link, None)
                }
            };
            // Only an organism that is alone gets here after a change, and so it is the reader.
            if !world.is_speculating && !world.stale_readers.is_empty() {
                world.forget_stale_readers();
                self.forget_code(world);
            }
            self.finish(world, &acted);
            if self.state.core.death.is_some() {
                return Stop::Dying;
            }
        }
        Stop::Pause
    }

    /// Fixes what the organism does in its next tick.
    #[inline]
    pub(crate) fn make_plan(&mut self, world: &mut World) {
        let link = self.locate(world);
        let op = self.prepare(world, link);
        let claim = op.kind.changes_a_cell().then(|| claim(world, &self.state, &op)).flatten();
        self.plan = Plan { op, is_stale: false, claim, has_lost: false };
    }

    /// Starts its planned tick. There is nothing to finish if it only loses the tick.
    #[inline]
    pub(crate) fn act_as_planned(&mut self, world: &mut World) -> Option<Acted> {
        self.restart_trail(world);
        let Plan { mut op, is_stale, claim, has_lost } = self.plan;
        if has_lost {
            return self.lose_conflict(world);
        }
        // Dialect 1 fixes only the opcode and the target, and reads the operands as they now are.
        if is_stale && world.dialect == Dialect::One {
            op = decode(world, &self.state, op.kind);
            if op.has(quirk::WIDE_VECTOR) {
                self.convert_operands(world, &mut op);
            }
        }
        Some(self.act(world, op, self.current, claim))
    }

    #[cold]
    fn lose_conflict(&mut self, world: &mut World) -> Option<Acted> {
        let op = self.plan.op;
        self.state.core.tick += 1;
        world.totals.conflicts += 1;
        (world.dialect == Dialect::Two).then(|| {
            self.state.pay(world.prices.base(op.kind), &world.prices);
            self.state.fail(Fault::LostConflict, &world.prices);
            Acted { op, link: UNLINKED, outcome: Ok(Flow::Moved) }
        })
    }
}
