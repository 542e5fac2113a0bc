//! Ticks in which nobody runs ahead, for organisms that change the world so often that it would not pay.
//!
//! In dialect 1 such a tick needs no planning pass. The lowest id wins a conflict and runs first, so
//! a cell can be claimed as the turn comes. What an organism would have planned differs only if its
//! code is written earlier in the tick, and then it plans at that moment, from the old code.

use super::calendar::Wait;
use super::engine::Engine;
use crate::Dialect;
use crate::vm::code::Flow;
use crate::vm::fast::round;

impl Engine {
    pub(super) fn run_in_lockstep(&mut self) {
        let (now, mut from) = (self.world.tick, 0);
        while let Some(index) = self.calendar.take(now, Wait::Start, from) {
            self.threads[index].commit(&mut self.world);
            self.threads[index].get_ready(&mut self.world);
            from = index;
        }
        from = 0;
        while let Some((index, outcome)) = round::run(&mut self.world, &mut self.threads, from) {
            from = index + 1;
            if outcome == Ok(Flow::Change) {
                self.take_whole_turn(index);
            } else {
                self.threads[index].is_ready = false;
                self.correct_stale_readers(self.moment_after(index));
                self.threads[index].finish(&mut self.world, outcome);
                self.end_turn(index);
            }
        }
        match self.world.dialect {
            Dialect::One => self.ordered_turns += self.world.release_claims() as u64,
            Dialect::Two => self.take_turns(),
        }
    }

    /// Takes a turn that the round could not begin, or leaves it for dialect 2's second wave.
    fn take_whole_turn(&mut self, index: usize) {
        if self.world.dialect == Dialect::Two {
            return self.plan_turn(index);
        }
        let thread = &mut self.threads[index];
        if thread.is_ready {
            thread.make_plan(&mut self.world);
        }
        thread.plan.has_lost = thread.plan.claim.is_some_and(|cell| !self.world.claim(cell));
        self.take_turn(index);
    }
}
