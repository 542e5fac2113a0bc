//! The function for each instruction of the register code.
//!
//! A function that calls nothing needs no frame on the thread's stack. So one whose rare case would make
//! a call misses instead, and a general function or the complete step deals with that case.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::threading::{
    Miss, action, call_out, condition, dispatch, finish, function, jump, jump_if_true, retry, run,
    specialise, value,
};
use crate::compile::registers::{Instruction, Opcode};
use crate::compile::{CaseResult, Flags};
use crate::instructions::Variable::{
    self, Class, Dir, Height, Image, Misc1, Misc2, Misc3, Misc4, Temperature, Weight, Xloc, Yloc,
};
use crate::value::Value;
use crate::vm::engine::{Engine, Function, Pause, Threaded};
use crate::vm::object::Id;
use crate::vm::operands::{array, number, truth};
use crate::vm::words::{arithmetic, queries};

/// The function of an instruction that counts, and jumps by how the count compares with a limit.
macro_rules! counter {
    ($order:ident, $outcome:ident, $count:path) => {
        specialise!(
            ORDER = $order,
            Ordering,
            [Less, Equal, Greater],
            specialise!(
                OUTCOME = $outcome,
                function!(
                    |it, op, _| {
                        let (a, b, limit) = it.three_numbers(op)?;
                        let count = $count(a, b);
                        let to = it.jump_if((count.cmp(&limit) == ORDER) == OUTCOME, op)?;
                        it.registers[op.outputs[0]] = count.into();
                        Ok(to)
                    },
                    dispatch,
                    retry
                )
            )
        )
    };
}

/// Chooses the function for an instruction, which may also run the next.
pub(super) fn function(instruction: &Instruction, next: &Instruction) -> Function {
    let other = instruction.has_other_subject();
    match instruction.opcode {
        Opcode::Copy => value!(|it, op, _| it.input(op, 0)),
        Opcode::Constant => value!(|it, op, _| Value::from_parts(op.cost, op.index)),
        Opcode::LoadLocal => {
            condition!(next, |it, op, this| it.stored_local(this, op.index as u16)?)
        }
        Opcode::StoreLocal => action!(
            |it, op, this| match it.world[this].has(Flags::TOUCHED) {
                true => it.set_local(this, op.index as u16, it.input(op, 0))?,
                false => return Err(Miss),
            },
            action!(|it, op, this| it.set_local(this, op.index as u16, it.input(op, 0))?)
        ),
        Opcode::LoadGlobal => value!(|it, op, _| it.world.shared.globals[op.index as usize]),
        Opcode::StoreGlobal => action!(|it, op, _| it.set_global(op.index as u16, it.input(op, 0))),
        Opcode::Push(count) => specialise!(
            COUNT = count,
            u8,
            [1, 2, 3],
            action!(|it, op, _| it.push_inputs(op, COUNT.into())?),
            action!(|it, op, _| it.push_inputs(op, op.inputs.len())?)
        ),
        Opcode::Pop => value!(|it, op, _| it.stack.pop()?),
        Opcode::CheckKnown => action!(|it, op, _| if it.input(op, 0) == Value::FORGOTTEN {
            return Err(Miss);
        }),

        Opcode::Add => value!(|it, op, _| it.unsigned(op, u32::wrapping_add)?),
        Opcode::Subtract => value!(|it, op, _| it.unsigned(op, u32::wrapping_sub)?),
        Opcode::Multiply => value!(|it, op, _| it.unsigned(op, u32::wrapping_mul)?),
        Opcode::Divide => value!(|it, op, _| it.divide(op, false)?.0),
        Opcode::DivideSigned => value!(|it, op, _| it.divide(op, true)?.0),
        Opcode::Modulo => condition!(next, |it, op, _| it.divide(op, false)?.1),
        Opcode::ModuloSigned => value!(|it, op, _| it.divide(op, true)?.1),
        Opcode::Min => value!(|it, op, _| it.unsigned(op, u32::min)?),
        Opcode::MinSigned => value!(|it, op, _| it.signed(op, i32::min)?),
        Opcode::Max => value!(|it, op, _| it.unsigned(op, u32::max)?),
        Opcode::MaxSigned => value!(|it, op, _| it.signed(op, i32::max)?),
        Opcode::Delta => value!(|it, op, _| it.unsigned(op, u32::abs_diff)?),
        Opcode::ShiftLeft => value!(|it, op, _| it.unsigned(op, u32::unbounded_shl)?),
        Opcode::ShiftRight => value!(|it, op, _| it.unsigned(op, u32::unbounded_shr)?),
        Opcode::ShiftRightSigned => {
            value!(|it, op, _| it.unsigned(op, arithmetic::shift_right_signed)?)
        }
        Opcode::BitAnd => value!(|it, op, _| it.unsigned(op, |a, b| a & b)?),
        Opcode::BitOr => value!(|it, op, _| it.unsigned(op, |a, b| a | b)?),
        Opcode::BitXor => value!(|it, op, _| it.unsigned(op, |a, b| a ^ b)?),
        Opcode::BitNot => value!(|it, op, _| !number(it.input(op, 0))?),
        Opcode::Negate => value!(|it, op, _| number(it.input(op, 0))?.wrapping_neg()),
        Opcode::MultiplyAdd => value!(|it, op, _| {
            let (a, b, c) = it.three_numbers(op)?;
            a.wrapping_mul(b).wrapping_add(c)
        }),
        Opcode::AddModulo => value!(|it, op, _| {
            let (a, b, c) = it.three_numbers(op)?;
            arithmetic::divide(a.wrapping_add(b), c, false)?.1
        }),
        Opcode::TestBit(_) => condition!(next, |it, op, _| {
            let Opcode::TestBit(bit) = op.opcode else { return Err(Miss) };
            arithmetic::test_bit(it.input(op, 0), bit)?
        }),
        Opcode::SetBit(_) => value!(|it, op, _| {
            let Opcode::SetBit(bit) = op.opcode else { return Err(Miss) };
            arithmetic::set_bit(it.input(op, 0), it.input(op, 1), bit)?
        }),

        Opcode::Equal(outcome) => specialise!(
            OUTCOME = outcome,
            value!(
                |it, op, _| it.plainly_equal(op)? == OUTCOME,
                dispatch,
                value!(|it, op, _| it.are_equal(it.input(op, 0), it.input(op, 1))? == OUTCOME)
            )
        ),
        Opcode::Identical(outcome) => specialise!(
            OUTCOME = outcome,
            value!(|it, op, _| (it.input(op, 0) == it.input(op, 1)) == OUTCOME)
        ),
        Opcode::Less(outcome) => specialise!(
            OUTCOME = outcome,
            value!(|it, op, _| it.unsigned(op, |a, b| a < b)? == OUTCOME)
        ),
        Opcode::LessSigned(outcome) => specialise!(
            OUTCOME = outcome,
            value!(|it, op, _| it.signed(op, |a, b| a < b)? == OUTCOME)
        ),
        Opcode::LogicalNot => value!(|it, op, _| !truth(it.input(op, 0))?),
        Opcode::LogicalAnd => {
            condition!(next, |it, op, _| arithmetic::logical_and(it.input(op, 0), it.input(op, 1))?)
        }
        Opcode::LogicalOr => {
            condition!(next, |it, op, _| arithmetic::logical_or(it.input(op, 0), it.input(op, 1))?)
        }
        Opcode::LogicalXor => {
            value!(|it, op, _| arithmetic::logical_xor(it.input(op, 0), it.input(op, 1))?)
        }
        Opcode::Is => {
            condition!(next, |it, op, _| it.is_of_class(it.input(op, 0), it.input(op, 1))?)
        }
        Opcode::HasType(_) => value!(|it, op, _| {
            let Opcode::HasType(word) = op.opcode else { return Err(Miss) };
            arithmetic::has_type(word, it.input(op, 0))?
        }),
        Opcode::Case => value!(|it, op, _| match it.case(op.index, it.input(op, 0))? {
            CaseResult::Push(value) => value,
            CaseResult::Jump(_) | CaseResult::Nothing => return Err(Miss),
        }),

        Opcode::This => value!(|it, op, this| it.world[this].value()),
        Opcode::From => value!(|it, op, _| it.world.value(it.calls.envelope.from)),
        Opcode::Msg => value!(|it, op, _| it.calls.envelope.message),
        Opcode::Key => value!(|it, op, _| it.turn.key.unwrap_or(0)),
        Opcode::MoveNumber => value!(|it, op, _| it.world.shared.move_number.ok_or(Miss)?),
        Opcode::Get(variable) => specialise!(
            VARIABLE = variable,
            Variable,
            [
                Class,
                Dir,
                Height,
                Image,
                Misc1,
                Misc2,
                Misc3,
                Misc4,
                Temperature,
                Weight,
                Xloc,
                Yloc
            ],
            specialise!(
                OTHER = other,
                value!(
                    |it, op, this| it
                        .known_variable(it.live_subject(op, this, OTHER)?, VARIABLE)?,
                    dispatch,
                    GET
                )
            ),
            GET
        ),
        Opcode::Set(variable) => specialise!(
            VARIABLE = variable,
            Variable,
            [Dir, Image, Misc1, Misc2, Misc3],
            action!(|it, op, this| it.set_from_input(op, this, VARIABLE)?),
            action!(|it, op, this| {
                let Opcode::Set(variable) = op.opcode else { return Err(Miss) };
                it.set_from_input(op, this, variable)?
            })
        ),
        Opcode::GetArray(from_one) => specialise!(
            FROM_ONE = from_one,
            value!(|it, op, _| it.get_array(op, array(it.input(op, 0))?, FROM_ONE)?)
        ),
        Opcode::GetFixedArray(from_one) => specialise!(
            FROM_ONE = from_one,
            condition!(next, |it, op, _| it.get_array(op, op.fixed_array(), FROM_ONE)?)
        ),
        Opcode::SetArray(from_one) => specialise!(
            FROM_ONE = from_one,
            action!(|it, op, _| it.put_array(op, array(it.input(op, 0))?, FROM_ONE)?)
        ),
        Opcode::SetFixedArray(from_one) => specialise!(
            FROM_ONE = from_one,
            action!(|it, op, _| it.put_array(op, op.fixed_array(), FROM_ONE)?)
        ),

        Opcode::Loc => specialise!(
            OTHER = other,
            action!(|it, op, this| it.give_point(op, it.location(it.subject(op, this, OTHER)?)))
        ),
        Opcode::ObjAbove => specialise!(
            OTHER = other,
            condition!(next, |it, op, this| it.object_above(it.subject(op, this, OTHER)?))
        ),
        Opcode::ObjBelow => specialise!(
            OTHER = other,
            condition!(next, |it, op, this| it.object_below(it.subject(op, this, OTHER)?))
        ),
        Opcode::ObjDir => specialise!(
            OTHER = other,
            condition!(next, |it, op, this| {
                let (subject, dir) = it.heading(op, this, OTHER)?;
                it.object_ahead(subject, dir)
            })
        ),
        Opcode::ObjTopAt => {
            condition!(next, |it, op, _| it.world.value(it.world.top(it.cell(op, 0)?)))
        }
        Opcode::ObjBottomAt => value!(|it, op, _| it.bottom_object(it.cell(op, 0)?)),
        Opcode::ObjClassAt => condition!(next, |it, op, _| {
            it.object_of_class(it.input(op, 0), it.input(op, 1), it.input(op, 2))?
        }),
        Opcode::ObjLayerAt => {
            value!(|it, op, _| it.object_in_layers(number(it.input(op, 0))?, it.cell(op, 1)?))
        }
        Opcode::HeightAt => value!(|it, op, _| it.world.height_at(it.cell(op, 0)?)),
        Opcode::VolumeAt => value!(|it, op, _| it.world.volume_at(it.cell(op, 0)?)),
        Opcode::Walkable => value!(|it, op, this| {
            let walker =
                if op.has_other_subject() { it.input(op, 0) } else { it.world.value(this) };
            it.is_walkable(walker, it.cell(op, 1)?)?
        }),
        Opcode::Coloc => {
            value!(|it, op, this| it.pair(op, this)?.is_some_and(queries::share_a_cell))
        }
        Opcode::Manhattan => {
            value!(|it, op, this| it.pair(op, this)?.map_or(0, queries::manhattan))
        }
        Opcode::Chebyshev => {
            value!(|it, op, this| it.pair(op, this)?.map_or(0, queries::chebyshev))
        }
        Opcode::Seek => value!(|it, op, this| queries::seek(it.pair(op, this)?)?),
        Opcode::Rel => value!(|it, op, this| {
            let subject = it.subject(op, this, op.has_other_subject())?;
            it.absolute(subject, number(it.input(op, 1))?)
        }),
        Opcode::XyDir => action!(|it, op, this| {
            let (subject, dir) = it.heading(op, this, op.has_other_subject())?;
            let ahead = it.cell_ahead(subject, dir);
            it.give_point(op, ahead)
        }),
        Opcode::XyStep => action!(|it, op, this| {
            let (subject, dir) = it.heading(op, this, op.has_other_subject())?;
            let offset = it.offset_ahead(subject, dir);
            it.give_point(op, offset)
        }),
        Opcode::NewXy => action!(|it, op, _| {
            it.give_point(op, it.stepped(it.cell(op, 0)?, number(it.input(op, 2))?))
        }),

        Opcode::Jump => function!(|it, op, _| it.jump_if(true, op), dispatch, retry),
        Opcode::JumpIfTrue(outcome) => specialise!(OUTCOME = outcome, jump_if_true::<OUTCOME>),
        Opcode::JumpIfEqual(outcome) => jump!(
            outcome,
            |it, op| it.plainly_equal(op)?,
            function!(
                |it, op, _| it
                    .jump_if(it.are_equal(it.input(op, 0), it.input(op, 1))? == OUTCOME, op),
                dispatch,
                retry
            )
        ),
        Opcode::JumpIfIdentical(outcome) => {
            jump!(outcome, |it, op| it.input(op, 0) == it.input(op, 1))
        }
        Opcode::JumpIfLess(outcome) => jump!(outcome, |it, op| it.unsigned(op, |a, b| a < b)?),
        Opcode::JumpIfLessSigned(outcome) => {
            jump!(outcome, |it, op| it.signed(op, |a, b| a < b)?)
        }
        Opcode::JumpIfAnyBits(outcome) => {
            jump!(outcome, |it, op| it.unsigned(op, |a, b| a & b != 0)?)
        }
        Opcode::AddAndJump(order, outcome) => counter!(order, outcome, u32::wrapping_add),
        Opcode::SubtractAndJump(order, outcome) => counter!(order, outcome, u32::wrapping_sub),
        Opcode::Return(has_value) => specialise!(HAS_VALUE = has_value, finish::<HAS_VALUE>),

        Opcode::Send | Opcode::Move | Opcode::Call | Opcode::Step => call_out,
        Opcode::Leave => retry,
    }
}

/// Reads any variable, of any subject.
const GET: Function = value!(|it, op, this| {
    let Opcode::Get(variable) = op.opcode else { return Err(Miss) };
    match it.live_subject(op, this, op.has_other_subject()) {
        Ok(id) => it.variable(id, variable),
        Err(Miss) => it.variable_of(it.input(op, 0), variable, None)?,
    }
});
