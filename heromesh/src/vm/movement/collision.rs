//! Two objects that want one collision layer of a cell.

use crate::value::ClassId;
use crate::vm::object::Id;

/// What comes of wanting a cell in which a collision layer is taken.
#[derive(Clone, Copy)]
pub(in crate::vm) enum Collision {
    Clear,
    Prevented {
        pretends: bool,
    },
    /// An occupant has answered with a class to replace both, or with an object and no class.
    Merged {
        occupant: Id,
        class: Option<ClassId>,
    },
}
