//! Arithmetic, bits and random numbers.

use super::Execution;

use crate::instructions::{Operand, Operation, Test};
use crate::molecule::{Molecule, MoleculeType, VALUE_BITS};
use crate::vm::Fault;

impl Execution<'_> {
    #[inline(always)]
    fn two_scalars(&self) -> Result<(Molecule, Molecule), Fault> {
        Ok((self.arguments[0].scalar()?, self.arguments[1].scalar()?))
    }

    /// Answers with the type of `source`, unless this form gives DATA.
    #[inline(always)]
    fn answer_like(&mut self, source: Molecule, gives_data: bool, value: i32) -> Result<(), Fault> {
        self.answer(if gives_data { Molecule::data(value) } else { source.with_value(value) })
    }

    #[inline(always)]
    pub(super) fn arithmetic(&mut self) -> Result<(), Fault> {
        let is_of_vectors = self.arguments[0].is_vector() && !self.has(1, Operand::Literal);
        match self.instruction.operation {
            Operation::Add if is_of_vectors => return self.combine_vectors(i32::wrapping_add),
            Operation::Subtract if is_of_vectors => return self.combine_vectors(i32::wrapping_sub),
            _ => {}
        }
        self.calculate(!self.has(1, Operand::Literal))
    }

    #[inline(always)]
    pub(super) fn bitwise(&mut self) -> Result<(), Fault> {
        self.calculate(
            self.has(1, Operand::Source)
                && !matches!(self.instruction.operation, Operation::RotateBits),
        )
    }

    #[inline(always)]
    fn calculate(&mut self, types_must_match: bool) -> Result<(), Fault> {
        let (first, second) = self.two_scalars()?;
        if types_must_match && !first.same_type(second) {
            return Err(Fault::WrongType);
        }
        let operation = self.instruction.operation;
        let fault = match operation {
            Operation::Divide | Operation::Remainder => Fault::DivisionByZero,
            _ => Fault::WrongType,
        };
        self.answer(calculate(operation, first, second).ok_or(fault)?)
    }

    #[inline(always)]
    pub(super) fn invert(&mut self) -> Result<(), Fault> {
        let source = self.arguments[0].scalar()?;
        self.answer(source.with_value(!source.value()))
    }

    #[inline(always)]
    pub(super) fn count_bits(&mut self) -> Result<(), Fault> {
        let source = self.arguments[0].scalar()?;
        self.answer_like(source, self.has(0, Operand::Pop), source.bits().count_ones() as i32)
    }

    #[inline(always)]
    pub(super) fn nth_bit(&mut self) -> Result<(), Fault> {
        let (source, ordinal) = self.two_scalars()?;
        let count = source.bits().count_ones() as i32;
        let index = match ordinal.value() {
            from_top @ ..0 => count + from_top,
            from_bottom => from_bottom - 1,
        };
        let bit = (0..count).contains(&index).then(|| set_bit(source.bits(), index as u32));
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
        self.answer_like(mask, self.has(1, Operand::Literal), set_bit(mask.bits(), index as u32))
    }
}

/// An operation on two scalars. It has no result for a zero divisor, or a shift of anything but DATA.
#[inline(always)]
pub(in crate::vm) fn calculate(
    operation: Operation,
    first: Molecule,
    second: Molecule,
) -> Option<Molecule> {
    let (a, b, bits) = (first.value(), second.value(), first.bits());
    let is_data = first.kind() == MoleculeType::Data;
    let result = match operation {
        Operation::Add => a + b,
        Operation::Subtract => a - b,
        Operation::Multiply => a.wrapping_mul(b),
        Operation::Divide => a.checked_div(b)?,
        Operation::Remainder => a.checked_rem(b)?,
        Operation::And => a & b,
        Operation::Or => a | b,
        Operation::Xor => a ^ b,
        Operation::Nand => !(a & b),
        Operation::ShiftLeft if is_data => bits.wrapping_shl(second.bits()) as i32,
        Operation::ShiftRight if is_data => bits.wrapping_shr(second.bits()) as i32,
        Operation::RotateBits => {
            // A multiple of the width that makes any amount positive, for a cheaper remainder.
            const WHOLE_TURNS: i32 = (VALUE_BITS << VALUE_BITS) as i32;
            let by = (b + WHOLE_TURNS) as u32 % VALUE_BITS;
            (bits << by | bits >> (VALUE_BITS - by)) as i32
        }
        _ => return None,
    };
    Some(first.with_value(result))
}

/// Whether two scalars pass a comparison.
#[inline(always)]
pub(in crate::vm) fn compare_scalars(test: Test, a: Molecule, b: Molecule) -> bool {
    match test {
        Test::Equal => a == b,
        Test::Less => a.same_type(b) && a.value() < b.value(),
        Test::Greater => a.same_type(b) && a.value() > b.value(),
        _ => a.same_type(b),
    }
}

/// The set bit that has `index` set bits below it, or 0.
fn set_bit(bits: u32, index: u32) -> i32 {
    let rest = (0..index).fold(bits, |rest, _| rest & rest.wrapping_sub(1));
    (rest & rest.wrapping_neg()) as i32
}
