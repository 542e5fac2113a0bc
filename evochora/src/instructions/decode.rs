//! Cells back to the text of an instruction.

use super::{Instruction, LocationRegister, Operand, Register};
use crate::Dialect;
use crate::molecule::Molecule;
use crate::shape::joined;

impl Instruction {
    /// Each written operand with its cells, cut from the cells that follow the opcode.
    pub(crate) fn split_operands<'a>(
        &self,
        mut cells: &'a [Molecule],
        dialect: Dialect,
        dimensions: usize,
    ) -> impl Iterator<Item = (Operand, &'a [Molecule])> {
        self.written_operands().map_while(move |operand| {
            Some((operand, cells.split_off(..operand.cells(dialect, dimensions))?))
        })
    }
}

impl Operand {
    /// What the machine makes of this operand's cells.
    pub(crate) fn describe(self, cells: &[Molecule], dialect: Dialect) -> String {
        let first = cells.first().copied().unwrap_or_default();
        let value = Register::in_word(first.word(), dialect).map(|one| one.name(dialect));
        let location = LocationRegister::in_word(first.word(), dialect).map(|one| one.name());
        let register = |name: Option<String>| match name {
            Some(name) => format!("%{name}"),
            None => format!("%?{}", first.value()),
        };
        match self {
            Self::LocationRegister if dialect == Dialect::One => format!("%LR{}", first.value()),
            Self::LocationRegister => register(location.or(value)),
            Self::Source | Self::Target | Self::Update => register(value.or(location)),
            Self::Literal => first.to_string(),
            Self::Vector | Self::Label | Self::Pop => {
                joined(cells.iter().map(|cell| cell.value()), "|")
            }
        }
    }
}

/// The instruction at the start of some cells, or the first molecule if it starts none.
pub(crate) fn describe(cells: &[Molecule], dialect: Dialect, dimensions: usize) -> String {
    let Some((&first, rest)) = cells.split_first() else {
        return String::new();
    };
    let Some(instruction) = Instruction::in_cell(first, dialect) else {
        return first.to_string();
    };
    let operands = (instruction.split_operands(rest, dialect, dimensions))
        .map(|(operand, cells)| operand.describe(cells, dialect));
    let mnemonic = instruction.mnemonic.to_owned();
    joined(std::iter::once(mnemonic).chain(operands), " ")
}
