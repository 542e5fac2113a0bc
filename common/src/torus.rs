//! Indexing in worlds that wrap around.

/// Reduces a coordinate into `0..extent`. The extent must not be 0.
#[inline]
pub fn wrap(coordinate: i64, extent: u32) -> u32 {
    match u32::try_from(coordinate) {
        Ok(inside) if inside < extent => inside,
        _ => coordinate.rem_euclid(i64::from(extent)) as u32,
    }
}

/// How far apart two reduced coordinates are, the shorter way round.
#[inline]
pub fn distance(a: u32, b: u32, extent: u32) -> u32 {
    let direct = a.abs_diff(b);
    direct.min(extent - direct)
}

/// Why some extents make no torus.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ShapeError {
    /// There are no extents, or one is 0.
    #[error("a world needs at least one side, and every side must be at least 1")]
    Empty,
    /// The product of the extents is over the limit.
    #[error("a world may have at most {0} cells")]
    TooLarge(u32),
}

/// An n-dimensional torus whose cells are numbered with the first axis most significant.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Torus {
    extents: Box<[u32]>,
    strides: Box<[u32]>,
    cells: u32,
}

impl Torus {
    /// A torus with these sides, refused if it would have more than `max_cells` cells.
    pub fn new(extents: &[u32], max_cells: u32) -> Result<Self, ShapeError> {
        if extents.is_empty() || extents.contains(&0) {
            return Err(ShapeError::Empty);
        }
        let mut strides = vec![0; extents.len()];
        let mut cells: u32 = 1;
        for (stride, &extent) in strides.iter_mut().zip(extents).rev() {
            *stride = cells;
            cells = cells
                .checked_mul(extent)
                .filter(|&cells| cells <= max_cells)
                .ok_or(ShapeError::TooLarge(max_cells))?;
        }
        Ok(Self { extents: extents.into(), strides: strides.into(), cells })
    }

    /// The length of each side.
    #[inline]
    pub fn extents(&self) -> &[u32] {
        &self.extents
    }

    /// For each axis, the difference in index between neighbours along it.
    #[inline]
    pub fn strides(&self) -> &[u32] {
        &self.strides
    }

    /// The number of cells.
    #[inline]
    pub fn cells(&self) -> u32 {
        self.cells
    }

    /// The index of the cell at these coordinates, each reduced into the world.
    #[inline]
    pub fn index(&self, coordinates: impl IntoIterator<Item = i64>) -> u32 {
        let axes = self.extents.iter().zip(&self.strides);
        axes.zip(coordinates).map(|((&extent, &stride), at)| wrap(at, extent) * stride).sum()
    }

    /// The coordinates of a cell.
    #[inline]
    pub fn coordinates(&self, index: u32) -> impl ExactSizeIterator<Item = u32> {
        let axes = self.extents.iter().zip(&self.strides);
        axes.map(move |(&extent, &stride)| index / stride % extent)
    }

    /// The cell that lies `by` away from a cell; `by` has a component for each axis.
    #[inline]
    pub fn offset(&self, index: u32, by: impl IntoIterator<Item = i64>) -> u32 {
        let axes = self.coordinates(index).zip(&self.extents).zip(by);
        self.index(axes.map(|((at, &extent), by)| i64::from(at) + i64::from(wrap(by, extent))))
    }

    /// The cell that lies `by` away from a cell along one axis.
    #[inline]
    pub fn step(&self, index: u32, axis: usize, by: i64) -> u32 {
        let (extent, stride) = (self.extents[axis], self.strides[axis]);
        let from = index / stride % extent;
        let to = wrap(i64::from(from) + i64::from(wrap(by, extent)), extent);
        index - from * stride + to * stride
    }
}
