//! Arithmetic and tests.

use std::cmp::Ordering;

use crate::compile::CaseResult;
use crate::instructions::Word;
use crate::value::{Kind, Value};
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::operands::{class_or_zero, number, truth};

impl<'a> Engine<'a> {
    pub(in crate::vm) fn text(&self, value: Value) -> Option<&'a [u8]> {
        let index = value.bits() as usize;
        match value.kind() {
            Kind::String => Some(&self.rules.strings[index]),
            Kind::LevelString => {
                Some(self.level.strings.get(index).map_or(b"<Invalid level string>", Vec::as_slice))
            }
            _ => None,
        }
    }

    #[inline(always)]
    pub(in crate::vm) fn are_equal(&self, a: Value, b: Value) -> Flow<bool> {
        if a == Value::SOUND || b == Value::SOUND {
            return Err(Stop::Sound);
        }
        Ok(if a.is_string() { self.have_same_text(a, b) } else { a == b })
    }

    #[cold]
    fn have_same_text(&self, a: Value, b: Value) -> bool {
        self.text(a) == self.text(b)
    }

    #[inline(always)]
    pub(in crate::vm) fn is_of_class(&self, value: Value, ancestor: Value) -> Flow<bool> {
        if value == Value::ZERO {
            return Ok(false);
        }
        if !value.is(Kind::Object) && !value.is(Kind::Class) {
            return Err(Stop::WrongType);
        }
        let Some(ancestor) = class_or_zero(ancestor)? else {
            return Ok(true);
        };
        let mut class = match value.as_class() {
            Some(class) => class,
            None => self.world[self.world.find(value.bits()).ok_or(Stop::Gone)?].class,
        };
        while class != ancestor {
            let Some(parent) = self.rules.class(class).parent else { return Ok(false) };
            class = parent;
        }
        Ok(true)
    }

    /// What one of the program's `(case)` blocks makes of a value.
    pub(in crate::vm) fn case(&mut self, index: u32, mut value: Value) -> Flow<CaseResult> {
        let block = &self.rules.cases[index as usize];
        truth(value)?;
        if block.has_number_keys && value.is(Kind::Number) {
            value = (value.bits() as u16).into();
        }
        self.fuel.spend(block.cases.len() / 4)?;
        Ok(block.cases.iter().find(|case| case.0 == value).map_or(block.otherwise, |case| case.1))
    }
}

#[inline(always)]
pub(in crate::vm) fn logical_and(a: Value, b: Value) -> Flow<bool> {
    Ok(truth(b)? && truth(a)?)
}

#[inline(always)]
pub(in crate::vm) fn logical_or(a: Value, b: Value) -> Flow<bool> {
    Ok(truth(b)? || truth(a)?)
}

#[inline(always)]
pub(in crate::vm) fn logical_xor(a: Value, b: Value) -> Flow<bool> {
    Ok(truth(b)? != truth(a)?)
}

#[inline(always)]
pub(in crate::vm) fn test_bit(bits: Value, bit: u8) -> Flow<u32> {
    Ok(number(bits)?.wrapping_shr(bit.into()) & 1)
}

#[inline(always)]
pub(in crate::vm) fn set_bit(value: Value, bits: Value, bit: u8) -> Flow<u32> {
    Ok(number(bits)? & !(1 << bit) | u32::from(truth(value)?) << bit)
}

#[inline(always)]
pub(in crate::vm) fn shift_right_signed(a: u32, bits: u32) -> u32 {
    a.cast_signed().unbounded_shr(bits).cast_unsigned()
}

/// The answer to `n?` or one of its kin.
pub(in crate::vm) fn has_type(word: Word, value: Value) -> Flow<bool> {
    let is_zero = !truth(value)?;
    Ok(match word {
        Word::IsNumber => value.is(Kind::Number),
        Word::IsClass => value.is(Kind::Class),
        Word::IsClassOrZero => value.is(Kind::Class) || is_zero,
        Word::IsMessage => value.is(Kind::Message),
        Word::IsString => value.is_string(),
        Word::IsObject => value.is(Kind::Object),
        Word::IsObjectOrZero => value.is(Kind::Object) || is_zero,
        Word::IsArray => value.is(Kind::Array),
        _ => return Err(Stop::WrongType),
    })
}

pub(in crate::vm) fn compare(a: u32, b: u32, signed: bool) -> Ordering {
    if signed { a.cast_signed().cmp(&b.cast_signed()) } else { a.cmp(&b) }
}

/// The quotient and the remainder.
#[inline(always)]
pub(in crate::vm) fn divide(a: u32, b: u32, signed: bool) -> Flow<(u32, u32)> {
    if b == 0 {
        return Err(Stop::DivisionByZero);
    }
    if !signed {
        return Ok((a / b, a % b));
    }
    let (a, b) = (a.cast_signed(), b.cast_signed());
    Ok((a.wrapping_div(b).cast_unsigned(), a.wrapping_rem(b).cast_unsigned()))
}

/// The low 16 bits, moved to the even places.
pub(in crate::vm) fn spread(number: u32) -> u32 {
    (0..16).map(|bit| (number >> bit & 1) << (2 * bit)).sum()
}
