//! Ticks in which every organism takes one turn, for when they get in one another's way.
//!
//! In dialect 1 such a tick needs no planning pass. The lowest id wins a conflict and runs first, so
//! a cell can be claimed as the turn comes. What an organism would have planned differs only if its
//! code is written earlier in the tick, and then it plans at that moment, from the old code.

use super::engine::{Engine, Moment};
use crate::Dialect;
use crate::vm::fast::round;

impl Engine {
    pub(super) fn enter_lockstep(&mut self) {
        self.sweep();
        self.commit_all();
        self.world.is_in_lockstep = true;
        self.threads.iter_mut().for_each(|thread| thread.get_ready(&mut self.world));
    }

    /// Between ticks no turn is unfinished, so settling gives no outcome.
    pub(super) fn leave_lockstep(&mut self) {
        self.threads.iter_mut().for_each(|thread| _ = thread.settle(&self.world));
        self.world.is_in_lockstep = false;
    }

    /// Takes all the turns of a tick.
    pub(super) fn run_in_lockstep(&mut self) {
        let mut from = 0;
        while let Some(place) = round::run(&mut self.world, &mut self.threads, from) {
            from = place + 1;
            let thread = &mut self.threads[place];
            match thread.settle(&self.world) {
                None => self.take_whole_turn(place),
                Some(outcome) => {
                    if !self.world.stale_readers.is_empty() {
                        // Its turn has begun, so it needs its op even if its code is dropped.
                        (thread.op, thread.is_planned) = (thread.running_op(), true);
                        self.drop_stale_code(Moment::Turn);
                    }
                    self.threads[place].finish(&mut self.world, outcome);
                    self.end_turn(place);
                }
            }
        }
        self.world.release_claims();
        self.take_planned_turns();
    }

    /// Takes a turn that the round could not begin, or leaves it for dialect 2's second wave.
    fn take_whole_turn(&mut self, place: usize) {
        if self.world.dialect == Dialect::Two {
            return self.plan_turn(place);
        }
        let thread = &mut self.threads[place];
        if !thread.is_planned {
            thread.make_plan(&mut self.world);
        }
        thread.plan.has_lost = thread.plan.claim.is_some_and(|cell| !self.world.claim(cell));
        self.take_turn(place);
    }
}
