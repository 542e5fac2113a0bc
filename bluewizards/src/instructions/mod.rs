//! The language's vocabulary: opcodes and named constants.

pub(crate) mod constants;
mod descriptions;
mod names;
pub(crate) mod recipes;
mod table;

use common::InstructionInfo;

pub use constants::{Event, IMMORTAL, Role};
pub(crate) use descriptions::describe;
pub(crate) use names::{constant_meant_by, hint_for, opcodes_meant_by};
pub use table::Opcode;

/// Every opcode with its stack effect and description, in the order of the reference.
pub fn instructions() -> Vec<InstructionInfo> {
    let info = |opcode: Opcode| {
        InstructionInfo::new(opcode.name(), opcode.effect(), opcode.group(), opcode.summary())
    };
    Opcode::all().map(info).collect()
}
