//! Finding an organism's cells without searching the world.

use super::grid::{BLOCK_CELLS, Grid, Tag};

/// The blocks in which an organism may own cells. Entries go stale as cells are taken, and are
/// weeded out whenever the list has doubled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    blocks: Vec<u32>,
    /// The block that was added last. Most writes go there, and need not reach the list.
    /// It is counted from 1, so that 0 is none.
    latest: u32,
}

impl Body {
    /// Notes a cell that has just become the owner's.
    #[inline(always)]
    pub(crate) fn add(&mut self, cell: u32, owner: Tag, grid: &Grid) {
        let block = cell / BLOCK_CELLS;
        if std::mem::replace(&mut self.latest, block + 1) != block + 1 {
            if self.blocks.len() == self.blocks.capacity() {
                self.make_room(owner, grid);
            }
            self.blocks.push(block);
        }
    }

    #[inline(never)]
    fn make_room(&mut self, owner: Tag, grid: &Grid) {
        const MIN_ROOM: usize = 16;
        self.blocks.retain(|&block| grid.owned_in_block(block, owner) != 0);
        self.blocks.sort_unstable();
        self.blocks.dedup();
        self.blocks.reserve_exact(self.blocks.len().max(MIN_ROOM));
    }

    /// The owner's cells, in the order stored.
    pub(crate) fn cells(&self, owner: Tag, grid: &Grid) -> std::vec::IntoIter<u32> {
        let (mut blocks, mut cells) = (self.blocks.clone(), Vec::new());
        blocks.sort();
        blocks.dedup();
        for block in blocks {
            let mut owned = grid.owned_in_block(block, owner);
            while owned != 0 {
                cells.push(block * BLOCK_CELLS + owned.trailing_zeros());
                owned &= owned - 1;
            }
        }
        cells.into_iter()
    }
}
