//! A battle: setting up its rounds and keeping their time.

mod inspect;
#[cfg(feature = "cli")]
pub(crate) mod observe;

use common::Rng;

use super::memory::Memory;
use super::population::{Census, Ring};
use super::sprint;
use super::world::World;
use super::{MAX_WARRIORS, Schedule, Settings, SetupError, placement};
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
    world: World,
    round: u64,
    places: [u32; MAX_WARRIORS],
    /// In the order of their turns. The parallel schedule has one ring for all, and the shared
    /// schedule one for each living warrior.
    rings: Vec<Ring>,
    /// The cycles begun.
    cycles: u64,
    /// The steps that the last cycle begun has yet to take.
    left_in_cycle: u32,
    steps: u64,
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
        let (census, slots) = Census::new(warriors.len(), settings.max_fork, watched_cells);
        let mut machine = Self {
            warriors: warriors.to_vec(),
            settings: settings.clone(),
            world: World { memory: Memory::new(warriors, settings), slots, census },
            round: 0,
            places: [0; MAX_WARRIORS],
            rings: Vec::with_capacity(warriors.len()),
            cycles: 0,
            left_in_cycle: 0,
            steps: 0,
            died: [None; MAX_WARRIORS],
            status: Status::Running,
        };
        machine.start_round(0);
        Ok(machine)
    }

    /// Goes to the start of a round, without allocating. Rounds can be played in any order.
    pub fn start_round(&mut self, round: u64) {
        let mut rng = Rng::new(self.settings.seed, round);
        self.places = placement::place(&self.warriors, &self.settings, &mut rng);
        self.world.memory.reset(&self.settings, round, &mut rng);
        self.load_warriors((round % self.warriors.len() as u64) as usize);
        self.round = round;
        (self.cycles, self.left_in_cycle, self.steps) = (0, 0, 0);
        self.died[..self.warriors.len()].fill(None);
        self.status = Status::Running;
    }

    fn load_warriors(&mut self, first: usize) {
        let World { memory, slots, census } = &mut self.world;
        census.clear();
        self.rings.clear();
        let mut ring_end = None;
        for index in (first..self.warriors.len()).chain(0..first) {
            let (warrior, place) = (&self.warriors[index], self.places[index]);
            memory.load_warrior(index, place as usize);
            let start = (place + warrior.start() as u32) % self.settings.battle_size;
            let id = census.spawn(slots, index as u8, start as usize, ring_end);
            if ring_end.is_none() {
                self.rings.push(Ring { front: id, warrior: index });
            }
            ring_end = (self.settings.schedule == Schedule::Parallel).then_some(id);
        }
    }

    /// Runs one process for one step.
    pub fn step(&mut self) -> Status {
        if self.status != Status::Running {
            return self.status;
        }
        if self.left_in_cycle == 0 {
            self.cycles += 1;
            self.left_in_cycle = self.cycle_length();
        }
        let ring = self.ring_in_turn();
        self.world.step(&mut self.rings[ring].front);
        self.steps += 1;
        self.left_in_cycle -= 1;
        if self.left_in_cycle == 0 {
            self.end_cycle();
        }
        self.status
    }

    /// Takes `budget` steps, or fewer if the round ends. It can be called again to go on.
    pub fn run(&mut self, mut budget: u64) -> Status {
        while budget > 0 && self.status == Status::Running {
            let turn = self.ring_in_turn();
            let limit = budget.min(self.uneventful_steps());
            let taken = sprint::run(&mut self.world, &mut self.rings, turn, limit);
            self.pass_time(taken);
            budget -= taken;
            if budget > 0 {
                self.step();
                budget -= 1;
            }
        }
        self.status
    }

    /// The steps before the first that may end the round or retire a ring, if nobody is born or dies.
    fn uneventful_steps(&self) -> u64 {
        let later_cycles = match self.world.census.warrior_died {
            true => 0,
            false => self.settings.max_cycles - self.cycles,
        };
        let later_steps = later_cycles.saturating_mul(self.cycle_length().into());
        later_steps.saturating_add(self.left_in_cycle.into()) - 1
    }

    /// Counts steps in which nobody was born or died, so that each new cycle was as long as the next.
    fn pass_time(&mut self, steps: u64) {
        self.steps += steps;
        if steps <= self.left_in_cycle.into() {
            self.left_in_cycle -= steps as u32;
            return;
        }
        let (beyond, length) = (steps - u64::from(self.left_in_cycle), self.cycle_length().into());
        let begun = beyond.div_ceil(length);
        self.cycles += begun;
        self.left_in_cycle = (begun * length - beyond) as u32;
    }

    /// The steps in a cycle that would start now.
    fn cycle_length(&self) -> u32 {
        match self.settings.schedule {
            Schedule::Parallel => self.world.census.living,
            Schedule::Shared => self.rings.len() as u32,
        }
    }

    /// The index of the ring whose front steps next.
    fn ring_in_turn(&self) -> usize {
        match self.settings.schedule {
            Schedule::Shared if self.left_in_cycle > 0 => {
                self.rings.len() - self.left_in_cycle as usize
            }
            _ => 0,
        }
    }

    fn end_cycle(&mut self) {
        let mut over = self.cycles == self.settings.max_cycles;
        if std::mem::take(&mut self.world.census.warrior_died) {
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
        let counts = &self.world.census.counts[..self.warriors.len()];
        for (died, _) in self.died.iter_mut().zip(counts).filter(|&(_, &count)| count == 0) {
            died.get_or_insert(self.cycles);
        }
        if self.settings.schedule == Schedule::Shared {
            self.rings.retain(|ring| counts[ring.warrior] > 0);
        }
        counts.iter().filter(|&&count| count > 0).count()
    }

    /// Whether a warrior is alive or, when none is, died in the last cycle against an opponent.
    fn is_standing(&self, warrior: usize) -> bool {
        let all_dead = self.world.census.living == 0 && self.warriors.len() > 1;
        self.died[warrior].is_none_or(|cycle| all_dead && cycle == self.cycles)
    }
}

fn may_flip_another(cell: &Cell) -> bool {
    cell.mnemonic() == Some(Mnemonic::Flip) && cell.operand(0) != Operand::plain(0)
}
