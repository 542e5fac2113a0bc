//! A machine that can go back, by running forward again from a state that it saved.

use common::{History, Rewind};

use crate::vm::Snapshot;
use crate::{Machine, Status};

/// Snapshots lie at least this many instructions apart, which is a moment's work to repeat.
const WORK_BETWEEN_SNAPSHOTS: u64 = 1 << 20;
/// The cells of all snapshots together, which bounds their memory.
const MAX_SAVED_CELLS: u64 = 1 << 26;

/// A run that can step back. Its position is the machine's tick.
///
/// ```
/// use evochora::{Machine, MemoryLoader, Settings, Source, Timeline, compile};
///
/// let shape = "16x16".parse()?;
/// let program = compile(&Source::new("idle.evo", "REST: JMPI REST"), &shape, &MemoryLoader::new())?;
/// let mut machine = Machine::new(&shape, &Settings::default())?;
/// machine.spawn(&program, &[0, 0], 100)?;
///
/// let mut timeline = Timeline::new(machine);
/// timeline.run(500);
/// assert_eq!(timeline.machine().population(), 0);
/// timeline.seek(40);
/// timeline.step_back();
/// assert_eq!(timeline.machine().organism(1).map(|idler| idler.energy()), Some(61));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Timeline(History<Run>);

struct Run(Machine);

impl Rewind for Run {
    type Saved = Snapshot;

    fn position(&self) -> u64 {
        self.0.tick()
    }

    fn run_to(&mut self, tick: u64) {
        self.0.run(tick.saturating_sub(self.0.tick()));
    }

    fn save(&self) -> Snapshot {
        Snapshot::of(&self.0)
    }

    fn restore(&mut self, saved: &Snapshot) {
        self.0 = saved.clone().restore().expect("a machine's own snapshot is sound");
    }
}

impl Timeline {
    /// A timeline that starts at the machine's present tick.
    pub fn new(machine: Machine) -> Self {
        let capacity = (MAX_SAVED_CELLS / u64::from(machine.shape().cell_count())).clamp(4, 64);
        let spacing = spacing(&machine);
        Self(History::new(Run(machine), spacing, capacity as usize))
    }

    /// The machine at the present position.
    pub fn machine(&self) -> &Machine {
        &self.0.now().0
    }

    /// The number of ticks that have run.
    pub fn position(&self) -> u64 {
        self.machine().tick()
    }

    /// Runs one tick.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Runs this many more ticks.
    pub fn run(&mut self, ticks: u64) -> Status {
        let status = self.0.advance(|run| run.0.run(ticks));
        self.0.set_spacing(spacing(self.machine()));
        status
    }

    /// Undoes one tick, unless it is at the start.
    pub fn step_back(&mut self) -> bool {
        self.0.step_back()
    }

    /// Goes to a tick in either direction, but not before the start.
    pub fn seek(&mut self, tick: u64) {
        self.0.seek(tick);
        self.0.set_spacing(spacing(self.machine()));
    }

    /// Returns to the start.
    pub fn restart(&mut self) {
        self.seek(0);
    }
}

/// A snapshot costs in proportion to the cells, and a tick in proportion to the living.
fn spacing(machine: &Machine) -> u64 {
    let work = WORK_BETWEEN_SNAPSHOTS.max(machine.shape().cell_count().into());
    work.div_ceil(machine.population().max(1) as u64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Compiler, Dialect, MemoryLoader, Mutation, Settings, Source};

    #[test]
    fn every_earlier_tick_is_as_it_was_across_snapshots_in_either_dialect() {
        let (shape, source) = ("32x16".parse().unwrap(), "L: NRG %DR0\nRAND %DR0\nJMPI L");
        for dialect in [Dialect::One, Dialect::Two] {
            let compiler = Compiler::new(&shape).with_dialect(dialect);
            let program = compiler.compile(&Source::new("a.evo", source), &MemoryLoader::new());
            let rays = Mutation::default().with_cosmic_rays(0.2);
            let mut machine =
                Machine::new(&shape, &Settings::new(dialect).with_mutation(rays)).unwrap();
            for row in 0..8 {
                machine.spawn(program.as_ref().unwrap(), &[0, row], 300 << row).unwrap();
            }
            let mut timeline = Timeline::new(machine);
            let mut states = Vec::new();
            for _ in 0..400 {
                states.push(Snapshot::of(timeline.machine()));
                timeline.0.set_spacing(7);
                timeline.step();
            }
            for tick in [399, 150, 320, 1] {
                timeline.seek(tick);
                assert!(timeline.step_back());
                assert_eq!(Snapshot::of(timeline.machine()), states[tick as usize - 1]);
            }
            assert!(!timeline.step_back());
        }
    }
}
