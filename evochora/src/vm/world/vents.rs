//! Which geysers may be able to erupt. The others need no look until a neighbour is emptied, or a
//! cell that blocks one loses its owner.

use std::collections::BTreeSet;

use crate::vm::hash::NumberMap;

/// Set in the number of a geyser whose neighbour has others too.
const SHARED: u32 = 1 << 31;

/// The geysers of all sources are numbered through.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vents {
    /// Each neighbour of a geyser, with that geyser's number.
    neighbours: NumberMap<u32>,
    /// The same for the further geysers of the few cells that have several.
    shared: BTreeSet<(u32, u32)>,
    /// A bit for each geyser.
    awake: Vec<u64>,
    /// A bit for each that has gone to sleep with an empty neighbour that was not clear.
    blocked: Vec<u64>,
    count: u32,
}

impl Vents {
    /// Adds a geyser that is awake, and gives its number.
    pub(crate) fn add(&mut self, neighbours: impl Iterator<Item = u32>) -> u32 {
        let geyser = self.count;
        self.count += 1;
        for cell in neighbours {
            let first = self.neighbours.entry(cell).or_insert(geyser);
            if *first != geyser {
                *first |= SHARED;
                self.shared.insert((cell, geyser));
            }
        }
        self.awake.resize(self.count.div_ceil(u64::BITS) as usize, 0);
        self.blocked.resize(self.awake.len(), 0);
        set(&mut self.awake, geyser);
        geyser
    }

    #[inline(never)]
    pub(crate) fn wake_beside(&mut self, cell: u32) {
        let Some(&first) = self.neighbours.get(&cell) else { return };
        set(&mut self.awake, first & !SHARED);
        if first & SHARED != 0 {
            let further = self.shared.range((cell, 0)..=(cell, u32::MAX));
            further.for_each(|&(_, geyser)| set(&mut self.awake, geyser));
        }
    }

    /// Blockers seldom lose their owners, so it is not worth knowing which blocks which.
    #[inline(never)]
    pub(crate) fn wake_blocked(&mut self) {
        for (awake, blocked) in self.awake.iter_mut().zip(&mut self.blocked) {
            *awake |= std::mem::take(blocked);
        }
    }

    pub(crate) fn put_to_sleep(&mut self, geyser: u32, is_blocked: bool) {
        self.awake[(geyser / u64::BITS) as usize] &= !(1 << (geyser % u64::BITS));
        if is_blocked {
            set(&mut self.blocked, geyser);
        }
    }

    /// The first geyser that is awake, from this number on.
    #[inline]
    pub(crate) fn next_awake(&self, geyser: u32) -> Option<u32> {
        let word = (geyser / u64::BITS) as usize;
        let (first, later) = self.awake.get(word..)?.split_first()?;
        if let bits @ 1.. = first >> (geyser % u64::BITS) {
            return Some(geyser + bits.trailing_zeros());
        }
        let (word, bits) = (word as u32 + 1..).zip(later).find(|&(_, &bits)| bits != 0)?;
        Some(word * u64::BITS + bits.trailing_zeros())
    }
}

#[inline(always)]
fn set(bits: &mut [u64], geyser: u32) {
    bits[(geyser / u64::BITS) as usize] |= 1 << (geyser % u64::BITS);
}
