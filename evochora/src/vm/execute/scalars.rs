//! Arithmetic, bits and random numbers.

use super::execution::Execution;
use crate::Dialect;
use crate::instructions::{Operand, Operation};
use crate::molecule::{Molecule, MoleculeType, VALUE_BITS};
use crate::vm::fault::Fault;
use crate::vm::random::Draws;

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
            Operation::Add if is_of_vectors => self.add_vectors(1),
            Operation::Subtract if is_of_vectors => self.add_vectors(-1),
            _ => self.binary(!self.has(1, Operand::Literal)),
        }
    }

    #[inline(always)]
    pub(super) fn bitwise(&mut self) -> Result<(), Fault> {
        self.binary(
            self.has(1, Operand::Source)
                && !matches!(self.instruction.operation, Operation::RotateBits),
        )
    }

    #[inline(always)]
    fn binary(&mut self, types_must_match: bool) -> Result<(), Fault> {
        let (first, second) = self.two_scalars()?;
        if types_must_match && !first.same_type(second) {
            std::hint::cold_path();
            return Err(Fault::WrongType);
        }
        let (a, b, bits) = (first.value(), second.value(), first.bits());
        let is_data = first.same_type(Molecule::new(MoleculeType::Data, 0));
        let result = match self.instruction.operation {
            Operation::Add => a + b,
            Operation::Subtract => a - b,
            Operation::Multiply => a.wrapping_mul(b),
            Operation::Divide => a.checked_div(b).ok_or(Fault::DivisionByZero)?,
            Operation::Remainder => a.checked_rem(b).ok_or(Fault::DivisionByZero)?,
            Operation::Minimum => a.min(b),
            Operation::Maximum => a.max(b),
            Operation::And => a & b,
            Operation::Or => a | b,
            Operation::Xor => a ^ b,
            Operation::Nand => !(a & b),
            Operation::Nor => !(a | b),
            Operation::Equivalence => !(a ^ b),
            Operation::AndNot => a & !b,
            Operation::OrNot => a | !b,
            Operation::ShiftLeft if is_data => bits.wrapping_shl(second.bits()) as i32,
            Operation::ShiftRight if is_data => bits.wrapping_shr(second.bits()) as i32,
            Operation::RotateBits => {
                // A multiple of the width that makes any amount positive, for a cheaper remainder.
                const WHOLE_TURNS: i32 = (VALUE_BITS << VALUE_BITS) as i32;
                let by = (b + WHOLE_TURNS) as u32 % VALUE_BITS;
                (bits << by | bits >> (VALUE_BITS - by)) as i32
            }
            // What is left is a shift of something that is not DATA.
            _ => return Err(Fault::WrongType),
        };
        self.answer(first.with_value(result))
    }

    #[inline(always)]
    pub(super) fn unary(&mut self) -> Result<(), Fault> {
        let source = self.arguments[0].scalar()?;
        let value = source.value();
        self.answer(source.with_value(match self.instruction.operation {
            Operation::Negate => -value,
            Operation::Absolute => value.abs(),
            Operation::Increment => value + 1,
            Operation::Decrement => value - 1,
            Operation::Sign => value.signum(),
            _ => !value,
        }))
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

    /// A number below `bound`, or 0 if that is 0.
    #[inline(always)]
    fn draw(&mut self, bound: u32) -> u32 {
        match self.world.dialect {
            Dialect::One => self.state.core.rng.below(bound.into()) as u32,
            Dialect::Two => {
                Draws::new(self.world.seed, self.tick(), self.state.record.id).narrow(bound)
            }
        }
    }

    #[inline(always)]
    pub(super) fn random(&mut self) -> Result<(), Fault> {
        let bound = self.arguments[0].scalar()?;
        if bound.value() < 1 {
            return Err(Fault::OutOfRange);
        }
        let drawn = self.draw(bound.bits());
        self.answer_like(bound, self.has(0, Operand::Pop), drawn as i32)
    }

    #[inline(always)]
    pub(super) fn random_bit(&mut self) -> Result<(), Fault> {
        let mask = self.arguments[0].scalar()?;
        let index = self.draw(count_set_bits(mask.bits()));
        self.answer_like(mask, self.has(1, Operand::Literal), set_bit(mask.bits(), index))
    }
}

/// For each mask of neighbours in up to three dimensions: its set bits from the lowest up, then
/// zeros, and last their number. A loop over a random mask would be mispredicted.
static SET_BITS: [[u8; 8]; 64] = {
    let (mut table, mut mask) = ([[0; 8]; 64], 0);
    while mask < 64 {
        let mut rest = mask as u8;
        while rest != 0 {
            table[mask][table[mask][7] as usize] = 1 << rest.trailing_zeros();
            table[mask][7] += 1;
            rest &= rest - 1;
        }
        mask += 1;
    }
    table
};

#[inline(always)]
fn count_set_bits(bits: u32) -> u32 {
    SET_BITS.get(bits as usize).map_or_else(|| bits.count_ones(), |row| row[7].into())
}

/// The set bit that has `index` set bits below it, or 0 if `bits` is 0.
#[inline(always)]
fn set_bit(bits: u32, index: u32) -> i32 {
    if let Some(row) = SET_BITS.get(bits as usize) {
        return row[index as usize % 8].into();
    }
    let rest = (0..index).fold(bits, |rest, _| rest & rest.wrapping_sub(1));
    (rest & rest.wrapping_neg()) as i32
}
