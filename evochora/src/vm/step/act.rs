//! The first half of a turn: paying for an op and executing it, whatever its quirks.

use super::decode::wide_vector;
use super::seek::seek_label;
use crate::instructions::{Operand, Operation};
use crate::vm::code::{Flow, Op, quirk};
use crate::vm::execute::change::change;
use crate::vm::fast::chain::run_once;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::state::memory::slot;
use crate::vm::thread::Thread;
use crate::vm::world::World;

impl Thread {
    /// Makes the current op the planned one, with the operands that need it converted.
    #[inline(always)]
    pub(super) fn prepare(&mut self, world: &World) {
        match self.code.get(self.current) {
            Some(op) => self.op = *op,
            // The outside of a bounded world is all `NOP`s.
            None => self.op = Op::new(Kind::NOP, self.state.core.ip, self.state.core.heading),
        }
        if self.op.has(quirk::READS_LOCATION | quirk::WIDE_VECTOR) {
            self.convert_operands(world);
        }
    }

    #[cold]
    pub(super) fn convert_operands(&mut self, world: &World) {
        let op = &mut self.op;
        let (instruction, memory) = (op.kind.instruction(), &mut self.state.memory);
        let dimensions = world.geometry.dimensions();
        for (index, &operand) in instruction.operands.iter().enumerate() {
            let value = op.operand(instruction, index);
            if operand == Operand::Source && slot::LOCATIONS.contains(&value) {
                let vector = memory.pool.coordinates(memory.registers[value].0, &world.geometry);
                let scratch = slot::SCRATCH + index as u32;
                memory.registers[scratch] = memory.pool.word(&vector[..dimensions]);
                op.set_operand(index, scratch);
            } else if operand == Operand::Vector && op.has(quirk::WIDE_VECTOR) {
                op.set_operand(index, memory.pool.word(&wide_vector(world, op)[..dimensions]).0);
            }
        }
    }

    /// Starts a tick with the planned op. `claimed` is the cell that it has won.
    #[inline(always)]
    pub(super) fn act(&mut self, world: &mut World, claimed: Option<u32>) -> Result<Flow, Fault> {
        self.state.core.tick += 1;
        if self.op.kind.changes_a_cell() && self.op.quirks == 0 {
            return change(world, &mut self.state, &self.op, claimed).map(|()| Flow::Next);
        }
        self.act_in_full(world, claimed)
    }

    #[inline(never)]
    fn act_in_full(&mut self, world: &mut World, claimed: Option<u32>) -> Result<Flow, Fault> {
        let (state, op) = (&mut self.state, &self.op);
        let mut outcome = if op.kind.changes_a_cell() {
            change(world, state, op, claimed).map(|()| Flow::Next)
        } else {
            state.pay(world.prices.base(op.kind), &world.prices);
            if op.has(quirk::BAD_REGISTER) {
                Err(Fault::BadRegister)
            } else if op.has(quirk::SEEKS_LABEL) {
                seek_label(world, state, op, self.current)
            } else if op.is_run() {
                Ok(Flow::Creep)
            } else {
                run_once(world, state, op)
            }
        };
        if op.has(quirk::DISCARDS) {
            outcome = outcome.and(Err(Fault::BadRegister));
        }
        if op.has(quirk::FIRST_STATIC) && has_written(op.kind.operation(), outcome) {
            state.memory.start_statics();
            self.forget_code(world);
        }
        outcome
    }
}

/// Two operations store a 0 even as they fail.
fn has_written(operation: Operation, outcome: Result<Flow, Fault>) -> bool {
    let stores_zero = matches!(operation, Operation::NthBit | Operation::Cross);
    outcome.is_ok() || (stores_zero && outcome == Err(Fault::OutOfRange))
}
