//! Looking at and moving to the cells around the active data pointer.

use super::execution::Execution;
use crate::instructions::Test;
use crate::molecule::{Molecule, VALUE_BITS};
use crate::vm::fault::Fault;
use crate::vm::space::geometry::{Direction, Geometry, OUTSIDE};
use crate::vm::space::grid::Grid;
use crate::vm::state::State;
use crate::vm::state::word::Word;
use crate::vm::world::World;

/// The axes that a neighbour mask has room for.
pub(super) const MASK_AXES: usize = VALUE_BITS as usize / 2;

/// The cell next to an organism's active pointer, or [`OUTSIDE`] or more.
#[inline(always)]
pub(super) fn target(state: &State, direction: Direction, geometry: &Geometry) -> u32 {
    match state.core.pointer {
        cell @ ..OUTSIDE => geometry.neighbour(cell, direction),
        _ => target_from_outside(state, direction, geometry),
    }
}

#[cold]
#[inline(never)]
fn target_from_outside(state: &State, direction: Direction, geometry: &Geometry) -> u32 {
    let at = state.memory.pool.moved(state.core.pointer, direction, 1, geometry);
    geometry.cell_at(&at).unwrap_or(OUTSIDE)
}

#[cold]
#[inline(never)]
fn mask_from_outside(world: &mut World, state: &State, test: &dyn Fn(&Grid, u32) -> bool) -> i32 {
    let directions = world.geometry.directions().take(2 * MASK_AXES);
    let bit = |direction: Direction| {
        let cell = target_from_outside(state, direction, &world.geometry);
        world.note_reads([cell]);
        i32::from(test(&world.grid, cell)) << direction.number()
    };
    directions.map(bit).sum()
}

#[cold]
#[inline(never)]
fn step_outside(state: &mut State, direction: Direction, geometry: &Geometry) {
    state.core.pointer = state.memory.pool.advance(state.core.pointer, direction, 1, geometry);
}

impl Execution<'_> {
    /// Every cell that an instruction reads passes through here first.
    #[inline(always)]
    fn look_at<const N: usize>(&mut self, cells: [u32; N]) -> [u32; N] {
        if self.may_be_apart {
            self.world.note_reads(cells);
        }
        cells
    }

    #[inline(always)]
    pub(super) fn neighbour(&mut self) -> Result<u32, Fault> {
        let cell = target(self.state, self.arguments[0].direction()?, &self.world.geometry);
        Ok(self.look_at([cell])[0])
    }

    /// Whether a cell passes one of the four tests of cells.
    #[inline(always)]
    pub(super) fn test_cell(&self, test: Test, cell: u32) -> bool {
        let (grid, tag) = (&self.world.grid, self.state.tag);
        match test {
            Test::Passable => grid.is_passable(cell, tag),
            Test::Mine => grid.glance(cell).is_owned() && grid.owner(cell) == tag,
            Test::Foreign => grid.glance(cell).is_owned() && grid.owner(cell) != tag,
            _ => !grid.glance(cell).is_owned(),
        }
    }

    #[inline(always)]
    pub(super) fn scan(&mut self) -> Result<(), Fault> {
        let (cell, grid) = (self.neighbour()?, &self.world.grid);
        self.answer(if grid.glance(cell).is_empty() {
            Molecule::EMPTY
        } else {
            grid.molecule(cell)
        })
    }

    #[inline(always)]
    pub(super) fn seek(&mut self) -> Result<(), Fault> {
        let direction = self.arguments[0].direction()?;
        let cell = self.neighbour()?;
        if cell >= self.world.grid.cell_count() {
            step_outside(self.state, direction, &self.world.geometry);
        } else if self.world.grid.is_passable(cell, self.state.tag) {
            self.state.core.pointer = cell;
        } else {
            return Err(Fault::Blocked);
        }
        Ok(())
    }

    /// A bit for each neighbour of the pointer along the first so many axes, set if it passes the test.
    #[inline(always)]
    fn mask(&mut self, axes: usize, test: impl Fn(&Grid, u32) -> bool) -> i32 {
        let (pointer, mut mask) = (self.state.core.pointer, 0);
        for axis in (0..axes).rev() {
            let [up, down] = self.look_at(self.world.geometry.neighbours_along(pointer, axis));
            let grid = &self.world.grid;
            mask = mask << 2 | i32::from(test(grid, down)) << 1 | i32::from(test(grid, up));
        }
        mask
    }

    #[inline(always)]
    fn answer_mask(&mut self, test: impl Fn(&Grid, u32) -> bool + Copy) -> Result<(), Fault> {
        let mask = match self.dimensions() {
            _ if self.state.core.pointer >= OUTSIDE => {
                mask_from_outside(self.world, self.state, &{ test })
            }
            // A constant number of axes lets the loop over them be unrolled.
            2 => self.mask(2, test),
            3 => self.mask(3, test),
            axes => self.mask(axes.min(MASK_AXES), test),
        };
        self.answer(Word::data(mask))
    }

    #[inline(always)]
    pub(super) fn passable_neighbours(&mut self) -> Result<(), Fault> {
        let tag = self.state.tag;
        self.answer_mask(move |grid, cell| grid.content(cell).is_passable(tag))
    }

    #[inline(always)]
    pub(super) fn neighbours_of_type(&mut self) -> Result<(), Fault> {
        let sample = self.arguments[0].scalar()?;
        self.answer_mask(move |grid, cell| grid.glance(cell).has_type_of(sample))
    }
}
