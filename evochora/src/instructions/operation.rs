//! What a row of the instruction table is made of.

use crate::Dialect;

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
    pub(super) const fn placeholder(self) -> &'static str {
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
    #[cfg(feature = "records")]
    pub(crate) const ALL: [Self; 11] = [
        Self::Nop,
        Self::Data,
        Self::Stack,
        Self::Arithmetic,
        Self::Bitwise,
        Self::ControlFlow,
        Self::Conditional,
        Self::EnvironmentInteraction,
        Self::State,
        Self::Location,
        Self::Vector,
    ];

    /// Its name in the heads of CSV columns.
    #[cfg(feature = "records")]
    pub(crate) fn name(self) -> String {
        self.heading().to_lowercase().replace(' ', "_")
    }

    pub(super) fn heading(self) -> &'static str {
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
    pub(super) opcodes: [Option<u16>; 2],
    pub(crate) operation: Operation,
    pub(crate) operands: &'static [Operand],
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

    /// Whether it looks at a neighbour of the data pointer without changing it.
    pub(crate) const fn reads_a_cell(self) -> bool {
        match self {
            Self::If(test) | Self::Unless(test) => {
                matches!(test, Test::Mine | Test::Passable | Test::Foreign | Test::Vacant)
            }
            _ => matches!(
                self,
                Self::Scan | Self::Seek | Self::PassableNeighbours | Self::NeighboursOfType
            ),
        }
    }

    /// Whether it changes a cell, and so can lose that cell to another organism.
    #[inline(always)]
    pub(crate) const fn claims_a_cell(self) -> bool {
        matches!(self, Self::Peek | Self::Poke | Self::Exchange)
    }
}
