//! Moving about the world by cell number, without dividing.
//!
//! Cells are numbered with axis 0 varying fastest, so a step along an axis adds that axis's stride,
//! unless it crosses an edge. Whether it does is a question about a remainder, which [`Axis`]
//! answers with one multiplication.

use std::ops::Range;

use crate::shape::{MAX_CELLS, MAX_DIMENSIONS, Shape};

const DIRECTIONS: usize = 2 * MAX_DIMENSIONS;

/// No cell has this number or a higher one. A step off a bounded world gives such a number.
pub(crate) const OUTSIDE: u32 = MAX_CELLS;

/// A vector, with zeros on the axes that the world does not have.
pub(crate) type Vector = [i32; MAX_DIMENSIONS];

/// A unit vector, numbered as its bit in a neighbour mask: 2d is +1 on axis d, and 2d + 1 is -1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Direction(u8);

impl Direction {
    pub(crate) const COUNT: u32 = DIRECTIONS as u32;

    #[inline(always)]
    pub(crate) const fn numbered(number: u32) -> Self {
        Self((number % Self::COUNT) as u8)
    }

    #[inline(always)]
    pub(crate) const fn along(axis: usize, is_negative: bool) -> Self {
        Self::numbered(2 * axis as u32 + is_negative as u32)
    }

    /// The remainder is redundant, but lets the compiler drop the bounds checks that follow.
    #[inline(always)]
    pub(crate) const fn number(self) -> usize {
        self.0 as usize % DIRECTIONS
    }

    #[inline(always)]
    pub(crate) const fn axis(self) -> usize {
        self.number() / 2
    }

    #[inline(always)]
    pub(crate) const fn sign(self) -> i32 {
        1 - 2 * (self.0 % 2) as i32
    }

    /// The direction of a vector, if it is a unit vector.
    #[inline]
    pub(crate) fn of(components: &[i32]) -> Option<Self> {
        let mut found = None;
        for (axis, &component) in components.iter().enumerate() {
            match (component, found) {
                (0, _) => {}
                (1 | -1, None) => found = Some(Self::along(axis, component < 0)),
                _ => return None,
            }
        }
        found
    }

    #[inline]
    pub(crate) fn vector(self) -> Vector {
        let mut vector = Vector::default();
        vector[self.axis()] = self.sign();
        vector
    }
}

/// The coordinates on an axis repeat every `stride * extent` cells. A cell's number times the
/// reciprocal of that period, wrapped to 64 bits, is its *phase*: how far through the period it
/// lies, as a fraction of 2^64. Phases rise with the coordinate, so comparing them finds the edges.
/// This is exact below 2^32 (Lemire, Kaser and Kurz, "Faster remainder by direct computation").
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Axis {
    pub(crate) extent: u32,
    pub(crate) stride: u32,
    reciprocal: u64,
}

impl Axis {
    fn new(extent: u32, stride: u32) -> Self {
        let reciprocal = (u64::MAX / u64::from(stride * extent)).wrapping_add(1);
        Self { extent, stride, reciprocal }
    }

    #[inline(always)]
    fn phase(self, cell: u32) -> u64 {
        self.reciprocal.wrapping_mul(cell.into())
    }

    #[inline(always)]
    pub(crate) fn coordinate(self, cell: u32) -> u32 {
        ((u128::from(self.phase(cell)) * u128::from(self.extent)) >> u64::BITS) as u32
    }

    /// What to add to a cell's number to move it so far along this axis, wrapping at the edges.
    #[inline(always)]
    fn shift(self, cell: u32, by: i32) -> u32 {
        let from = self.coordinate(cell);
        let to = common::torus::wrap(i64::from(from) + i64::from(by), self.extent);
        to.wrapping_sub(from).wrapping_mul(self.stride)
    }
}

/// One step in a direction. It crosses the edge from the cells whose `phase` is at most `edge`.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    /// For a step upward the axis's reciprocal is negated, and with `bias` that inverts the phase.
    /// So the far edge has the lowest phases, and one comparison serves both directions.
    reciprocal: u64,
    bias: u64,
    edge: u64,
    /// What the step adds to a cell's number, and what it adds besides at the edge.
    within: u32,
    across: u32,
}

impl Step {
    fn new(axis: Axis, sign: i32, is_bounded: bool) -> Self {
        let within = axis.stride.wrapping_mul(sign as u32);
        let round_the_world = within.wrapping_mul(axis.extent).wrapping_neg();
        let across = if is_bounded { OUTSIDE.wrapping_sub(within) } else { round_the_world };
        let lowest_phase = |coordinate: u32| axis.phase(coordinate * axis.stride);
        let (reciprocal, bias, edge) = match sign {
            _ if axis.extent == 1 => (0, 0, 0),
            1 => (axis.reciprocal.wrapping_neg(), u64::MAX, !lowest_phase(axis.extent - 1)),
            _ => (axis.reciprocal, 0, lowest_phase(1) - 1),
        };
        Self { reciprocal, bias, edge, within, across }
    }

    #[inline(always)]
    fn from(&self, cell: u32) -> u32 {
        let phase = self.reciprocal.wrapping_mul(cell.into()).wrapping_add(self.bias);
        // A branch, unlike a select, lets the neighbour be loaded before the product is known.
        let mut to = cell.wrapping_add(self.within);
        if phase <= self.edge {
            std::hint::cold_path();
            to = to.wrapping_add(self.across);
        }
        to
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Geometry {
    pub(crate) shape: Shape,
    dimensions: usize,
    is_bounded: bool,
    axes: [Axis; MAX_DIMENSIONS],
    steps: [Step; DIRECTIONS],
}

impl Geometry {
    pub(crate) fn new(shape: &Shape, is_bounded: bool) -> Self {
        let mut axes = [Axis::default(); MAX_DIMENSIONS];
        let mut steps = [Step::default(); DIRECTIONS];
        for (index, (&extent, stride)) in shape.extents().iter().zip(shape.strides()).enumerate() {
            axes[index] = Axis::new(extent, stride);
            steps[2 * index] = Step::new(axes[index], 1, is_bounded);
            steps[2 * index + 1] = Step::new(axes[index], -1, is_bounded);
        }
        Self { shape: shape.clone(), dimensions: shape.dimensions(), is_bounded, axes, steps }
    }

    #[inline(always)]
    pub(crate) fn dimensions(&self) -> usize {
        self.dimensions
    }

    #[inline(always)]
    pub(crate) fn is_bounded(&self) -> bool {
        self.is_bounded
    }

    #[inline(always)]
    pub(crate) fn axes(&self) -> &[Axis] {
        &self.axes[..self.dimensions]
    }

    #[inline(always)]
    pub(crate) fn directions(&self) -> impl Iterator<Item = Direction> + use<> {
        (0..2 * self.dimensions as u32).map(Direction::numbered)
    }

    /// The next cell from one inside the world. Past a bound it is [`OUTSIDE`] or more.
    #[inline(always)]
    pub(crate) fn neighbour(&self, cell: u32, direction: Direction) -> u32 {
        self.steps[direction.number()].from(cell)
    }

    /// The next cells up and down an axis. Away from the edges that takes one multiplication.
    #[inline(always)]
    pub(crate) fn neighbours_along(&self, cell: u32, axis: usize) -> [u32; 2] {
        let [up, down] =
            [false, true].map(|sign| &self.steps[Direction::along(axis, sign).number()]);
        let phase = down.reciprocal.wrapping_mul(cell.into());
        if phase > down.edge && !phase > up.edge {
            return [cell + up.within, cell - up.within];
        }
        std::hint::cold_path();
        [up.from(cell), down.from(cell)]
    }

    /// The cells from `start` on in a direction: without end on a torus, or else up to the bound.
    #[inline]
    pub(crate) fn line(
        &self,
        start: u32,
        direction: Direction,
    ) -> impl Iterator<Item = u32> + Clone + use<> {
        let step = self.steps[direction.number()];
        let inside = |cell: u32| (cell < OUTSIDE).then_some(cell);
        std::iter::successors(inside(start), move |&cell| inside(step.from(cell)))
    }

    /// So many cells of a line, if they are stored one after another. Most code runs that way.
    #[inline]
    pub(crate) fn row(&self, start: u32, direction: Direction, count: u32) -> Option<Range<u32>> {
        let fits =
            || start < OUTSIDE && count <= self.axes[0].extent - self.axes[0].coordinate(start);
        (direction == Direction::along(0, false) && fits()).then(|| start..start + count)
    }

    /// The cell so many steps on from one inside the world, unless that passes a bound.
    #[inline]
    pub(crate) fn advance(&self, cell: u32, direction: Direction, steps: u32) -> Option<u32> {
        let (axis, by) = (self.axes[direction.axis()], direction.sign() * steps as i32);
        let stays = !self.is_bounded || axis.coordinate(cell).wrapping_add_signed(by) < axis.extent;
        stays.then(|| cell.wrapping_add(axis.shift(cell, by)))
    }

    /// The cell at an offset, wrapping at the edges even if the world is bounded.
    #[inline]
    pub(crate) fn offset(&self, cell: u32, by: &[i32]) -> u32 {
        (self.axes().iter().zip(by))
            .fold(cell, |to, (axis, &by)| to.wrapping_add(axis.shift(cell, by)))
    }

    #[inline]
    pub(crate) fn coordinates(&self, cell: u32) -> Vector {
        let mut vector = Vector::default();
        for (component, axis) in vector.iter_mut().zip(self.axes()) {
            *component = axis.coordinate(cell) as i32;
        }
        vector
    }

    /// Coordinates as they are kept: wrapped into a torus, and only cut to 32 bits otherwise.
    #[inline]
    pub(crate) fn reduce(&self, at: impl Iterator<Item = i64>) -> Vector {
        let mut vector = Vector::default();
        for ((component, axis), at) in vector.iter_mut().zip(self.axes()).zip(at) {
            *component = match self.is_bounded {
                true => at.clamp(i32::MIN.into(), i32::MAX.into()) as i32,
                false => common::torus::wrap(at, axis.extent) as i32,
            };
        }
        vector
    }

    /// The cell at these coordinates, if they lie inside the world as they are.
    pub(crate) fn cell_at(&self, at: &[i32]) -> Option<u32> {
        let part = |(axis, &at): (&Axis, &i32)| {
            ((at as u32) < axis.extent).then(|| at as u32 * axis.stride)
        };
        self.axes().iter().zip(at).map(part).sum()
    }

    /// Where `cell` would be on a torus if `origin` were cell 0.
    pub(crate) fn relative(&self, cell: u32, origin: u32) -> u32 {
        let part = |axis: &Axis| {
            let (to, from) = (axis.coordinate(cell), axis.coordinate(origin));
            (if to < from { to + axis.extent - from } else { to - from }) * axis.stride
        };
        self.axes().iter().map(part).sum()
    }

    /// The Manhattan distance, the shorter way round on each axis.
    #[inline]
    pub(crate) fn distance(&self, a: u32, b: u32) -> u32 {
        let part = |axis: &Axis| {
            common::torus::distance(axis.coordinate(a), axis.coordinate(b), axis.extent)
        };
        self.axes().iter().map(part).sum()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(xtask::seeded(500))]

        #[test]
        fn moves_agree_with_division_in_worlds_of_every_size(
            extents in prop::collection::vec((0..31u32, any::<u32>()), 1..5),
            picks in prop::collection::vec(-2..2i64, 4),
            by in any::<i32>(),
        ) {
            let bits = 30 / extents.len() as u32;
            let extents: Vec<u32> = extents.iter().map(|(size, n)| 1 + n % (1 << bits.min(*size))).collect();
            let shape = Shape::new(&extents).unwrap();
            let (torus, bounded) = (Geometry::new(&shape, false), Geometry::new(&shape, true));
            let cell = shape.cell(&picks[..extents.len()]);
            let at: Vec<i64> = shape.coordinates(cell).into_iter().map(i64::from).collect();
            for direction in torus.directions() {
                let (axis, mut next) = (direction.axis(), at.clone());
                next[axis] += i64::from(direction.sign());
                prop_assert_eq!(torus.neighbour(cell, direction), shape.cell(&next));
                let inside = (0..extents[axis].into()).contains(&next[axis]).then(|| shape.cell(&next));
                prop_assert_eq!(bounded.line(cell, direction).nth(1), inside);
                prop_assert_eq!(torus.neighbours_along(cell, axis)[direction.number() % 2], shape.cell(&next));
                prop_assert_eq!(bounded.advance(cell, direction, 1), inside);
            }
            let far: Vec<i64> = at.iter().map(|at| at + i64::from(by)).collect();
            prop_assert_eq!(torus.offset(cell, &vec![by; at.len()]), shape.cell(&far));
        }
    }
}
