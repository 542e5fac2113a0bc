//! The instruction set, as read by the compiler, the machine, the listing and the reference page.

mod decode;
#[cfg(test)]
mod reference;
mod register;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

pub(crate) use decode::describe;
pub(crate) use register::{Bank, LOCATION_REGISTERS, Register};
pub(crate) use table::GROUPS;

use crate::molecule::{Molecule, MoleculeType};

/// One more than the highest opcode that the tables have room for.
pub(crate) const OPCODES: usize = 256;

/// What an instruction does, wherever its arguments come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Nothing,
    Copy,
    Shuffle(Shuffle),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Dot,
    Cross,
    And,
    Or,
    Xor,
    Nand,
    Not,
    ShiftLeft,
    ShiftRight,
    RotateBits,
    CountBits,
    NthBit,
    Jump,
    Call,
    Return,
    If(Test),
    Unless(Test),
    Peek,
    Poke,
    Exchange,
    Scan,
    Seek,
    PassableNeighbours,
    NeighboursOfType,
    Sync,
    Turn,
    Position,
    Difference,
    Heading,
    Energy,
    Entropy,
    Random,
    RandomBit,
    Fork,
    SelectPointer,
    SetMarker,
    ShuffleLocations(Shuffle),
    MoveLocation(Location, Location),
    GetComponent,
    SetComponent,
    BuildVector,
    BitToVector,
    VectorToBit,
    RotateVector,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shuffle {
    Duplicate,
    Swap,
    Drop,
    Rotate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Equal,
    Less,
    Greater,
    SameType,
    Mine,
    Passable,
    Foreign,
    Vacant,
}

/// Where a location is taken from or put.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Location {
    /// The active data pointer.
    Pointer,
    /// A location register that an operand names.
    Named,
    /// The location stack, popped or pushed.
    Stack,
    /// The top of the location stack, which stays.
    Top,
    /// The zero vector.
    Zero,
    /// The instruction's result, as a vector.
    Answer,
}

/// Where an argument comes from. A result goes to the `Target` or `Update` register if there is
/// one, and else onto the data stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    /// A register that is read.
    Source,
    /// A register that is written.
    Target,
    /// A register that is read and then written.
    Update,
    LocationRegister,
    Literal,
    /// A vector, or a label standing for one.
    Vector,
    Label,
    /// The top of the data stack, which takes no cell.
    Pop,
}

impl Operand {
    #[inline(always)]
    pub(crate) const fn cells(self, dimensions: usize) -> usize {
        match self {
            Self::Pop => 0,
            Self::Vector | Self::Label => dimensions,
            _ => 1,
        }
    }

    /// How the reference page and the compiler's hints spell it.
    const fn placeholder(self) -> &'static str {
        match self {
            Self::Source | Self::Target | Self::Update => "%REG",
            Self::LocationRegister => "%LR",
            Self::Literal => "TYPE:n",
            Self::Vector => "x|y",
            Self::Label => "LABEL",
            Self::Pop => "",
        }
    }
}

/// The sets of instructions that a thermodynamic policy can name at once.
#[cfg(any(test, feature = "cli"))]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Nop,
    Data,
    Stack,
    Arithmetic,
    Bitwise,
    ControlFlow,
    Conditional,
    EnvironmentInteraction,
    State,
    Location,
    Vector,
}

/// An operation with all its forms.
#[derive(Debug)]
pub(crate) struct Group {
    #[cfg(any(test, feature = "cli"))]
    pub(crate) family: Family,
    #[cfg(test)]
    pub(crate) summary: &'static str,
    pub(crate) forms: &'static [Instruction],
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub(crate) mnemonic: &'static str,
    pub(crate) opcode: u8,
    pub(crate) operation: Operation,
    pub(crate) operands: &'static [Operand],
}

pub(crate) const BY_OPCODE: [Option<&Instruction>; OPCODES] = {
    let mut table = [None; OPCODES];
    let mut group = 0;
    while group < GROUPS.len() {
        let mut forms = GROUPS[group].forms;
        while let [form, rest @ ..] = forms {
            table[form.opcode as usize] = Some(form);
            forms = rest;
        }
        group += 1;
    }
    table
};

impl Instruction {
    pub(crate) fn all() -> impl Iterator<Item = &'static Self> {
        GROUPS.iter().flat_map(|group| group.forms)
    }

    /// Looks up an upper-case mnemonic.
    pub(crate) fn named(mnemonic: &str) -> Option<&'static Self> {
        static BY_NAME: LazyLock<HashMap<&str, &Instruction>> =
            LazyLock::new(|| Instruction::all().map(|one| (one.mnemonic, one)).collect());
        BY_NAME.get(mnemonic).copied()
    }

    /// Looks up a mnemonic for a constant, so that a wrong one fails the build.
    pub(crate) const fn known(mnemonic: &str) -> &'static Self {
        let mut opcode = 0;
        loop {
            match BY_OPCODE[opcode] {
                Some(found) if found.mnemonic.eq_ignore_ascii_case(mnemonic) => return found,
                _ => opcode += 1,
            }
        }
    }

    /// The instruction that a cell starts.
    pub(crate) fn in_cell(molecule: Molecule) -> Option<&'static Self> {
        BY_OPCODE.get(molecule.word() as usize).copied().flatten()
    }

    pub(crate) fn molecule(&self) -> Molecule {
        Molecule::new(MoleculeType::Code, self.opcode.into())
    }

    /// The cells it takes, its opcode included.
    #[inline(always)]
    pub(crate) fn length(&self, dimensions: usize) -> usize {
        let cells =
            |index| (self.operands.get(index)).map_or(0, |one: &Operand| one.cells(dimensions));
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
        Self::all().find(|other| other.operation == operation && other.operands == self.operands)
    }
}

impl Operation {
    /// Whether its stack form finds its last argument on top, rather than its first.
    #[inline(always)]
    pub(crate) const fn pops_last_argument_first(self) -> bool {
        matches!(
            self,
            Self::RotateBits
                | Self::NthBit
                | Self::Dot
                | Self::Cross
                | Self::GetComponent
                | Self::SetComponent
                | Self::RotateVector
                | Self::Fork
        )
    }

    /// Whether it changes a cell, and so can lose that cell to another organism.
    #[inline(always)]
    pub(crate) const fn claims_a_cell(self) -> bool {
        matches!(self, Self::Peek | Self::Poke | Self::Exchange)
    }
}
