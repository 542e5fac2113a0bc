//! Arithmetic and tests.

use std::cmp::Ordering;

use crate::instructions::Word;
use crate::value::{Kind, Value};
use crate::vm::engine::{Engine, class_or_zero, truth};
use crate::vm::fault::{Flow, Stop};

impl Engine<'_> {
    pub(super) fn arithmetic_word(&mut self, word: Word, signed: bool) -> Flow {
        let b = self.pop_number()?;
        match word {
            Word::Negate => return self.push(b.wrapping_neg()),
            Word::BitNot => return self.push(!b),
            Word::Morton if !signed => return self.push(spread(b)),
            _ => {}
        }
        let a = self.pop_number()?;
        let result = match word {
            Word::Add => a.wrapping_add(b),
            Word::Subtract => a.wrapping_sub(b),
            Word::Multiply => a.wrapping_mul(b),
            Word::Divide => divide(a, b, signed)?.0,
            Word::Modulo => divide(a, b, signed)?.1,
            Word::DivideModulo => {
                let (quotient, remainder) = divide(a, b, signed)?;
                self.push(quotient)?;
                remainder
            }
            Word::Min => std::cmp::min_by(a, b, |&a, &b| compare(a, b, signed)),
            Word::Max => std::cmp::max_by(a, b, |&a, &b| compare(a, b, signed)),
            Word::Delta => a.abs_diff(b),
            Word::ShiftLeft => a.unbounded_shl(b),
            Word::ShiftRight if signed => a.cast_signed().unbounded_shr(b).cast_unsigned(),
            Word::ShiftRight => a.unbounded_shr(b),
            Word::BitAnd => a & b,
            Word::BitOr => a | b,
            Word::BitXor => a ^ b,
            _ => spread(a) << 1 | spread(b),
        };
        self.push(result)
    }

    pub(super) fn test_word(&mut self, word: Word, signed: bool) -> Flow<bool> {
        let mut ordering = || self.pop_numbers().map(|[a, b]| compare(a, b, signed));
        match word {
            Word::Less => ordering().map(Ordering::is_lt),
            Word::LessOrEqual => ordering().map(Ordering::is_le),
            Word::Greater => ordering().map(Ordering::is_gt),
            Word::GreaterOrEqual => ordering().map(Ordering::is_ge),
            Word::Equal => self.pop_many().and_then(|[a, b]| self.are_equal(a, b)),
            Word::NotEqual => self.pop_many().and_then(|[a, b]| Ok(!self.are_equal(a, b)?)),
            Word::EqualPairs => self
                .pop_many()
                .and_then(|[a, b, c, d]| Ok(self.are_equal(a, c)? && self.are_equal(b, d)?)),
            Word::LogicalAnd => self.pop_many().and_then(|[a, b]| Ok(truth(b)? && truth(a)?)),
            Word::LogicalOr => self.pop_many().and_then(|[a, b]| Ok(truth(b)? || truth(a)?)),
            Word::LogicalXor => self.pop_many().and_then(|[a, b]| Ok(truth(b)? != truth(a)?)),
            Word::Is => self.pop_many().and_then(|[a, class]| self.is_of_class(a, class)),
            _ => has_type(word, self.pop()?),
        }
    }

    fn is_of_class(&self, value: Value, ancestor: Value) -> Flow<bool> {
        if value == Value::ZERO {
            return Ok(false);
        }
        if !value.is(Kind::Object) && !value.is(Kind::Class) {
            return Err(Stop::WrongType);
        }
        let Some(ancestor) = class_or_zero(ancestor)? else {
            return Ok(true);
        };
        let class = match value.as_class() {
            Some(class) => class,
            None => self.world[self.world.find(value.bits()).ok_or(Stop::Gone)?].class,
        };
        Ok(self.rules.lineage(class).any(|class| class == ancestor))
    }
}

fn has_type(word: Word, value: Value) -> Flow<bool> {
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
        _ => is_zero,
    })
}

fn compare(a: u32, b: u32, signed: bool) -> Ordering {
    if signed { a.cast_signed().cmp(&b.cast_signed()) } else { a.cmp(&b) }
}

fn divide(a: u32, b: u32, signed: bool) -> Flow<(u32, u32)> {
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
fn spread(number: u32) -> u32 {
    (0..16).map(|bit| (number >> bit & 1) << (2 * bit)).sum()
}
