//! A run that can also go backwards, by replaying from a snapshot.

use crate::{Machine, Status, Wizard};

const MAX_SNAPSHOTS: usize = 16;
const FIRST_SPACING: u64 = 1024;
/// How much of the output, and how many of the wizards who have gone, are kept to show.
const KEPT_OUTPUT_BYTES: usize = 4096;
const KEPT_DEPARTED: usize = 200;

#[derive(Clone)]
struct Moment {
    machine: Machine,
    output: String,
    departed: Vec<Wizard>,
}

impl Moment {
    fn run_to(&mut self, tick: u64) {
        while self.machine.tick() < tick && self.machine.status() == Status::Running {
            self.machine.run(FIRST_SPACING.min(tick - self.machine.tick()));
            self.output += &self.machine.take_output();
            let excess = self.output.len().saturating_sub(KEPT_OUTPUT_BYTES);
            self.output.drain(..self.output.ceil_char_boundary(excess));
            self.departed.extend(self.machine.take_departed());
            self.departed.drain(..self.departed.len().saturating_sub(KEPT_DEPARTED));
        }
    }
}

pub(crate) struct Timeline {
    now: Moment,
    /// The moments at tick 0, `spacing`, twice that, and so on.
    snapshots: Vec<Moment>,
    spacing: u64,
    /// A moment shortly before the last one gone back to, so that the next step back is quick.
    recent: Moment,
}

impl Timeline {
    pub(crate) fn new(machine: Machine) -> Self {
        let now = Moment { machine, output: String::new(), departed: Vec::new() };
        Self { snapshots: vec![now.clone()], recent: now.clone(), now, spacing: FIRST_SPACING }
    }

    pub(crate) fn machine(&self) -> &Machine {
        &self.now.machine
    }

    /// The end of the output so far.
    pub(crate) fn output(&self) -> &str {
        &self.now.output
    }

    /// The living and those lately gone, by id.
    pub(crate) fn wizards(&self) -> Vec<&Wizard> {
        let mut all: Vec<_> = self.now.departed.iter().chain(self.machine().living()).collect();
        all.sort_by_key(|wizard| wizard.id());
        all
    }

    pub(crate) fn advance(&mut self, ticks: u64) {
        let target = self.machine().tick().saturating_add(ticks);
        while self.machine().tick() < target && self.machine().status() == Status::Running {
            let snapshot_due = self.snapshots.len() as u64 * self.spacing;
            self.now.run_to(target.min(snapshot_due));
            if self.machine().tick() == snapshot_due {
                self.take_snapshot();
            }
        }
    }

    fn take_snapshot(&mut self) {
        self.snapshots.push(self.now.clone());
        if self.snapshots.len() > MAX_SNAPSHOTS {
            self.spacing *= 2;
            self.snapshots.retain(|moment| moment.machine.tick().is_multiple_of(self.spacing));
        }
    }

    /// Goes back to a tick that has been passed.
    pub(crate) fn rewind(&mut self, tick: u64) {
        let earlier = self
            .snapshots
            .iter()
            .chain([&self.recent])
            .filter(|moment| moment.machine.tick() <= tick);
        if let Some(nearest) = earlier.max_by_key(|moment| moment.machine.tick()) {
            self.now = nearest.clone();
            self.now.run_to(tick.saturating_sub(FIRST_SPACING));
            self.recent = self.now.clone();
            self.now.run_to(tick);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Settings, Source, compile};

    #[test]
    fn going_back_gives_the_state_of_that_tick() {
        let source = Source::new(
            "test.bw",
            "top: RITUAL_CHAOS PROPHECY_NUM KINGDOM_EVENT ALCHEMY_ADD top RITUAL_WARP",
        );
        let start = Machine::new(&compile(&source).unwrap(), &Settings::default());
        let mut timeline = Timeline::new(start.clone());
        timeline.advance(50_000);
        for tick in [49_999, 49_998, 20_480, 7, 0] {
            timeline.rewind(tick);
            let mut direct = start.clone();
            direct.run(tick);
            assert_eq!(timeline.wizards(), direct.wizards());
            assert!(direct.output().ends_with(timeline.output()));
            assert_eq!(timeline.output().len(), direct.output().len().min(KEPT_OUTPUT_BYTES));
        }
    }
}
