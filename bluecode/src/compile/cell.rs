//! One cell of memory, with its labels and defaults resolved.

use std::fmt;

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
    pub(crate) const fn plain(number: i32) -> Self {
        Self { mode: Mode::Number, number }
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

/// What a cell of memory holds: a number or an instruction.
///
/// It displays as source text with every operand, such as `COPY 1 *-2 1`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Cell {
    /// `None` for data.
    mnemonic: Option<Mnemonic>,
    /// `Assign` in everything but an `MSET`.
    operator: Operator,
    count: u8,
    /// Padded with a plain 0. Data keeps its number in the first.
    operands: [Operand; 3],
}

impl Cell {
    pub(crate) fn data(number: i32) -> Self {
        Self {
            mnemonic: None,
            operator: Operator::Assign,
            count: 0,
            operands: [number, 0, 0].map(Operand::plain),
        }
    }

    /// An instruction with all its operands. Only an `MSET` heeds the operator.
    pub(crate) fn instruction(
        mnemonic: Mnemonic,
        operator: Operator,
        operands: &[Operand],
    ) -> Self {
        let mut cell = Self::data(0);
        cell.mnemonic = Some(mnemonic);
        if mnemonic == Mnemonic::Mset {
            cell.operator = operator;
        }
        cell.count = operands.len() as u8;
        cell.operands[..operands.len()].copy_from_slice(operands);
        cell
    }

    /// The number in a data cell, or `None` for an instruction.
    pub fn number(&self) -> Option<i32> {
        self.mnemonic.is_none().then_some(self.operands[0].number)
    }

    /// Which instruction it is, or `None` for data.
    pub fn mnemonic(&self) -> Option<Mnemonic> {
        self.mnemonic
    }

    #[inline(always)]
    pub(crate) fn operator(&self) -> Operator {
        self.operator
    }

    pub(crate) fn operands(&self) -> &[Operand] {
        &self.operands[..self.count.into()]
    }

    /// One of the three operands. Those that the instruction lacks are a plain 0.
    #[inline(always)]
    pub(crate) fn operand(&self, index: usize) -> Operand {
        self.operands[index]
    }

    /// What a `SPIN` becomes when it is run.
    pub(crate) fn rotated(mut self) -> Self {
        self.operands[..self.count.into()].rotate_left(1);
        self
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(mnemonic) = self.mnemonic else {
            return write!(f, "{}", self.operands[0]);
        };
        f.write_str(mnemonic.name())?;
        for (index, operand) in self.operands().iter().enumerate() {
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
