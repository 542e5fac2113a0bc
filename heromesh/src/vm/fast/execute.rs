//! One instruction of the register code, with one dispatch.

use super::cursor::{Break, Cursor};
use crate::compile::registers::{Instruction, Opcode, Register};
use crate::compile::{Address, CaseResult};
use crate::instructions::Variable;
use crate::value::Value;
use crate::vm::effects::Effects;
use crate::vm::engine::{Engine, Envelope};
use crate::vm::fault::Stop;
use crate::vm::operands::{array, number, point, truth};
use crate::vm::step::Control;
use crate::vm::words::{arithmetic, queries};

impl Engine<'_> {
    /// Runs the next instruction.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn execute(&mut self, cursor: &mut Cursor<'_>) -> Result<(), Break> {
        let op = cursor.rest.next().ok_or(Break::Retry)?;
        // An input is read only by the instructions that have it.
        macro_rules! input {
            ($index:literal) => {
                self.registers[op.inputs[$index]]
            };
        }
        let this = cursor.this;
        // An instruction that has no output returns early.
        self.registers[op.outputs[0]] = match op.opcode {
            Opcode::Copy => input!(0),
            Opcode::Constant => Value::from_parts(op.cost, op.index),
            Opcode::LoadLocal => self.stored_local(this, op.index as u16)?,
            Opcode::StoreLocal => {
                self.set_local(this, op.index as u16, input!(0))?;
                return Ok(());
            }
            Opcode::LoadGlobal => self.world.shared.globals[op.index as usize],
            Opcode::StoreGlobal => {
                self.set_global(op.index as u16, input!(0));
                return Ok(());
            }
            Opcode::Push(count) => {
                let values = [input!(0), input!(1), input!(2), input!(3)];
                self.stack.push_some(values, count.into())?;
                return Ok(());
            }
            Opcode::Pop => self.stack.pop()?,
            Opcode::CheckKnown if input!(0) == Value::FORGOTTEN => return Err(Break::Retry),
            Opcode::CheckKnown => return Ok(()),

            Opcode::Add => self.unsigned(op, u32::wrapping_add)?,
            Opcode::Subtract => self.unsigned(op, u32::wrapping_sub)?,
            Opcode::Multiply => self.unsigned(op, u32::wrapping_mul)?,
            Opcode::Divide => self.divide(op, false)?.0.into(),
            Opcode::DivideSigned => self.divide(op, true)?.0.into(),
            Opcode::Modulo => self.divide(op, false)?.1.into(),
            Opcode::ModuloSigned => self.divide(op, true)?.1.into(),
            Opcode::Min => self.unsigned(op, u32::min)?,
            Opcode::MinSigned => self.signed(op, i32::min)?,
            Opcode::Max => self.unsigned(op, u32::max)?,
            Opcode::MaxSigned => self.signed(op, i32::max)?,
            Opcode::Delta => self.unsigned(op, u32::abs_diff)?,
            Opcode::ShiftLeft => self.unsigned(op, u32::unbounded_shl)?,
            Opcode::ShiftRight => self.unsigned(op, u32::unbounded_shr)?,
            Opcode::ShiftRightSigned => self.unsigned(op, arithmetic::shift_right_signed)?,
            Opcode::BitAnd => self.unsigned(op, |a, b| a & b)?,
            Opcode::BitOr => self.unsigned(op, |a, b| a | b)?,
            Opcode::BitXor => self.unsigned(op, |a, b| a ^ b)?,
            Opcode::BitNot => (!number(input!(0))?).into(),
            Opcode::Negate => number(input!(0))?.wrapping_neg().into(),
            Opcode::MultiplyAdd => {
                let (a, b, c) = self.three_numbers(op)?;
                a.wrapping_mul(b).wrapping_add(c).into()
            }
            Opcode::AddModulo => {
                let (a, b, c) = self.three_numbers(op)?;
                arithmetic::divide(a.wrapping_add(b), c, false)?.1.into()
            }
            Opcode::TestBit(bit) => arithmetic::test_bit(input!(0), bit)?.into(),
            Opcode::SetBit(bit) => arithmetic::set_bit(input!(0), input!(1), bit)?.into(),

            Opcode::Equal(outcome) => (self.are_equal(input!(0), input!(1))? == outcome).into(),
            Opcode::Identical(outcome) => ((input!(0) == input!(1)) == outcome).into(),
            Opcode::Less(outcome) => self.unsigned(op, |a, b| (a < b) == outcome)?,
            Opcode::LessSigned(outcome) => self.signed(op, |a, b| (a < b) == outcome)?,
            Opcode::LogicalNot => (!truth(input!(0))?).into(),
            Opcode::LogicalAnd => arithmetic::logical_and(input!(0), input!(1))?.into(),
            Opcode::LogicalOr => arithmetic::logical_or(input!(0), input!(1))?.into(),
            Opcode::LogicalXor => arithmetic::logical_xor(input!(0), input!(1))?.into(),
            Opcode::Is => self.is_of_class(input!(0), input!(1))?.into(),
            Opcode::HasType(word) => arithmetic::has_type(word, input!(0))?.into(),
            Opcode::Case => match self.case(op.index, input!(0))? {
                CaseResult::Push(value) => value,
                CaseResult::Jump(_) | CaseResult::Nothing => return Err(Break::Retry),
            },

            Opcode::This => self.world[this].value(),
            Opcode::From => self.world.value(self.calls.envelope.from),
            Opcode::Msg => self.calls.envelope.message.into(),
            Opcode::Key => self.turn.key.unwrap_or(0).into(),
            Opcode::MoveNumber => self.move_number(),
            Opcode::Class => self.field(op, this, Variable::Class, |object| object.class.into())?,
            Opcode::Dir => self.field(op, this, Variable::Dir, |it| it.dir.number().into())?,
            Opcode::Image => self.field(op, this, Variable::Image, |object| object.image.into())?,
            Opcode::Xloc => self.field(op, this, Variable::Xloc, |object| object.x.into())?,
            Opcode::Yloc => self.field(op, this, Variable::Yloc, |object| object.y.into())?,
            Opcode::Misc(variable) => {
                let index = variable.misc_index().ok_or(Break::Retry)?;
                self.field(op, this, variable, |object| object.misc[index])?
            }
            Opcode::Get(variable) => match self.live_subject(op, this) {
                Some(id) => self.variable(id, variable),
                None => self.variable_of(input!(0), variable, None)?,
            },
            Opcode::Set(variable) => {
                let subject = self.subject(op, this)?;
                self.set_variable(subject, variable, 0, input!(1), op.index != 0)?;
                return Ok(());
            }
            Opcode::GetArray(from_one) => self.get_array(op, array(input!(0))?, from_one)?,
            Opcode::GetFixedArray(from_one) => self.get_array(op, op.fixed_array(), from_one)?,
            Opcode::SetArray(from_one) => {
                return Ok(self.put_array(op, array(input!(0))?, from_one)?);
            }
            Opcode::SetFixedArray(from_one) => {
                return Ok(self.put_array(op, op.fixed_array(), from_one)?);
            }

            Opcode::Loc => self.give_point(op, self.location(self.subject(op, this)?)),
            Opcode::ObjAbove => self.object_above(self.subject(op, this)?),
            Opcode::ObjBelow => self.object_below(self.subject(op, this)?),
            Opcode::ObjDir => self.object_ahead(self.subject(op, this)?, number(input!(1))?),
            Opcode::ObjTopAt => self.world.value(self.world.top(point(input!(0), input!(1))?)),
            Opcode::ObjBottomAt => self.bottom_object(point(input!(0), input!(1))?),
            Opcode::ObjClassAt => self.object_of_class(input!(0), input!(1), input!(2))?,
            Opcode::ObjLayerAt => {
                self.object_in_layers(number(input!(0))?, point(input!(1), input!(2))?)
            }
            Opcode::HeightAt => self.world.height_at(point(input!(0), input!(1))?).into(),
            Opcode::VolumeAt => self.world.volume_at(point(input!(0), input!(1))?).into(),
            Opcode::Walkable => {
                let is_this = op.inputs[0] == Register::THIS;
                let walker = if is_this { self.world[this].value() } else { input!(0) };
                self.is_walkable(walker, point(input!(1), input!(2))?)?.into()
            }
            Opcode::Coloc => self.pair(op, this)?.is_some_and(queries::share_a_cell).into(),
            Opcode::Manhattan => self.pair(op, this)?.map_or(0, queries::manhattan).into(),
            Opcode::Chebyshev => self.pair(op, this)?.map_or(0, queries::chebyshev).into(),
            Opcode::Seek => queries::seek(self.pair(op, this)?)?.into(),
            Opcode::Rel => self.absolute(self.subject(op, this)?, number(input!(1))?).into(),
            Opcode::XyDir => {
                let ahead = self.cell_ahead(self.subject(op, this)?, number(input!(1))?);
                self.give_point(op, ahead)
            }
            Opcode::XyStep => {
                let offset = self.offset_ahead(self.subject(op, this)?, number(input!(1))?);
                self.give_point(op, offset)
            }
            Opcode::NewXy => {
                let from = point(input!(0), input!(1))?;
                self.give_point(op, self.stepped(from, number(input!(2))?))
            }

            Opcode::Jump => return self.jump_if(true, op, cursor),
            Opcode::JumpIfTrue(outcome) => {
                return self.jump_if(truth(input!(0))? == outcome, op, cursor);
            }
            Opcode::JumpIfEqual(outcome) => {
                return self.jump_if(self.are_equal(input!(0), input!(1))? == outcome, op, cursor);
            }
            Opcode::JumpIfIdentical(outcome) => {
                return self.jump_if((input!(0) == input!(1)) == outcome, op, cursor);
            }
            Opcode::JumpIfLess(outcome) => {
                let (a, b) = self.two_numbers(op)?;
                return self.jump_if((a < b) == outcome, op, cursor);
            }
            Opcode::JumpIfLessSigned(outcome) => {
                let (a, b) = self.two_numbers(op)?;
                return self.jump_if((a.cast_signed() < b.cast_signed()) == outcome, op, cursor);
            }
            Opcode::JumpIfAnyBits(outcome) => {
                let (a, b) = self.two_numbers(op)?;
                return self.jump_if((a & b != 0) == outcome, op, cursor);
            }
            Opcode::AddAndJump(orders) => {
                let (a, b, limit) = self.three_numbers(op)?;
                self.jump_if(orders.contains(a.wrapping_add(b).cmp(&limit)), op, cursor)?;
                a.wrapping_add(b).into()
            }
            Opcode::SubtractAndJump(orders) => {
                let (a, b, limit) = self.three_numbers(op)?;
                self.jump_if(orders.contains(a.wrapping_sub(b).cmp(&limit)), op, cursor)?;
                a.wrapping_sub(b).into()
            }
            Opcode::Return(has_value) => {
                if has_value {
                    self.stack.push_held(input!(0));
                }
                return cursor.stop(Break::Return, op.cost);
            }

            Opcode::Send => {
                let message = input!(1).as_message().ok_or(Stop::NotMessage)?;
                let envelope = Envelope { message, from: Some(this) };
                let arguments = [input!(2), input!(3), Value::ZERO];
                match self.subject(op, this)? {
                    Some(to) => self.send_here(to, envelope, arguments).map_err(Break::Raise)?,
                    None => Value::ZERO,
                }
            }
            Opcode::Move => {
                let (subject, dir) = (self.subject(op, this)?, number(input!(1))?);
                self.effects |= Effects::CHANGED;
                match subject {
                    Some(id) => self.move_by_strength(this, id, dir).map_err(Break::Raise)?.into(),
                    None => Value::ZERO,
                }
            }
            Opcode::Call => {
                self.call(op.index, this).map_err(Break::Raise)?;
                return self.check_headroom(op.cost, cursor);
            }
            Opcode::Step => return self.delegate(op.index, cursor),
            Opcode::Leave => return Err(Break::Retry),
        };
        Ok(())
    }

    #[inline(always)]
    fn jump_if(
        &mut self,
        jumps: bool,
        op: &Instruction,
        cursor: &mut Cursor<'_>,
    ) -> Result<(), Break> {
        if jumps {
            self.fuel.spend(op.cost as usize)?;
            cursor.go_to(op.index);
        }
        Ok(())
    }

    #[inline(always)]
    fn check_headroom(&self, next: Address, cursor: &mut Cursor<'_>) -> Result<(), Break> {
        if self.stack.has_headroom(0) { Ok(()) } else { cursor.stop(Break::Resume, next) }
    }

    /// Has the complete step run one instruction.
    #[inline(always)]
    fn delegate(&mut self, address: Address, cursor: &mut Cursor<'_>) -> Result<(), Break> {
        match self.step(address, cursor.this).map_err(Break::Raise)? {
            Control::Next => {}
            Control::Become(other) => cursor.this = other,
            Control::Return => {
                return cursor.stop(Break::Return, self.rules.steps[address as usize] + 1);
            }
            Control::Jump(to) => {
                self.check_headroom(to, cursor)?;
                cursor.go_to(self.code.entry(to).position);
                return Ok(());
            }
        }
        self.check_headroom(address + 1, cursor)
    }
}
