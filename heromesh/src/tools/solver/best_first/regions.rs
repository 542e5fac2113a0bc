//! Which region of the easier games each state lies in. A region is what one walk covers.

use foldhash::HashMap;

use super::look::hash;
use super::memory::{map_bytes, peak_map_bytes};

pub(super) type RegionId = u32;

/// Some of a run of 64 places, which lie in one region.
struct Patch {
    places: u64,
    region: RegionId,
}

/// A state is given as the sum of its things and the place of its player.
#[derive(Default)]
pub(super) struct Regions {
    /// The patches for one sum and one run of places have consecutive keys.
    patches: HashMap<u64, Patch>,
}

#[inline]
fn first_key_and_bit(things: u64, place: usize) -> (u64, u64) {
    (things.wrapping_add(hash(place / 64)), 1 << (place % 64))
}

impl Regions {
    #[inline]
    pub(super) fn find(&self, things: u64, place: usize) -> Option<RegionId> {
        let (mut key, bit) = first_key_and_bit(things, place);
        loop {
            let patch = self.patches.get(&key)?;
            if patch.places & bit != 0 {
                return Some(patch.region);
            }
            key = key.wrapping_add(1);
        }
    }

    /// Puts a state in the newest region unless it is in one already, and tells which it is in.
    pub(super) fn claim(&mut self, things: u64, place: usize, region: RegionId) -> RegionId {
        let (mut key, bit) = first_key_and_bit(things, place);
        loop {
            let patch = self.patches.entry(key).or_insert(Patch { places: 0, region });
            if patch.places & bit != 0 || patch.region == region {
                patch.places |= bit;
                return patch.region;
            }
            key = key.wrapping_add(1);
        }
    }

    /// How much memory it takes, once it has stopped growing.
    pub(super) fn bytes(&self) -> usize {
        map_bytes::<(u64, Patch)>(self.patches.capacity())
    }

    pub(super) fn peak_bytes(&self) -> usize {
        peak_map_bytes::<(u64, Patch)>(self.patches.capacity())
    }
}
