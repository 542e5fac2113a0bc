//! Steps that say what they did, for traces and pictures.

use super::Machine;
use crate::compile::{Cell, Mode};
use crate::instructions::Mnemonic;
use crate::vm::Process;
use crate::vm::field::beam_range;

/// One step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    /// The process and its cell, as they were before.
    pub process: Process,
    pub cell: Cell,
    pub beam: Option<Beam>,
    pub forked: bool,
    pub died: bool,
}

/// A beam that was fired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Beam {
    pub warrior: usize,
    /// The lowest of the cells that it crossed. They go up from there, and may wrap.
    pub first: usize,
    pub length: usize,
    pub hit: Option<usize>,
}

impl Machine {
    /// The cycle that the next step is part of.
    pub(crate) fn next_cycle(&self) -> u64 {
        self.cycles + u64::from(self.left_in_cycle == 0)
    }

    /// Takes a step, unless the round is over.
    pub(crate) fn observe_step(&mut self) -> Option<Event> {
        let process = self.next_process()?;
        let cell = self.cell(process.address());
        let beam = self.beam_due(process, cell);
        let before = self.process_count(process.warrior());
        self.step();
        let after = self.process_count(process.warrior());
        Some(Event { process, cell, beam, forked: after > before, died: after < before })
    }

    fn beam_due(&mut self, process: Process, cell: Cell) -> Option<Beam> {
        if cell.mnemonic() != Some(Mnemonic::Beam) {
            return None;
        }
        let (field, here) = (self.world.memory.field(), process.address() as usize);
        let operand = cell.operand(0);
        let power = match operand.mode {
            Mode::Value => field.value(field.wrap(here as i64 + i64::from(operand.number)))?,
            _ => operand.number,
        };
        if power == 0 || process.steps_in_cell() + 1 < power.unsigned_abs() {
            return None;
        }
        let hit = field.beam_target(here, power);
        let sign = i64::from(power.signum());
        // A beam that comes round to its own cell has crossed them all.
        let distance = |target: usize| field.wrap(sign * (target as i64 - here as i64) - 1) + 1;
        let length = hit.map_or_else(|| beam_range(power), distance);
        let offset = if power > 0 { 1 } else { -(length as i64) };
        Some(Beam {
            warrior: process.warrior(),
            first: field.wrap(here as i64 + offset),
            length,
            hit,
        })
    }
}
