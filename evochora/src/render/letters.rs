//! A molecule as one character, or as a short word.

use crate::instructions::{Instruction, LocationRegister, Register};
use crate::{Dialect, Molecule, MoleculeType};

/// What the characters of a drawing stand for.
pub const LEGEND: &str = "A-Z an instruction's initial  - operand or data  : label  _ NOP  + energy  # structure  ? other code";

fn mnemonic(molecule: Molecule, dialect: Dialect) -> Option<&'static str> {
    Instruction::in_cell(molecule, dialect).map(|instruction| instruction.mnemonic)
}

/// The character for a molecule, as the [`LEGEND`] says.
pub fn glyph(molecule: Molecule, dialect: Dialect) -> char {
    match molecule.kind() {
        MoleculeType::Code if molecule.is_empty() => '_',
        MoleculeType::Code => {
            mnemonic(molecule, dialect).and_then(|name| name.chars().next()).unwrap_or('?')
        }
        MoleculeType::Data | MoleculeType::LabelRef | MoleculeType::Register => '-',
        MoleculeType::Label => ':',
        MoleculeType::Energy => '+',
        MoleculeType::Structure => '#',
    }
}

/// At most four characters for a molecule: a mnemonic, a number, a register, or the last three digits
/// of a label (after `:`) or of a reference to one (after `>`). An empty cell has none.
pub fn word(molecule: Molecule, dialect: Dialect) -> String {
    let value = molecule.value();
    let word = match molecule.kind() {
        _ if molecule.is_empty() => Some(String::new()),
        MoleculeType::Code => mnemonic(molecule, dialect).map(str::to_owned),
        MoleculeType::Data if (-999..=9999).contains(&value) => Some(value.to_string()),
        MoleculeType::Data => Some(format!("{}k", (value / 1000).clamp(-99, 999))),
        MoleculeType::Label => Some(format!(":{:03}", value.rem_euclid(1000))),
        MoleculeType::LabelRef => Some(format!(">{:03}", value.rem_euclid(1000))),
        MoleculeType::Register => (Register::in_word(molecule.word(), dialect))
            .map(|register| register.name(dialect))
            .or_else(|| Some(LocationRegister::in_word(molecule.word(), dialect)?.name())),
        MoleculeType::Energy | MoleculeType::Structure => None,
    };
    word.unwrap_or_else(|| glyph(molecule, dialect).to_string().repeat(4))
}
