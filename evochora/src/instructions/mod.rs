//! The instruction set, as read by the compiler, the machine, the listing and the reference page.

mod decode;
mod lookup;
mod operation;
#[cfg(test)]
mod reference;
mod register;
mod table;

pub(crate) use decode::describe;
#[cfg(test)]
pub(crate) use lookup::BY_OPCODE;
pub(crate) use lookup::INSTRUCTIONS;
pub use lookup::instructions;
pub(crate) use operation::{
    Family, Group, Instruction, Location, Operand, Operation, Shuffle, Test,
};
pub(crate) use register::{Bank, LOCATION_REGISTERS, LocationRegister, Register};
