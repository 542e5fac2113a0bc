//! Cells and directions.

/// The bits of Arrivals and Departures that watch a cell. The original reads one more than the 25 of
/// the square.
pub(crate) const WATCHING_BITS: u32 = (1 << 26) - 1;

/// A place on the field, counting from 1, or off it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Point {
    pub x: i32,
    pub y: i32,
}

/// One of the eight absolute directions, anticlockwise from east.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dir(u8);

impl Dir {
    /// The direction in the low three bits.
    #[inline]
    pub(crate) fn new(number: u32) -> Self {
        Self(number as u8 % 8)
    }

    /// Whether a number means a turn from some object's direction. Only 16 bits of it are read.
    #[inline(always)]
    pub(crate) fn is_relative(number: u32) -> bool {
        number as u16 >= 8
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..8).map(Self)
    }

    #[inline]
    pub(crate) fn number(self) -> u8 {
        self.0
    }

    /// Turned left by some eighths of a circle.
    #[inline]
    pub(crate) fn turned(self, eighths: i32) -> Self {
        Self::new(i32::from(self.0).wrapping_add(eighths).cast_unsigned())
    }

    #[inline]
    pub(crate) fn opposite(self) -> Self {
        self.turned(4)
    }

    #[inline]
    pub(crate) fn is_diagonal(self) -> bool {
        self.0 % 2 == 1
    }

    /// Its index into Sharp and Hard.
    #[inline]
    pub(crate) fn side(self) -> usize {
        usize::from(self.0 / 2 % 4)
    }

    /// Its bit of Shovable.
    #[inline]
    pub(crate) fn bit(self) -> u16 {
        1 << (self.0 % 8)
    }

    #[inline]
    pub(crate) fn offset(self) -> Point {
        const STEPS: [(i8, i8); 8] =
            [(1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1), (0, 1), (1, 1)];
        let (x, y) = STEPS[usize::from(self.0 % 8)];
        Point { x: x.into(), y: y.into() }
    }
}

impl Point {
    #[inline]
    pub(crate) fn plus(self, offset: Self) -> Self {
        Self { x: self.x.wrapping_add(offset.x), y: self.y.wrapping_add(offset.y) }
    }

    #[inline]
    pub(crate) fn minus(self, offset: Self) -> Self {
        Self { x: self.x.wrapping_sub(offset.x), y: self.y.wrapping_sub(offset.y) }
    }

    #[inline]
    pub(crate) fn step(self, dir: Dir) -> Self {
        self.plus(dir.offset())
    }

    #[inline]
    pub(crate) fn manhattan(self, other: Self) -> u32 {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }

    /// Where a watcher with this bit of Arrivals or Departures stands, seen from the cell it watches.
    #[inline]
    pub(crate) fn watcher_offset(bit: u32) -> Self {
        Self { x: (bit % 5).cast_signed() - 2, y: 2 - (bit / 5).cast_signed() }
    }
}

/// The positions of a number's set bits, lowest first.
#[inline]
pub(crate) fn bits_of(mut bits: u32) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (bits != 0).then(|| bits.trailing_zeros())?;
        bits &= bits - 1;
        Some(bit)
    })
}

/// A set of cells that is read in rows from the top left.
#[derive(Clone, Debug)]
pub(crate) struct CellSet {
    rows: [u64; 64],
    used_rows: u64,
}

impl Default for CellSet {
    fn default() -> Self {
        Self { rows: [0; 64], used_rows: 0 }
    }
}

impl CellSet {
    /// How far apart the positions of two rows are.
    pub(crate) const ROW: usize = 64;

    #[inline]
    pub(crate) fn clear(&mut self) {
        while self.used_rows != 0 {
            self.rows[self.used_rows.trailing_zeros() as usize % 64] = 0;
            self.used_rows &= self.used_rows - 1;
        }
    }

    /// Adds a cell of the field, and tells whether it is new.
    #[inline]
    pub(crate) fn insert(&mut self, at: Point) -> bool {
        let (column, row) = ((at.x - 1).cast_unsigned() % 64, (at.y - 1).cast_unsigned() % 64);
        let before = self.rows[row as usize];
        self.rows[row as usize] |= 1 << column;
        self.used_rows |= 1 << row;
        before != self.rows[row as usize]
    }

    /// The first cell at or after a position, with its own position.
    #[inline]
    pub(crate) fn first_from(&self, position: usize) -> Option<(usize, Point)> {
        let mut row = position / Self::ROW;
        let mut columns = self.rows.get(row)? & u64::MAX << (position % Self::ROW);
        if columns == 0 {
            row = (self.used_rows & (u64::MAX << 1) << row).trailing_zeros() as usize;
            columns = *self.rows.get(row)?;
        }
        let column = columns.trailing_zeros() as usize;
        Some((row * Self::ROW + column, Point { x: column as i32 + 1, y: row as i32 + 1 }))
    }
}
