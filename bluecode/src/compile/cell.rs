//! The bytecode: one cell of memory, in sixteen bytes.

use std::fmt;

use super::Form;
use crate::instructions::{Mnemonic, Operator};

/// How an instruction reads an operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    /// `5`: the number itself.
    Number,
    /// `*5`: the value of the cell at that offset.
    Value,
    /// `@5`: the whole cell at that offset.
    Whole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Operand {
    pub mode: Mode,
    pub number: i32,
}

impl Operand {
    pub(crate) fn plain(number: i32) -> Self {
        Self {
            mode: Mode::Number,
            number,
        }
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mark = match self.mode {
            Mode::Number => "",
            Mode::Value => "*",
            Mode::Whole => "@",
        };
        write!(f, "{mark}{}", self.number)
    }
}

/// How many operands a cell has and how each is read, in one byte.
///
/// From the lowest bit: three for `*`, three for `@`, and two for the count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Modes(u8);

impl Modes {
    const WHOLE_SHIFT: usize = 3;
    const COUNT_SHIFT: usize = 6;

    fn of(operands: &[Operand]) -> Self {
        let flags = operands
            .iter()
            .enumerate()
            .map(|(index, operand)| match operand.mode {
                Mode::Number => 0,
                Mode::Value => 1 << index,
                Mode::Whole => 1 << (Self::WHOLE_SHIFT + index),
            });
        Self(flags.sum::<u8>() | (operands.len() as u8) << Self::COUNT_SHIFT)
    }

    #[inline(always)]
    pub(crate) fn count(self) -> usize {
        usize::from(self.0 >> Self::COUNT_SHIFT)
    }

    #[inline(always)]
    pub(crate) fn is_starred(self, index: usize) -> bool {
        self.0 & (1 << index) != 0
    }

    #[inline(always)]
    pub(crate) fn get(self, index: usize) -> Mode {
        if self.is_starred(index) {
            Mode::Value
        } else if self.0 & (1 << (Self::WHOLE_SHIFT + index)) != 0 {
            Mode::Whole
        } else {
            Mode::Number
        }
    }

    /// The modes once the first operand of a `SPIN`, which has no `@`, has gone to the back.
    #[inline(always)]
    pub(crate) fn rotated(self) -> Self {
        let stars = self.0 & 0b111;
        let rotated = stars >> 1 | (stars & 1) << self.count() >> 1;
        Self(self.0 - stars + rotated)
    }
}

/// What a cell of memory holds: a number or an instruction.
///
/// It displays as source text with every operand, such as `COPY 1 *-2 1`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(C, align(16))]
pub struct Cell {
    /// The operands' numbers, padded with 0. Data keeps its number in the first.
    pub(crate) numbers: [i32; 3],
    pub(crate) form: Form,
    pub(crate) modes: Modes,
    mnemonic: Option<Mnemonic>,
    /// It is `Assign` in everything but an `MSET`.
    pub(crate) operator: Operator,
}

impl Cell {
    #[inline(always)]
    pub(crate) const fn data(number: i32) -> Self {
        Self {
            numbers: [number, 0, 0],
            form: Form::Data,
            modes: Modes(0),
            mnemonic: None,
            operator: Operator::Assign,
        }
    }

    /// An instruction with all its operands. Only an `MSET` heeds the operator.
    pub(crate) fn instruction(
        mnemonic: Mnemonic,
        operator: Operator,
        operands: &[Operand],
    ) -> Self {
        let operator = if mnemonic == Mnemonic::Mset {
            operator
        } else {
            Operator::Assign
        };
        Self {
            numbers: [0, 1, 2].map(|index| operands.get(index).map_or(0, |operand| operand.number)),
            form: Form::of(mnemonic, operator, operands),
            modes: Modes::of(operands),
            mnemonic: Some(mnemonic),
            operator,
        }
    }

    /// The number in a data cell, or `None` for an instruction.
    #[inline(always)]
    pub fn number(&self) -> Option<i32> {
        self.is_data().then_some(self.numbers[0])
    }

    #[inline(always)]
    pub(crate) fn is_data(&self) -> bool {
        self.form == Form::Data
    }

    #[inline(always)]
    pub(crate) fn mnemonic(&self) -> Option<Mnemonic> {
        self.mnemonic
    }

    pub(crate) fn operands(&self) -> impl Iterator<Item = Operand> {
        (0..self.modes.count()).map(|index| Operand {
            mode: self.modes.get(index),
            number: self.numbers[index],
        })
    }

    /// What `IFEQ` sees in the whole cell: the number of data, or the code of an instruction.
    #[inline(always)]
    pub(crate) fn number_or_code(&self) -> i32 {
        self.mnemonic
            .map_or(self.numbers[0], |mnemonic| mnemonic.row().code)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mnemonic) = self.mnemonic else {
            return write!(f, "{}", self.numbers[0]);
        };
        f.write_str(mnemonic.row().name)?;
        for (index, operand) in self.operands().enumerate() {
            write!(f, " {operand}")?;
            if mnemonic == Mnemonic::Mset && index == 0 {
                write!(f, " {}", self.operator.symbol())?;
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Cell({self})")
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_cell_is_sixteen_bytes() {
        assert_eq!(size_of::<super::Cell>(), 16);
    }
}
