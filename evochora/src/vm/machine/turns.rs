//! The turns that are taken in their order within a tick, and the conflicts between them.

use super::engine::{Engine, Moment, Tracing};
use crate::Dialect;
use crate::vm::random::Draws;
use crate::vm::trace::Trace;

impl Engine {
    /// Plans an organism's turn in this tick, and takes it at once if it is in dialect 2's first wave.
    pub(super) fn plan_turn(&mut self, place: usize) {
        let thread = &mut self.threads[place];
        thread.make_plan(&mut self.world);
        if self.world.dialect == Dialect::Two && !self.world.encoding.is_ordered(thread.op.kind) {
            self.take_turn(place);
        } else {
            self.planned.push(place);
        }
    }

    /// Takes the turns that have waited, which were planned in the order of their ids.
    #[inline(always)]
    pub(super) fn take_planned_turns(&mut self) {
        if self.planned.len() > 1 {
            self.settle_conflicts();
        }
        (0..self.planned.len()).for_each(|turn| self.take_turn(self.planned[turn]));
        self.planned.clear();
    }

    /// Of those who claim one cell, all but one lose.
    fn settle_conflicts(&mut self) {
        let Self { claims, threads, world, planned, .. } = self;
        claims.clear();
        claims
            .extend(planned.iter().filter_map(|&place| Some((threads[place].plan.claim?, place))));
        let is_contested = claims.iter().fold(false, |any, &(cell, _)| any | world.grid.flag(cell));
        claims.iter().for_each(|&(cell, _)| world.grid.unflag(cell));
        if is_contested {
            let priority = |place: usize| match world.dialect {
                Dialect::One => 0,
                Dialect::Two => {
                    Draws::new(world.seed, world.tick, threads[place].state.record.id).priority()
                }
            };
            claims.sort_unstable_by_key(|&(cell, place)| (cell, priority(place), place));
            for rivals in claims.chunk_by(|a, b| a.0 == b.0) {
                rivals[1..].iter().for_each(|&(_, place)| threads[place].plan.has_lost = true);
            }
        }
    }

    /// Takes a turn as it was planned.
    pub(super) fn take_turn(&mut self, place: usize) {
        let before = |tracing: &Tracing| {
            Trace::before(&self.world, &self.threads[place], tracing.opcodes[place])
        };
        let trace = self.tracing.as_ref().map(before);
        if let Some(outcome) = self.threads[place].act_as_planned(&mut self.world) {
            self.drop_stale_code(Moment::Turn);
            self.threads[place].finish(&mut self.world, outcome);
        }
        if let Some(trace) = trace
            && let Some(tracing) = &mut self.tracing
        {
            tracing.turns.push(trace.after(&self.threads[place]));
        }
        self.end_turn(place);
    }

    /// Sends an organism on to its next tick, or makes its death known.
    #[inline(always)]
    pub(super) fn end_turn(&mut self, place: usize) {
        self.threads[place].is_planned = false;
        self.threads[place].get_ready(&mut self.world);
        if self.threads[place].state.core.death.is_some() {
            self.note_death(place);
        }
    }

    #[cold]
    fn note_death(&mut self, place: usize) {
        self.died.push(place);
        if self.world.dialect == Dialect::One {
            self.bury(place);
            self.drop_stale_code(Moment::Turn);
        }
    }
}
