//! Stepping through a run in both directions, with breakpoints.

use std::collections::BTreeSet;

use crate::vm::{Machine, Status};

/// A run is repeatable, so going back is running again. A copy is kept this far behind, which
/// makes the next steps back quick.
const CHECKPOINT_DISTANCE: u64 = 4096;

#[derive(Clone, Debug)]
struct Moment {
    machine: Machine,
    /// The steps taken, counting those in which a thread began to wait.
    time: u64,
}

#[derive(Debug)]
pub(crate) struct Debugger {
    start: Machine,
    checkpoint: Moment,
    now: Moment,
    /// Pairs of a thread and an address.
    breakpoints: BTreeSet<(usize, usize)>,
}

impl Debugger {
    pub(crate) fn new(machine: Machine) -> Self {
        let now = Moment { machine: machine.clone(), time: 0 };
        Self { start: machine, checkpoint: now.clone(), now, breakpoints: BTreeSet::new() }
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.now.machine
    }

    pub(crate) fn time(&self) -> u64 {
        self.now.time
    }

    /// Takes up to `steps` steps. Returns false if a breakpoint or the end stopped it.
    pub(crate) fn advance(&mut self, steps: u64) -> bool {
        (0..steps).all(|_| {
            self.now.time += u64::from(self.machine().status() == Status::Running);
            self.now.machine.step() == Status::Running && !self.is_at_breakpoint()
        })
    }

    pub(crate) fn step_back(&mut self) {
        self.go_to(self.now.time.saturating_sub(1));
    }

    /// Returns to the last time that it was at a breakpoint, or to the start.
    pub(crate) fn back_to_breakpoint(&mut self) {
        let (end, mut last_hit) = (self.now.time, 0);
        self.go_to(0);
        while !self.breakpoints.is_empty() && self.now.time + 1 < end {
            if !self.advance(end - 1 - self.now.time) {
                last_hit = self.now.time;
            }
        }
        self.go_to(last_hit);
    }

    /// Goes to a time that has been reached before.
    pub(crate) fn go_to(&mut self, time: u64) {
        if time < self.checkpoint.time {
            self.checkpoint = Moment { machine: self.start.clone(), time: 0 };
        }
        let behind = time.saturating_sub(CHECKPOINT_DISTANCE).saturating_sub(self.checkpoint.time);
        self.checkpoint.machine.run(behind);
        self.checkpoint.time += behind;
        self.now = Moment { time, ..self.checkpoint.clone() };
        self.now.machine.run(time - self.checkpoint.time);
    }

    pub(crate) fn toggle_breakpoint(&mut self, thread: usize, address: usize) {
        if !self.breakpoints.remove(&(thread, address)) {
            self.breakpoints.insert((thread, address));
        }
    }

    pub(crate) fn has_breakpoint(&self, thread: usize, address: usize) -> bool {
        self.breakpoints.contains(&(thread, address))
    }

    /// Whether the line that runs next has a breakpoint.
    pub(crate) fn is_at_breakpoint(&self) -> bool {
        let machine = self.machine();
        machine
            .next_thread()
            .is_some_and(|thread| self.has_breakpoint(thread, machine.threads()[thread].address()))
    }
}
