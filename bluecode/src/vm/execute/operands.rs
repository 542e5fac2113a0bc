//! Reading operands.

use super::Step;
use crate::compile::{Cell, Mode, Operand};

impl<const QUICK: bool> Step<'_, '_, QUICK> {
    /// The address at an offset that seldom wraps.
    #[inline(always)]
    pub(super) fn near(&self, offset: i32) -> Option<usize> {
        let address = self.here.wrapping_add_signed(offset as isize);
        if address < self.field.words.len() {
            return Some(address);
        }
        self.leave_to_full_step()?;
        Some(self.far(offset))
    }

    /// The address at any offset.
    #[inline(always)]
    pub(super) fn far(&self, offset: impl Into<i64>) -> usize {
        self.field.wrap(self.here as i64 + offset.into())
    }

    /// What `*offset` reads.
    #[inline(always)]
    pub(super) fn value(&self, offset: i32) -> Option<i32> {
        self.field.value(self.near(offset)?)
    }

    /// The instruction behind a general form.
    #[inline(always)]
    pub(super) fn cell(&self) -> &Cell {
        &self.field.codebook().entry(self.word).cell
    }

    /// An operand of a general form that has no mark.
    #[inline(always)]
    pub(super) fn number(&self, index: usize) -> i32 {
        self.cell().operand(index).number
    }

    /// An operand of a general form, with or without `*`.
    #[inline(always)]
    pub(super) fn read(&self, index: usize) -> Option<i32> {
        let Operand { mode, number } = self.cell().operand(index);
        if mode == Mode::Value { self.value(number) } else { Some(number) }
    }

    #[inline(always)]
    pub(super) fn number_or_code(&self, address: usize) -> i32 {
        self.field.codebook().number_or_code(self.field.words[address])
    }

    #[inline(always)]
    pub(super) fn value_or_code(&self, address: usize) -> i32 {
        self.field.value(address).unwrap_or_else(|| self.number_or_code(address))
    }

    #[inline(always)]
    pub(super) fn are_equal(&self, one: usize, other: usize) -> bool {
        self.field.words[one] == self.field.words[other]
    }

    #[inline(always)]
    pub(super) fn compare(&self, a: Operand, b: Operand) -> bool {
        if (a.mode, b.mode) == (Mode::Whole, Mode::Whole) {
            return self.are_equal(self.far(a.number), self.far(b.number));
        }
        self.compared_number(a) == self.compared_number(b)
    }

    #[inline(always)]
    fn compared_number(&self, operand: Operand) -> i32 {
        match operand.mode {
            Mode::Number => operand.number,
            Mode::Value => self.value_or_code(self.far(operand.number)),
            Mode::Whole => self.number_or_code(self.far(operand.number)),
        }
    }
}
