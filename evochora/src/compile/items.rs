//! What statements are lowered to, and the layout reads.

use super::files::Chain;
use super::placement::Placement;
use super::scopes::{LabelId, ScopeId, Scopes, Signature};
use crate::Molecule;
use crate::instructions::{Instruction, Operand};
use crate::syntax::{Place, Term};

pub(super) struct Lowered {
    pub(super) items: Vec<Item>,
    pub(super) scopes: Scopes,
}

/// The statement that an item comes from.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub(super) place: Place,
    pub(super) chain: Chain,
}

pub(super) enum Item {
    Code(&'static Instruction, Vec<Argument>, Origin),
    Label(LabelId, Origin),
    Org(Vec<i32>),
    Dir(Vec<i32>),
    Place(Placement, Origin),
    EnterFile,
    LeaveFile,
}

pub(super) enum Argument {
    Cell(Molecule),
    Vector(Vec<i32>),
    /// A label that the compiler made.
    Generated(LabelId),
    /// A name to be looked up from a scope, as a label operand or as a vector.
    Label(Term, ScopeId, Operand),
    /// The target of a `CALL`, with what the call passes unless it is bare.
    Callee(Term, ScopeId, Option<Signature>),
}
