//! Windows in which nobody runs ahead, for crowds that change the world so often that it would not pay.
//!
//! The turns that change nothing run in batches, in no order. In dialect 2 that is the first wave. In
//! dialect 1 they come after the others, and the world shows each of them a cell that has changed as
//! it was at its own place in the tick.

use super::calendar::Wait;
use super::engine::Engine;
use crate::Dialect;
use crate::vm::fast::batch::can_join;

impl Engine {
    /// Puts an organism where its next tick will find it.
    #[inline]
    pub(super) fn enlist(&mut self, index: usize) {
        let thread = &mut self.threads[index];
        let (link, tick) = (thread.locate(&mut self.world), thread.state.core.tick);
        let op = thread.code.get(link).filter(|op| can_join(op, &thread.state, &self.world.prices));
        thread.is_batched = op.is_some();
        match op {
            Some(op) => self.batches[tick as usize % 2].add(op.kind, index as u32),
            None => self.calendar.add(tick, Wait::Start, index),
        }
    }

    /// Enlists an organism at the start of its tick, or else plans that tick. True means that the
    /// turn belongs to dialect 2's first wave, and is to be taken at once.
    pub(super) fn enlist_or_plan(&mut self, index: usize) -> bool {
        let now = self.world.tick;
        self.threads[index].commit(&mut self.world);
        self.enlist(index);
        !self.threads[index].is_batched
            && self.calendar.remove(now, Wait::Start, index)
            && self.plan_turn(index)
    }

    /// Plans an organism's turn in this tick. True means what it does for `enlist_or_plan`.
    pub(super) fn plan_turn(&mut self, index: usize) -> bool {
        let thread = &mut self.threads[index];
        thread.make_plan(&mut self.world);
        let is_first_wave = self.world.dialect == Dialect::Two
            && !self.world.encoding.is_ordered(thread.plan.op.kind);
        if !is_first_wave {
            self.calendar.add(self.world.tick, Wait::Turn, index);
        }
        is_first_wave
    }

    /// Plans the turns of the batches that change a cell.
    #[inline]
    pub(super) fn plan_changes(&mut self) {
        let Self { batches, threads, world, calendar, .. } = self;
        batches[world.tick as usize % 2].take_changes(world, threads, |world, thread, index| {
            if thread.is_batched
                && thread.code.get(thread.current).is_some_and(|op| op.kind.changes_a_cell())
            {
                thread.make_plan(world);
                calendar.add(world.tick, Wait::Turn, index);
            }
        });
    }

    #[inline]
    pub(super) fn run_batches(&mut self) {
        let [even, odd] = &mut self.batches;
        let (now, next) = if self.world.tick.is_multiple_of(2) { (even, odd) } else { (odd, even) };
        now.run(&mut self.world, &mut self.threads, next, &mut self.leavers);
        while let Some((index, outcome)) = self.leavers.pop() {
            if let Some(outcome) = outcome {
                self.threads[index as usize].finish(&mut self.world, outcome);
            }
            self.enlist(index as usize);
        }
    }
}
