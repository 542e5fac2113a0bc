//! The message in hand, and the calls that are in progress.

use crate::compile::Address;
use crate::value::{Message, Value};
use crate::vm::geometry::Point;
use crate::vm::object::Id;

/// Arg1, Arg2 and Arg3.
pub(in crate::vm) type Arguments = [Value; 3];
pub(in crate::vm) const NO_ARGUMENTS: Arguments = [Value::ZERO; 3];

/// The arguments that are a cell and something more.
#[inline(always)]
pub(in crate::vm) fn place_and(at: Point, third: impl Into<Value>) -> Arguments {
    [at.x.into(), at.y.into(), third.into()]
}

#[inline(always)]
pub(in crate::vm) fn just_arg3(third: impl Into<Value>) -> Arguments {
    [Value::ZERO, Value::ZERO, third.into()]
}

/// A message and its sender. Its arguments are in the registers.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::vm) struct Envelope {
    pub message: Message,
    pub from: Option<Id>,
}

/// A call that an error cut short.
#[derive(Clone, Copy, Debug)]
pub(in crate::vm) struct Call {
    /// The instruction in hand, or `None` if the code had returned.
    pub address: Option<Address>,
    pub entry: Address,
    pub this: Id,
    pub message: Message,
}

#[derive(Default)]
pub(in crate::vm) struct Calls {
    pub envelope: Envelope,
    /// How many sends, subroutines and shoves are inside one another.
    pub nesting: u32,
    /// The calls that were cut short, innermost first.
    pub unwound: Vec<Call>,
}
