//! Looking at a battle's state.

use super::{Machine, Status};
use crate::compile::{Cell, Program};
use crate::vm::process::Process;
use crate::vm::score::Score;
use crate::vm::settings::Settings;

impl Machine {
    /// The warriors. Wherever a warrior is a number, it is an index into these.
    pub fn warriors(&self) -> &[Program] {
        &self.warriors
    }

    /// The parameters of the battle.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Whether the round goes on, or how it ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The number of the round, from 0.
    pub fn round(&self) -> u64 {
        self.round
    }

    /// The cycles begun in this round.
    pub fn cycles(&self) -> u64 {
        self.state.clock.cycles
    }

    /// The cycle that the next step is part of.
    pub fn next_cycle(&self) -> u64 {
        self.cycles().saturating_add((self.state.clock.left_in_cycle == 0).into())
    }

    /// The steps taken in this round. The count stops at `u64::MAX`.
    pub fn steps(&self) -> u64 {
        self.state.clock.steps.try_into().unwrap_or(u64::MAX)
    }

    /// The address at which each warrior's first cell was loaded.
    pub fn places(&self) -> &[u32] {
        &self.places[..self.warriors.len()]
    }

    /// The cell at an address, which wraps.
    pub fn cell(&self, address: u32) -> Cell {
        self.state.memory.cell((address % self.settings.battle_size) as usize)
    }

    /// All of memory, from address 0.
    pub fn cells(&self) -> impl ExactSizeIterator<Item = Cell> {
        (0..self.settings.battle_size as usize).map(|address| self.state.memory.cell(address))
    }

    /// The warrior that loaded or last wrote the cell at an address, if any has.
    pub fn owner(&self, address: u32) -> Option<usize> {
        self.state.memory.owner((address % self.settings.battle_size) as usize)
    }

    /// The cycle in which a warrior lost its last process, if it has.
    pub fn died(&self, warrior: usize) -> Option<u64> {
        let recorded = self.died[..self.warriors.len()].get(warrior)?;
        recorded.or((self.process_count(warrior) == 0).then_some(self.cycles()))
    }

    /// How many living processes a warrior has.
    pub fn process_count(&self, warrior: usize) -> usize {
        self.state.queues.census.counts.get(warrior).map_or(0, |&count| count as usize)
    }

    /// A warrior's queue of processes, from the front.
    pub fn processes(&self, warrior: usize) -> impl Iterator<Item = Process> {
        let own = self.state.queues.processes().filter(move |process| process.warrior() == warrior);
        own.map(|process| self.state.memory.wrapped(process))
    }

    /// The process that takes the next step, unless the round is over.
    pub fn next_process(&self) -> Option<Process> {
        (self.status == Status::Running).then(|| self.state.memory.wrapped(self.state.front()))
    }

    /// What a warrior has scored in this round: nothing, until it is over.
    pub fn score(&self, warrior: usize) -> Score {
        let warriors = self.warriors.len();
        if self.status == Status::Running || warrior >= warriors {
            return Score::default();
        }
        if !self.is_standing(warrior) {
            return Score::LOSS;
        }
        let standing = (0..warriors).filter(|&other| self.is_standing(other));
        Score::of_standing(standing.count(), warriors)
    }
}
