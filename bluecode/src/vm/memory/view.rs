//! The ways in which a step reads and changes memory.

use std::hint::cold_path;

use common::Rng;

use super::modulus::Modulus;
use super::occupancy::Occupancy;
use super::random::RandomNumbers;
use crate::compile::{Codebook, Form, Word};
use crate::vm::process::Process;

/// The parts of memory that most steps do not touch.
#[derive(Clone, Debug)]
pub(super) struct Tables {
    pub codebook: Codebook,
    pub modulus: Modulus,
    /// Every cell that holds an instruction, and some that once did: a beam removes those it meets.
    pub instructions: Occupancy,
    pub random: RandomNumbers,
    /// The source of what beams leave behind, unless that is always 0.
    pub debris: Option<Rng>,
    /// Set when a `WAIT` or `BEAM` is overwritten, which a process may be asleep on.
    pub disturbed: bool,
}

impl Tables {
    /// The word, with its number drawn if it is undrawn data.
    #[inline]
    pub(super) fn drawn(&self, word: Word) -> Word {
        if word.is(Form::Undrawn) { Word::data(self.random.at(word.long() as usize)) } else { word }
    }

    /// The process with its address within memory.
    #[inline(always)]
    pub(super) fn wrapped(&self, process: Process) -> Process {
        let address = self.modulus.reduce(process.unwrapped_address());
        process.at(address).stayed(process.steps_in_cell() as i32)
    }
}

/// Memory as a loop holds it: slices, which stay in registers as vectors would not.
pub(in crate::vm) struct View<'a> {
    pub words: &'a mut [Word],
    pub owners: &'a mut [u8],
    modulus: Modulus,
    tables: &'a mut Tables,
}

impl<'a> View<'a> {
    #[inline(always)]
    pub(super) fn new(words: &'a mut [Word], owners: &'a mut [u8], tables: &'a mut Tables) -> Self {
        // With one length for both slices, one bounds check serves both.
        Self { owners: &mut owners[..words.len()], words, modulus: tables.modulus, tables }
    }

    /// A copy to pass to a function. Passing the view itself would take it out of the registers.
    #[inline(always)]
    pub(in crate::vm) fn reborrow(&mut self) -> View<'_> {
        View::new(self.words, self.owners, self.tables)
    }

    #[inline(always)]
    pub(in crate::vm) fn codebook(&self) -> &Codebook {
        &self.tables.codebook
    }

    #[inline(always)]
    pub(in crate::vm) fn drawn(&self, word: Word) -> Word {
        self.tables.drawn(word)
    }

    #[inline(always)]
    pub(in crate::vm) fn wrapped(&self, process: Process) -> Process {
        self.tables.wrapped(process)
    }

    /// Wraps an address that is most often within memory already.
    #[inline(always)]
    pub(in crate::vm) fn wrap(&self, mut address: i64) -> usize {
        // This runs once at most. As a loop it proves the bound, so indexing needs no second check.
        while address as u64 >= self.words.len() as u64 {
            cold_path();
            address = self.tables.modulus.reduce(address) as i64;
        }
        address as usize
    }

    /// The same for one of a series of addresses that wrap alike. Its branches are then foreseen, so
    /// a store need not wait for the multiplications, and with it every later load of the pointer.
    #[inline(always)]
    pub(in crate::vm) fn wrap_steadily(&self, address: i64) -> usize {
        let size = self.words.len();
        if (address as u64) < size as u64 {
            address as usize
        } else if ((address - size as i64) as u64) < size as u64 {
            address as usize - size
        } else {
            self.wrap_far(address)
        }
    }

    /// The same without a branch, for an address that is as likely to need wrapping as not.
    #[inline(always)]
    pub(in crate::vm) fn wrap_far(&self, address: i64) -> usize {
        self.modulus.reduce(address)
    }

    /// Whether a `WAIT` or `BEAM` has been overwritten since this was last asked.
    #[inline(always)]
    pub(in crate::vm) fn take_disturbance(&mut self) -> bool {
        self.tables.disturbed && std::mem::take(&mut self.tables.disturbed)
    }

    /// Writes a cell, with no regard for walls, sleepers or beams.
    #[inline(always)]
    pub(in crate::vm) fn replace(&mut self, address: usize, word: Word, owner: u8) {
        self.words[address] = word;
        self.owners[address] = owner;
    }

    /// One step of a `COPY`.
    #[inline(always)]
    pub(in crate::vm) fn transfer(&mut self, to: usize, from: usize, owner: u8) {
        if !self.words[from].simply_replaces(&self.words[to]) {
            cold_path();
            if !self.words[to].is_instruction() {
                self.tables.instructions.insert(to);
            } else if self.absorbs(to) {
                return;
            } else {
                self.note_overwriting(to);
            }
        }
        self.words[to] = self.words[from];
        self.owners[to] = owner;
    }

    #[inline(always)]
    fn note_overwriting(&mut self, address: usize) {
        if self.words[address].is(Form::Wait) || self.words[address].is(Form::Beam) {
            cold_path();
            self.tables.disturbed = true;
        }
    }

    /// If the cell is a wall with some thickness, takes 1 off and says so.
    #[inline(always)]
    pub(in crate::vm) fn absorbs(&mut self, address: usize) -> bool {
        let word = &mut self.words[address];
        if !word.is(Form::Wall) {
            return false;
        }
        cold_path();
        let thickness = word.long();
        *word = Word::new(Form::Wall, 0.max(thickness - 1));
        thickness > 0
    }

    /// Turns an instruction into data, as a beam does.
    pub(in crate::vm) fn destroy(&mut self, address: usize, owner: u8) {
        let debris = self.tables.debris.as_mut().map_or(0, |rng| rng.next_u32() & 1);
        self.note_overwriting(address);
        self.replace(address, Word::data(debris as i32), owner);
    }

    /// Fires a beam from the instruction at `from`.
    #[inline(always)]
    pub(in crate::vm) fn fire(&mut self, from: usize, power: i32, owner: u8) {
        #[inline(never)]
        fn fire(mut view: View<'_>, from: usize, power: i32, owner: u8) {
            if let Some(target) = view.beam_target(from, power)
                && !view.absorbs(target)
            {
                view.destroy(target, owner);
            }
        }
        fire(self.reborrow(), from, power, owner);
    }

    /// Follows a beam from the instruction at `from`, to the cell that it hits, if it does.
    #[inline(always)]
    pub(in crate::vm) fn beam_target(&mut self, from: usize, power: i32) -> Option<usize> {
        let instructions = &mut self.tables.instructions;
        let nearest = loop {
            let found =
                if power > 0 { instructions.after(from) } else { instructions.before(from) };
            match found {
                Some(address) if !self.words[address].is_instruction() => {
                    instructions.remove(address)
                }
                _ => break found.unwrap_or(from),
            }
        };
        let (low, high) = if power > 0 { (from, nearest) } else { (nearest, from) };
        let distance = if high > low { high - low } else { high + self.words.len() - low };
        (distance <= beam_range(power)).then_some(nearest)
    }
}

/// The most cells that a beam covers.
pub(in crate::vm) fn beam_range(power: i32) -> usize {
    // No memory is as large as the range of this power.
    const AMPLE: u32 = 1000;
    power.unsigned_abs().min(AMPLE).pow(3) as usize
}
