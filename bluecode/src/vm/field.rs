//! The ways in which a step reads and changes memory.

use std::hint::cold_path;

use common::Rng;

use super::modulus::Modulus;
use super::occupancy::Occupancy;
use crate::compile::{Codebook, Form, Mode, Word};

/// The parts of memory that most steps do not touch.
#[derive(Clone, Debug)]
pub(super) struct Aids {
    pub codebook: Codebook,
    pub modulus: Modulus,
    pub instructions: Occupancy,
    /// The source of what beams leave behind, unless that is always 0.
    pub debris: Option<Rng>,
}

/// Memory as the hot loop holds it: slices, which stay in registers as vectors would not.
pub(super) struct Field<'a> {
    pub words: &'a mut [Word],
    pub owners: &'a mut [u8],
    aids: &'a mut Aids,
}

impl<'a> Field<'a> {
    #[inline(always)]
    pub(super) fn new(words: &'a mut [Word], owners: &'a mut [u8], aids: &'a mut Aids) -> Self {
        // With one length for both slices, one bounds check serves both.
        Self { owners: &mut owners[..words.len()], words, aids }
    }

    #[inline(always)]
    pub(super) fn codebook(&self) -> &Codebook {
        &self.aids.codebook
    }

    #[inline(always)]
    pub(super) fn wrap(&self, address: i64) -> usize {
        self.aids.modulus.reduce(address)
    }

    /// The value of a cell: the number in data, or the first operand of a `SPIN`.
    #[inline(always)]
    pub(super) fn value(&self, address: usize) -> Option<i32> {
        let word = self.words[address];
        if word.is_data() {
            return Some(word.last());
        }
        cold_path();
        if !word.is(Form::Spin) {
            return None;
        }
        let first = self.codebook().entry(word).cell.operand(0);
        if first.mode == Mode::Number {
            return Some(first.number);
        }
        let pointed = self.words[self.wrap(address as i64 + i64::from(first.number))];
        pointed.is_data().then_some(pointed.last())
    }

    #[inline(always)]
    pub(super) fn write(&mut self, address: usize, word: Word, warrior: u8) {
        self.aids.instructions.set(address, !word.is_data());
        self.replace(address, word, warrior);
    }

    /// Writes data over data, or an instruction over an instruction.
    #[inline(always)]
    pub(super) fn replace(&mut self, address: usize, word: Word, warrior: u8) {
        self.words[address] = word;
        self.owners[address] = warrior;
    }

    /// One step of a `COPY`.
    #[inline(always)]
    pub(super) fn transfer(&mut self, to: usize, from: usize, warrior: u8) {
        let (old, new) = (self.words[to], self.words[from]);
        if !old.has_form_of(new) || old.is(Form::Wall) {
            cold_path();
            if self.absorbs(to) {
                return;
            }
            self.aids.instructions.set(to, !new.is_data());
        }
        self.replace(to, new, warrior);
    }

    /// If the cell is a wall with some thickness, takes 1 off and says so.
    #[inline(always)]
    pub(super) fn absorbs(&mut self, address: usize) -> bool {
        let word = &mut self.words[address];
        let absorbs = word.is(Form::Wall) && word.last() > 0;
        if absorbs {
            *word = Word::new(Form::Wall, 0, word.last() - 1);
        }
        absorbs
    }

    /// Turns an instruction into data, as a beam does.
    pub(super) fn destroy(&mut self, address: usize, warrior: u8) {
        let debris = self.aids.debris.as_mut().map_or(0, |rng| rng.next_u32() & 1);
        self.write(address, Word::data(debris as i32), warrior);
    }

    /// Follows a beam from the instruction at `from`, to the cell that it hits, if it does.
    pub(super) fn beam_target(&self, from: usize, power: i32) -> Option<usize> {
        let instructions = &self.aids.instructions;
        let nearest = if power > 0 { instructions.after(from) } else { instructions.before(from) };
        let nearest = nearest.unwrap_or(from);
        let (low, high) = if power > 0 { (from, nearest) } else { (nearest, from) };
        let distance = if high > low { high - low } else { high + self.words.len() - low };
        (distance <= beam_range(power)).then_some(nearest)
    }
}

/// The most cells that a beam covers.
pub(super) fn beam_range(power: i32) -> usize {
    (power.unsigned_abs() as usize).saturating_pow(3)
}
