//! The opcodes that a mutation chooses among, in the order in which the original lists them.

use std::sync::LazyLock;

use crate::instructions::Instruction;
use crate::{Dialect, Molecule};

/// The original keeps opcodes in a hash table of 512 buckets. Within a bucket they ascend, but for
/// these, which come first and in this order.
const EARLY: [&str; 15] = [
    "ORR", "ORI", "ORS", "MAXR", "MAXI", "MAXS", "NORR", "JMPS", "NOTS", "IFMS", "DECS", "PEKS",
    "SCNS", "RNDS", "DPLS",
];

fn opcode(instruction: &Instruction) -> u32 {
    instruction.molecule(Dialect::Two).bits()
}

pub(super) fn in_order() -> &'static [&'static Instruction] {
    static ALL: LazyLock<Vec<&Instruction>> = LazyLock::new(|| {
        let mut all: Vec<_> = Instruction::all(Dialect::Two).collect();
        all.sort_by_key(|one| {
            let early = EARLY.iter().position(|&mnemonic| mnemonic == one.mnemonic);
            (opcode(one) % 512, early.unwrap_or(EARLY.len()), opcode(one))
        });
        all
    });
    &ALL
}

/// A part of an opcode, which is 4096 × family + 64 × operation + variant.
#[derive(Clone, Copy)]
pub(super) enum Field {
    Operation,
    Family,
    Variant,
}

/// The opcodes that differ from a cell's in one field alone. There are none if it holds no opcode.
pub(super) fn neighbours(molecule: Molecule, field: Field) -> Vec<u32> {
    if Instruction::in_cell(molecule, Dialect::Two).is_none() {
        return Vec::new();
    }
    let may_differ = match field {
        Field::Operation => 63 << 6,
        Field::Family => u32::MAX << 12,
        // The variant's top two bits go with the number of operands, which stays.
        Field::Variant => 15,
    };
    let own = molecule.bits();
    let others = in_order().iter().map(|one| opcode(one)).filter(|&other| other != own);
    others.filter(|other| (other ^ own) & !may_differ == 0).collect()
}
