//! Moving back and forth through a round.

use common::{History, Rewind};

use super::replay::Replay;
use crate::vm::{Beam, Machine, Status};

/// The fewest steps between two snapshots.
const SPACING: u64 = 1 << 18;
/// Snapshots are kept up to this number, or until they hold so many cells and processes in all.
const MAX_SNAPSHOTS: usize = 16;
const MAX_SAVED: usize = 1 << 17;

impl Rewind for Replay {
    /// The start of a round needs no copy, since the machine can set it up again.
    type Saved = Option<Self>;

    fn position(&self) -> u64 {
        self.machine().steps()
    }

    fn run_to(&mut self, position: u64) {
        self.run(position.saturating_sub(self.position()));
    }

    fn save(&self) -> Option<Self> {
        (self.position() > 0).then(|| self.clone())
    }

    fn restore(&mut self, saved: &Option<Self>) {
        match saved {
            Some(saved) => self.clone_from(saved),
            None => self.restart(),
        }
    }
}

/// A round that can step back as well as forward. A position is a number of steps.
///
/// ```
/// use bluecode::{Machine, Settings, Source, Timeline, compile};
///
/// let counter = compile(&Source::new("counter", "top: n++ \n JUMP top \n n: 0"))?;
/// let machine = Machine::new(&[counter], &Settings::default().with_places([0]))?;
/// let mut timeline = Timeline::new(machine);
///
/// timeline.seek(1001);
/// assert_eq!(timeline.machine().cell(2).number(), Some(501));
/// assert!(timeline.step_back());
/// assert_eq!(timeline.machine().cell(2).number(), Some(500));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Timeline(History<Replay>);

impl Timeline {
    /// A timeline that begins where the machine is now.
    pub fn new(machine: Machine) -> Self {
        let processes = machine.warriors().len() * (machine.settings().max_fork() as usize + 1);
        let size = machine.cells().len() + processes;
        let snapshots = MAX_SNAPSHOTS.min(MAX_SAVED / size);
        Self(History::new(Replay::new(machine), SPACING.max(size as u64), snapshots))
    }

    /// The machine at the present position.
    pub fn machine(&self) -> &Machine {
        self.0.now().machine()
    }

    /// The steps taken in the round.
    pub fn position(&self) -> u64 {
        self.0.now().position()
    }

    /// Takes a step.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Takes `budget` steps, or fewer if the round ends.
    pub fn run(&mut self, budget: u64) -> Status {
        self.0.advance(|replay| replay.run(budget))
    }

    /// Runs to the end of a cycle, or of the round if that comes first.
    pub fn run_to_cycle(&mut self, cycle: u64) -> Status {
        self.0.advance(|replay| replay.run_to_cycle(cycle))
    }

    /// Undoes a step, and says whether there was one.
    pub fn step_back(&mut self) -> bool {
        self.0.step_back()
    }

    /// Goes to a position, or as near as the beginning and the end allow.
    pub fn seek(&mut self, position: u64) {
        self.0.seek(position);
    }

    /// Goes back to the beginning.
    pub fn restart(&mut self) {
        self.0.restart();
    }

    /// The last few beams fired in this cycle or later, for drawing. After a long leap, only those
    /// of its last part are known.
    pub fn beams_since(&self, cycle: u64) -> impl Iterator<Item = Beam> {
        self.0.now().beams_since(cycle)
    }
}
