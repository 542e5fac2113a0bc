//! A run that can also go backwards.

use common::{History, Rewind};

use crate::vm::{Machine, Status, Wizard};

const SNAPSHOTS: usize = 16;
/// The least ticks between snapshots, and the most for which output and the departed pile up.
const SPACING: u64 = 1024;
const KEPT_OUTPUT_BYTES: usize = 4096;
const KEPT_DEPARTED: usize = 200;

#[derive(Clone, Debug)]
struct Moment {
    machine: Machine,
    output: String,
    departed: Vec<Wizard>,
}

impl Rewind for Moment {
    type Saved = Self;

    fn position(&self) -> u64 {
        self.machine.tick()
    }

    fn run_to(&mut self, tick: u64) {
        while self.machine.tick() < tick && self.machine.status() == Status::Running {
            self.machine.run(SPACING.min(tick - self.machine.tick()));
            self.output += &self.machine.take_output();
            let excess = self.output.len().saturating_sub(KEPT_OUTPUT_BYTES);
            self.output.drain(..self.output.ceil_char_boundary(excess));
            self.departed.extend(self.machine.take_departed());
            self.departed.drain(..self.departed.len().saturating_sub(KEPT_DEPARTED));
        }
    }

    fn save(&self) -> Self {
        self.clone()
    }

    fn restore(&mut self, saved: &Self) {
        self.clone_from(saved);
    }
}

/// A run that can also go backwards. Its positions are ticks.
///
/// So that an endless run takes bounded memory, it moves the output and the departed out of its
/// machine, and keeps only the latest: see [`output`](Self::output) and [`wizards`](Self::wizards).
///
/// ```
/// use bluewizards::{Machine, Settings, Source, Timeline, compile};
///
/// let program = compile(&Source::new("count.bw", "1 PROPHECY_NUM 2 PROPHECY_NUM"))?;
/// let mut timeline = Timeline::new(Machine::new(&program, &Settings::default()));
/// timeline.run(4);
/// assert_eq!(timeline.output(), "12");
///
/// timeline.step_back();
/// assert_eq!(timeline.output(), "1");
/// assert_eq!(timeline.machine().living()[0].stack(), [2]);
/// # Ok::<(), bluewizards::Diagnostics>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timeline {
    history: History<Moment>,
}

impl Timeline {
    /// Starts at the machine's present tick, which is as far back as it can go.
    pub fn new(mut machine: Machine) -> Self {
        let (output, departed) = (machine.take_output(), machine.take_departed());
        Self { history: History::new(Moment { machine, output, departed }, SPACING, SNAPSHOTS) }
    }

    /// The present state.
    pub fn machine(&self) -> &Machine {
        &self.history.now().machine
    }

    /// The present tick.
    pub fn position(&self) -> u64 {
        self.machine().tick()
    }

    /// The last 4 KiB of the output so far.
    pub fn output(&self) -> &str {
        &self.history.now().output
    }

    /// The living and the last 200 to go, by id.
    pub fn wizards(&self) -> Vec<&Wizard> {
        let departed = &self.history.now().departed;
        let mut all: Vec<_> = departed.iter().chain(self.machine().living()).collect();
        all.sort_by_key(|wizard| wizard.id());
        all
    }

    /// Takes one tick.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Takes up to `ticks` ticks.
    pub fn run(&mut self, ticks: u64) -> Status {
        self.seek(self.position().saturating_add(ticks));
        self.machine().status()
    }

    /// Undoes one tick, and tells whether there was one.
    pub fn step_back(&mut self) -> bool {
        self.history.step_back()
    }

    /// Goes to a tick in either direction, or as near as the start and the end allow.
    pub fn seek(&mut self, position: u64) {
        self.history.seek(position);
    }

    /// Returns to the start.
    pub fn restart(&mut self) {
        self.history.restart();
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
        timeline.run(50_000);
        for tick in [49_999, 49_998, 20_480, 7, 30_000, 0] {
            timeline.seek(tick);
            let mut direct = start.clone();
            direct.run(tick);
            assert_eq!(timeline.wizards(), direct.wizards());
            assert!(direct.output().ends_with(timeline.output()));
            assert_eq!(timeline.output().len(), direct.output().len().min(KEPT_OUTPUT_BYTES));
        }
        assert!(!timeline.step_back());
    }
}
