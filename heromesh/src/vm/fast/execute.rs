//! The loop itself, with one dispatch for each instruction.

use super::cursor::{Break, Cursor};
use crate::compile::registers::{Opcode, Register};
use crate::compile::{Address, CaseResult};
use crate::instructions::Variable;
use crate::value::Value;
use crate::vm::effects::Effects;
use crate::vm::engine::{Engine, Envelope};
use crate::vm::fault::Stop;
use crate::vm::operands::{number, numbers, point, truth};
use crate::vm::step::Control;
use crate::vm::words::{arithmetic, queries};

impl Engine<'_> {
    /// Runs instructions until the code returns, and gives the step after its last.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn execute(&mut self, cursor: &mut Cursor) -> Result<u32, Break> {
        let code = self.code.instructions.as_slice();
        while let Some(op) = code.get(cursor.next) {
            cursor.next += 1;
            // An input is read only by the instructions that have it.
            macro_rules! input {
                ($index:literal) => {
                    self.registers[op.inputs[$index]]
                };
            }
            macro_rules! jump_if {
                ($condition:expr) => {
                    if $condition {
                        self.fuel.spend(op.cost as usize)?;
                        cursor.next = op.index as usize;
                    }
                };
            }
            let this = cursor.this;
            // An instruction that has no output ends in `continue`.
            self.registers[op.outputs[0]] = match op.opcode {
                Opcode::Copy => input!(0),
                Opcode::Constant => Value::from_parts(op.cost, op.index),
                Opcode::LoadLocal => self.stored_local(this, op.index as u16)?,
                Opcode::StoreLocal => {
                    self.set_local(this, op.index as u16, input!(0))?;
                    continue;
                }
                Opcode::LoadGlobal => self.world.ledger.globals[op.index as usize],
                Opcode::StoreGlobal => {
                    self.set_global(op.index as u16, input!(0));
                    continue;
                }
                Opcode::Push(count) => {
                    let values = [input!(0), input!(1), input!(2), input!(3)];
                    self.stack.push_some(values, count.into())?;
                    continue;
                }
                Opcode::Pop => self.stack.pop()?,
                Opcode::CheckKnown if input!(0) == Value::FORGOTTEN => break,
                Opcode::CheckKnown => continue,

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
                    CaseResult::Jump(_) | CaseResult::Nothing => break,
                },

                Opcode::This => self.world[this].value(),
                Opcode::From => self.world.value(self.calls.envelope.from),
                Opcode::Msg => self.calls.envelope.message.into(),
                Opcode::Key => self.turn.key.unwrap_or(0).into(),
                Opcode::MoveNumber => self.move_number(),
                Opcode::Class => {
                    self.field(op, this, Variable::Class, |object| object.class.into())?
                }
                Opcode::Dir => self.field(op, this, Variable::Dir, |it| it.dir.number().into())?,
                Opcode::Image => {
                    self.field(op, this, Variable::Image, |object| object.image.into())?
                }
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
                    continue;
                }
                Opcode::GetArray(from_one) => {
                    let cell = numbers(input!(1), input!(2))?;
                    self.world.arrays[queries::array_cell(input!(0), cell, from_one)?]
                }
                Opcode::SetArray(from_one) => {
                    let cell = numbers(input!(1), input!(2))?;
                    self.world.arrays[queries::array_cell(input!(0), cell, from_one)?] = input!(3);
                    self.effects |= Effects::CHANGED | Effects::WROTE_ARRAY;
                    continue;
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

                Opcode::Jump => {
                    jump_if!(true);
                    continue;
                }
                Opcode::JumpIfTrue(outcome) => {
                    jump_if!(truth(input!(0))? == outcome);
                    continue;
                }
                Opcode::JumpIfEqual(outcome) => {
                    jump_if!(self.are_equal(input!(0), input!(1))? == outcome);
                    continue;
                }
                Opcode::JumpIfIdentical(outcome) => {
                    jump_if!((input!(0) == input!(1)) == outcome);
                    continue;
                }
                Opcode::JumpIfLess(outcome) => {
                    let (a, b) = self.two_numbers(op)?;
                    jump_if!((a < b) == outcome);
                    continue;
                }
                Opcode::JumpIfLessSigned(outcome) => {
                    let (a, b) = self.two_numbers(op)?;
                    jump_if!((a.cast_signed() < b.cast_signed()) == outcome);
                    continue;
                }
                Opcode::JumpIfAnyBits(outcome) => {
                    let (a, b) = self.two_numbers(op)?;
                    jump_if!((a & b != 0) == outcome);
                    continue;
                }
                Opcode::AddAndJump(orders) => {
                    let sum = self.two_numbers(op).map(|(a, b)| a.wrapping_add(b))?;
                    jump_if!(orders.contains(sum.cmp(&number(input!(2))?)));
                    sum.into()
                }
                Opcode::SubtractAndJump(orders) => {
                    let difference = self.two_numbers(op).map(|(a, b)| a.wrapping_sub(b))?;
                    jump_if!(orders.contains(difference.cmp(&number(input!(2))?)));
                    difference.into()
                }
                Opcode::Return(has_value) => {
                    if has_value {
                        self.stack.push_held(input!(0));
                    }
                    return Ok(op.cost);
                }

                Opcode::Send => {
                    let message = input!(1).as_message().ok_or(Stop::NotMessage)?;
                    let envelope = Envelope { message, from: Some(this) };
                    let arguments = [input!(2), input!(3), Value::ZERO];
                    match self.subject(op, this)? {
                        Some(to) => {
                            self.send_here(to, envelope, arguments).map_err(Break::Raise)?
                        }
                        None => Value::ZERO,
                    }
                }
                Opcode::Move => {
                    let (subject, dir) = (self.subject(op, this)?, number(input!(1))?);
                    self.effects |= Effects::CHANGED;
                    let moved =
                        subject.map_or(Ok(false), |id| self.move_by_strength(this, id, dir));
                    moved.map_err(Break::Raise)?.into()
                }
                Opcode::Call => {
                    self.call(op.index, this).map_err(Break::Raise)?;
                    self.check_headroom(op.cost)?;
                    continue;
                }
                Opcode::Step => {
                    let address = op.index;
                    match self.step(address, this).map_err(Break::Raise)? {
                        Control::Next => {}
                        Control::Become(other) => cursor.this = other,
                        Control::Return => return Ok(self.rules.steps[address as usize] + 1),
                        Control::Jump(to) => {
                            self.check_headroom(to)?;
                            cursor.next = self.code.entry(to).position as usize;
                            continue;
                        }
                    }
                    self.check_headroom(address + 1)?;
                    continue;
                }
                Opcode::Leave => break,
            };
        }
        Err(Break::Retry)
    }

    #[inline(always)]
    fn check_headroom(&self, next: Address) -> Result<(), Break> {
        if self.stack.has_headroom(0) { Ok(()) } else { Err(Break::Resume(next)) }
    }
}
