//! All that one organism is.

use common::Rng;

use super::body::Body;
use super::geometry::{Direction, Runway};
use super::grid::{NOBODY, Tag};
use super::memory::Memory;
use super::{Death, Ownership};
use crate::Molecule;

/// Laid out in this order so that a turn touches few cache lines. Energy and entropy lie apart,
/// or the compiler pays with vector instructions, which is slower.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub(super) struct State {
    pub(super) energy: i64,

    /// Where it may be run in place: nowhere, unless it is alive and heads east.
    pub(super) runway: Runway,
    pub(super) entropy: i64,
    pub(super) ip: u32,
    pub(super) origin: u32,
    /// The active data pointer.
    pub(super) pointer: u32,
    pub(super) other_pointer: u32,
    pub(super) tag: Tag,
    pub(super) heading: Direction,
    /// Which of DP0 and DP1 `pointer` is.
    pub(super) active_pointer: u8,
    pub(super) marker: u8,
    pub(super) death: Option<Death>,
    pub(super) memory: Memory,
    pub(super) body: Body,
    pub(super) rng: Rng,
    pub(super) record: Record,
}

/// What is known of an organism apart from its machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Record {
    pub(super) id: u64,
    pub(super) parent: Option<u64>,
    pub(super) founder: u64,
    pub(super) generation: u64,
    pub(super) born: u64,
    pub(super) genome: u64,
    pub(super) genome_size: u32,
    pub(super) children: u64,
    pub(super) failures: u64,
}

impl State {
    /// Makes DP0 or DP1 the active pointer, if the value names one.
    #[inline(always)]
    pub(super) fn select_pointer(&mut self, index: Molecule) -> Option<()> {
        let index = u8::try_from(index.bits()).ok().filter(|&index| index < 2)?;
        if index != self.active_pointer {
            std::mem::swap(&mut self.pointer, &mut self.other_pointer);
            self.active_pointer = index;
        }
        Some(())
    }

    /// Whose a cell with this owner is, to this organism.
    #[inline(always)]
    pub(super) fn regard(&self, owner: Tag) -> Ownership {
        match owner {
            NOBODY => Ownership::Unowned,
            _ if owner == self.tag => Ownership::Own,
            _ => Ownership::Foreign,
        }
    }

    /// DP0 and DP1.
    pub(super) fn pointers(&self) -> [u32; 2] {
        match self.active_pointer {
            0 => [self.pointer, self.other_pointer],
            _ => [self.other_pointer, self.pointer],
        }
    }
}
