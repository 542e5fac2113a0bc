//! A machine that can go back, by running forward again from a state that it saved.

use std::collections::VecDeque;

use crate::Machine;
use crate::vm::Snapshot;

/// States are saved this many instructions apart, which is a moment's work to repeat.
const WORK_BETWEEN_MARKS: u64 = 1 << 20;
const MAX_MARKS: usize = 256;
const MAX_BYTES: usize = 256 << 20;

struct Mark {
    tick: u64,
    work: u64,
    state: Vec<u8>,
}

impl Mark {
    fn of(machine: &Machine) -> Self {
        Self {
            tick: machine.tick(),
            work: work(machine),
            state: postcard::to_stdvec(&Snapshot::of(machine)).unwrap_or_default(),
        }
    }

    fn restore(&self) -> Option<Machine> {
        postcard::from_bytes::<Snapshot>(&self.state).ok()?.restore().ok()
    }
}

fn work(machine: &Machine) -> u64 {
    machine.tick().saturating_add(machine.totals().steps())
}

pub(crate) struct Timeline {
    machine: Machine,
    start: Mark,
    /// The latest only, oldest first.
    marks: VecDeque<Mark>,
}

impl Timeline {
    pub(crate) fn new(machine: Machine) -> Self {
        Self { start: Mark::of(&machine), marks: VecDeque::from([Mark::of(&machine)]), machine }
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.machine
    }

    pub(crate) fn run(&mut self, ticks: u64) {
        self.machine.run(ticks);
        // Saving looks at every cell, so a large world is saved less often.
        let spacing = WORK_BETWEEN_MARKS.max(self.machine.shape().cell_count().into());
        let last = self.marks.back().map_or(0, |mark| mark.work);
        if work(&self.machine).saturating_sub(last) < spacing {
            return;
        }
        let mark = Mark::of(&self.machine);
        let room = (MAX_BYTES / mark.state.len().max(1)).clamp(2, MAX_MARKS);
        self.marks.push_back(mark);
        self.marks.drain(..self.marks.len().saturating_sub(room));
    }

    /// Undoes one tick, unless that lies before all that is remembered.
    pub(crate) fn step_back(&mut self) -> bool {
        let now = self.machine.tick();
        let earlier = self.marks.partition_point(|mark| mark.tick < now);
        let Some(machine) = self.marks.range(..earlier).last().and_then(Mark::restore) else {
            return false;
        };
        self.marks.truncate(earlier);
        self.machine = machine;
        self.machine.run(now - 1 - self.machine.tick());
        true
    }

    pub(crate) fn restart(&mut self) {
        if let Some(machine) = self.start.restore() {
            *self = Self::new(machine);
        }
    }
}
