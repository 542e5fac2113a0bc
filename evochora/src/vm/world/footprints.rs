//! What the organisms and the sun have read and changed in a window.

use crate::vm::space::grid::{Content, Tag};

/// A burst has room for at least so many reads. One that uses up its room counts as an encounter.
const ROOM: usize = 4096;

/// What a turn can depend on, besides single cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Survey {
    /// All the labels that match this key.
    Labels(u32),
    /// Which cells are the organism's own.
    Body,
}

/// A cell that a burst has changed, or has tried to.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub(super) cell: u32,
    pub(super) author: Tag,
    pub(super) old: Content,
}

/// Where one burst's reads and changes end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Burst {
    pub(super) reads: usize,
    pub(super) changes: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Footprints {
    /// Room for the cells that are read. It grows only between bursts, so that a read needs no call.
    pub(super) reads: Vec<u32>,
    /// How many have been. Outside a window it is too many for there to be room.
    pub(super) count: usize,
    pub(super) changes: Vec<Change>,
    pub(super) surveys: Vec<(Survey, Tag)>,
    pub(super) bursts: Vec<Burst>,
}

impl Default for Footprints {
    fn default() -> Self {
        let (reads, changes, surveys, bursts) = Default::default();
        Self { reads, count: usize::MAX, changes, surveys, bursts }
    }
}

impl Footprints {
    #[inline(always)]
    pub(super) fn make_room(&mut self) {
        if self.reads.len() < self.count + ROOM {
            self.reads.resize(self.count + 2 * ROOM, 0);
        }
    }
}
