//! A round that remembers the beams lately fired, which leave no trace in the machine.

use std::collections::VecDeque;

use crate::vm::{Beam, Machine, Status};

/// More beams than this would only cover one another in a picture.
const MAX_BEAMS: usize = 16;

/// How much of the way to a destination is watched for beams. What comes before runs at full speed.
const WATCHED_STEPS: u64 = 1 << 16;
const WATCHED_CYCLES: u64 = 32;

#[derive(Clone, Debug)]
pub(crate) struct Replay {
    machine: Machine,
    /// The oldest first.
    beams: VecDeque<Beam>,
}

impl Replay {
    pub(crate) fn new(machine: Machine) -> Self {
        Self { machine, beams: VecDeque::new() }
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(crate) fn is_over(&self) -> bool {
        self.machine.status() != Status::Running
    }

    /// The last beams fired in this cycle or later.
    pub(crate) fn beams_since(&self, cycle: u64) -> impl Iterator<Item = Beam> {
        self.beams.iter().copied().filter(move |beam| beam.cycle() >= cycle)
    }

    pub(crate) fn run(&mut self, budget: u64) -> Status {
        let unwatched =
            if budget == u64::MAX { budget } else { budget.saturating_sub(WATCHED_STEPS) };
        self.machine.run(unwatched);
        self.machine.run_with(budget - unwatched, |event| {
            self.beams.extend(event.beam());
            if self.beams.len() > MAX_BEAMS {
                self.beams.pop_front();
            }
        })
    }

    /// Goes forward to the end of a cycle, or of the round.
    pub(crate) fn run_to_cycle(&mut self, cycle: u64) -> Status {
        self.machine.run_to_cycle(cycle.saturating_sub(WATCHED_CYCLES));
        while !self.is_over() && self.machine.next_cycle() <= cycle {
            self.run(1);
        }
        self.machine.status()
    }

    pub(crate) fn restart(&mut self) {
        self.machine.start_round(self.machine.round());
        self.beams.clear();
    }
}
