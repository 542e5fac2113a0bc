//! The ways in which instructions read their inputs.

use super::threading::Miss;
use crate::compile::Flags;
use crate::compile::registers::Instruction;
use crate::instructions::Variable;
use crate::value::{Array, Kind, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::{Dir, Point};
use crate::vm::object::{Entity, Id};
use crate::vm::operands::{number, numbers, point};
use crate::vm::words::arithmetic;
use crate::vm::words::queries::array_cell;

impl Engine<'_> {
    #[inline(always)]
    pub(super) fn input(&self, op: &Instruction, index: usize) -> Value {
        self.registers[op.inputs[index]]
    }

    #[inline(always)]
    pub(super) fn unsigned<T>(
        &self,
        op: &Instruction,
        apply: impl FnOnce(u32, u32) -> T,
    ) -> Flow<T> {
        let (a, b) = numbers(self.input(op, 0), self.input(op, 1))?;
        Ok(apply(a, b))
    }

    #[inline(always)]
    pub(super) fn signed<T>(&self, op: &Instruction, apply: impl FnOnce(i32, i32) -> T) -> Flow<T> {
        self.unsigned(op, |a, b| apply(a.cast_signed(), b.cast_signed()))
    }

    #[inline(always)]
    pub(super) fn divide(&self, op: &Instruction, signed: bool) -> Flow<(u32, u32)> {
        self.unsigned(op, |a, b| arithmetic::divide(a, b, signed))?
    }

    #[inline(always)]
    pub(super) fn three_numbers(&self, op: &Instruction) -> Flow<(u32, u32, u32)> {
        Value::three_numbers(self.input(op, 0), self.input(op, 1), self.input(op, 2))
            .ok_or(Stop::NotNumber)
    }

    /// The cell that two inputs name.
    #[inline(always)]
    pub(super) fn cell(&self, op: &Instruction, first: usize) -> Flow<Point> {
        point(self.input(op, first), self.input(op, first + 1))
    }

    /// `eq`, unless it would have to compare texts.
    #[inline(always)]
    pub(super) fn plainly_equal(&self, op: &Instruction) -> Result<bool, Miss> {
        let (a, b) = (self.input(op, 0), self.input(op, 1));
        if a.is_string() { Err(Miss) } else { Ok(self.are_equal(a, b)?) }
    }

    /// Moves the first few inputs to the real stack, if that leaves headroom.
    #[inline(always)]
    pub(super) fn push_inputs(&mut self, op: &Instruction, count: usize) -> Result<(), Miss> {
        if !self.stack.has_headroom(count) {
            return Err(Miss);
        }
        for index in 0..count {
            self.stack.push_held(self.input(op, index));
        }
        Ok(())
    }

    #[inline(always)]
    pub(super) fn get_array(&self, op: &Instruction, array: Array, from_one: bool) -> Flow<Value> {
        let at = numbers(self.input(op, 1), self.input(op, 2))?;
        Ok(self.world.arrays[array_cell(array, at, from_one)?])
    }

    #[inline(always)]
    pub(super) fn put_array(&mut self, op: &Instruction, array: Array, from_one: bool) -> Flow {
        let at = numbers(self.input(op, 1), self.input(op, 2))?;
        self.world.arrays[array_cell(array, at, from_one)?] = self.input(op, 3);
        self.effects |= Effects::CHANGED | Effects::WROTE_ARRAY;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn give_point(&mut self, op: &Instruction, at: Point) {
        self.registers[op.outputs[1]] = at.y.into();
        self.registers[op.outputs[0]] = at.x.into();
    }

    /// What an instruction acts on, which is `None` for 0.
    #[inline(always)]
    pub(super) fn subject(&self, op: &Instruction, this: Id, other: bool) -> Flow<Option<Id>> {
        if other { self.world.object(self.input(op, 0)) } else { Ok(Some(this)) }
    }

    /// The same, if it is an object that exists.
    #[inline(always)]
    pub(super) fn live_subject(&self, op: &Instruction, this: Id, other: bool) -> Result<Id, Miss> {
        if !other {
            return Ok(this);
        }
        self.world.find(self.input(op, 0).of(Kind::Object).ok_or(Miss)?).ok_or(Miss)
    }

    /// The subject, and the absolute direction that the second input means for it.
    #[inline(always)]
    pub(super) fn heading(
        &mut self,
        op: &Instruction,
        this: Id,
        other: bool,
    ) -> Result<(Option<Id>, u32), Miss> {
        let (subject, mut dir) = (self.subject(op, this, other)?, number(self.input(op, 1))?);
        if let Some(id) = subject.filter(|_| Dir::is_relative(dir)) {
            dir = dir.wrapping_add(self.known_variable(id, Variable::Dir)?.bits());
        }
        Ok((subject, Dir::new(dir).number().into()))
    }

    /// A variable of an object, unless reading it is something to tell the watcher.
    #[inline(always)]
    pub(super) fn known_variable(&mut self, id: Id, variable: Variable) -> Result<Value, Miss> {
        let detail = match variable {
            Variable::Dir => Flags::DIR_FORGOTTEN,
            Variable::Image => Flags::IMAGE_FORGOTTEN,
            _ => Flags::empty(),
        };
        if self.world[id].has(detail) { Err(Miss) } else { Ok(self.variable(id, variable)) }
    }

    #[inline(always)]
    pub(super) fn set_from_input(
        &mut self,
        op: &Instruction,
        this: Id,
        variable: Variable,
    ) -> Flow {
        let subject = self.subject(op, this, op.has_other_subject())?;
        self.set_variable(subject, variable, 0, self.input(op, 1), op.index != 0)
    }

    #[inline(always)]
    pub(super) fn pair(&self, op: &Instruction, this: Id) -> Flow<Option<[&Entity; 2]>> {
        let other = self.world.object(self.input(op, 1))?;
        Ok(self.both(self.subject(op, this, op.has_other_subject())?, other))
    }
}
