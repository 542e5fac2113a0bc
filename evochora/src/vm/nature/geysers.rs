//! The eruptions of one source's geysers, in either dialect.

use crate::vm::space::geometry::{Direction, OUTSIDE};
use crate::vm::space::grid::NOBODY;
use crate::vm::world::World;
use crate::{Dialect, Molecule};

/// A neighbour of a geyser.
#[derive(Clone, Copy, Debug)]
struct Vent {
    cell: u32,
    /// The owned cell that last kept it from being clear, and most likely still does.
    blocker: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Geysers {
    cells: Vec<u32>,
    /// The neighbours of each geyser in turn.
    vents: Vec<Vent>,
    /// The world's number for the first. A source places all its geysers at once.
    first: u32,
    /// The vents that the geyser at hand can fill.
    open: Vec<u32>,
}

impl Geysers {
    pub(crate) fn cells(&self) -> &[u32] {
        &self.cells
    }

    pub(crate) fn add(&mut self, cell: u32, world: &mut World) {
        // Dialect 2 lists -1 before +1 on each axis.
        let swap = u32::from(world.dialect == Dialect::Two);
        let directions =
            world.geometry.directions().map(|one| Direction::numbered(one.number() as u32 ^ swap));
        let neighbours: Vec<u32> =
            directions.map(|one| world.geometry.neighbour(cell, one)).collect();
        let inside = neighbours.iter().copied().filter(|&cell| cell < OUTSIDE);
        inside.clone().for_each(|cell| world.grid.mark_vent(cell));
        self.first = world.vents.add(inside) - self.cells.len() as u32;
        self.cells.push(cell);
        self.vents.extend(neighbours.into_iter().map(|cell| Vent { cell, blocker: cell }));
    }

    /// Lets each geyser that has empty and clear neighbours fill the one that `choose` gives.
    pub(crate) fn erupt(
        &mut self,
        world: &mut World,
        radius: u32,
        energy: Molecule,
        mut choose: impl FnMut(&mut [u32]) -> u32,
    ) {
        let (per_geyser, end) =
            (2 * world.geometry.dimensions(), self.first + self.cells.len() as u32);
        let mut next = self.first;
        while let Some(geyser) = world.vents.next_awake(next).filter(|&geyser| geyser < end) {
            next = geyser + 1;
            let mut is_full = true;
            self.open.clear();
            for vent in &mut self.vents[(geyser - self.first) as usize * per_geyser..][..per_geyser]
            {
                if vent.cell >= OUTSIDE || !world.grid.molecule(vent.cell).is_empty() {
                    continue;
                }
                is_full = false;
                if world.grid.owner(vent.blocker) == NOBODY {
                    match world.owned_near(vent.cell, radius) {
                        Some(blocker) => vent.blocker = blocker,
                        None => self.open.push(vent.cell),
                    }
                }
            }
            if is_full {
                world.vents.put_to_sleep(geyser);
            } else if !self.open.is_empty() {
                world.set(choose(&mut self.open), energy, NOBODY, 0);
            }
        }
    }
}
