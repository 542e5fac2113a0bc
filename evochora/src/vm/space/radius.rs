//! Looking for an owned cell within a source's safety radius.

use std::ops::Range;

use super::geometry::{Axis, Direction, Geometry};
use super::grid::Grid;

/// Some owned cell of the cube of this radius around `centre`.
pub(crate) fn owned_near(
    grid: &mut Grid,
    geometry: &Geometry,
    centre: u32,
    radius: u32,
) -> Option<u32> {
    let cube = Cube { centre, beyond: None, radius, is_bounded: geometry.is_bounded() };
    cube.search(grid, geometry.axes())
}

/// The same around the position outside a bounded world that is one step from a cell at its edge.
pub(crate) fn owned_beyond(
    grid: &mut Grid,
    geometry: &Geometry,
    edge: u32,
    step: Direction,
    radius: u32,
) -> Option<u32> {
    let cube = Cube { centre: edge, beyond: Some(step), radius, is_bounded: true };
    cube.search(grid, geometry.axes())
}

/// The coordinates that a cube covers on an axis: a second range if it wraps round an edge.
type Span = [Range<u32>; 2];

struct Cube {
    centre: u32,
    /// The step over a bound from `centre` to the true centre.
    beyond: Option<Direction>,
    radius: u32,
    is_bounded: bool,
}

impl Cube {
    #[inline(always)]
    fn span(&self, axis: Axis, number: usize) -> Span {
        let (middle, radius, extent) = (axis.coordinate(self.centre), self.radius, axis.extent);
        let (low, high) =
            (middle.saturating_sub(radius), middle.saturating_add(radius).saturating_add(1));
        if let Some(step) = self.beyond.filter(|step| step.axis() == number) {
            let depth = radius.min(extent);
            [if step.sign() < 0 { 0..depth } else { extent - depth..extent }, 0..0]
        } else if self.is_bounded {
            [low..high.min(extent), 0..0]
        } else if radius >= extent / 2 {
            [0..extent, 0..0]
        } else if middle < radius {
            [0..high, extent + middle - radius..extent]
        } else {
            [low..high.min(extent), 0..high.saturating_sub(extent)]
        }
    }

    #[inline(always)]
    fn search(&self, grid: &mut Grid, axes: &[Axis]) -> Option<u32> {
        let row = self.span(*axes.first()?, 0);
        if axes.len() == 1 {
            search_row(grid, &row, 0)
        } else {
            self.search_slab(grid, axes, &row, 0)
        }
    }

    /// Searches the slab that starts at cell `first` and extends along two or more `axes`.
    fn search_slab(&self, grid: &mut Grid, axes: &[Axis], row: &Span, first: u32) -> Option<u32> {
        let (&axis, inner) = axes.split_last()?;
        let span = self.span(axis, inner.len());
        let starts = span.map(|part| part.map(move |at| first + at * axis.stride));
        if inner.len() == 1 {
            return starts
                .into_iter()
                .find_map(|mut part| part.find_map(|at| search_row(grid, row, at)));
        }
        // The cube grows as a power of the dimensions, but most slabs have no owner at all. Asking
        // is worth it unless the slab is so large that its part of the cube is read sooner.
        let size = axis.stride * axis.extent;
        let rows =
            self.radius.saturating_mul(2).saturating_add(1).saturating_pow(inner.len() as u32);
        if Grid::summary_words(size) / 8 < rows && !grid.may_be_owned(first..first + size) {
            return None;
        }
        starts.into_iter().flatten().find_map(|at| self.search_slab(grid, inner, row, at))
    }
}

#[inline(always)]
fn search_row(grid: &Grid, [part, wrapped]: &Span, first: u32) -> Option<u32> {
    let search = |part: &Range<u32>| grid.first_owned(first + part.start..first + part.end);
    search(part).or_else(|| search(wrapped))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::grid::Content;
    use super::*;
    use crate::{Molecule, Shape};

    #[test]
    fn the_cube_around_a_position_outside_reaches_one_cell_less_far_in() {
        let shape: Shape = "9x7".parse().unwrap();
        let geometry = Geometry::new(&shape, true);
        let mut grid = Grid::new(shape.cell_count()).unwrap();
        grid.store(shape.cell(&[2, 3]), Content::new(Molecule::data(1), 1, 0));
        for (edge, step, least) in [([8, 3], 0, 7), ([0, 3], 1, 3), ([2, 6], 2, 4), ([8, 0], 3, 6)]
        {
            let (edge, step) = (shape.cell(&edge), Direction::numbered(step));
            let reaches =
                |&radius: &u32| owned_beyond(&mut grid, &geometry, edge, step, radius).is_some();
            assert_eq!((0..20).find(reaches), Some(least));
        }
    }

    proptest! {
        #![proptest_config(xtask::seeded(300))]

        #[test]
        fn an_owned_cell_is_found_exactly_when_one_is_in_the_cube(
            extents in prop::collection::vec(1..12u32, 1..5),
            picks in prop::collection::vec(any::<u32>(), 2..6),
            radius in 0..5u32,
            is_bounded: bool,
        ) {
            let shape = Shape::new(&extents).unwrap();
            let geometry = Geometry::new(&shape, is_bounded);
            let mut grid = Grid::new(shape.cell_count()).unwrap();
            let cells: Vec<u32> = picks.iter().map(|pick| pick % shape.cell_count()).collect();
            let (centre, abandoned, owned) = (cells[0], cells[1], &cells[2..]);
            grid.store(abandoned, Content::new(Molecule::data(1), 1, 0));
            grid.store(abandoned, Content::EMPTY);
            for &cell in owned {
                grid.store(cell, Content::new(Molecule::data(1), 1, 0));
            }
            let is_near = |&cell: &u32| geometry.axes().iter().all(|axis| {
                let apart = axis.coordinate(cell).abs_diff(axis.coordinate(centre));
                apart <= radius || (!is_bounded && axis.extent - apart <= radius)
            });
            match owned_near(&mut grid, &geometry, centre, radius) {
                Some(cell) => prop_assert!(owned.contains(&cell) && is_near(&cell)),
                None => prop_assert!(!owned.iter().any(is_near)),
            }
        }
    }
}
