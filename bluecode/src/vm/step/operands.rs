//! Reading operands.

use std::hint::cold_path;

use crate::compile::{Form, Mode, Operand};
use crate::instructions::Mnemonic;
use crate::vm::memory::View;

/// Reads memory on behalf of the instruction at `here`.
///
/// A `FAST` reader gives `None` where it would have to draw a random number.
pub(in crate::vm) struct Reader<'a, 'b, const FAST: bool> {
    pub memory: &'a View<'b>,
    pub here: i64,
}

impl<const FAST: bool> Reader<'_, '_, FAST> {
    /// An operand as a number, unless it has a `*` that finds no value.
    #[inline(always)]
    pub(in crate::vm) fn number(&self, operand: Operand) -> Option<i32> {
        match operand.mode {
            Mode::Value => self.value(self.address(operand)),
            _ => Some(operand.number),
        }
    }

    /// The cell that an operand aims at.
    #[inline(always)]
    pub(super) fn target(&self, operand: Operand) -> Option<usize> {
        let address = self.here + i64::from(self.number(operand)?);
        Some(if operand.mode == Mode::Value {
            self.memory.wrap_far(address)
        } else {
            self.memory.wrap(address)
        })
    }

    /// The cell so far `beyond` that, for a `COPY` of several.
    #[inline(always)]
    pub(super) fn target_beyond(&self, operand: Operand, beyond: u32) -> Option<usize> {
        let address = self.here + i64::from(beyond) + i64::from(self.number(operand)?);
        Some(if operand.mode == Mode::Value {
            self.memory.wrap_steadily(address)
        } else {
            self.memory.wrap(address)
        })
    }

    /// What `IFEQ` finds.
    #[inline(always)]
    pub(super) fn are_equal(&self, a: Operand, b: Operand) -> Option<bool> {
        if (a.mode, b.mode) == (Mode::Whole, Mode::Whole) {
            let (a, b) = (self.address(a), self.address(b));
            let (one, other) = (&self.memory.words[a], &self.memory.words[b]);
            if one.is(Form::Undrawn) || other.is(Form::Undrawn) {
                cold_path();
                return (!FAST).then(|| self.data(a) == self.data(b));
            }
            return Some(one == other);
        }
        Some(self.compared_number(a)? == self.compared_number(b)?)
    }

    /// The number in a cell, if it is data.
    #[inline(always)]
    pub(super) fn data(&self, address: usize) -> Option<i32> {
        let word = &self.memory.words[address];
        if word.is(Form::Data) {
            return Some(word.long());
        }
        cold_path();
        (!FAST && word.is(Form::Undrawn)).then(|| self.memory.drawn(*word).long())
    }

    /// The cell that a marked operand reads.
    #[inline(always)]
    fn address(&self, operand: Operand) -> usize {
        self.memory.wrap(self.here + i64::from(operand.number))
    }

    /// The value of a cell: the number in data, or the first operand of a `SPIN`.
    #[inline(always)]
    fn value(&self, address: usize) -> Option<i32> {
        let word = &self.memory.words[address];
        if word.is(Form::Data) {
            return Some(word.long());
        }
        cold_path();
        let mut holder = address;
        if word.is(Form::Spin) {
            let first = self.memory.codebook().entry(word).cell.operand(0);
            if first.mode == Mode::Number {
                return Some(first.number);
            }
            holder = self.memory.wrap(address as i64 + i64::from(first.number));
        }
        self.data(holder)
    }

    #[inline(always)]
    fn compared_number(&self, operand: Operand) -> Option<i32> {
        if operand.mode == Mode::Number {
            return Some(operand.number);
        }
        let address = self.address(operand);
        let word = &self.memory.words[address];
        if word.is(Form::Data) {
            return Some(word.long());
        }
        cold_path();
        if operand.mode == Mode::Value && word.is(Form::Spin) {
            // Only a complete step can tell a `SPIN` without a value from one that is undrawn.
            if FAST {
                return None;
            }
            return Some(self.value(address).unwrap_or(Mnemonic::Spin.code()));
        }
        match word.shape() {
            Some(shape) => Some(shape.mnemonic.code()),
            None if FAST => None,
            None => self.data(address),
        }
    }
}
