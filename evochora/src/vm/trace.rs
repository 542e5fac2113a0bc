//! Running a tick while watching each instruction.

use std::fmt;

use super::state::State;
use super::world::World;
use super::{Event, Fault, Machine, Status};
use crate::Dialect;
use crate::Molecule;
use crate::instructions::{OPCODES, describe};
use crate::shape::joined;

/// One organism's turn. It displays as a line of `evochora run --trace`.
#[derive(Clone, Debug)]
pub struct Trace {
    tick: u64,
    organism: u64,
    at: Vec<u32>,
    instruction: String,
    energy_change: i64,
    entropy_change: i64,
    fault: Option<Fault>,
    lost_conflict: bool,
}

impl Trace {
    /// The organism's id.
    pub fn organism(&self) -> u64 {
        self.organism
    }

    /// Where the instruction lies.
    pub fn at(&self) -> &[u32] {
        &self.at
    }

    /// The instruction, as in source.
    pub fn instruction(&self) -> &str {
        &self.instruction
    }

    /// What the turn added to the organism's energy.
    pub fn energy_change(&self) -> i64 {
        self.energy_change
    }

    /// What the turn added to the organism's entropy.
    pub fn entropy_change(&self) -> i64 {
        self.entropy_change
    }

    /// Why the instruction failed, if it did.
    pub fn fault(&self) -> Option<Fault> {
        self.fault
    }

    /// Whether the turn was lost to another organism that wanted the same cell.
    pub fn lost_conflict(&self) -> bool {
        self.lost_conflict
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tick, organism, instruction, energy_change, entropy_change, .. } = self;
        write!(f, "{tick:>6}  #{organism:<3} {:>7}  {instruction:<26}", joined(&self.at, "|"))?;
        write!(f, " energy {energy_change:<+7} entropy {entropy_change:+}")?;
        match self.fault {
            Some(fault) => write!(f, "  failed: {fault}"),
            None if self.lost_conflict => write!(f, "  lost the cell to a lower id"),
            None => Ok(()),
        }
    }
}

impl Machine {
    /// Runs one tick, and reports each organism's turn and then each birth and death.
    pub fn step_with(
        &mut self,
        mut on_turn: impl FnMut(Trace),
        mut observer: impl FnMut(Event<'_>),
    ) -> Status {
        if self.tick() == u64::MAX {
            return self.status();
        }
        self.run_nature();
        let world = &mut *self.world;
        world.contested = true;
        for organism in self.organisms.iter_mut().filter(|state| state.death.is_none()) {
            on_turn(world.trace_turn(organism));
        }
        world.grid.end_tick();
        world.tick += 1;
        self.settle(&mut observer);
        self.status()
    }
}

impl World {
    fn trace_turn(&mut self, organism: &mut State) -> Trace {
        let opcode = self.grid.as_planned(organism.ip);
        let instruction = self.describe_at(opcode, organism.ip, organism).0;
        let at = self.geometry.shape.coordinates(organism.ip);
        let (energy, entropy, conflicts) =
            (organism.energy, organism.entropy, self.totals.conflicts);
        self.last_fault = None;
        self.thorough_turn(organism);
        self.totals.turns += 1;
        Trace {
            tick: self.tick,
            organism: organism.record.id,
            at,
            instruction,
            energy_change: organism.energy - energy,
            entropy_change: organism.entropy - entropy,
            fault: self.last_fault,
            lost_conflict: self.totals.conflicts > conflicts,
        }
    }

    /// The text of an instruction with this opcode, read along an organism's heading, and the cell
    /// after it.
    pub(super) fn describe_at(
        &self,
        opcode: Molecule,
        mut cell: u32,
        reader: &State,
    ) -> (String, u32) {
        let mut molecules = Vec::new();
        for _ in 0..self.lengths[(opcode.word() as usize).min(OPCODES - 1)] {
            molecules.push(if molecules.is_empty() { opcode } else { self.grid.molecule(cell) });
            cell = self.geometry.neighbour(cell, reader.heading);
        }
        (describe(&molecules, Dialect::One, self.geometry.dimensions()), cell)
    }
}
