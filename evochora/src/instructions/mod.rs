//! The instruction set, as read by the compiler, the machine, the listing and the reference page.

mod decode;
#[cfg(test)]
mod reference;
mod register;
mod table;

use std::collections::HashMap;
use std::sync::LazyLock;

use common::InstructionInfo;

pub(crate) use decode::describe;
pub(crate) use register::{Bank, LOCATION_REGISTERS, LocationRegister, Register};
pub(crate) use table::GROUPS;

use crate::Dialect;
use crate::molecule::{Molecule, MoleculeType};

/// One more than the highest opcode of dialect 1 that the tables have room for.
pub(crate) const OPCODES: usize = 256;

/// What an instruction does, wherever its arguments come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Nothing,
    Copy,
    SwapRegisters,
    Shuffle(Shuffle),
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Negate,
    Absolute,
    Increment,
    Decrement,
    Sign,
    Minimum,
    Maximum,
    Dot,
    Cross,
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Equivalence,
    AndNot,
    OrNot,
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
    Marker,
    ClearMarked,
    ShuffleLocations(Shuffle),
    MoveLocation(Location, Location),
    FindLabel(Location),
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
    Failed,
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
    /// A vector from the origin in dialect 1, and one cell with a key in dialect 2.
    Label,
    /// The top of the data stack, which takes no cell.
    Pop,
}

impl Operand {
    #[inline(always)]
    pub(crate) const fn cells(self, dialect: Dialect, dimensions: usize) -> usize {
        match (self, dialect) {
            (Self::Pop, _) => 0,
            (Self::Vector, _) | (Self::Label, Dialect::One) => dimensions,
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

impl Family {
    fn heading(self) -> &'static str {
        match self {
            Self::Nop => "Nop",
            Self::Data => "Data",
            Self::Stack => "Stack",
            Self::Arithmetic => "Arithmetic",
            Self::Bitwise => "Bitwise",
            Self::ControlFlow => "Control flow",
            Self::Conditional => "Conditional",
            Self::EnvironmentInteraction => "Environment interaction",
            Self::State => "State",
            Self::Location => "Location",
            Self::Vector => "Vector",
        }
    }
}

/// An operation with all its forms.
#[derive(Debug)]
pub(crate) struct Group {
    pub(crate) family: Family,
    pub(crate) summary: &'static str,
    pub(crate) forms: &'static [Instruction],
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Instruction {
    pub(crate) mnemonic: &'static str,
    /// By dialect.
    opcodes: [Option<u16>; 2],
    pub(crate) operation: Operation,
    pub(crate) operands: &'static [Operand],
}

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
