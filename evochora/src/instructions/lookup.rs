//! Finding instructions by name or opcode, and what each dialect makes of one.

use std::collections::HashMap;
use std::sync::LazyLock;

use common::InstructionInfo;

use super::operation::{Family, Group, Instruction, Operand, Operation};
use super::table::GROUPS;
use crate::Dialect;
use crate::molecule::{Molecule, MoleculeType};

/// One more than the highest opcode of dialect 1 that the tables have room for.
pub(crate) const OPCODES: usize = 256;

/// The instructions of both dialects, in the order of the reference.
///
/// A description calls the arguments a, b and c, and says so if only dialect 2 has the instruction.
///
/// ```
/// let table = evochora::instructions();
/// let add = table.iter().find(|row| row.name() == "ADDI").unwrap();
/// assert_eq!((add.operands(), add.group()), ("%REG TYPE:n", "Arithmetic"));
/// ```
pub fn instructions() -> Vec<InstructionInfo> {
    let row = |group: &Group, form: &Instruction| {
        let operands = crate::shape::joined(form.written_operands().map(Operand::placeholder), " ");
        let condition = if group.family == Family::Conditional {
            "Runs the next instruction only if this holds: "
        } else {
            ""
        };
        let dialect = if form.is_in(Dialect::One) { "" } else { ". Dialect 2 only" };
        let description = format!("{condition}{}{dialect}", group.summary);
        InstructionInfo::new(form.mnemonic, operands, group.family.heading(), description)
    };
    GROUPS.iter().flat_map(|group| group.forms.iter().map(move |form| row(group, form))).collect()
}

impl Group {
    /// The groups of one dialect. A group's forms are all in it, or none is.
    pub(crate) fn all(dialect: Dialect) -> impl Iterator<Item = &'static Self> {
        GROUPS.iter().filter(move |group| group.forms[0].is_in(dialect))
    }
}

/// The instructions of dialect 1.
pub(crate) const BY_OPCODE: [Option<&Instruction>; OPCODES] = {
    let mut table = [None; OPCODES];
    let mut index = 0;
    while index < INSTRUCTIONS.len() {
        if let Some(opcode) = INSTRUCTIONS[index].opcode(Dialect::One) {
            table[opcode as usize] = Some(INSTRUCTIONS[index]);
        }
        index += 1;
    }
    table
};

/// The instructions of both dialects, in the order of the table.
pub(crate) const INSTRUCTIONS: [&Instruction; 235] = {
    let mut all = [&GROUPS[0].forms[0]; 235];
    let (mut groups, mut count) = (GROUPS, 0);
    while let [group, rest @ ..] = groups {
        let mut forms = group.forms;
        while let [form, rest @ ..] = forms {
            all[count] = form;
            (forms, count) = (rest, count + 1);
        }
        groups = rest;
    }
    assert!(count == all.len());
    all
};

impl Instruction {
    pub(crate) fn all(dialect: Dialect) -> impl Iterator<Item = &'static Self> {
        INSTRUCTIONS.iter().copied().filter(move |one| one.is_in(dialect))
    }

    /// Looks up an upper-case mnemonic.
    pub(crate) fn named(mnemonic: &str, dialect: Dialect) -> Option<&'static Self> {
        static BY_NAME: LazyLock<HashMap<&str, &Instruction>> =
            LazyLock::new(|| INSTRUCTIONS.iter().map(|&one| (one.mnemonic, one)).collect());
        BY_NAME.get(mnemonic).copied().filter(|one| one.is_in(dialect))
    }

    /// Looks up a mnemonic for a constant, so that a wrong one fails the build.
    pub(crate) const fn known(mnemonic: &str) -> &'static Self {
        let mut index = 0;
        while !INSTRUCTIONS[index].mnemonic.eq_ignore_ascii_case(mnemonic) {
            index += 1;
        }
        INSTRUCTIONS[index]
    }

    /// The instruction that a cell starts.
    pub(crate) fn in_cell(molecule: Molecule, dialect: Dialect) -> Option<&'static Self> {
        static BY_MOLECULE: LazyLock<HashMap<Molecule, &Instruction>> = LazyLock::new(|| {
            INSTRUCTIONS.iter().map(|&one| (one.molecule(Dialect::Two), one)).collect()
        });
        match dialect {
            Dialect::One => BY_OPCODE.get(molecule.word() as usize).copied().flatten(),
            Dialect::Two => BY_MOLECULE.get(&molecule).copied(),
        }
    }

    #[cfg(feature = "records")]
    pub(crate) fn family(&self) -> Family {
        // Dialect 2 has every instruction, so its opcodes tell them apart.
        static BY_OPCODE: LazyLock<Vec<Family>> = LazyLock::new(|| {
            let mut families = vec![Family::Nop; 1 << u16::BITS];
            for group in GROUPS {
                for form in group.forms {
                    families[form.molecule(Dialect::Two).word() as usize] = group.family;
                }
            }
            families
        });
        BY_OPCODE[self.molecule(Dialect::Two).word() as usize]
    }

    /// In dialect 2 it is 4096 × family + 64 × operation + variant.
    pub(crate) const fn opcode(&self, dialect: Dialect) -> Option<u16> {
        self.opcodes[dialect as usize]
    }

    pub(crate) const fn is_in(&self, dialect: Dialect) -> bool {
        self.opcode(dialect).is_some()
    }

    /// Its first cell, in a dialect that has it.
    pub(crate) const fn molecule(&self, dialect: Dialect) -> Molecule {
        let opcode = self.opcode(dialect).expect("the dialect has this instruction");
        Molecule::new(MoleculeType::Code, opcode as i32)
    }

    /// The cells it takes, its opcode included.
    #[inline(always)]
    pub(crate) fn length(&self, dialect: Dialect, dimensions: usize) -> usize {
        let cells = |index| {
            (self.operands.get(index)).map_or(0, |one: &Operand| one.cells(dialect, dimensions))
        };
        // Spelled out, so that it folds to a constant for a known instruction.
        1 + cells(0) + cells(1) + cells(2)
    }

    /// The operands that are written in source.
    pub(crate) fn written_operands(&self) -> impl Iterator<Item = Operand> {
        (self.operands.iter().copied()).filter(|&operand| operand != Operand::Pop)
    }

    /// The mnemonic with placeholders, such as `ADDI %REG TYPE:n`.
    pub(crate) fn usage(&self) -> String {
        let operands = self.written_operands().map(Operand::placeholder);
        crate::shape::joined(std::iter::once(self.mnemonic).chain(operands), " ")
    }

    /// The conditional that skips exactly when this one does not.
    pub(crate) fn negation(&self) -> Option<&'static Self> {
        let operation = match self.operation {
            Operation::If(test) => Operation::Unless(test),
            Operation::Unless(test) => Operation::If(test),
            _ => return None,
        };
        Self::all(Dialect::Two)
            .find(|other| other.operation == operation && other.operands == self.operands)
    }
}
