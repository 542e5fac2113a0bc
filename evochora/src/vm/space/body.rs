//! Finding an organism's cells without searching the world.

use super::grid::{Grid, Tag};

/// Consecutively stored cells share an entry, which keeps the index to a byte a cell or less.
const BLOCK_CELLS: u32 = 16;

/// The blocks in which an organism may own cells. Entries go stale as cells are taken, and are
/// weeded out whenever the list has doubled.
#[derive(Clone, Debug, Default)]
pub(crate) struct Body {
    blocks: Vec<u32>,
    /// The block that was added last. Most writes go there, and need not reach the list.
    latest: Option<u32>,
}

impl Body {
    /// Notes a cell that has just become the owner's.
    #[inline(always)]
    pub(crate) fn add(&mut self, cell: u32, owner: Tag, grid: &Grid) {
        let block = cell / BLOCK_CELLS;
        if self.latest.replace(block) != Some(block) {
            if self.blocks.len() == self.blocks.capacity() {
                self.make_room(owner, grid);
            }
            self.blocks.push(block);
        }
    }

    #[inline(never)]
    fn make_room(&mut self, owner: Tag, grid: &Grid) {
        const MIN_ROOM: usize = 8;
        self.blocks.sort_unstable();
        self.blocks.dedup();
        (self.blocks).retain(|&block| {
            cells_of(block, grid.cell_count()).any(|cell| grid.owner(cell) == owner)
        });
        self.blocks.reserve_exact(self.blocks.len().max(MIN_ROOM));
    }

    /// The cells that may be the owner's, each once, in the order stored.
    pub(crate) fn candidates(&self, grid: &Grid) -> impl Iterator<Item = u32> + use<> {
        let (mut blocks, cell_count) = (self.blocks.clone(), grid.cell_count());
        blocks.sort_unstable();
        blocks.dedup();
        blocks.into_iter().flat_map(move |block| cells_of(block, cell_count))
    }

    /// Those that are.
    pub(crate) fn cells<'a>(
        &self,
        owner: Tag,
        grid: &'a Grid,
    ) -> impl Iterator<Item = u32> + use<'a> {
        self.candidates(grid).filter(move |&cell| grid.owner(cell) == owner)
    }
}

fn cells_of(block: u32, cell_count: u32) -> std::ops::Range<u32> {
    block * BLOCK_CELLS..((block + 1) * BLOCK_CELLS).min(cell_count)
}
