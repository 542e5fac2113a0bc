//! Arithmetic, bits and random numbers.

use super::Execution;
use super::operations::data;
use crate::instructions::{Operand, Operation};
use crate::molecule::{Molecule, VALUE_BITS};
use crate::vm::Fault;

impl Execution<'_> {
    #[inline(always)]
    fn two_scalars(&self, must_match: bool) -> Result<(Molecule, Molecule), Fault> {
        let (a, b) = (self.arguments[0].scalar()?, self.arguments[1].scalar()?);
        if must_match && !a.same_type(b) {
            return Err(Fault::WrongType);
        }
        Ok((a, b))
    }

    /// Answers with the type of `source`, unless this form gives DATA.
    #[inline(always)]
    fn answer_like(&mut self, source: Molecule, gives_data: bool, value: i32) -> Result<(), Fault> {
        self.answer(if gives_data {
            Molecule::data(value)
        } else {
            source.with_value(value)
        })
    }

    #[inline(always)]
    pub(super) fn arithmetic(&mut self) -> Result<(), Fault> {
        let is_of_vectors = self.arguments[0].is_vector() && !self.has(1, Operand::Literal);
        match self.instruction.operation {
            Operation::Add if is_of_vectors => return self.combine_vectors(i32::wrapping_add),
            Operation::Subtract if is_of_vectors => return self.combine_vectors(i32::wrapping_sub),
            _ => {}
        }
        let (first, second) = self.two_scalars(!self.has(1, Operand::Literal))?;
        let (a, b) = (first.value(), second.value());
        let result = match self.instruction.operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a.wrapping_mul(b),
            Operation::Divide => a.checked_div(b).ok_or(Fault::DivisionByZero)?,
            _ => a.checked_rem(b).ok_or(Fault::DivisionByZero)?,
        };
        self.answer(first.with_value(result))
    }

    #[inline(always)]
    pub(super) fn bitwise(&mut self) -> Result<(), Fault> {
        let operation = self.instruction.operation;
        let must_match = self.has(1, Operand::Source) && operation != Operation::RotateBits;
        let (first, second) = self.two_scalars(must_match)?;
        let (a, b) = (first.bits(), second.bits());
        let result = match operation {
            Operation::And => a & b,
            Operation::Or => a | b,
            Operation::Xor => a ^ b,
            Operation::Nand => !(a & b),
            Operation::ShiftLeft => data(first.into())?.bits().wrapping_shl(b),
            Operation::ShiftRight => data(first.into())?.bits().wrapping_shr(b),
            _ => {
                let by = second.value().rem_euclid(VALUE_BITS as i32) as u32;
                a << by | a >> (VALUE_BITS - by)
            }
        };
        self.answer(first.with_value(result as i32))
    }

    #[inline(always)]
    pub(super) fn invert(&mut self) -> Result<(), Fault> {
        let source = self.arguments[0].scalar()?;
        self.answer(source.with_value(!source.value()))
    }

    #[inline(always)]
    pub(super) fn count_bits(&mut self) -> Result<(), Fault> {
        let source = self.arguments[0].scalar()?;
        self.answer_like(
            source,
            self.has(0, Operand::Pop),
            source.bits().count_ones() as i32,
        )
    }

    #[inline(always)]
    pub(super) fn nth_bit(&mut self) -> Result<(), Fault> {
        let (source, ordinal) = self.two_scalars(false)?;
        let count = source.bits().count_ones() as i32;
        let index = match ordinal.value() {
            from_top @ ..0 => count + from_top,
            from_bottom => from_bottom - 1,
        };
        let bit = (0..count)
            .contains(&index)
            .then(|| set_bit(source.bits(), index as u32));
        self.answer(source.with_value(bit.unwrap_or(0)))?;
        bit.map(drop).ok_or(Fault::OutOfRange)
    }

    #[inline(always)]
    pub(super) fn random(&mut self) -> Result<(), Fault> {
        let bound = self.arguments[0].scalar()?;
        if bound.value() < 1 {
            return Err(Fault::OutOfRange);
        }
        let drawn = self.organism.rng.below(bound.bits().into());
        self.answer_like(bound, self.has(0, Operand::Pop), drawn as i32)
    }

    #[inline(always)]
    pub(super) fn random_bit(&mut self) -> Result<(), Fault> {
        let mask = self.arguments[0].scalar()?;
        let index = self.organism.rng.below(mask.bits().count_ones().into());
        self.answer_like(
            mask,
            self.has(1, Operand::Literal),
            set_bit(mask.bits(), index as u32),
        )
    }
}

/// The set bit that has `index` set bits below it, or 0.
fn set_bit(bits: u32, index: u32) -> i32 {
    let rest = (0..index).fold(bits, |rest, _| rest & rest.wrapping_sub(1));
    (rest & rest.wrapping_neg()) as i32
}
