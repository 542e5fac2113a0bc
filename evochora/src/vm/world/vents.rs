//! Which geysers may have an empty neighbour. The others need no look until one is emptied.

use std::collections::BTreeSet;

use crate::vm::hash::NumberMap;

/// The geysers of all sources are numbered through.
#[derive(Clone, Debug, Default)]
pub(crate) struct Vents {
    /// Each neighbour of a geyser, with that geyser's number.
    neighbours: NumberMap<u32>,
    /// The same for the further geysers of the few cells that have several.
    shared: BTreeSet<(u32, u32)>,
    /// A bit for each geyser.
    awake: Vec<u64>,
    count: u32,
}

impl Vents {
    /// Adds a geyser that is awake, and gives its number.
    pub(crate) fn add(&mut self, neighbours: impl Iterator<Item = u32>) -> u32 {
        let geyser = self.count;
        self.count += 1;
        for cell in neighbours {
            self.shared.extend(self.neighbours.insert(cell, geyser).map(|other| (cell, other)));
        }
        self.awake.resize(self.count.div_ceil(u64::BITS) as usize, 0);
        self.awake[(geyser / u64::BITS) as usize] |= 1 << (geyser % u64::BITS);
        geyser
    }

    #[inline(never)]
    pub(crate) fn wake_beside(&mut self, cell: u32) {
        let further = self.shared.range((cell, 0)..=(cell, u32::MAX)).map(|(_, geyser)| geyser);
        for &geyser in self.neighbours.get(&cell).into_iter().chain(further) {
            self.awake[(geyser / u64::BITS) as usize] |= 1 << (geyser % u64::BITS);
        }
    }

    pub(crate) fn put_to_sleep(&mut self, geyser: u32) {
        self.awake[(geyser / u64::BITS) as usize] &= !(1 << (geyser % u64::BITS));
    }

    /// The first geyser that is awake, from this number on.
    #[inline]
    pub(crate) fn next_awake(&self, mut geyser: u32) -> Option<u32> {
        loop {
            match self.awake.get((geyser / u64::BITS) as usize)? >> (geyser % u64::BITS) {
                0 => geyser = (geyser + 1).next_multiple_of(u64::BITS),
                bits => return Some(geyser + bits.trailing_zeros()),
            }
        }
    }
}
