//! The words of the language: commands, operators and the names of things.

mod keyword;
mod names;
mod table;

pub(crate) use keyword::{Comparison, Keyword, Operator};
pub(crate) use names::{ARG_COUNT, ArgSet, Operand};
pub use names::{ListName, NameError, Register};
pub(crate) use table::INSTRUCTIONS;
pub use table::instructions;

/// The cycles that a command pays for each distinct thread variable it touches.
pub(crate) const VARIABLE_CYCLES: u32 = 3;
/// The most ops that share a line.
pub(crate) const MAX_OPS_PER_LINE: usize = 3;
