//! When a search must stop.

/// How the time stands. The caller keeps the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Time {
    Plenty,
    /// Enough to check what has been found, but not to look further.
    Short,
    Up,
}

pub(super) type Clock<'a> = &'a (dyn Fn() -> Time + Sync);
