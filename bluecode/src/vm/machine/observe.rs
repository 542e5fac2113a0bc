//! Steps that say what they did, for traces and pictures.

use super::{Machine, Status};
use crate::compile::Cell;
use crate::instructions::Mnemonic;
use crate::vm::memory::beam_range;
use crate::vm::process::Process;
use crate::vm::step::Reader;

/// One step, as [`Machine::run_with`] tells of it.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    cycle: u64,
    process: Process,
    cell: Cell,
    beam: Option<Beam>,
    forked: bool,
    died: bool,
}

impl Event {
    /// The cycle that it was part of.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    /// The process, as it was before the step.
    pub fn process(&self) -> Process {
        self.process
    }

    /// The cell that it ran, as that was before the step.
    pub fn cell(&self) -> Cell {
        self.cell
    }

    /// The beam that it fired, if it did.
    pub fn beam(&self) -> Option<Beam> {
        self.beam
    }

    /// Whether it started a child.
    pub fn forked(&self) -> bool {
        self.forked
    }

    /// Whether it died.
    pub fn died(&self) -> bool {
        self.died
    }
}

/// A beam that was fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Beam {
    cycle: u64,
    warrior: usize,
    first: u32,
    length: u32,
    hit: Option<u32>,
}

impl Beam {
    /// The cycle in which it was fired.
    pub fn cycle(&self) -> u64 {
        self.cycle
    }

    /// The warrior that fired it.
    pub fn warrior(&self) -> usize {
        self.warrior
    }

    /// The lowest of the cells that it reached. They go up from there, and may wrap.
    pub fn first(&self) -> u32 {
        self.first
    }

    /// How many cells it reached.
    pub fn length(&self) -> u32 {
        self.length
    }

    /// The address of the instruction that stopped it, if one did.
    pub fn hit(&self) -> Option<u32> {
        self.hit
    }
}

impl Machine {
    /// The same as [`run`](Self::run), but it takes the steps one by one and tells of each.
    ///
    /// ```
    /// use bluecode::{Machine, Settings, Source, compile};
    ///
    /// let gunner = compile(&Source::new("gunner", "fire: BEAM 4 \n JUMP fire"))?;
    /// let mut machine = Machine::new(&[gunner], &Settings::default().with_places([70]))?;
    /// let mut hits = Vec::new();
    /// machine.run_with(10, |event| hits.extend(event.beam().and_then(|beam| beam.hit())));
    /// assert_eq!(hits, [71]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn run_with(&mut self, budget: u64, mut observer: impl FnMut(&Event)) -> Status {
        for _ in 0..budget {
            let Some(event) = self.observed_step() else {
                break;
            };
            observer(&event);
        }
        self.status
    }

    fn observed_step(&mut self) -> Option<Event> {
        let process = self.next_process()?;
        let cell = self.cell(process.address());
        let beam = self.beam_due(process, cell);
        let before = self.process_count(process.warrior());
        self.step();
        let after = self.process_count(process.warrior());
        let (forked, died) = (after > before, after < before);
        Some(Event { cycle: self.cycles(), process, cell, beam, forked, died })
    }

    fn beam_due(&mut self, process: Process, cell: Cell) -> Option<Beam> {
        if cell.mnemonic() != Some(Mnemonic::Beam) {
            return None;
        }
        let cycle = self.next_cycle();
        let (memory, here) = (&mut self.state.memory.view(), i64::from(process.address()));
        let power = Reader::<false> { memory, here }.number(cell.operand(0))?;
        if power == 0 || process.steps_in_cell() + 1 < power.unsigned_abs() {
            return None;
        }
        let hit = memory.beam_target(here as usize, power);
        let sign = i64::from(power.signum());
        // A beam that comes round to its own cell has crossed them all.
        let distance = |target: usize| memory.wrap(sign * (target as i64 - here) - 1) + 1;
        let length = hit.map_or_else(|| beam_range(power), distance);
        let offset = if power > 0 { 1 } else { -(length as i64) };
        Some(Beam {
            cycle,
            warrior: process.warrior(),
            first: memory.wrap(here + offset) as u32,
            length: length as u32,
            hit: hit.map(|address| address as u32),
        })
    }
}
