//! The plugins' stream of random numbers: WELL19937c, and the draws that are made from it.
//!
//! A seed must give the run that it gives in the original, so each draw here takes exactly the
//! outputs that it takes there, even those that it then has no use for.

use serde::{Deserialize, Serialize};

use crate::vm::settings::plugins::LABEL_BITS;

const WORDS: usize = 624;

/// The generator, which works a whole turn of its state at a time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Well {
    /// The state after `outputs`.
    words: Vec<u32>,
    outputs: Vec<u32>,
    /// How many of the outputs have been drawn.
    drawn: usize,
}

impl Well {
    pub(super) fn new(seed: u64) -> Self {
        let mut words = vec![(seed >> 32) as u32, seed as u32];
        for index in 2..WORDS {
            let earlier = words[index - 2];
            let spread = earlier ^ (earlier as i32 >> 30) as u32;
            words.push(spread.wrapping_mul(1_812_433_253).wrapping_add(index as u32));
        }
        Self { words, outputs: vec![0; WORDS], drawn: WORDS }
    }

    /// Whether one that was read from a checkpoint has the form that the others rely on.
    pub(super) fn is_sound(&self) -> bool {
        self.words.len() == WORDS && self.outputs.len() == WORDS && self.drawn <= WORDS
    }

    /// Takes 624 steps. The index into the ring of words starts at 0 and falls by one in each, so
    /// with the ring laid out twice in a row, and the index starting in the middle, none wraps.
    #[inline(never)]
    fn refill(&mut self) {
        const TOP: u32 = 1 << 31;
        let mut v = [0; 2 * WORDS + 1];
        v[1..=WORDS].copy_from_slice(&self.words);
        v[WORDS + 1..].copy_from_slice(&self.words);
        for (i, output) in (2..=WORDS + 1).rev().zip(&mut self.outputs) {
            // The last two steps come round to the words that the first two wrote.
            if i == 3 {
                v[1] = v[WORDS + 1];
                v[0] = v[WORDS];
            }
            let a = v[i - 1] & TOP | v[i - 2] & !TOP;
            let b = v[i] ^ v[i] << 25 ^ v[i + 70] ^ v[i + 70] >> 27;
            let c = v[i + 179] >> 9 ^ v[i + 449] ^ v[i + 449] >> 1;
            let d = b ^ c;
            let mut e = a ^ b ^ b << 9 ^ c ^ c << 21 ^ d ^ d >> 21;
            (v[i], v[i - 1]) = (d, e);
            e ^= e << 7 & 0xE46E_1700;
            *output = e ^ e << 15 & 0x9B86_8000;
        }
        self.words.copy_from_slice(&v[1..=WORDS]);
        self.drawn = 0;
    }

    #[inline]
    fn next(&mut self) -> u32 {
        if self.drawn == WORDS {
            self.refill();
        }
        self.drawn += 1;
        self.outputs[self.drawn - 1]
    }

    pub(super) fn coin(&mut self) -> bool {
        self.next() >> 31 == 1
    }

    /// From 0 up to 1.
    pub(super) fn real(&mut self) -> f64 {
        real([self.next(), self.next()])
    }

    /// The next [`real`](Self::real)s, as far as they are already worked out.
    pub(super) fn upcoming_reals(&self) -> impl Iterator<Item = f64> {
        self.outputs[self.drawn..].as_chunks().0.iter().copied().map(real)
    }

    /// Passes over some of the [`upcoming_reals`](Self::upcoming_reals).
    pub(super) fn skip_reals(&mut self, count: usize) {
        self.drawn += 2 * count;
        assert!(self.drawn <= WORDS, "only what has been looked at is skipped");
    }

    /// From 0 up to `bound`, which is from 1 to 2^31.
    #[inline]
    pub(super) fn below(&mut self, bound: u32) -> u32 {
        loop {
            let bits = self.next() >> 1;
            if bound.is_power_of_two() {
                return ((u64::from(bound) * u64::from(bits)) >> 31) as u32;
            }
            let value = bits % bound;
            // The last stretch of `bound` numbers is not whole, and would favour the low values.
            if bits - value + (bound - 1) < 1 << 31 {
                return value;
            }
        }
    }

    /// One of some items, of which there is at least one.
    pub(super) fn among<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len() as u32) as usize]
    }

    pub(super) fn shuffle<T>(&mut self, items: &mut [T]) {
        for count in (2..=items.len()).rev() {
            items.swap(count - 1, self.below(count as u32) as usize);
        }
    }

    /// One of the items, each as likely as the next, with a draw for every one.
    pub(super) fn pick<T>(&mut self, items: impl IntoIterator<Item = T>) -> Option<T> {
        let replaces = items.into_iter().zip(1..).filter(|&(_, count)| self.below(count) == 0);
        replaces.fold(None, |_, (item, _)| Some(item))
    }

    /// One of the items, each as likely as its weight makes it, with a draw for every one.
    pub(super) fn weighted_pick<T>(&mut self, items: impl Iterator<Item = (T, f64)>) -> Option<T> {
        let mut total = 0.0;
        items.fold(None, |choice, (item, weight)| {
            total += weight;
            if self.real() * total < weight { Some(item) } else { choice }
        })
    }

    /// A label's value with so many different bits flipped.
    pub(super) fn flip(&mut self, value: u32, flips: u32) -> u32 {
        let mut mask = 0_u32;
        while mask.count_ones() < flips {
            mask |= 1 << self.below(LABEL_BITS);
        }
        (value ^ mask) & ((1 << LABEL_BITS) - 1)
    }
}

fn real([high, low]: [u32; 2]) -> f64 {
    (u64::from(high >> 6) << 26 | u64::from(low >> 6)) as f64 / (1_u64 << 52) as f64
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stream_of_seed_42_starts_as_in_the_original() {
        let mut well = Well::new(42);
        assert_eq!([(); 3].map(|()| well.next()), [0x49C3_0604, 0x5AE2_0A39, 0xB8EC_E17B]);
    }

    #[test]
    fn a_turn_at_a_time_gives_what_single_steps_on_a_ring_give() {
        let mut well = Well::new(u64::MAX - 7);
        let (mut v, mut i) = (well.words.clone(), 0);
        for _ in 0..4 * WORDS {
            let at = |offset: usize| (i + offset) % WORDS;
            let (last, second_last) = (at(WORDS - 1), at(WORDS - 2));
            let a = v[last] & 0x8000_0000 | v[second_last] & 0x7FFF_FFFF;
            let b = v[i] ^ v[i] << 25 ^ v[at(70)] ^ v[at(70)] >> 27;
            let c = v[at(179)] >> 9 ^ v[at(449)] ^ v[at(449)] >> 1;
            let d = b ^ c;
            let mut e = a ^ b ^ b << 9 ^ c ^ c << 21 ^ d ^ d >> 21;
            (v[i], v[last], i) = (d, e, last);
            v[second_last] &= 0x8000_0000;
            e ^= e << 7 & 0xE46E_1700;
            e ^= e << 15 & 0x9B86_8000;
            assert_eq!(well.next(), e);
        }
    }
}
