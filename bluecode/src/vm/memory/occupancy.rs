//! Which cells hold instructions, so that a beam finds its target without walking there.

/// The number of cells in a word of the set.
const WORD: usize = u64::BITS as usize;

/// A set of addresses: a bit for each, and above those a bit for each word that is not empty.
#[derive(Clone, Debug)]
pub(super) struct Occupancy {
    words: Vec<u64>,
    summary: Vec<u64>,
}

impl Occupancy {
    pub(super) fn new(size: usize) -> Self {
        let words = size.div_ceil(WORD);
        Self { words: vec![0; words], summary: vec![0; words.div_ceil(WORD)] }
    }

    pub(super) fn clear(&mut self) {
        self.words.fill(0);
        self.summary.fill(0);
    }

    #[inline(always)]
    pub(super) fn insert(&mut self, address: usize) {
        let word = address / WORD;
        self.words[word] |= 1 << (address % WORD);
        self.summary[word / WORD] |= 1 << (word % WORD);
    }

    pub(super) fn remove(&mut self, address: usize) {
        let word = address / WORD;
        self.words[word] &= !(1 << (address % WORD));
        self.summary[word / WORD] &= !(u64::from(self.words[word] == 0) << (word % WORD));
    }

    /// The nearest member after `address`, going round the end and at last to `address` itself.
    #[inline(always)]
    pub(super) fn after(&self, address: usize) -> Option<usize> {
        self.first_from(address + 1).or_else(|| self.first_from(0))
    }

    /// Likewise, before it.
    #[inline(always)]
    pub(super) fn before(&self, address: usize) -> Option<usize> {
        self.last_below(address).or_else(|| self.last_below(self.words.len() * WORD))
    }

    #[inline(always)]
    fn first_from(&self, start: usize) -> Option<usize> {
        first_in_word(&self.words, start).or_else(|| {
            let next = start / WORD + 1;
            let word = first_in_word(&self.summary, next).or_else(|| {
                let mut later = next / WORD + 1..self.summary.len();
                later.find_map(|index| first_in_word(&self.summary, index * WORD))
            })?;
            first_in_word(&self.words, word * WORD)
        })
    }

    #[inline(always)]
    fn last_below(&self, end: usize) -> Option<usize> {
        let last = end.checked_sub(1)?;
        last_in_word(&self.words, last).or_else(|| {
            let previous = (last / WORD).checked_sub(1)?;
            let word = last_in_word(&self.summary, previous).or_else(|| {
                let mut earlier = (0..previous / WORD).rev();
                earlier.find_map(|index| last_in_word(&self.summary, index * WORD + WORD - 1))
            })?;
            last_in_word(&self.words, word * WORD + WORD - 1)
        })
    }
}

/// The first set bit from `bit` to the end of its word.
fn first_in_word(words: &[u64], bit: usize) -> Option<usize> {
    let ahead = words.get(bit / WORD)? >> (bit % WORD);
    (ahead != 0).then(|| bit + ahead.trailing_zeros() as usize)
}

/// The last set bit from the start of its word to `bit`.
fn last_in_word(words: &[u64], bit: usize) -> Option<usize> {
    let behind = words.get(bit / WORD)? << (WORD - 1 - bit % WORD);
    (behind != 0).then(|| bit - behind.leading_zeros() as usize)
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::Occupancy;

    proptest! {
        #![proptest_config(xtask::seeded(300))]

        #[test]
        fn it_finds_what_walking_finds(
            size in prop_oneof![1..200usize, Just(4096), Just(8192), 4000..20_000usize],
            changes in vec((any::<usize>(), any::<bool>()), 0..12),
            from: usize,
        ) {
            let (mut set, mut plain) = (Occupancy::new(size), vec![false; size]);
            for (address, occupied) in changes {
                set.insert(address % size);
                if !occupied {
                    set.remove(address % size);
                }
                plain[address % size] = occupied;
            }
            let from = from % size;
            let mut forward = (1..=size).map(|distance| (from + distance) % size);
            let mut backward = (1..=size).map(|distance| (from + size - distance) % size);
            prop_assert_eq!(set.after(from), forward.find(|&address| plain[address]));
            prop_assert_eq!(set.before(from), backward.find(|&address| plain[address]));
        }
    }
}
