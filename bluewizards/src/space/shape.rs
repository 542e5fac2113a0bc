//! Exact arithmetic on the three-dimensional torus.

use std::{array, fmt};

use common::torus::{self, wrap};

/// Layer, row and column, each inside the world.
pub(crate) type Position = [u32; 3];
/// A direction or offset in layers, rows and columns, of any size.
pub(crate) type Vector = [i64; 3];

pub(crate) const EAST: Vector = [0, 0, 1];
pub(crate) const WEST: Vector = [0, 0, -1];
pub(crate) const SOUTH: Vector = [0, 1, 0];
pub(crate) const NORTH: Vector = [0, -1, 0];
pub(crate) const UP: Vector = [1, 0, 0];
pub(crate) const DOWN: Vector = [-1, 0, 0];
pub(crate) const COMPASS: [Vector; 6] = [EAST, WEST, SOUTH, NORTH, UP, DOWN];

/// Whether `direction` is non-zero on the same axes as `axis`.
pub(crate) fn lies_along(direction: Vector, axis: Vector) -> bool {
    direction.map(|part| part != 0) == axis.map(|part| part != 0)
}

/// Displays three numbers as source text writes them: `0,5,10`.
pub(crate) struct Coordinate<T>(pub(crate) [T; 3]);

impl<T: fmt::Display> fmt::Display for Coordinate<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [layer, row, column] = &self.0;
        f.pad(&format!("{layer},{row},{column}"))
    }
}

/// Something that can be read or written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spot {
    /// The cell with this address.
    Cell(u32),
    /// The tile with this index.
    Tile(u32),
}

/// The size of a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shape {
    sides: [u32; 3],
}

/// Why some sides make no world.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum ShapeError {
    #[error("a world needs at least one side, and every side must be at least 1")]
    Empty,
    #[error("a world may have at most {} cells", Shape::MAX_CELLS)]
    TooLarge,
}

impl Default for Shape {
    fn default() -> Self {
        Self { sides: [8, 64, 1024] }
    }
}

impl Shape {
    pub(crate) const MAX_CELLS: u32 = 1 << 24;

    pub(crate) fn new(sides: [u32; 3]) -> Result<Self, ShapeError> {
        match sides.into_iter().fold(1, u32::saturating_mul) {
            0 => Err(ShapeError::Empty),
            1..=Self::MAX_CELLS => Ok(Self { sides }),
            _ => Err(ShapeError::TooLarge),
        }
    }

    pub(crate) fn sides(&self) -> [u32; 3] {
        self.sides
    }

    #[inline]
    pub(crate) fn cells(&self) -> u32 {
        self.sides.iter().product()
    }

    pub(crate) fn contains(&self, position: Position) -> bool {
        position.iter().zip(self.sides).all(|(&at, side)| at < side)
    }

    #[inline]
    pub(crate) fn address(&self, [layer, row, column]: Position) -> u32 {
        (layer * self.sides[1] + row) * self.sides[2] + column
    }

    /// The index of the tile under a position.
    #[inline]
    pub(crate) fn tile(&self, [_, row, column]: Position) -> u32 {
        row * self.sides[2] + column
    }

    #[inline]
    pub(crate) fn reduce_address(&self, address: i64) -> u32 {
        wrap(address, self.cells())
    }

    /// Where an address operand points.
    #[inline(always)]
    pub(crate) fn position(&self, address: i64) -> Position {
        let [_, rows, columns] = self.sides;
        let address = self.reduce_address(address);
        let line = address / columns;
        [line / rows, line % rows, address % columns]
    }

    #[inline]
    pub(crate) fn reduce(&self, coordinate: Vector) -> Position {
        self.offset([0; 3], coordinate)
    }

    #[inline(always)]
    pub(crate) fn offset(&self, from: Position, by: Vector) -> Position {
        let along = |axis: usize| advance(from[axis], by[axis], self.sides[axis]);
        [along(0), along(1), along(2)]
    }

    /// The column that an offset leads to, if it stays in its row and does not go round the world.
    #[inline(always)]
    pub(crate) fn along_row(&self, from: Position, [layers, rows, columns]: Vector) -> Option<u32> {
        let column = i64::from(from[2]).wrapping_add(columns) as u64;
        (layers | rows == 0 && column < self.sides[2].into()).then_some(column as u32)
    }

    /// The position that is `steps` times `direction` away.
    pub(crate) fn stride(&self, from: Position, direction: Vector, steps: i64) -> Position {
        let reduced = |value, axis: usize| i64::from(wrap(value, self.sides[axis]));
        let by = array::from_fn(|axis| reduced(direction[axis], axis) * reduced(steps, axis));
        self.offset(from, by)
    }

    /// The position reached by jumping over `cells` cells, or over none if that is negative.
    pub(crate) fn skip(&self, from: Position, direction: Vector, cells: i64) -> Position {
        self.offset(self.stride(from, direction, cells.max(0)), direction)
    }

    /// What lies at an offset. Any layer below 0 is the ground.
    #[inline(always)]
    pub(crate) fn spot(&self, from: Position, [layers, rows, columns]: Vector) -> Spot {
        if layers < -i64::from(from[0]) {
            Spot::Tile(self.tile(self.offset(from, [0, rows, columns])))
        } else {
            Spot::Cell(self.address(self.offset(from, [layers, rows, columns])))
        }
    }

    /// What lies at a coordinate.
    #[inline(always)]
    pub(crate) fn spot_at(&self, coordinate: Vector) -> Spot {
        self.spot([0; 3], coordinate)
    }

    /// Whether two positions are at most `radius` apart, the shorter way round.
    #[inline]
    pub(crate) fn within(&self, a: Position, b: Position, radius: i64) -> bool {
        let squared =
            |axis: usize| u64::from(torus::distance(a[axis], b[axis], self.sides[axis])).pow(2);
        let radius = radius.clamp(0, Self::MAX_CELLS.into()) as u64;
        squared(0) + squared(1) + squared(2) <= radius * radius
    }
}

#[inline(always)]
fn advance(from: u32, by: i64, side: u32) -> u32 {
    // A sum that overflows is negative, so it takes the exact way too.
    let sum = i64::from(from).wrapping_add(by) as u64;
    if sum < u64::from(side) { sum as u32 } else { advance_round(from, by, side) }
}

#[cold]
fn advance_round(from: u32, by: i64, side: u32) -> u32 {
    (from + wrap(by, side)) % side
}
