//! The battlefield's cells and their owners, and what they are at the start of a round.

use std::sync::Arc;

use common::Rng;

use super::field::{Aids, Field};
use super::modulus::Modulus;
use super::occupancy::Occupancy;
use super::{BattleSet, Settings};
use crate::compile::{Cell, Codebook, Program, Word};

/// The owner of a cell that no warrior has loaded or written.
const NOBODY: u8 = u8::MAX;

/// Between rounds, memory is wiped in blocks of this many cells, and only where it was written.
const BLOCK: usize = 64;

#[derive(Clone, Debug)]
pub(super) struct Memory {
    words: Vec<Word>,
    owners: Vec<u8>,
    aids: Aids,
    /// The words of each warrior, and then those of the memory map.
    images: Arc<[Vec<Word>]>,
}

impl Memory {
    pub(super) fn new(warriors: &[Program], settings: &Settings) -> Self {
        let (codebook, images) =
            Codebook::encode(warriors.iter().map(Program::cells).chain([settings.map()]));
        let size = settings.battle_size as usize;
        Self {
            words: vec![Word::data(0); size],
            owners: vec![NOBODY; size],
            aids: Aids {
                codebook,
                modulus: Modulus::new(settings.battle_size),
                instructions: Occupancy::new(size),
                debris: None,
            },
            images: images.into(),
        }
    }

    /// Makes memory what it is before the warriors of a round are loaded.
    pub(super) fn reset(&mut self, settings: &Settings, round: u64, rng: &mut Rng) {
        for (words, owners) in self.words.chunks_mut(BLOCK).zip(self.owners.chunks_mut(BLOCK)) {
            if !owners.first_chunk().is_some_and(is_unowned) {
                words.fill(Word::data(0));
                owners.fill(NOBODY);
            }
        }
        if settings.battle_set == BattleSet::Random {
            let size = i64::from(settings.battle_size);
            self.words.fill_with(|| Word::data(rng.between(-size, size) as i32));
        }
        self.aids.instructions.clear();
        // The stream is not the round's own, which an equal seed has used for the places.
        self.aids.debris = (settings.beam_seed != 0).then(|| Rng::new(settings.beam_seed, !round));
        self.load(self.images.len() - 1, 0, NOBODY);
    }

    pub(super) fn load_warrior(&mut self, warrior: usize, place: usize) {
        self.load(warrior, place, warrior as u8);
    }

    fn load(&mut self, image: usize, place: usize, owner: u8) {
        let mut field = Field::new(&mut self.words, &mut self.owners, &mut self.aids);
        for (address, &word) in (place as i64..).zip(&self.images[image]) {
            field.write(field.wrap(address), word, owner);
        }
    }

    pub(super) fn wrap(&self, address: isize) -> usize {
        self.aids.modulus.reduce(address as i64)
    }

    pub(super) fn cell(&self, address: usize) -> Cell {
        self.aids.codebook.decode(self.words[address])
    }

    pub(super) fn owner(&self, address: usize) -> Option<usize> {
        let owner = self.owners[address];
        (owner != NOBODY).then_some(owner.into())
    }

    #[inline(always)]
    pub(super) fn field(&mut self) -> Field<'_> {
        Field::new(&mut self.words, &mut self.owners, &mut self.aids)
    }
}

/// Comparing the array would call `memcmp`, which took almost half the time of a short round.
fn is_unowned(owners: &[u8; BLOCK]) -> bool {
    owners.iter().fold(NOBODY, |all, owner| all & owner) == NOBODY
}
