//! The complete step: one line at a time, in the order of the clocks. It defines the language, and
//! the fast loop must match it.

mod channel;
mod line;

use std::cmp::Reverse;

use super::run::Run;
use super::thread::{Phase, Thread};

impl Run {
    /// Takes `budget` steps, or fewer if the run ends, and returns how many.
    pub(super) fn take_steps(&mut self, budget: u64) -> u64 {
        let mut taken = 0;
        while taken < budget
            && let Some(number) = self.next
        {
            taken += self.take_turn(number, budget - taken);
            self.schedule(number);
        }
        taken
    }

    /// Runs a thread until it must give way, and returns the steps taken, at least one.
    #[inline]
    fn take_turn(&mut self, number: usize, budget: u64) -> u64 {
        let ends_at = match self.ready.peek() {
            Some(&Reverse((clock, rival))) => clock + u64::from(number < rival),
            None => u64::MAX,
        };
        let Thread { program, state, .. } = &mut self.threads[number];
        let (code, mut taken) = (program.code(), 1);
        while state.execute(code, &mut self.lists, self.limit) {
            if taken == budget || state.phase != Phase::Ready || state.clock >= ends_at {
                return taken;
            }
            taken += 1;
        }
        self.arrive(number);
        taken
    }
}
