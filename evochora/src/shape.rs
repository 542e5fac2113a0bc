//! The extents of a world, and the numbering of its cells.

use std::fmt;
use std::str::FromStr;

use common::torus::wrap;
use nom::Parser;
use nom::character::complete::{one_of, u32 as number};
use nom::combinator::all_consuming;
use nom::multi::separated_list1;

pub(crate) const MAX_DIMENSIONS: usize = 16;
pub(crate) const MAX_CELLS: u32 = 1 << 30;

/// Why some extents make no world.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// The text is not a shape.
    #[error("expected extents joined by `x`, such as 400x300")]
    Malformed,
    /// There are no extents, or one is 0.
    #[error("a world needs at least one extent, and each must be at least 1")]
    Empty,
    /// There are more than 16 extents.
    #[error("a world may have at most {MAX_DIMENSIONS} dimensions")]
    TooManyDimensions,
    /// There would be more than 2^30 cells.
    #[error("a world may have at most {} cells", common::text::grouped(MAX_CELLS.into()))]
    TooManyCells,
}

/// What lies past the edges of a world.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Topology {
    /// The opposite edge.
    #[default]
    Torus,
    /// Cells that read as empty and lose what is written to them. Only dialect 2 has this.
    Bounded,
}

/// The extents of a world. It parses from and displays as `400x300`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Shape {
    extents: Box<[u32]>,
    /// Cells are stored with axis 0, along which code runs, varying fastest.
    strides: Box<[u32]>,
    cell_count: u32,
}

impl Shape {
    /// A shape with these extents.
    pub fn new(extents: &[u32]) -> Result<Self, ShapeError> {
        if extents.len() > MAX_DIMENSIONS {
            return Err(ShapeError::TooManyDimensions);
        }
        if extents.is_empty() || extents.contains(&0) {
            return Err(ShapeError::Empty);
        }
        let (mut strides, mut cell_count) = (Vec::new(), 1_u32);
        for &extent in extents {
            strides.push(cell_count);
            cell_count = cell_count.saturating_mul(extent);
        }
        if cell_count > MAX_CELLS {
            return Err(ShapeError::TooManyCells);
        }
        Ok(Self { extents: extents.into(), strides: strides.into(), cell_count })
    }

    /// The length of each axis.
    pub fn extents(&self) -> &[u32] {
        &self.extents
    }

    /// The number of axes.
    pub fn dimensions(&self) -> usize {
        self.extents().len()
    }

    pub(crate) fn cell_count(&self) -> u32 {
        self.cell_count
    }

    /// For each axis, how far apart neighbours along it are stored.
    pub(crate) fn strides(&self) -> impl Iterator<Item = u32> {
        self.strides.iter().copied()
    }

    /// The extent and the stride of each axis.
    fn axes(&self) -> impl DoubleEndedIterator<Item = (u32, u32)> {
        self.extents.iter().copied().zip(self.strides.iter().copied())
    }

    /// The cell at these coordinates, one for each axis, reduced into the world.
    pub(crate) fn cell(&self, at: &[impl Copy + Into<i64>]) -> u32 {
        self.axes().zip(at).map(|((extent, stride), &at)| wrap(at.into(), extent) * stride).sum()
    }

    /// Whether these coordinates are inside the world as they are.
    pub(crate) fn contains(&self, at: &[i64]) -> bool {
        at.iter().zip(self.extents()).all(|(at, &extent)| (0..extent.into()).contains(at))
    }

    pub(crate) fn coordinates(&self, cell: u32) -> Vec<u32> {
        self.axes().map(|(extent, stride)| cell / stride % extent).collect()
    }

    /// A key that sorts cells by coordinate, with the first axis most significant.
    pub(crate) fn rank(&self, cell: u32) -> u32 {
        self.axes().fold(0, |rank, (extent, stride)| rank * extent + cell / stride % extent)
    }

    /// The cell that has this [`rank`](Self::rank).
    pub(crate) fn cell_of_rank(&self, mut rank: u32) -> u32 {
        let mut cell = 0;
        for (extent, stride) in self.axes().rev() {
            cell += rank % extent * stride;
            rank /= extent;
        }
        cell
    }
}

impl FromStr for Shape {
    type Err = ShapeError;

    fn from_str(text: &str) -> Result<Self, ShapeError> {
        let extents = separated_list1(one_of("xX×"), number::<_, ()>);
        let (_, extents) =
            (all_consuming(extents).parse(text)).map_err(|_| ShapeError::Malformed)?;
        Self::new(&extents)
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(self.extents(), "x"))
    }
}

/// Components with a separator between them, as in `3|0` or `3,0`.
pub(crate) fn joined(items: impl IntoIterator<Item = impl ToString>, separator: &str) -> String {
    let texts: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}
