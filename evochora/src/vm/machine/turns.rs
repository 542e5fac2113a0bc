//! The turns that are taken in their order within a tick, and the conflicts between them.

use super::calendar::Wait;
use super::engine::{Engine, Moment, Tracing};
use crate::Dialect;
use crate::vm::random::Draws;
use crate::vm::trace::Trace;

impl Engine {
    /// Plans an organism's turn in this tick, and takes it at once if it is in dialect 2's first wave.
    pub(super) fn plan_turn(&mut self, index: usize) {
        let thread = &mut self.threads[index];
        thread.make_plan(&mut self.world);
        if self.world.dialect == Dialect::Two && !self.world.encoding.is_ordered(thread.op.kind) {
            self.take_turn(index);
        } else {
            self.calendar.add(self.world.tick, Wait::Turn, index);
        }
    }

    /// Takes the turns that wait for their place in this tick.
    #[inline(always)]
    pub(super) fn take_turns(&mut self) {
        self.settle_conflicts();
        let (now, mut from) = (self.world.tick, 0);
        while let Some(index) = self.calendar.take(now, Wait::Turn, from) {
            self.take_turn(index);
            from = index;
        }
    }

    /// Of those who claim one cell, all but one lose.
    #[inline(always)]
    fn settle_conflicts(&mut self) {
        let Self { claims, threads, world, calendar, .. } = self;
        claims.clear();
        calendar.for_each_turn(world.tick, |index| {
            let thread = &threads[index];
            claims.extend(
                thread
                    .plan
                    .claim
                    .filter(|_| thread.state.core.death.is_none())
                    .map(|cell| (cell, index)),
            );
        });
        if claims.len() < 2 {
            return;
        }
        let is_contested = claims.iter().fold(false, |any, &(cell, _)| any | world.grid.flag(cell));
        claims.iter().for_each(|&(cell, _)| world.grid.unflag(cell));
        if is_contested {
            let priority = |index: usize| match world.dialect {
                Dialect::One => 0,
                Dialect::Two => {
                    Draws::new(world.seed, world.tick, threads[index].state.record.id).priority()
                }
            };
            claims.sort_unstable_by_key(|&(cell, index)| (cell, priority(index), index));
            for rivals in claims.chunk_by(|a, b| a.0 == b.0) {
                rivals[1..].iter().for_each(|&(_, index)| threads[index].plan.has_lost = true);
            }
        }
    }

    /// In dialect 1 a turn sees what those before it did. In dialect 2 all have read first.
    #[inline(always)]
    pub(super) fn moment_after(&self, index: usize) -> Moment {
        match self.world.dialect {
            Dialect::One => Moment::Turns(index + 1),
            Dialect::Two => Moment::Closing,
        }
    }

    pub(super) fn take_turn(&mut self, index: usize) {
        self.ordered_turns += 1;
        // One that died while it ran ahead has only its death left to make known.
        if self.threads[index].state.core.death.is_none() {
            let before = |tracing: &Tracing| {
                Trace::before(&self.world, &self.threads[index], tracing.opcodes[index])
            };
            let trace = self.tracing.as_ref().map(before);
            if let Some(outcome) = self.threads[index].act_as_planned(&mut self.world) {
                self.correct_stale_readers(self.moment_after(index));
                self.threads[index].finish(&mut self.world, outcome);
            }
            if let Some(trace) = trace
                && let Some(tracing) = &mut self.tracing
            {
                tracing.turns.push(trace.after(&self.threads[index]));
            }
        }
        self.end_turn(index);
    }

    /// Sends an organism on to its next tick, or makes its death known.
    #[inline(always)]
    pub(super) fn end_turn(&mut self, index: usize) {
        if self.threads[index].state.core.death.is_none() {
            return if self.world.is_in_lockstep {
                self.threads[index].get_ready(&mut self.world)
            } else {
                self.run_ahead(index)
            };
        }
        self.died.push(index);
        if self.world.dialect == Dialect::One {
            self.bury(index);
            self.correct_stale_readers(self.moment_after(index));
        }
    }
}
