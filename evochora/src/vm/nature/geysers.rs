//! The eruptions of one source's geysers, in either dialect.

use crate::vm::space::geometry::{Direction, OUTSIDE};
use crate::vm::space::grid::NOBODY;
use crate::vm::space::radius::owned_beyond;
use crate::vm::world::World;
use crate::{Dialect, Molecule};

/// A neighbour of a geyser. One outside a bounded world is always empty, and loses what it gets.
#[derive(Clone, Copy, Debug)]
struct Vent {
    cell: u32,
    direction: Direction,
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
        let vent = |direction| {
            let cell = world.geometry.neighbour(cell, direction);
            Vent { cell, direction, blocker: cell }
        };
        let vents: Vec<Vent> = directions.map(vent).collect();
        let inside = vents.iter().map(|vent| vent.cell).filter(|&cell| cell < OUTSIDE);
        inside.clone().for_each(|cell| world.grid.mark_vent(cell));
        self.first = world.vents.add(inside) - self.cells.len() as u32;
        self.cells.push(cell);
        self.vents.extend(vents);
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
            let index = (geyser - self.first) as usize;
            let mut is_blocked = false;
            self.open.clear();
            for vent in &mut self.vents[index * per_geyser..][..per_geyser] {
                if !world.grid.glance(vent.cell).is_empty() {
                    continue;
                }
                match vent.find_blocker(self.cells[index], radius, world) {
                    Some(blocker) => {
                        world.grid.set_blocker(blocker, true);
                        is_blocked = true;
                    }
                    None => self.open.push(vent.cell),
                }
            }
            if !self.open.is_empty() {
                world.set(choose(&mut self.open), energy, NOBODY, 0);
            }
            // It sleeps once no vent is open. One outside the world never fills, so it stays open.
            if matches!(self.open[..], [] | [..OUTSIDE]) {
                world.vents.put_to_sleep(geyser, is_blocked);
            }
        }
    }
}

impl Vent {
    /// An owned cell within the radius, which keeps the vent of this geyser from being clear.
    #[inline(always)]
    fn find_blocker(&mut self, geyser: u32, radius: u32, world: &mut World) -> Option<u32> {
        if !world.grid.glance(self.blocker).is_owned() {
            self.blocker = if self.cell < OUTSIDE {
                world.owned_near(self.cell, radius)?
            } else {
                owned_beyond(&mut world.grid, &world.geometry, geyser, self.direction, radius)?
            };
        }
        Some(self.blocker)
    }
}
