//! A slow evaluator that follows the rules word for word, for tests to hold the machine against.

use std::collections::VecDeque;

use common::Rng;

use super::machine::Machine;
use super::settings::{Schedule, Settings};
use crate::compile::{Cell, Mode, Operand};
use crate::instructions::{MAX_THICKNESS, Mnemonic, Operator};

#[derive(Clone, Copy, Debug)]
pub(super) struct Process {
    pub address: i64,
    pub direction: i64,
    pub spent: i64,
    arrived: u64,
}

enum Fate {
    Stay,
    MoveOn,
    GoTo(i64),
    Fork(i64),
    Die,
}

pub(super) struct Oracle {
    settings: Settings,
    pub memory: Vec<(Cell, Option<usize>)>,
    pub queues: Vec<VecDeque<Process>>,
    pub died: Vec<Option<u64>>,
    pub cycles: u64,
    pub steps: u64,
    /// The warrior of each step that is left in this cycle.
    turns: VecDeque<usize>,
    first: usize,
    arrivals: u64,
    debris: Rng,
}

impl Oracle {
    /// Takes over a round that is about to start.
    pub(super) fn new(machine: &Machine, settings: &Settings) -> Self {
        let warriors = machine.warriors().len();
        let starts = machine.places().iter().zip(machine.warriors());
        let queue = |(&place, warrior): (&u32, &crate::Program)| {
            let address =
                (i64::from(place) + warrior.start() as i64) % i64::from(settings.battle_size);
            VecDeque::from([Process { address, direction: 1, spent: 0, arrived: 0 }])
        };
        Self {
            settings: settings.clone(),
            memory: (0..settings.battle_size)
                .map(|at| (machine.cell(at), machine.owner(at)))
                .collect(),
            queues: starts.map(queue).collect(),
            died: vec![None; warriors],
            cycles: 0,
            steps: 0,
            turns: VecDeque::new(),
            first: machine.round() as usize % warriors,
            arrivals: 0,
            debris: Rng::new(settings.beam_seed, !machine.round()),
        }
    }

    pub(super) fn is_over(&self) -> bool {
        let alive = self.queues.iter().filter(|queue| !queue.is_empty()).count();
        self.turns.is_empty()
            && (alive < self.queues.len().min(2) || self.cycles == self.settings.max_cycles)
    }

    pub(super) fn run(&mut self, budget: u64) {
        let end = self.steps + budget;
        while self.steps < end && !self.is_over() {
            self.step();
        }
    }

    fn step(&mut self) {
        if self.turns.is_empty() {
            self.begin_cycle();
        }
        let warrior = self.turns.pop_front().unwrap();
        let mut process = self.queues[warrior].pop_front().unwrap();
        self.steps += 1;
        match self.execute(&mut process, warrior).unwrap_or(Fate::MoveOn) {
            Fate::Stay => {
                self.queues[warrior].push_back(Process { spent: process.spent + 1, ..process })
            }
            Fate::MoveOn => {
                self.arrive(warrior, process.address + process.direction, process.direction)
            }
            Fate::GoTo(address) => self.arrive(warrior, address, process.direction),
            Fate::Fork(address) => {
                self.arrive(warrior, process.address + process.direction, process.direction);
                if self.queues[warrior].len() <= self.settings.max_fork as usize {
                    self.arrive(warrior, address, 1);
                }
            }
            Fate::Die if self.queues[warrior].is_empty() => self.died[warrior] = Some(self.cycles),
            Fate::Die => {}
        }
    }

    fn begin_cycle(&mut self) {
        self.cycles += 1;
        for warrior in (self.first..self.queues.len()).chain(0..self.first) {
            let steps = match self.settings.schedule {
                Schedule::Parallel => self.queues[warrior].len(),
                Schedule::Shared => self.queues[warrior].len().min(1),
            };
            self.turns.extend(std::iter::repeat_n(warrior, steps));
        }
    }

    fn arrive(&mut self, warrior: usize, address: i64, direction: i64) {
        self.arrivals += 1;
        let address = self.index(address) as i64;
        self.queues[warrior].push_back(Process {
            address,
            direction,
            spent: 0,
            arrived: self.arrivals,
        });
    }

    fn execute(&mut self, process: &mut Process, warrior: usize) -> Option<Fate> {
        let (here, spent) = (process.address, process.spent);
        let cell = self.cell(here);
        let Some(mnemonic) = cell.mnemonic() else {
            return Some(Fate::Die);
        };
        let after = |steps: i64| {
            if spent + 1 >= steps { Fate::MoveOn } else { Fate::Stay }
        };
        let [a, b, c] = [0, 1, 2].map(|index| self.read(here, cell.operand(index)));
        match mnemonic {
            Mnemonic::Jump => return Some(Fate::GoTo(here + a?)),
            Mnemonic::Fork => return Some(Fate::Fork(here + a?)),
            Mnemonic::Copy => {
                let (to, from, size) = (here + a? + spent, here + b? + spent, c?);
                if spent < size && !self.absorbs(to) {
                    self.write(to, self.cell(from), warrior);
                }
                return Some(after(size));
            }
            Mnemonic::Wait if a? <= 0 => return Some(Fate::Die),
            Mnemonic::Wait => return Some(after(a?)),
            Mnemonic::Beam if a? == 0 => {
                self.destroy(here, warrior);
                return Some(Fate::Die);
            }
            Mnemonic::Beam if spent + 1 < a?.abs() => return Some(Fate::Stay),
            Mnemonic::Beam => self.fire(here, a?, warrior),
            Mnemonic::Mset => self.update(here + a?, cell.operator(), b?, warrior)?,
            Mnemonic::Ifeq if self.are_equal(here, cell.operand(0), cell.operand(1)) => {}
            Mnemonic::Ifeq => return Some(Fate::GoTo(here + 2 * process.direction)),
            Mnemonic::Spin => self.write(here, cell.rotated(), warrior),
            Mnemonic::Flip if self.index(here + a?) == here as usize => process.direction *= -1,
            Mnemonic::Flip => self.flip(here + a?),
            Mnemonic::Wall if self.memory[here as usize].1 == Some(warrior) => {
                self.write(here, wall(MAX_THICKNESS.min(a? as i32 + 1)), warrior);
            }
            Mnemonic::Wall if self.absorbs(here) => return Some(Fate::Die),
            Mnemonic::Wall => {}
        }
        Some(Fate::MoveOn)
    }

    fn index(&self, address: i64) -> usize {
        address.rem_euclid(self.memory.len() as i64) as usize
    }

    fn cell(&self, address: i64) -> Cell {
        self.memory[self.index(address)].0
    }

    fn write(&mut self, address: i64, cell: Cell, warrior: usize) {
        let index = self.index(address);
        self.memory[index] = (cell, Some(warrior));
    }

    fn read(&self, here: i64, Operand { mode, number }: Operand) -> Option<i64> {
        if mode == Mode::Number {
            return Some(number.into());
        }
        let address = here + i64::from(number);
        let cell = self.cell(address);
        let value = match (cell.mnemonic(), cell.operand(0)) {
            (Some(Mnemonic::Spin), Operand { mode: Mode::Number, number }) => Some(number),
            (Some(Mnemonic::Spin), first) => self.cell(address + i64::from(first.number)).number(),
            _ => cell.number(),
        };
        value.map(i64::from)
    }

    fn are_equal(&self, here: i64, a: Operand, b: Operand) -> bool {
        let whole = |operand: Operand| self.cell(here + i64::from(operand.number));
        let number = |operand: Operand| {
            let code = whole(operand).mnemonic().map(|mnemonic| i64::from(mnemonic.code()));
            match operand.mode {
                Mode::Whole => code.or(self.read(here, operand)),
                _ => self.read(here, operand).or(code),
            }
        };
        match (a.mode, b.mode) {
            (Mode::Whole, Mode::Whole) => whole(a) == whole(b),
            _ => number(a) == number(b),
        }
    }

    fn absorbs(&mut self, address: i64) -> bool {
        let (cell, index) = (self.cell(address), self.index(address));
        let absorbs = cell.mnemonic() == Some(Mnemonic::Wall) && cell.operand(0).number > 0;
        if absorbs {
            self.memory[index].0 = wall(cell.operand(0).number - 1);
        }
        absorbs
    }

    fn destroy(&mut self, address: i64, warrior: usize) {
        let debris = if self.settings.beam_seed == 0 { 0 } else { self.debris.next_u32() % 2 };
        self.write(address, Cell::data(debris as i32), warrior);
    }

    fn fire(&mut self, here: i64, power: i64, warrior: usize) {
        let mut path =
            (1..=power.abs().saturating_pow(3)).map(|distance| here + distance * power.signum());
        if let Some(target) = path.find(|&address| self.cell(address).mnemonic().is_some())
            && !self.absorbs(target)
        {
            self.destroy(target, warrior);
        }
    }

    fn update(
        &mut self,
        address: i64,
        operator: Operator,
        value: i64,
        warrior: usize,
    ) -> Option<()> {
        self.absorbs(address);
        let old = i64::from(self.cell(address).number()?);
        let new = match operator {
            Operator::Assign => value,
            Operator::Add => old + value,
            Operator::Subtract => old - value,
            Operator::Multiply => old * value,
            Operator::Divide => old.checked_div(value)?,
            Operator::Remainder => old.checked_rem(value)?,
            Operator::Increment => old + 1,
            Operator::Decrement => old - 1,
        };
        self.write(address, Cell::data(new as i32), warrior);
        Some(())
    }

    fn flip(&mut self, address: i64) {
        if self.absorbs(address) {
            return;
        }
        let address = self.index(address) as i64;
        let present = self.queues.iter_mut().flatten().filter(|process| process.address == address);
        if let Some(last) = present.max_by_key(|process| process.arrived) {
            last.direction *= -1;
        }
    }
}

fn wall(thickness: i32) -> Cell {
    Cell::instruction(Mnemonic::Wall, Operator::Assign, &[Operand::plain(thickness)])
}
