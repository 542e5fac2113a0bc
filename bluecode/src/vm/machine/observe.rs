//! Steps that say what they did, for traces and pictures.

use super::Machine;
use crate::compile::{Cell, Form};
use crate::vm::Process;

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
    /// Takes a step, unless the round is over.
    pub(crate) fn observe_step(&mut self) -> Option<Event> {
        let process = self.next_process()?;
        let cell = self.cells()[process.address as usize];
        let beam = self.beam_due(process, cell);
        let before = self.process_count(process.warrior());
        self.step();
        let after = self.process_count(process.warrior());
        Some(Event {
            process,
            cell,
            beam,
            forked: after > before,
            died: after < before,
        })
    }

    fn beam_due(&mut self, process: Process, cell: Cell) -> Option<Beam> {
        if cell.form != Form::Beam {
            return None;
        }
        let (field, here) = (self.world.memory.field(), process.address as usize);
        let power = match cell.modes.is_starred(0) {
            true => field.value(here, cell.numbers[0])?,
            false => cell.numbers[0],
        };
        if power == 0 || process.spent + 1 < power.unsigned_abs() {
            return None;
        }
        let reach = field.reach(here, power);
        let offset = if power > 0 { 1 } else { -(reach.length as i64) };
        Some(Beam {
            warrior: process.warrior(),
            first: field.address(here, offset),
            length: reach.length,
            hit: reach.target,
        })
    }
}
