//! Instructions by their row in the table, which is the same in both dialects.

use crate::instructions::{INSTRUCTIONS, Instruction, Operation};
use crate::{Dialect, Molecule, MoleculeType};

/// A row of the instruction table, or [`UNKNOWN`](Self::UNKNOWN).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Kind(u8);

impl Kind {
    /// An array of this length can be indexed by a kind without a bounds check.
    pub(super) const SLOTS: usize = 256;
    /// Stands for every opcode that names no instruction.
    pub(super) const UNKNOWN: Self = Self::at(INSTRUCTIONS.len());
    /// In lockstep, a turn that needs the complete step, and the turn of the dead. They sort last.
    pub(super) const WHOLE: Self = Self::at(Self::UNKNOWN.index() + 1);
    pub(super) const ABSENT: Self = Self::at(Self::UNKNOWN.index() + 2);
    pub(super) const NOP: Self = Self::of(Instruction::known("NOP"));
    pub(super) const CALL: Self = Self::of(Instruction::known("CALL"));
    /// The `PEEK`, `POKE` and `PPK` forms are so many rows from this one on.
    pub(super) const FIRST_CHANGE: Self = Self::of(Instruction::known("PEEK"));
    pub(super) const CHANGES: usize = 9;

    pub(super) const fn at(index: usize) -> Self {
        assert!(index < Self::SLOTS);
        Self(index as u8)
    }

    pub(super) const fn of(instruction: &Instruction) -> Self {
        let mut index = 0;
        while !INSTRUCTIONS[index].mnemonic.eq_ignore_ascii_case(instruction.mnemonic) {
            index += 1;
        }
        Self::at(index)
    }

    #[inline(always)]
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }

    /// Its row. An unknown opcode has the shape of `NOP`.
    #[inline(always)]
    pub(super) const fn instruction(self) -> &'static Instruction {
        const ROWS: &[&Instruction] = &INSTRUCTIONS;
        ROWS[if self.index() < ROWS.len() { self.index() } else { Self::NOP.index() }]
    }

    #[inline(always)]
    pub(super) const fn operation(self) -> Operation {
        self.instruction().operation
    }

    /// Whether it is a `PEEK`, `POKE` or `PPK` form.
    #[inline(always)]
    pub(super) const fn changes_a_cell(self) -> bool {
        self.index().wrapping_sub(Self::FIRST_CHANGE.index()) < Self::CHANGES
    }
}

// The rows that change a cell must stay together, or this fails to compile.
const _: () = {
    let mut index = 0;
    while index < INSTRUCTIONS.len() {
        assert!(Kind::at(index).changes_a_cell() == INSTRUCTIONS[index].operation.claims_a_cell());
        index += 1;
    }
};

/// What differs about each kind between dialects and between numbers of dimensions.
#[derive(Clone, Debug)]
pub(super) struct Encoding {
    by_opcode: Vec<Kind>,
    /// What a cell that is not CODE is run as.
    not_code: Kind,
    lengths: [u8; Kind::SLOTS],
    is_ordered: [bool; Kind::SLOTS],
}

impl Encoding {
    pub(super) fn new(dialect: Dialect, dimensions: usize) -> Self {
        let mut encoding = Self {
            by_opcode: Vec::new(),
            not_code: if dialect == Dialect::One { Kind::UNKNOWN } else { Kind::NOP },
            lengths: [1; Kind::SLOTS],
            is_ordered: [false; Kind::SLOTS],
        };
        // Dialect 2 runs an unknown opcode in the second wave, so its scan sees that wave's writes.
        encoding.is_ordered[Kind::UNKNOWN.index()] = dialect == Dialect::Two;
        for (index, instruction) in INSTRUCTIONS.iter().enumerate() {
            let Some(opcode) = instruction.opcode(dialect).map(usize::from) else {
                continue;
            };
            let size = encoding.by_opcode.len().max(opcode + 1);
            encoding.by_opcode.resize(size, Kind::UNKNOWN);
            encoding.by_opcode[opcode] = Kind::at(index);
            encoding.lengths[index] = instruction.length(dialect, dimensions) as u8;
            encoding.is_ordered[index] = instruction.operation.claims_a_cell()
                || matches!(instruction.operation, Operation::Fork | Operation::ClearMarked);
        }
        encoding
    }

    /// What runs when IP is on this molecule.
    #[inline]
    pub(super) fn kind(&self, molecule: Molecule) -> Kind {
        match molecule.kind() {
            MoleculeType::Code => self.kind_by_value(molecule),
            _ => self.not_code,
        }
    }

    /// The instruction whose opcode is this molecule's value, whatever its type.
    #[inline]
    pub(super) fn kind_by_value(&self, molecule: Molecule) -> Kind {
        self.by_opcode.get(molecule.bits() as usize).copied().unwrap_or(Kind::UNKNOWN)
    }

    /// The cells that it takes, its opcode included.
    #[inline(always)]
    pub(super) fn length(&self, kind: Kind) -> u32 {
        self.lengths[kind.index()].into()
    }

    /// Whether it may change the world, and so has to wait for its place in the tick.
    #[inline(always)]
    pub(super) fn is_ordered(&self, kind: Kind) -> bool {
        self.is_ordered[kind.index()]
    }
}
