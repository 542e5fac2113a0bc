//! A battle: setting up its rounds and keeping their time.

mod inspect;
pub(super) mod observe;
pub(super) mod verdicts;

use common::Rng;

use super::fast::Runner;
use super::memory::Memory;
use super::placement;
use super::process::Process;
use super::queues::Queues;
use super::settings::{MAX_WARRIORS, Schedule, Settings, SetupError};
use super::state::{Clock, State};
use crate::compile::{Cell, Operand, Program};
use crate::instructions::Mnemonic;

/// Whether a round goes on, or how it ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// It has not ended.
    Running,
    /// The warrior with this index was left standing alone.
    Won(usize),
    /// Several warriors were left standing, or one with no opponent lived.
    Drawn,
    /// A warrior with no opponent died.
    Lost,
}

/// A battle between 1 to 36 warriors, played a round at a time.
#[derive(Clone, Debug)]
pub struct Machine {
    warriors: Vec<Program>,
    settings: Settings,
    state: State,
    runner: Runner,
    round: u64,
    places: [u32; MAX_WARRIORS],
    died: [Option<u64>; MAX_WARRIORS],
    status: Status,
}

impl Machine {
    /// Sets up a battle, at the start of round 0.
    pub fn new(warriors: &[Program], settings: &Settings) -> Result<Self, SetupError> {
        settings.check(warriors)?;
        placement::check(warriors, settings)?;
        // Instructions are copied but never made, so without such a `FLIP` now there is none later.
        let mut cells = warriors.iter().flat_map(Program::cells).chain(settings.map());
        let watched_cells = cells.any(may_flip_another).then_some(settings.battle_size);
        let (count, max_fork) = (warriors.len(), settings.max_fork);
        let queues = match settings.schedule {
            Schedule::Parallel => Queues::new(1, count, max_fork, watched_cells),
            Schedule::Shared => Queues::new(count, 1, max_fork, watched_cells),
        };
        let memory = Memory::new(warriors, settings);
        let mut machine = Self {
            warriors: warriors.to_vec(),
            settings: settings.clone(),
            state: State { memory, queues, clock: Clock::default(), schedule: settings.schedule },
            runner: Runner::default(),
            round: 0,
            places: [0; MAX_WARRIORS],
            died: [None; MAX_WARRIORS],
            status: Status::Running,
        };
        machine.start_round(0);
        Ok(machine)
    }

    /// Goes to the start of a round, without allocating. Rounds can be played in any order.
    pub fn start_round(&mut self, round: u64) {
        let (places, rng) = self.draw_places(round);
        self.set_up(round, places, rng);
    }

    /// The places of a round, and the rest of its random stream.
    fn draw_places(&self, round: u64) -> ([u32; MAX_WARRIORS], Rng) {
        let mut rng = Rng::new(self.settings.seed, round);
        (placement::place(&self.warriors, &self.settings, &mut rng), rng)
    }

    fn set_up(&mut self, round: u64, places: [u32; MAX_WARRIORS], rng: Rng) {
        self.places = places;
        self.state.memory.reset(self.settings.beam_seed, round, rng);
        self.state.queues.clear();
        let first = (round % self.warriors.len() as u64) as usize;
        for index in (first..self.warriors.len()).chain(0..first) {
            let place = self.places[index];
            self.state.memory.load_warrior(index, place as usize);
            let start = (place + self.warriors[index].start() as u32) % self.settings.battle_size;
            self.state.queues.start(Process::new(index, start as usize));
        }
        self.state.clock = Clock::default();
        self.runner.start_round(&self.state);
        self.round = round;
        self.died[..self.warriors.len()].fill(None);
        self.status = Status::Running;
    }

    /// Runs one process for one step.
    pub fn step(&mut self) -> Status {
        if self.status == Status::Running {
            self.state.step();
            self.end_cycle_if_done();
        }
        self.status
    }

    /// Takes `budget` steps, or fewer if the round ends. It can be called again to go on. A budget
    /// of `u64::MAX` always reaches the end.
    ///
    /// Steps whose result is known are counted without being run, so a long draw may take no time.
    pub fn run(&mut self, budget: u64) -> Status {
        let end = match budget {
            u64::MAX => u128::MAX,
            _ => self.state.clock.steps + u128::from(budget),
        };
        while self.state.clock.steps < end && self.status == Status::Running {
            self.advance(end - self.state.clock.steps, self.settings.max_cycles);
        }
        self.status
    }

    /// Runs to the end of a cycle, or of the round if that comes first.
    pub fn run_to_cycle(&mut self, cycle: u64) -> Status {
        let last = cycle.min(self.settings.max_cycles);
        while self.status == Status::Running && self.next_cycle() <= last {
            self.advance(u128::MAX, last);
        }
        self.status
    }

    fn advance(&mut self, budget: u128, last_cycle: u64) {
        self.runner.advance(&mut self.state, budget, last_cycle);
        self.end_cycle_if_done();
    }

    fn end_cycle_if_done(&mut self) {
        if self.state.clock.left_in_cycle > 0 {
            return;
        }
        let mut over = self.cycles() == self.settings.max_cycles;
        if std::mem::take(&mut self.state.queues.census.warrior_died) {
            over |= self.record_deaths() <= 1;
        }
        if !over {
            return;
        }
        let mut standing = (0..self.warriors.len()).filter(|&warrior| self.is_standing(warrior));
        self.status = match (standing.next(), standing.next()) {
            (None, _) => Status::Lost,
            (Some(winner), None) if self.warriors.len() > 1 => Status::Won(winner),
            _ => Status::Drawn,
        };
    }

    /// Gives the number of warriors still alive.
    fn record_deaths(&mut self) -> usize {
        let Queues { census, queues, .. } = &mut self.state.queues;
        let counts = &census.counts[..self.warriors.len()];
        for (died, _) in self.died.iter_mut().zip(counts).filter(|&(_, &count)| count == 0) {
            died.get_or_insert(self.state.clock.cycles);
        }
        queues.retain(|queue| queue.len() > 0);
        counts.iter().filter(|&&count| count > 0).count()
    }

    /// Whether a warrior is alive or, when none is, died in the last cycle against an opponent.
    fn is_standing(&self, warrior: usize) -> bool {
        let all_dead = self.state.queues.living() == 0 && self.warriors.len() > 1;
        self.died[warrior].is_none_or(|cycle| all_dead && cycle == self.cycles())
    }
}

fn may_flip_another(cell: &Cell) -> bool {
    cell.mnemonic() == Some(Mnemonic::Flip) && cell.operand(0) != Operand::plain(0)
}
