//! Who needs attention in which tick of a window.

/// What an organism waits for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wait {
    /// The start of the tick, to run on.
    Start,
    /// Its place in the tick, to change the world or to die.
    Turn,
}

/// A bit for each tick, sort of wait and organism. So a tick's organisms come out in order of id.
#[derive(Clone, Debug, Default)]
pub(super) struct Calendar {
    first_tick: u64,
    /// The words that one tick has for each sort of wait.
    width: usize,
    words: Vec<u64>,
}

const BITS: usize = u64::BITS as usize;

impl Calendar {
    /// Starts a window of ticks, once every entry of the last one has been taken.
    pub(super) fn open(&mut self, first_tick: u64, ticks: u64, organisms: usize) {
        (self.first_tick, self.width) = (first_tick, organisms.div_ceil(BITS));
        self.words.resize(2 * self.width * ticks as usize, 0);
    }

    /// Makes room for so many organisms within a window.
    pub(super) fn widen(&mut self, organisms: usize) {
        let (old, new) = (self.width, organisms.div_ceil(BITS));
        if new > old {
            let padded = |row: &[u64]| {
                row.iter().copied().chain(std::iter::repeat_n(0, new - old)).collect::<Vec<_>>()
            };
            (self.words, self.width) = (self.words.chunks(old).flat_map(padded).collect(), new);
        }
    }

    #[inline(always)]
    fn row(&self, tick: u64, wait: Wait) -> usize {
        (2 * (tick - self.first_tick) as usize + wait as usize) * self.width
    }

    /// An organism that has reached the end of the window needs no entry, and gets none.
    #[inline(always)]
    pub(super) fn add(&mut self, tick: u64, wait: Wait, index: usize) {
        let word = self.row(tick, wait) + index / BITS;
        if let Some(word) = self.words.get_mut(word) {
            *word |= 1 << (index % BITS);
        }
    }

    /// Tells whether there was such an entry.
    pub(super) fn remove(&mut self, tick: u64, wait: Wait, index: usize) -> bool {
        let (word, bit) = (self.row(tick, wait) + index / BITS, 1 << (index % BITS));
        self.words
            .get_mut(word)
            .is_some_and(|word| std::mem::replace(word, *word & !bit) & bit != 0)
    }

    /// The first tick from this one on that has an entry, or else `limit` or the window's end.
    #[inline]
    pub(super) fn next_busy(&self, tick: u64, limit: u64) -> u64 {
        let rows = self.words[self.row(tick, Wait::Start)..].chunks(2 * self.width);
        let rows = rows.take(usize::try_from(limit - tick).unwrap_or(usize::MAX));
        tick + rows.take_while(|row| row.iter().all(|&word| word == 0)).count() as u64
    }

    /// Removes and gives the first organism from `from` on. No earlier one may have such an entry.
    #[inline(always)]
    pub(super) fn take(&mut self, tick: u64, wait: Wait, from: usize) -> Option<usize> {
        let row = self.row(tick, wait);
        let mut words = (from / BITS..).zip(&mut self.words[row + from / BITS..row + self.width]);
        let (column, word) = words.find(|(_, word)| **word != 0)?;
        let bit = word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(column * BITS + bit)
    }

    /// The organisms that wait for their turn in a tick.
    #[inline(always)]
    pub(super) fn for_each_turn(&self, tick: u64, mut visit: impl FnMut(usize)) {
        let row = self.row(tick, Wait::Turn);
        for (column, mut word) in self.words[row..row + self.width].iter().copied().enumerate() {
            while word != 0 {
                visit(column * BITS + word.trailing_zeros() as usize);
                word &= word - 1;
            }
        }
    }
}
