//! The stack code to register code, which is what the fast loop runs.
//!
//! The compiler follows the top of the stack symbolically, so constants, variables and shuffles become
//! the names of registers and cost nothing. Each instruction has an [`Exit`] that says how to turn the
//! registers back into a stack, so that the complete step can take over wherever something goes wrong.

mod builder;
mod code;
mod combine;
mod control;
mod frame;
mod inline;
mod layout;
mod lower;
mod select;

pub(crate) use code::{Entry, Exit, Instruction, Opcode, RegisterCode, Site};
pub(crate) use frame::Frame;
pub(crate) use layout::{Register, Slot};
pub(crate) use lower::{Reads, lower};
