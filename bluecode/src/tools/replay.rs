//! Moving back and forth through a round, remembering the beams that were lately fired.

use std::collections::VecDeque;

use crate::vm::Beam;
use crate::{Machine, Status};

/// More beams than this would only cover one another in a picture.
const MAX_BEAMS: usize = 16;

/// Going back leaves a copy of the machine this many steps earlier, so that going back again is quick.
const BOOKMARK_LEAD: u64 = 1 << 20;

/// The steps before a destination that are watched for beams. Those before them run at full speed.
const WATCHED_STEPS: u64 = 1 << 16;

pub(crate) struct Replay {
    machine: Machine,
    /// Each with the cycle in which it was fired, the oldest first.
    beams: VecDeque<(u64, Beam)>,
    bookmark: Option<Machine>,
}

impl Replay {
    pub(crate) fn new(machine: Machine) -> Self {
        Self { machine, beams: VecDeque::new(), bookmark: None }
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(crate) fn is_over(&self) -> bool {
        self.machine.status() != Status::Running
    }

    /// The last beams fired in this cycle or later.
    pub(crate) fn beams_since(&self, cycle: u64) -> impl Iterator<Item = Beam> {
        self.beams.iter().filter(move |&&(fired, _)| fired >= cycle).map(|&(_, beam)| beam)
    }

    pub(crate) fn step(&mut self) {
        if let Some(beam) = self.machine.observe_step().and_then(|event| event.beam) {
            if self.beams.len() == MAX_BEAMS {
                self.beams.pop_front();
            }
            self.beams.push_back((self.machine.cycles(), beam));
        }
    }

    /// Goes forward to the end of a cycle, or of the round.
    pub(crate) fn finish_cycle(&mut self, cycle: u64) {
        const WATCHED_CYCLES: u64 = 32;
        while !self.is_over() && self.machine.cycles() + WATCHED_CYCLES < cycle {
            // Every cycle has a step, so this cannot go too far.
            self.machine.run(cycle - self.machine.cycles() - 1);
        }
        while !self.is_over() && self.machine.next_cycle() <= cycle {
            self.step();
        }
    }

    /// Goes back to when so many steps had been taken.
    pub(crate) fn rewind(&mut self, steps: u64) {
        let watched_from = steps.saturating_sub(WATCHED_STEPS);
        match &self.bookmark {
            Some(bookmark) if bookmark.steps() <= watched_from => self.machine.clone_from(bookmark),
            _ => self.machine.start_round(self.machine.round()),
        }
        self.machine
            .run(watched_from.saturating_sub(BOOKMARK_LEAD).saturating_sub(self.machine.steps()));
        self.bookmark = Some(self.machine.clone());
        self.machine.run(watched_from - self.machine.steps());
        self.beams.clear();
        for _ in watched_from..steps {
            self.step();
        }
    }
}
