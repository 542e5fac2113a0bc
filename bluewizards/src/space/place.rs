//! A cell and a direction in one word.

use super::shape::Vector;

/// A cell, and the direction in which a wizard comes to run it. The address takes the low 32 bits
/// and each part of the direction a byte, so that a place is quick to compare and to hash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Place(u64);

impl Place {
    /// How many of the low bits of [`Self::bits`] can be set.
    pub(crate) const BITS: u32 = 56;

    /// `None` if a part of the direction does not fit in a byte.
    #[inline]
    pub(crate) fn new(address: u32, direction: Vector) -> Option<Self> {
        let part = |axis: usize| Some(u64::from(i8::try_from(direction[axis]).ok()? as u8));
        Some(Self(u64::from(address) | part(0)? << 32 | part(1)? << 40 | part(2)? << 48))
    }

    #[inline]
    pub(crate) fn address(self) -> u32 {
        self.0 as u32
    }

    #[inline]
    pub(crate) fn direction(self) -> Vector {
        [32, 40, 48].map(|shift| ((self.0 >> shift) as i8).into())
    }

    /// Another cell, come to in the same direction.
    #[inline]
    pub(crate) fn with_address(self, address: u32) -> Self {
        Self(self.0 >> 32 << 32 | u64::from(address))
    }

    #[inline]
    pub(crate) fn bits(self) -> u64 {
        self.0
    }
}
