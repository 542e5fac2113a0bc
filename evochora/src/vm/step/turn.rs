//! Running an organism: by itself for a while, or for one planned turn.

use super::decode::decode;
use crate::Dialect;
use crate::instructions::Operation;
use crate::vm::code::{Flow, Op, UNLINKED, quirk};
use crate::vm::execute::change::claim;
use crate::vm::fast::chain::{self, Exit};
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::thread::{Plan, Thread};
use crate::vm::world::World;

/// Why an organism has stopped running by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It has reached the tick that it was to.
    Limit,
    /// It has met something that needs its place in the tick. One that is alone has not begun that
    /// turn. One that runs apart may have, and can only be restored.
    Order,
    /// Its last tick has killed it.
    Death,
}

impl Thread {
    /// Runs up to tick `limit` as if nobody else were about. While it runs apart, that is a *burst*.
    #[inline]
    pub(crate) fn run_to(&mut self, world: &mut World, limit: u64) -> Stop {
        while self.state.core.tick < limit {
            let (start, started) = (self.locate(world), self.state.core.tick);
            let outcome = match chain::run(world, &mut self.state, &self.code.ops, start, limit) {
                Exit::After(link, outcome) => {
                    self.current = link;
                    outcome
                }
                Exit::Before(link) => {
                    self.current = link;
                    let op = self.code.get(link).copied();
                    self.state.core.ip = op.map_or(self.state.core.ip, |op| op.cell);
                    if self.state.core.tick == limit || self.slide_to(world, limit) {
                        break;
                    }
                    // A fresh meter may have room for it.
                    let is_metered = op.is_some_and(|op| op.cost != Meter::PROHIBITIVE);
                    if is_metered && self.state.core.tick > started {
                        continue;
                    }
                    // The first static register changes how code is decoded, which cannot be undone.
                    let needs_order = |op: Op| {
                        op.kind.operation() == Operation::Fork
                            || (world.is_apart && op.has(quirk::FIRST_STATIC))
                    };
                    if op.is_some_and(needs_order) {
                        return Stop::Order;
                    }
                    self.prepare(world);
                    self.act(world, None)
                }
            };
            if !world.stale_readers.is_empty() {
                // Dropping code would end the watches that show who has run a cell.
                if world.is_apart {
                    return Stop::Order;
                }
                world.stale_readers.clear();
                self.op = self.running_op();
                self.forget_code(world);
            }
            self.finish(world, outcome);
            if self.state.core.death.is_some() {
                return Stop::Death;
            }
        }
        Stop::Limit
    }

    /// Runs up to tick `limit` if that lies within the current op's `NOP`s, and it lives that long.
    #[inline]
    fn slide_to(&mut self, world: &World, limit: u64) -> bool {
        let ticks = limit - self.state.core.tick;
        let is_cut_short = |op: &&Op| op.is_run() && ticks < op.rest[0].into();
        let Some(op) = self.code.get(self.current).filter(is_cut_short) else { return false };
        let cost = Meter::cost(ticks as u32, world.prices.base(Kind::NOP));
        if self.state.meter(limit, &world.prices).charged(cost).is_none() {
            return false;
        }
        self.state.spend(cost);
        self.state.core.ip =
            self.state.memory.pool.advance(op.cell, op.heading, ticks as u32, &world.geometry);
        true
    }

    /// Fixes what the organism does in its next tick.
    #[inline(always)]
    pub(crate) fn make_plan(&mut self, world: &mut World) {
        self.locate(world);
        self.hold_to_turn(world);
    }

    /// Fixes its next turn from the current op, whatever its cells now hold. That op must have been
    /// located, as it is for every organism that waits for its turn in lockstep.
    #[inline(always)]
    pub(crate) fn hold_to_turn(&mut self, world: &World) {
        self.prepare(world);
        let (op, kind) = (&self.op, self.op.kind);
        let claim =
            kind.changes_a_cell().then(|| claim(world, &self.state, op, kind.instruction()));
        self.plan = Plan { claim: claim.flatten(), ..Plan::default() };
        self.is_planned = true;
    }

    /// Starts its planned tick. There is nothing to finish if it only loses the tick.
    #[inline(always)]
    pub(crate) fn act_as_planned(&mut self, world: &mut World) -> Option<Result<Flow, Fault>> {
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
