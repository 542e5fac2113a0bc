//! Cells back to the text of an instruction.

use super::{Instruction, Operand, Register};
use crate::molecule::Molecule;
use crate::shape::joined;

impl Instruction {
    /// Each written operand with its cells, cut from the cells that follow the opcode.
    pub(crate) fn split_operands<'a>(
        &self,
        mut cells: &'a [Molecule],
        dimensions: usize,
    ) -> impl Iterator<Item = (Operand, &'a [Molecule])> {
        self.written_operands().map_while(move |operand| {
            Some((operand, cells.split_off(..operand.cells(dimensions))?))
        })
    }
}

impl Operand {
    /// What the machine makes of this operand's cells.
    pub(crate) fn describe(self, cells: &[Molecule]) -> String {
        let first = cells.first().copied().unwrap_or_default();
        match self {
            Self::Source | Self::Target | Self::Update => match Register::in_word(first.word()) {
                Some(register) => register.to_string(),
                None => format!("%?{}", first.value()),
            },
            Self::LocationRegister => format!("%LR{}", first.value()),
            Self::Literal => first.to_string(),
            Self::Vector | Self::Label | Self::Pop => {
                joined(cells.iter().map(|cell| cell.value()), "|")
            }
        }
    }
}

/// The instruction at the start of some cells, or the first molecule if it starts none.
pub(crate) fn describe(cells: &[Molecule], dimensions: usize) -> String {
    let Some((&first, rest)) = cells.split_first() else {
        return String::new();
    };
    let Some(instruction) = Instruction::in_cell(first) else {
        return first.to_string();
    };
    let operands = (instruction.split_operands(rest, dimensions))
        .map(|(operand, cells)| operand.describe(cells));
    let mnemonic = instruction.mnemonic.to_owned();
    joined(std::iter::once(mnemonic).chain(operands), " ")
}
