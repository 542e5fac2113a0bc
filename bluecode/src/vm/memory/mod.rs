//! The battlefield's cells and their owners, and what they are at the start of a round.

mod modulus;
mod occupancy;
mod random;
mod view;

use std::ops::Range;
use std::sync::Arc;

use common::Rng;

use super::process::Process;
use super::settings::{BattleSet, Settings};
use crate::compile::{Cell, Codebook, Form, Program, Word};
use modulus::Modulus;
use occupancy::Occupancy;
use random::RandomNumbers;
use view::Tables;
pub(super) use view::{View, beam_range};

/// The owner of a cell that no warrior has loaded or written. It is the stamp of no process, since
/// there are fewer warriors than a stamp has room for.
const NOBODY: u8 = u8::MAX;

/// Between rounds, memory is wiped in blocks of this many cells, and only where it was written.
const BLOCK: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    words: Vec<Word>,
    owners: Vec<u8>,
    tables: Tables,
    /// The words of each warrior, and then those of the memory map.
    images: Arc<[Vec<Word>]>,
    is_random: bool,
    /// Whether cells that nobody owns may differ from what a round starts with, map apart.
    needs_full_wipe: bool,
}

impl Memory {
    pub(super) fn new(warriors: &[Program], settings: &Settings) -> Self {
        let (codebook, images) =
            Codebook::encode(warriors.iter().map(Program::cells).chain([settings.map()]));
        let size = settings.battle_size as usize;
        let is_random = settings.battle_set == BattleSet::Random;
        Self {
            words: vec![Word::data(0); size],
            owners: vec![NOBODY; size],
            tables: Tables {
                codebook,
                modulus: Modulus::new(settings.battle_size),
                instructions: Occupancy::new(size),
                random: RandomNumbers::new(if is_random { size } else { 0 }),
                debris: None,
                disturbed: false,
            },
            images: images.into(),
            is_random,
            needs_full_wipe: is_random,
        }
    }

    /// Makes memory what it is before the warriors of a round are loaded. `rng` is the round's
    /// stream, after the places have been drawn from it.
    pub(super) fn reset(&mut self, beam_seed: u64, round: u64, rng: Rng) {
        if std::mem::take(&mut self.needs_full_wipe) {
            self.wipe(0..self.words.len());
        }
        let mut start = 0;
        while let Some(clean) = self.owners[start..].as_chunks().0.iter().position(is_owned) {
            start += (clean + 1) * BLOCK;
            self.wipe(start - BLOCK..start);
        }
        self.wipe(self.words.len() / BLOCK * BLOCK..self.words.len());
        self.tables.random.restart(rng);
        self.tables.instructions.clear();
        // The stream is not the round's own, which an equal seed has used for the places.
        self.tables.debris = (beam_seed != 0).then(|| Rng::new(beam_seed, !round));
        self.load(self.images.len() - 1, 0, NOBODY);
    }

    #[inline(always)]
    fn wipe(&mut self, addresses: Range<usize>) {
        self.owners[addresses.clone()].fill(NOBODY);
        if !self.is_random {
            return self.words[addresses].fill(Word::data(0));
        }
        for (offset, word) in self.words[addresses.clone()].iter_mut().enumerate() {
            *word = Word::new(Form::Undrawn, (addresses.start + offset) as i32);
        }
    }

    pub(super) fn load_warrior(&mut self, warrior: usize, place: usize) {
        self.load(warrior, place, warrior as u8);
    }

    fn load(&mut self, image: usize, place: usize, owner: u8) {
        for (address, &word) in (place as i64..).zip(&self.images[image]) {
            let address = self.tables.modulus.reduce(address);
            (self.words[address], self.owners[address]) = (word, owner);
            self.tables.instructions.insert(address);
        }
    }

    /// Draws all of random memory, if the round has begun to read it. Reading undrawn data is slow.
    pub(super) fn draw_if_read(&mut self) {
        if self.has_drawn() && !self.needs_full_wipe {
            self.words.iter_mut().for_each(|word| *word = self.tables.drawn(*word));
            self.needs_full_wipe = true;
        }
    }

    /// Whether the round has read a number of random memory.
    pub(super) fn has_drawn(&self) -> bool {
        self.tables.random.any_drawn()
    }

    pub(super) fn wrapped(&self, process: Process) -> Process {
        self.tables.wrapped(process)
    }

    pub(super) fn cell(&self, address: usize) -> Cell {
        self.tables.codebook.decode(self.tables.drawn(self.words[address]))
    }

    pub(super) fn owner(&self, address: usize) -> Option<usize> {
        let owner = self.owners[address];
        (owner != NOBODY).then_some(Process::warrior_of(owner))
    }

    /// All that a step can change: the words, their owners, and the stream of debris.
    pub(super) fn contents(&self) -> (&[Word], &[u8], &Option<Rng>) {
        (&self.words, &self.owners, &self.tables.debris)
    }

    #[inline(always)]
    pub(super) fn view(&mut self) -> View<'_> {
        View::new(&mut self.words, &mut self.owners, &mut self.tables)
    }
}

/// Comparing the array would call `memcmp`, which is slow for so few bytes.
fn is_owned(owners: &[u8; BLOCK]) -> bool {
    let eights = owners.as_chunks().0.iter().map(|&eight| u64::from_ne_bytes(eight));
    eights.fold(u64::MAX, |all, eight| all & eight) != u64::from_ne_bytes([NOBODY; 8])
}
