//! The names that are local to a class or to a global block.

use std::collections::HashMap;
use std::rc::Rc;

use super::symbols::CodeNames;
use crate::value::ClassId;

/// What the blocks of one class, or one global block, share.
#[derive(Default)]
pub(super) struct Scope {
    pub class: Option<ClassId>,
    pub labels: CodeNames,
    pub locals: HashMap<Rc<str>, u16>,
    /// Whether writes keep only 16 bits.
    pub narrows: bool,
    pub key_table: Option<usize>,
    pub has_code: bool,
}
