//! Where the data pointers of organisms that have run ahead were when they read the world.
//!
//! An instruction reads only the neighbours of the active pointer. So a change to a cell can matter
//! only to the organisms whose trail passes next to it.

use crate::vm::space::grid::Tag;

const END: u32 = u32::MAX;
const SLOTS_PER_ORGANISM: usize = 64;

#[derive(Clone, Copy, Debug)]
struct Visit {
    cell: u32,
    visitor: Tag,
    /// The previous visit in the same slot.
    previous: u32,
}

/// A hash table of visits, chained through one list so that adding to it needs no branch.
#[derive(Clone, Debug, Default)]
pub(crate) struct Trails {
    /// The latest visit in each slot. The length is a power of two.
    slots: Vec<u32>,
    visits: Vec<Visit>,
    /// By tag, the first of `visits` that can still be undone. Earlier ones no longer count.
    starts: Vec<u32>,
}

impl Trails {
    /// Forgets all visits, and makes room for those of so many organisms.
    pub(crate) fn reset(&mut self, population: usize, cells: u32) {
        let wanted = (population * SLOTS_PER_ORGANISM).min(cells as usize).next_power_of_two();
        let wanted = wanted.clamp(1 << 10, 1 << 20);
        if self.slots.len() < wanted {
            self.slots = vec![END; wanted];
        } else if self.visits.len() > self.slots.len() / 16 {
            self.slots.fill(END);
        } else {
            for index in 0..self.visits.len() {
                let slot = self.slot(self.visits[index].cell);
                self.slots[slot] = END;
            }
        }
        self.visits.clear();
    }

    pub(crate) fn add_tag(&mut self) {
        self.starts.push(0);
    }

    /// Cells that are stored together get slots together, so that a walk stays in the cache.
    #[inline(always)]
    fn slot(&self, cell: u32) -> usize {
        (crate::vm::hash::spread(cell / 16) * 16 + cell as usize % 16)
            & self.slots.len().wrapping_sub(1)
    }

    /// Starts an organism's trail afresh, since what it has run so far is final.
    #[inline(always)]
    pub(crate) fn restart(&mut self, visitor: Tag) {
        self.starts[visitor as usize] = self.visits.len() as u32;
    }

    #[inline(never)]
    pub(crate) fn add(&mut self, cell: u32, visitor: Tag) {
        let slot = self.slot(cell);
        let previous = std::mem::replace(&mut self.slots[slot], self.visits.len() as u32);
        self.visits.push(Visit { cell, visitor, previous });
    }

    /// Reports who has been at a cell, and unlinks the visits that no longer count on the way.
    #[inline(always)]
    pub(crate) fn visitors(&mut self, cell: u32, mut report: impl FnMut(Tag)) {
        let slot = self.slot(cell);
        let (mut later, mut index) = (END, self.slots[slot]);
        while let Some(&visit) = self.visits.get(index as usize) {
            if index >= self.starts[visit.visitor as usize] {
                if visit.cell == cell {
                    report(visit.visitor);
                }
                later = index;
            } else if let Some(later) = self.visits.get_mut(later as usize) {
                later.previous = visit.previous;
            } else {
                self.slots[slot] = visit.previous;
            }
            index = visit.previous;
        }
    }
}
