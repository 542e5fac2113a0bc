//! What class code has done, which `IgnoreKey`, `(Order)` and the watcher need to know.

use crate::instructions::Role;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Effects: u8 {
        /// Something that `IgnoreKey` allows.
        const ACTED = 1;
        /// Something that it does not.
        const CHANGED = 1 << 1;
        /// It has meddled with triggers or animations.
        const MEDDLED = 1 << 2;
        const WROTE_ARRAY = 1 << 3;
        /// The result of the walk in progress tells the order of its objects.
        const SHOWED_ORDER = 1 << 4;
    }
}

impl From<Role> for Effects {
    #[inline(always)]
    fn from(role: Role) -> Self {
        match role {
            Role::Acts => Self::ACTED,
            Role::Changes => Self::CHANGED,
            Role::Reads | Role::Syntax => Self::empty(),
        }
    }
}
