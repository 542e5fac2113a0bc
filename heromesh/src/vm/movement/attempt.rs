//! The state of a step that is being tried.

use super::hit::Hit;
use crate::vm::fault::Flow;
use crate::vm::geometry::Dir;
use crate::vm::object::Id;

pub(super) struct Attempt {
    /// The object whose code or shove began it.
    pub cause: Id,
    pub mover: Id,
    /// Whose cell the step is taken from: the mover's, or after a warp another's.
    pub origin: Id,
    pub dir: Dir,
    pub hit: Hit,
    /// A rehearsal for a connected group, in which the mover stays where it is.
    pub is_probe: bool,
}

/// How a try at a step ends.
#[derive(Clone, Copy)]
pub(super) enum Verdict {
    Success,
    Failure,
    Restart,
    /// HITBY has named an object to go on from.
    Warp(Id),
    /// In a probe, this object is to join the group.
    Stuck(Id),
}

/// A verdict, or `None` to carry on.
pub(super) type Progress = Flow<Option<Verdict>>;

/// How a probe ends. `FakeMove` gives these numbers.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::vm) enum Probed {
    Blocked,
    Free,
    Stuck,
}

/// What the mover meets in a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Meeting {
    Ahead,
    Diagonal,
    Slide,
}

impl Attempt {
    pub(super) fn new(cause: Id, mover: Id, dir: Dir, is_probe: bool) -> Self {
        Self { cause, mover, origin: mover, dir, hit: Hit::empty(), is_probe }
    }

    #[inline(always)]
    pub(super) fn fails_if(&self, bits: Hit) -> Option<Verdict> {
        self.hit.intersects(bits).then_some(Verdict::Failure)
    }

    /// Arg3 of HIT and HITBY.
    #[inline(always)]
    pub(super) fn shown(&self, hit: Hit) -> u32 {
        if self.is_probe { hit | Hit::NO_HITBY | Hit::NO_SLIDING } else { hit }.bits()
    }
}
