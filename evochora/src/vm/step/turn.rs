//! Running an organism: ahead of the world for as long as it changes nothing, or a turn in order.

use super::decode::decode;
use crate::Dialect;
use crate::vm::code::{Flow, Op, UNLINKED, quirk};
use crate::vm::execute::change::claim;
use crate::vm::fast::{self, Exit};
use crate::vm::fault::Fault;
use crate::vm::thread::{Plan, Thread};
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
            self.plan_current(world);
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
            self.prepare(world);
            let outcome = self.act(world, None);
            self.finish(world, outcome);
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
            let outcome = match fast::run(world, &mut self.state, &self.code.ops, start, limit) {
                Exit::After(link, outcome) => {
                    self.current = link;
                    outcome
                }
                Exit::Before(link) => {
                    self.current = link;
                    let op = self.code.get(link);
                    self.state.core.ip = op.map_or(self.state.core.ip, |op| op.cell);
                    if self.state.core.tick == limit {
                        break;
                    }
                    let must_wait = |op: &Op| {
                        world.encoding.is_ordered(op.kind)
                            && (world.is_speculating || !op.kind.changes_a_cell())
                    };
                    if op.is_some_and(must_wait) {
                        self.plan_current(world);
                        return Stop::Ordered;
                    }
                    self.prepare(world);
                    if world.is_speculating && self.needs_the_present(world) {
                        break;
                    }
                    self.act(world, None)
                }
            };
            // Only an organism that is alone gets here after a change, and so it is the reader.
            if !world.is_speculating && !world.stale_readers.is_empty() {
                world.forget_stale_readers();
                self.op = *self.code.get(self.current).unwrap_or(&self.op);
                self.forget_code(world);
            }
            self.finish(world, outcome);
            if self.state.core.death.is_some() {
                return Stop::Dying;
            }
        }
        Stop::Pause
    }

    /// Lets the next round in lockstep find its op.
    #[inline(always)]
    pub(crate) fn get_ready(&mut self, world: &mut World) {
        let link = self.locate(world);
        self.is_ready = self.code.get(link).inspect(|&&op| self.op = op).is_some();
    }

    /// Fixes what the organism does in its next tick.
    #[inline(always)]
    pub(crate) fn make_plan(&mut self, world: &mut World) {
        self.locate(world);
        self.plan_current(world);
    }

    #[inline(always)]
    fn plan_current(&mut self, world: &World) {
        self.prepare(world);
        let (op, kind) = (&self.op, self.op.kind);
        let claim =
            kind.changes_a_cell().then(|| claim(world, &self.state, op, kind.instruction()));
        self.plan = Plan { claim: claim.flatten(), ..Plan::default() };
        self.is_ready = false;
    }

    /// Starts its planned tick. There is nothing to finish if it only loses the tick.
    #[inline(always)]
    pub(crate) fn act_as_planned(&mut self, world: &mut World) -> Option<Result<Flow, Fault>> {
        self.restart_trail(world);
        if self.plan.has_lost {
            return self.lose_conflict(world);
        }
        if self.plan.is_stale && world.dialect == Dialect::One {
            self.reread_operands(world);
        }
        Some(self.act(world, self.plan.claim))
    }

    /// Dialect 1 fixes only the opcode and the target, and reads the operands as they now are.
    #[cold]
    fn reread_operands(&mut self, world: &mut World) {
        self.op = decode(world, &self.state, self.op.kind);
        if self.op.has(quirk::WIDE_VECTOR) {
            self.convert_operands(world);
        }
    }

    #[cold]
    fn lose_conflict(&mut self, world: &mut World) -> Option<Result<Flow, Fault>> {
        self.state.core.tick += 1;
        world.totals.conflicts += 1;
        (world.dialect == Dialect::Two).then(|| {
            self.state.pay(world.prices.base(self.op.kind), &world.prices);
            self.state.fail(Fault::LostConflict, &world.prices);
            // It stays where it is, which none of the op's links is for.
            self.current = UNLINKED;
            Ok(Flow::Moved)
        })
    }
}
