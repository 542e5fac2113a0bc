//! Looking at and moving to the cells around the active data pointer.

use super::execution::Execution;
use crate::instructions::Test;
use crate::molecule::VALUE_BITS;
use crate::vm::fault::Fault;
use crate::vm::space::geometry::{Direction, Geometry, OUTSIDE};
use crate::vm::space::grid::{Content, NOBODY};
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

/// The neighbour that a pointer outside the world reads. That cell goes on the trail in its stead.
#[cold]
#[inline(never)]
fn look_from_outside(world: &mut World, state: &State, direction: Direction) -> u32 {
    let cell = target_from_outside(state, direction, &world.geometry);
    if world.is_speculating && cell < OUTSIDE {
        world.trails.add(cell, state.tag);
    }
    cell
}

/// A bit for each neighbour of a cell along the first so many axes, set if it passes the test.
#[inline(always)]
fn mask_around(world: &World, cell: u32, axes: usize, test: impl Fn(Content) -> bool) -> i32 {
    let mut mask = 0;
    for axis in (0..axes).rev() {
        let [up, down] = world.geometry.neighbours_along(cell, axis);
        let bit = |cell| i32::from(test(world.grid.content(cell)));
        mask = mask << 2 | bit(down) << 1 | bit(up);
    }
    mask
}

#[cold]
#[inline(never)]
fn mask_from_outside(world: &mut World, state: &State, test: &dyn Fn(Content) -> bool) -> i32 {
    let directions = world.geometry.directions().take(2 * MASK_AXES);
    let bit = |direction: Direction| {
        let cell = look_from_outside(world, state, direction);
        i32::from(test(world.grid.content(cell))) << direction.number()
    };
    directions.map(bit).sum()
}

#[cold]
#[inline(never)]
fn step_outside(state: &mut State, direction: Direction, geometry: &Geometry) {
    state.core.pointer = state.memory.pool.advance(state.core.pointer, direction, 1, geometry);
}

impl Execution<'_> {
    /// The active pointer's cell, if it is inside the world. Every read goes through here, so that
    /// the organism is found if one of that cell's neighbours turns out to change earlier.
    #[inline(always)]
    fn viewpoint(&mut self) -> Option<u32> {
        let pointer = Some(self.state.core.pointer).filter(|&place| place < OUTSIDE)?;
        if self.world.is_speculating && self.state.trail_end != pointer {
            self.state.trail_end = pointer;
            self.world.trails.add(pointer, self.state.tag);
        }
        Some(pointer)
    }

    #[inline(always)]
    fn look(&mut self, direction: Direction) -> u32 {
        match self.viewpoint() {
            Some(pointer) => self.world.geometry.neighbour(pointer, direction),
            None => look_from_outside(self.world, self.state, direction),
        }
    }

    #[inline(always)]
    fn neighbour(&mut self) -> Result<Content, Fault> {
        let cell = self.look(self.arguments[0].direction()?);
        Ok(self.world.grid.content(cell))
    }

    /// Whether the neighbour passes one of the four tests of cells.
    #[inline(always)]
    pub(super) fn test_neighbour(&mut self, test: Test) -> Result<bool, Fault> {
        let (content, tag) = (self.neighbour()?, self.state.tag);
        Ok(match test {
            Test::Passable => content.is_passable(tag),
            Test::Mine => content.owner() == tag,
            Test::Foreign => (content.owner() != tag) & (content.owner() != NOBODY),
            _ => content.owner() == NOBODY,
        })
    }

    #[inline(always)]
    pub(super) fn scan(&mut self) -> Result<(), Fault> {
        let molecule = self.neighbour()?.molecule();
        self.answer(molecule)
    }

    #[inline(always)]
    pub(super) fn seek(&mut self) -> Result<(), Fault> {
        let direction = self.arguments[0].direction()?;
        let cell = self.look(direction);
        if cell >= self.world.grid.cell_count() {
            step_outside(self.state, direction, &self.world.geometry);
        } else if self.world.grid.content(cell).is_passable(self.state.tag) {
            self.state.core.pointer = cell;
        } else {
            return Err(Fault::Blocked);
        }
        Ok(())
    }

    #[inline(always)]
    fn answer_mask(&mut self, test: impl Fn(Content) -> bool + Copy) -> Result<(), Fault> {
        let Some(pointer) = self.viewpoint() else {
            let mask = mask_from_outside(self.world, self.state, &{ test });
            return self.answer(Word::data(mask));
        };
        // A constant number of axes lets the loop over them be unrolled.
        let mask = match self.dimensions() {
            2 => mask_around(self.world, pointer, 2, test),
            axes => mask_around(self.world, pointer, axes.min(MASK_AXES), test),
        };
        self.answer(Word::data(mask))
    }

    #[inline(always)]
    pub(super) fn passable_neighbours(&mut self) -> Result<(), Fault> {
        let tag = self.state.tag;
        self.answer_mask(move |content| content.is_passable(tag))
    }

    #[inline(always)]
    pub(super) fn neighbours_of_type(&mut self) -> Result<(), Fault> {
        let sample = self.arguments[0].scalar()?;
        self.answer_mask(move |content| content.molecule().same_type(sample))
    }
}
