//! What the cells that have changed in this tick held before each change.

use crate::vm::space::grid::{Content, Grid};

/// Up to so many changes, reading them all is quicker than sorting them.
const FEW: usize = 128;

#[derive(Clone, Copy, Debug)]
struct Change {
    cell: u32,
    /// The id of the organism in whose turn it was made.
    actor: u64,
    before: Content,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Whose turn it is, while changes are recorded.
    pub(crate) actor: Option<u64>,
    /// Those of one cell are in the order in which they were made.
    changes: Vec<Change>,
    /// So many at the start are sorted by cell.
    sorted: usize,
}

impl History {
    #[inline(always)]
    pub(crate) fn record(&mut self, cell: u32, before: Content, grid: &mut Grid) {
        if let Some(actor) = self.actor {
            grid.flag(cell);
            self.changes.push(Change { cell, actor, before });
        }
    }

    /// What a cell held at the turn of the organism with this id, if it has changed since.
    #[cold]
    #[inline(never)]
    pub(crate) fn before_turn(&mut self, cell: u32, id: u64) -> Option<Content> {
        if self.changes.len() - self.sorted > FEW {
            self.changes.sort_by_key(|change| change.cell);
            self.sorted = self.changes.len();
        }
        let (sorted, latest) = self.changes.split_at(self.sorted);
        let from = &sorted[sorted.partition_point(|change| change.cell < cell)..];
        let mut changes = from.iter().take_while(|change| change.cell == cell).chain(latest);
        changes.find(|change| change.cell == cell && change.actor > id).map(|change| change.before)
    }

    #[inline]
    pub(crate) fn clear(&mut self, grid: &mut Grid) {
        self.changes.drain(..).for_each(|change| grid.unflag(change.cell));
        (self.actor, self.sorted) = (None, 0);
    }
}
