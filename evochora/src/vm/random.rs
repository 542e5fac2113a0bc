//! The random numbers of dialect 2's organisms, which depend on the seed, the tick and the id alone.

use super::hash::GOLDEN_RATIO;

/// SplitMix64, started afresh for each organism in each tick.
#[derive(Clone, Debug)]
pub(super) struct Draws(u64);

impl Draws {
    /// `tick` counts from 0.
    #[inline]
    pub(super) fn new(seed: u64, tick: u64, id: u64) -> Self {
        Self(mix(mix(seed ^ mix(tick)) ^ mix(id)))
    }

    /// The lowest wins a conflict.
    pub(super) fn priority(self) -> i64 {
        self.0 as i64
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(GOLDEN_RATIO);
        mix(self.0)
    }

    /// A number below `bound` from the top halves of draws, or 0 if `bound` is 0.
    #[inline]
    pub(super) fn narrow(&mut self, bound: u32) -> u32 {
        loop {
            let product = (self.next() >> 32) * u64::from(bound);
            // The threshold is below `bound`, so the division is hardly ever needed.
            if product as u32 >= bound || product as u32 >= bound.wrapping_neg() % bound {
                return (product >> 32) as u32;
            }
        }
    }

    /// Likewise from whole draws.
    pub(super) fn wide(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.next()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }
}

#[inline]
fn mix(z: u64) -> u64 {
    let z = (z ^ z >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    z ^ z >> 31
}

#[test]
fn the_first_organism_starts_as_it_does_upstream() {
    assert_eq!(Draws::new(42, 0, 1).0, 0xC649_6D38_FDE3_2F04);
}
