//! All that changes in a round, and the taking of a single step.

use super::memory::Memory;
use super::process::Process;
use super::queues::{Queues, Turn};
use super::settings::Schedule;
use super::step::{Outcome, Sink, complete_step};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clock {
    /// The cycles begun.
    pub cycles: u64,
    /// The steps that the last cycle begun has yet to take.
    pub left_in_cycle: usize,
    /// Skipping can take this past what 64 bits hold.
    pub steps: u128,
}

#[derive(Clone, Debug)]
pub(super) struct State {
    pub memory: Memory,
    pub queues: Queues,
    pub clock: Clock,
    pub schedule: Schedule,
}

impl State {
    /// The steps in a cycle that would start now.
    pub(super) fn cycle_length(&self) -> usize {
        match self.schedule {
            Schedule::Parallel => self.queues.queues[0].len(),
            Schedule::Shared => self.queues.queues.len(),
        }
    }

    /// The index of the queue whose front steps next.
    fn queue_in_turn(&self) -> usize {
        match self.schedule {
            Schedule::Shared if self.clock.left_in_cycle > 0 => {
                self.queues.queues.len() - self.clock.left_in_cycle
            }
            _ => 0,
        }
    }

    /// The process that steps next. Its address may need wrapping.
    pub(super) fn front(&self) -> Process {
        self.queues.slots[self.queues.queues[self.queue_in_turn()].slot(0)]
    }

    pub(super) fn step(&mut self) {
        let process = self.front();
        let outcome = complete_step(self.memory.view(), process);
        self.conclude_step(outcome);
    }

    /// Counts a step of the front process that has already had its effect on memory.
    pub(super) fn conclude_step(&mut self, outcome: Outcome) {
        if self.clock.left_in_cycle == 0 {
            self.clock.cycles += 1;
            self.clock.left_in_cycle = self.cycle_length();
        }
        let (turn, keeps_arrivals) = (self.queue_in_turn(), self.queues.keeps_arrivals());
        let Queues { slots, census, queues, .. } = &mut self.queues;
        let (queue, memory) = (&mut queues[turn], &self.memory.view());
        if keeps_arrivals {
            Turn::<true> { queue, slots, census }.take(memory, outcome);
        } else {
            Turn::<false> { queue, slots, census }.take(memory, outcome);
        }
        self.clock.steps += 1;
        self.clock.left_in_cycle -= 1;
    }
}
