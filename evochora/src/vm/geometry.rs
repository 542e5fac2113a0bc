//! Moving about the torus by cell number, without dividing.

use std::ops::Range;

use crate::shape::{MAX_DIMENSIONS, Shape};

const DIRECTIONS: usize = 2 * MAX_DIMENSIONS;

/// A vector, with zeros on the axes that the world does not have.
pub(super) type Vector = [i32; MAX_DIMENSIONS];

/// A unit vector, numbered as its bit in a neighbour mask: 2d is +1 on axis d, and 2d + 1 is -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Direction(u8);

impl Direction {
    /// +1 on axis 0.
    pub(super) const EAST: Self = Self(0);

    #[inline(always)]
    pub(super) const fn numbered(number: u32) -> Self {
        Self((number % DIRECTIONS as u32) as u8)
    }

    #[inline(always)]
    pub(super) const fn number(self) -> usize {
        self.0 as usize % DIRECTIONS
    }

    #[inline(always)]
    pub(super) const fn axis(self) -> usize {
        self.number() / 2
    }

    #[inline(always)]
    pub(super) const fn sign(self) -> i32 {
        1 - 2 * (self.0 % 2) as i32
    }

    /// The direction of a vector, if it is a unit vector.
    #[inline]
    pub(super) fn of(components: impl IntoIterator<Item = i32>) -> Option<Self> {
        let mut found = None;
        for (axis, component) in (0..).zip(components) {
            match (component, found) {
                (0, _) => {}
                (1 | -1, None) => found = Some(Self::numbered(2 * axis + u32::from(component < 0))),
                _ => return None,
            }
        }
        found
    }

    #[inline]
    pub(super) fn vector(self) -> Vector {
        let mut vector = Vector::default();
        vector[self.axis()] = self.sign();
        vector
    }
}

/// An axis repeats every `stride * extent` cells. A cell's number times the reciprocal of that
/// period, wrapped to 64 bits, is its *phase*: how far through the period it lies, as a fraction.
/// This is exact below 2^32 (Lemire, Kaser and Kurz, "Faster remainder by direct computation").
#[derive(Clone, Copy, Debug, Default)]
struct Axis {
    extent: u32,
    stride: u32,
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

    /// The lowest phase of the cells at this coordinate.
    fn phase_at(self, coordinate: u32) -> u64 {
        self.phase(coordinate * self.stride)
    }

    #[inline(always)]
    fn coordinate(self, cell: u32) -> u32 {
        ((u128::from(self.phase(cell)) * u128::from(self.extent)) >> u64::BITS) as u32
    }

    /// What to add to a cell's number to move it along this axis.
    #[inline(always)]
    fn shift(self, cell: u32, by: i32) -> u32 {
        let from = self.coordinate(cell);
        let to = common::torus::wrap(i64::from(from) + i64::from(by), self.extent);
        to.wrapping_sub(from).wrapping_mul(self.stride)
    }
}

/// One step in a direction, which wraps if `phase ^ mirror <= edge`.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    reciprocal: u64,
    mirror: u64,
    edge: u64,
    within: u32,
    across: u32,
}

impl Step {
    fn new(axis: Axis, sign: i32) -> Self {
        if axis.extent == 1 {
            return Self::default();
        }
        let (mirror, edge) = match sign {
            1 => (u64::MAX, !axis.phase_at(axis.extent - 1)),
            _ => (0, axis.phase_at(1) - 1),
        };
        let within = axis.stride.wrapping_mul(sign as u32);
        let across = within.wrapping_sub(within.wrapping_mul(axis.extent));
        Self { reciprocal: axis.reciprocal, mirror, edge, within, across }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Geometry {
    pub(super) shape: Shape,
    dimensions: usize,
    axes: [Axis; MAX_DIMENSIONS],
    steps: [Step; DIRECTIONS],
    /// The phases on axis 0 of the cells that are on neither of its edges, in a plane.
    inner_phases: Range<u64>,
}

/// The cells from which an instruction, and any that it skips, lie in consecutive words: those
/// whose phase on axis 0 is below this.
#[derive(Clone, Copy, Debug)]
pub(super) struct Runway(u64);

impl Runway {
    pub(super) const CLOSED: Self = Self(0);
}

impl Geometry {
    pub(super) fn new(shape: &Shape) -> Self {
        let mut axes = [Axis::default(); MAX_DIMENSIONS];
        let mut steps = [Step::default(); DIRECTIONS];
        for (index, (&extent, stride)) in shape.extents().iter().zip(shape.strides()).enumerate() {
            axes[index] = Axis::new(extent, stride);
            steps[2 * index] = Step::new(axes[index], 1);
            steps[2 * index + 1] = Step::new(axes[index], -1);
        }
        let dimensions = shape.dimensions();
        let inner_phases = match shape.extents() {
            &[width, _] if width > 2 => axes[0].phase_at(1)..axes[0].phase_at(width - 1),
            _ => 0..0,
        };
        Self { shape: shape.clone(), dimensions, axes, steps, inner_phases }
    }

    /// The runway of an organism that heads east.
    pub(super) fn runway(&self) -> Runway {
        let longest_conditional = 1 + self.dimensions.max(2);
        let longest_instruction = 2 + 2 * self.dimensions;
        let margin = (longest_conditional + longest_instruction) as u32;
        Runway(self.axes[0].phase_at(self.axes[0].extent.saturating_sub(margin)))
    }

    #[inline(always)]
    pub(super) fn dimensions(&self) -> usize {
        self.dimensions
    }

    #[inline(always)]
    pub(super) fn directions(&self) -> impl Iterator<Item = Direction> + use<> {
        (0..2 * self.dimensions as u32).map(Direction::numbered)
    }

    #[inline(always)]
    pub(super) fn is_on_runway(&self, cell: u32, runway: Runway) -> bool {
        self.axes[0].phase(cell) < runway.0
    }

    /// The neighbours by direction, if the world is a plane and the cell is on none of its edges.
    #[inline(always)]
    pub(super) fn around_inner_cell(&self, cell: u32) -> Option<[u32; 4]> {
        let Axis { stride, extent, .. } = self.axes[1];
        let is_inner = self.inner_phases.contains(&self.axes[0].phase(cell))
            && cell >= stride
            && cell + stride < stride * extent;
        is_inner.then(|| [cell + 1, cell - 1, cell + stride, cell - stride])
    }

    #[inline(always)]
    pub(super) fn neighbour(&self, cell: u32, direction: Direction) -> u32 {
        let step = &self.steps[direction.number()];
        let wraps = step.reciprocal.wrapping_mul(cell.into()) ^ step.mirror <= step.edge;
        cell.wrapping_add(if wraps { step.across } else { step.within })
    }

    #[inline]
    pub(super) fn advance(&self, cell: u32, direction: Direction, cells: u32) -> u32 {
        let axis = self.axes[direction.axis()];
        cell.wrapping_add(axis.shift(cell, direction.sign() * cells as i32))
    }

    /// The cell at an offset in a plane, if the way there crosses no edge.
    #[inline(always)]
    pub(super) fn offset_in_plane(&self, cell: u32, right: i32, down: i32) -> Option<u32> {
        let (width, height) = (self.axes[0].extent, self.axes[1].extent);
        let column = self.axes[0].coordinate(cell).wrapping_add_signed(right);
        let target = i64::from(cell) + i64::from(right) + i64::from(down) * i64::from(width);
        (column < width && (target as u64) < u64::from(width * height)).then_some(target as u32)
    }

    /// The cell at an offset, given with a component for each axis and no more.
    #[inline(always)]
    pub(super) fn offset(&self, cell: u32, by: impl IntoIterator<Item = i32>) -> u32 {
        (self.axes.iter().zip(by))
            .fold(cell, |to, (axis, by)| to.wrapping_add(axis.shift(cell, by)))
    }

    /// The coordinates of one cell minus those of another.
    #[inline]
    pub(super) fn difference(&self, to: u32, from: u32) -> Vector {
        let mut vector = Vector::default();
        for (component, axis) in vector.iter_mut().zip(&self.axes).take(self.dimensions) {
            *component = axis.coordinate(to) as i32 - axis.coordinate(from) as i32;
        }
        vector
    }

    /// Where `cell` would be if `origin` were cell 0.
    pub(super) fn relative(&self, cell: u32, origin: u32) -> u32 {
        self.offset(0, self.difference(cell, origin).into_iter().take(self.dimensions))
    }

    /// The first cell of the cube of this radius that passes a test.
    pub(super) fn find_in_cube(
        &self,
        centre: u32,
        radius: u32,
        test: &impl Fn(u32) -> bool,
    ) -> Option<u32> {
        fn search(
            axes: &[Axis],
            cell: u32,
            radius: u32,
            test: &impl Fn(u32) -> bool,
        ) -> Option<u32> {
            let Some((axis, inner)) = axes.split_last() else {
                return test(cell).then_some(cell);
            };
            (-(radius as i32)..=radius as i32)
                .take(axis.extent as usize)
                .find_map(|by| search(inner, cell.wrapping_add(axis.shift(cell, by)), radius, test))
        }
        search(&self.axes[..self.dimensions], centre, radius, test)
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
            let geometry = Geometry::new(&shape);
            let at = &picks[..extents.len()];
            let cell = shape.cell(at);
            for direction in geometry.directions() {
                let mut next = at.to_vec();
                next[direction.axis()] += i64::from(direction.sign());
                prop_assert_eq!(geometry.neighbour(cell, direction), shape.cell(&next));
            }
            let far: Vec<i64> = at.iter().map(|at| at + i64::from(by)).collect();
            prop_assert_eq!(geometry.offset(cell, vec![by; at.len()]), shape.cell(&far));
        }
    }
}
