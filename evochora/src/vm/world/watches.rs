//! Which cells each organism's decoded code was read from.

use std::ops::Range;

use crate::vm::hash::spread;
use crate::vm::space::grid::Tag;

const END: u32 = u32::MAX;
const BLOCK_CELLS: u32 = u64::BITS;

/// Some of a block of consecutively stored cells.
#[derive(Clone, Copy, Debug)]
struct Watch {
    block: u32,
    cells: u64,
    watcher: Tag,
    /// It counts only while this is still the watcher's generation.
    generation: u32,
    /// The previous watch in the same slot.
    previous: u32,
}

/// A hash table of watches by block, chained through one list.
#[derive(Clone, Debug)]
pub(crate) struct Watches {
    /// The latest watch in each slot. The length is a power of two, and no less than that of `watches`.
    slots: Vec<u32>,
    watches: Vec<Watch>,
    /// By tag, how often its code has been dropped.
    generations: Vec<u32>,
}

impl Default for Watches {
    fn default() -> Self {
        Self { slots: vec![END; Self::MIN_SLOTS], watches: Vec::new(), generations: Vec::new() }
    }
}

impl Watches {
    const MIN_SLOTS: usize = 1024;

    pub(crate) fn add_tag(&mut self) {
        self.generations.push(0);
    }

    #[inline(always)]
    fn slot(&self, block: u32) -> usize {
        spread(block) & (self.slots.len() - 1)
    }

    /// Ends all of an organism's watches.
    pub(crate) fn cancel(&mut self, watcher: Tag) {
        let generation = &mut self.generations[watcher as usize];
        *generation = generation.wrapping_add(1);
    }

    #[inline]
    pub(crate) fn add(&mut self, mut cells: Range<u32>, watcher: Tag) {
        while !cells.is_empty() {
            let (block, first) = (cells.start / BLOCK_CELLS, cells.start % BLOCK_CELLS);
            let count = (cells.end - cells.start).min(BLOCK_CELLS - first);
            self.add_block(block, u64::MAX >> (BLOCK_CELLS - count) << first, watcher);
            cells.start += count;
        }
    }

    fn add_block(&mut self, block: u32, cells: u64, watcher: Tag) {
        let generation = self.generations[watcher as usize];
        let mut index = self.slots[self.slot(block)];
        // A chain is long only where many organisms run the same cells. A second watch does no harm
        // there, and searching on would cost in proportion to their number.
        for _ in 0..8 {
            let Some(watch) = self.watches.get_mut(index as usize) else { break };
            if (watch.block, watch.watcher) == (block, watcher) {
                let earlier = if watch.generation == generation { watch.cells } else { 0 };
                (watch.cells, watch.generation) = (earlier | cells, generation);
                return;
            }
            index = watch.previous;
        }
        if self.watches.len() >= self.slots.len() {
            self.rebuild();
        }
        self.link(Watch { block, cells, watcher, generation, previous: END });
    }

    fn link(&mut self, watch: Watch) {
        let slot = self.slot(watch.block);
        let previous = std::mem::replace(&mut self.slots[slot], self.watches.len() as u32);
        self.watches.push(Watch { previous, ..watch });
    }

    /// Drops the watches that have ended, merges the repeated ones, and makes room for more.
    #[cold]
    fn rebuild(&mut self) {
        let mut live = std::mem::take(&mut self.watches);
        live.retain(|watch| watch.generation == self.generations[watch.watcher as usize]);
        live.sort_unstable_by_key(|watch| (watch.block, watch.watcher));
        live.dedup_by(|later, kept| {
            let is_repeat = (later.block, later.watcher) == (kept.block, kept.watcher);
            kept.cells |= if is_repeat { later.cells } else { 0 };
            is_repeat
        });
        self.slots = vec![END; (2 * live.len()).next_power_of_two().max(Self::MIN_SLOTS)];
        live.into_iter().for_each(|watch| self.link(watch));
    }

    /// Reports whose code was read from a cell.
    #[inline(always)]
    pub(crate) fn watchers(&self, cell: u32, mut report: impl FnMut(Tag)) {
        let block = cell / BLOCK_CELLS;
        let mut index = self.slots[self.slot(block)];
        while let Some(watch) = self.watches.get(index as usize) {
            if watch.block == block
                && watch.cells >> (cell % BLOCK_CELLS) & 1 != 0
                && watch.generation == self.generations[watch.watcher as usize]
            {
                report(watch.watcher);
            }
            index = watch.previous;
        }
    }
}
