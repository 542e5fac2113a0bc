//! Values as single words, and the pool that holds the vectors too large for one.

use crate::molecule::{MOLECULE_MASK, Molecule};
use crate::vm::fault::Fault;
use crate::vm::space::geometry::{Direction, Geometry, OUTSIDE, Vector};

/// A cell's number or, outside a bounded world, the bits of the [`Word`] for its coordinates.
pub(crate) type Place = u32;

/// A scalar, a vector or a [`Place`], told apart by the top two bits.
///
/// Each vector has one form: a direction if it is a unit vector, else packed if its components fit
/// their share of 30 bits, else pooled. So only pooled vectors need more than `==` to compare.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Word(pub(crate) u32);

const PAYLOAD_BITS: u32 = 30;
const PACKED: u32 = 1 << PAYLOAD_BITS;
const UNIT: u32 = 2 << PAYLOAD_BITS;
const POOLED: u32 = 3 << PAYLOAD_BITS;
const _: () = assert!(PACKED >= OUTSIDE, "no vector may look like a cell");

impl Word {
    pub(crate) const ZERO_VECTOR: Self = Self(PACKED);

    #[inline(always)]
    pub(crate) const fn data(value: i32) -> Self {
        Self(Molecule::data(value).word())
    }

    /// The word for a vector that needs no pool.
    #[inline]
    pub(crate) fn small(components: &[i32]) -> Option<Self> {
        if let Some(direction) = Direction::of(components) {
            return Some(direction.into());
        }
        let width = width(components.len());
        let pack = |packed: u32, &component: &i32| {
            let fits = component << (i32::BITS - width) >> (i32::BITS - width) == component;
            fits.then(|| packed << width | component as u32 & ((1 << width) - 1))
        };
        components.iter().rev().try_fold(0, pack).map(|packed| Self(PACKED | packed))
    }

    /// The direction with this number, or a vector that is no direction.
    #[inline(always)]
    pub(crate) fn numbered_direction(number: u32) -> Self {
        if number < Direction::COUNT { Self(UNIT | number) } else { Self::ZERO_VECTOR }
    }

    #[inline(always)]
    pub(crate) fn is_vector(self) -> bool {
        self.0 >= PACKED
    }

    #[inline(always)]
    pub(crate) fn scalar(self) -> Result<Molecule, Fault> {
        if self.0 > MOLECULE_MASK {
            std::hint::cold_path();
            return Err(Fault::WrongType);
        }
        Ok(Molecule::from_word(self.0))
    }

    #[inline(always)]
    pub(crate) fn direction(self) -> Result<Direction, Fault> {
        if self.0 ^ UNIT >= Direction::COUNT {
            std::hint::cold_path();
            return Err(if self.is_vector() { Fault::NotUnitVector } else { Fault::WrongType });
        }
        Ok(Direction::numbered(self.0))
    }

    #[inline(always)]
    fn pool_index(self) -> Option<usize> {
        self.0.checked_sub(POOLED).map(|index| index as usize)
    }
}

/// The bits that each component of a packed vector has.
#[inline(always)]
fn width(dimensions: usize) -> u32 {
    // A table, because a division would cost more than the rest of packing.
    const WIDTHS: [u8; 17] = [30, 30, 15, 10, 7, 6, 5, 4, 3, 3, 3, 2, 2, 2, 2, 2, 1];
    WIDTHS[dimensions].into()
}

impl From<Molecule> for Word {
    #[inline(always)]
    fn from(molecule: Molecule) -> Self {
        Self(molecule.word())
    }
}

impl From<Direction> for Word {
    #[inline(always)]
    fn from(direction: Direction) -> Self {
        Self(UNIT | direction.number() as u32)
    }
}

/// The components of one organism's large vectors. They never change, so words can share them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pool {
    components: Vec<i32>,
    /// The size past which the next collection is worth its time.
    limit: usize,
}

impl Pool {
    #[inline]
    pub(crate) fn vector(&self, word: Word, dimensions: usize) -> Result<Vector, Fault> {
        let mut vector = Vector::default();
        if let Some(index) = word.pool_index() {
            vector[..dimensions].copy_from_slice(&self.components[index..][..dimensions]);
        } else if word.0 & PACKED != 0 {
            let (width, mut packed) = (width(dimensions), word.0);
            for component in &mut vector[..dimensions] {
                *component = (packed << (i32::BITS - width)) as i32 >> (i32::BITS - width);
                packed >>= width;
            }
        } else {
            return word.direction().map(Direction::vector);
        }
        Ok(vector)
    }

    #[inline]
    pub(crate) fn word(&mut self, components: &[i32]) -> Word {
        Word::small(components).unwrap_or_else(|| {
            let word = Word(POOLED | self.components.len() as u32);
            self.components.extend_from_slice(components);
            word
        })
    }

    /// Whether two vectors are equal.
    #[inline(always)]
    pub(crate) fn same(&self, a: Word, b: Word, dimensions: usize) -> bool {
        match (a.pool_index(), b.pool_index()) {
            (Some(a), Some(b)) => self.same_pooled(a, b, dimensions),
            _ => a == b,
        }
    }

    #[cold]
    fn same_pooled(&self, a: usize, b: usize, dimensions: usize) -> bool {
        self.components[a..][..dimensions] == self.components[b..][..dimensions]
    }

    pub(crate) fn coordinates(&self, place: Place, geometry: &Geometry) -> Vector {
        match place < OUTSIDE {
            true => geometry.coordinates(place),
            false => self.vector(Word(place), geometry.dimensions()).unwrap_or_default(),
        }
    }

    /// The place at these coordinates, which are not reduced into the world.
    pub(crate) fn place(&mut self, at: &[i32], geometry: &Geometry) -> Place {
        geometry.cell_at(at).unwrap_or_else(|| self.word(&at[..geometry.dimensions()]).0)
    }

    /// The place so many steps on, which in a bounded world may be outside.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        from: Place,
        direction: Direction,
        steps: u32,
        geometry: &Geometry,
    ) -> Place {
        let inside = (from < OUTSIDE).then(|| geometry.advance(from, direction, steps)).flatten();
        inside.unwrap_or_else(|| {
            std::hint::cold_path();
            let at = self.moved(from, direction, steps, geometry);
            self.place(&at, geometry)
        })
    }

    /// The coordinates so many steps on, without wrapping at the edges.
    #[cold]
    pub(crate) fn moved(
        &self,
        from: Place,
        direction: Direction,
        steps: u32,
        geometry: &Geometry,
    ) -> Vector {
        let mut at = self.coordinates(from, geometry);
        at[direction.axis()] = at[direction.axis()].wrapping_add(direction.sign() * steps as i32);
        at
    }

    #[inline(always)]
    pub(crate) fn needs_collecting(&self) -> bool {
        self.components.len() > self.limit
    }

    /// Keeps only the vectors that these words name, and renumbers the words.
    #[cold]
    pub(crate) fn collect<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a mut u32>,
        dimensions: usize,
    ) {
        let (mut kept, mut visited) = (Vec::new(), 0);
        for root in roots {
            visited += 1;
            if let Some(index) = Word(*root).pool_index() {
                *root = POOLED | kept.len() as u32;
                kept.extend_from_slice(&self.components[index..][..dimensions]);
            }
        }
        // Room for as many vectors as there were roots pays for the next collection.
        *self = Self { limit: kept.len() + visited * dimensions, components: kept };
    }
}
