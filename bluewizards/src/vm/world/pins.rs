//! Which cells or tiles compiled code depends on.

use crate::space::Paged;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Pin {
    #[default]
    Free,
    Pinned,
    /// It has changed under a trace once, so no trace depends on it again. A loop that rewrites
    /// itself thus costs one recompilation, not one a lap.
    Volatile,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pins(Paged<Pin>);

impl Pins {
    /// Notes that a trace depends on an entry, and tells whether it may.
    pub(super) fn pin(&mut self, index: u32) -> bool {
        let is_steady = self.0.get(index) != Pin::Volatile;
        if is_steady {
            self.0.set(index, Pin::Pinned);
        }
        is_steady
    }

    #[inline(always)]
    pub(super) fn is_pinned(&self, index: u32) -> bool {
        self.0.get(index) == Pin::Pinned
    }

    /// Notes that an entry has changed, and tells whether a trace may have depended on it.
    pub(super) fn disturb(&mut self, index: u32) -> bool {
        let was_pinned = self.is_pinned(index);
        if was_pinned {
            self.0.set(index, Pin::Volatile);
        }
        was_pinned
    }
}
