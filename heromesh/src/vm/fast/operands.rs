//! The ways in which instructions read their inputs.

use crate::compile::registers::{Instruction, Register};
use crate::instructions::Variable;
use crate::value::{Array, Kind, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::object::{Entity, Id};
use crate::vm::operands::numbers;
use crate::vm::words::arithmetic;
use crate::vm::words::queries::array_cell;

impl Engine<'_> {
    #[inline(always)]
    pub(super) fn two_numbers(&self, op: &Instruction) -> Flow<(u32, u32)> {
        numbers(self.registers[op.inputs[0]], self.registers[op.inputs[1]])
    }

    #[inline(always)]
    pub(super) fn unsigned<T: Into<Value>>(
        &self,
        op: &Instruction,
        apply: impl FnOnce(u32, u32) -> T,
    ) -> Flow<Value> {
        self.two_numbers(op).map(|(a, b)| apply(a, b).into())
    }

    #[inline(always)]
    pub(super) fn signed<T: Into<Value>>(
        &self,
        op: &Instruction,
        apply: impl FnOnce(i32, i32) -> T,
    ) -> Flow<Value> {
        self.unsigned(op, |a, b| apply(a.cast_signed(), b.cast_signed()))
    }

    #[inline(always)]
    pub(super) fn divide(&self, op: &Instruction, signed: bool) -> Flow<(u32, u32)> {
        let (a, b) = self.two_numbers(op)?;
        arithmetic::divide(a, b, signed)
    }

    #[inline(always)]
    pub(super) fn three_numbers(&self, op: &Instruction) -> Flow<(u32, u32, u32)> {
        let [a, b, c, _] = op.inputs;
        Value::three_numbers(self.registers[a], self.registers[b], self.registers[c])
            .ok_or(Stop::NotNumber)
    }

    #[inline(always)]
    pub(super) fn get_array(&self, op: &Instruction, array: Array, from_one: bool) -> Flow<Value> {
        let at = numbers(self.registers[op.inputs[1]], self.registers[op.inputs[2]])?;
        Ok(self.world.arrays[array_cell(array, at, from_one)?])
    }

    #[inline(always)]
    pub(super) fn put_array(&mut self, op: &Instruction, array: Array, from_one: bool) -> Flow {
        let at = numbers(self.registers[op.inputs[1]], self.registers[op.inputs[2]])?;
        self.world.arrays[array_cell(array, at, from_one)?] = self.registers[op.inputs[3]];
        self.effects |= Effects::CHANGED | Effects::WROTE_ARRAY;
        Ok(())
    }

    /// Writes the second output, and gives the first.
    #[inline(always)]
    pub(super) fn give_point(&mut self, op: &Instruction, at: Point) -> Value {
        self.registers[op.outputs[1]] = at.y.into();
        at.x.into()
    }

    /// What an instruction acts on, which is `None` for 0.
    #[inline(always)]
    pub(super) fn subject(&self, op: &Instruction, this: Id) -> Flow<Option<Id>> {
        match op.inputs[0] {
            Register::THIS => Ok(Some(this)),
            other => self.world.object(self.registers[other]),
        }
    }

    /// The same, if it is an object that exists.
    #[inline(always)]
    pub(super) fn live_subject(&self, op: &Instruction, this: Id) -> Option<Id> {
        match op.inputs[0] {
            Register::THIS => Some(this),
            other => self.world.find(self.registers[other].of(Kind::Object)?),
        }
    }

    #[inline(always)]
    pub(super) fn field(
        &mut self,
        op: &Instruction,
        this: Id,
        variable: Variable,
        read: impl FnOnce(&Entity) -> Value,
    ) -> Flow<Value> {
        match self.live_subject(op, this) {
            Some(id) => Ok(read(&self.world[id])),
            None => self.variable_of(self.registers[op.inputs[0]], variable, None),
        }
    }

    #[inline(always)]
    pub(super) fn pair(&self, op: &Instruction, this: Id) -> Flow<Option<[&Entity; 2]>> {
        let other = self.world.object(self.registers[op.inputs[1]])?;
        Ok(self.both(self.subject(op, this)?, other))
    }
}
