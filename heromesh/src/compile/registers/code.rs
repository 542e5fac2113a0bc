//! The instructions of the register code.

use std::cmp::Ordering;

use super::frame::Frame;
use super::layout::{Layout, Register};
use crate::compile::op::{Address, NOWHERE};
use crate::compile::rules::Rules;
use crate::instructions::{Variable, Word};
use crate::value::{Array, ClassId, Message, Value};

/// What an instruction does. Most are the word of the same name, with inputs and outputs in the order
/// of the stack. The first input of a word that can act on Self is an object or [`Register::THIS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Opcode {
    Copy,
    /// Loads a constant that has no register: the index has its bits, and the cost its kind.
    Constant,
    LoadLocal,
    StoreLocal,
    LoadGlobal,
    StoreGlobal,
    /// Moves so many inputs to the real stack.
    Push(u8),
    Pop,
    /// Fails if its input is a variable whose value is unknown.
    CheckKnown,

    Add,
    Subtract,
    Multiply,
    Divide,
    DivideSigned,
    Modulo,
    ModuloSigned,
    Min,
    MinSigned,
    Max,
    MaxSigned,
    Delta,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    BitAnd,
    BitOr,
    BitXor,
    BitNot,
    Negate,
    /// `a * b + c`
    MultiplyAdd,
    /// `(a + b) mod c`
    AddModulo,
    TestBit(u8),
    SetBit(u8),

    // The flag of a test is the outcome that gives true.
    Equal(bool),
    Identical(bool),
    Less(bool),
    LessSigned(bool),
    LogicalNot,
    LogicalAnd,
    LogicalOr,
    LogicalXor,
    Is,
    HasType(Word),
    /// A `(case)`, by its index, whose results are all values.
    Case,

    This,
    From,
    Msg,
    Key,
    MoveNumber,
    Get(Variable),
    /// Writes a variable whose change sends no message. The index is 1 for a narrow write.
    Set(Variable),
    /// The flag says whether cells count from 1.
    GetArray(bool),
    SetArray(bool),
    /// The same for an array that is a constant, and so is decoded already: the index is its start, and
    /// the cost has its rows in the high half and its columns in the low.
    GetFixedArray(bool),
    SetFixedArray(bool),

    Loc,
    ObjAbove,
    ObjBelow,
    ObjDir,
    ObjTopAt,
    ObjBottomAt,
    ObjClassAt,
    ObjLayerAt,
    HeightAt,
    VolumeAt,
    Walkable,
    Coloc,
    Manhattan,
    Chebyshev,
    Seek,
    Rel,
    XyDir,
    XyStep,
    NewXy,

    // These go to the index, and pay the cost, if their test has the outcome of their flag.
    Jump,
    JumpIfTrue(bool),
    JumpIfEqual(bool),
    JumpIfIdentical(bool),
    JumpIfLess(bool),
    JumpIfLessSigned(bool),
    JumpIfAnyBits(bool),
    /// Adds two inputs, and tests whether the sum and a third are in this order, as a loop counts.
    AddAndJump(Ordering, bool),
    SubtractAndJump(Ordering, bool),
    /// Pushes its input if the flag is set, and returns. The cost is the step after its own.
    Return(bool),

    // These run other code, which may use any register and any variable.
    Send,
    Move,
    /// Calls the stack code at the index. The cost is the address that it comes back to.
    Call,
    /// Has the complete step run the one instruction at the index, on the real stack.
    Step,
    /// Has it run the rest of the call.
    Leave,
}

impl Opcode {
    /// How many values it gives.
    pub(super) fn outputs(self) -> usize {
        match self {
            Self::Set(_) | Self::SetArray(_) | Self::SetFixedArray(_) => 0,
            Self::Loc | Self::XyDir | Self::XyStep | Self::NewXy => 2,
            _ => 1,
        }
    }
}

/// An instruction reads all its inputs, and does all that can fail, before it writes anything.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instruction {
    pub opcode: Opcode,
    pub outputs: [Register; 2],
    pub inputs: [Register; 4],
    pub index: u32,
    pub cost: u32,
}

impl Instruction {
    pub(crate) fn new(opcode: Opcode, inputs: &[Register]) -> Self {
        let inputs = std::array::from_fn(|index| inputs.get(index).copied().unwrap_or_default());
        Self { opcode, outputs: Default::default(), inputs, index: 0, cost: 0 }
    }

    /// For a word that can act on Self, whether it acts on its first input instead.
    #[inline(always)]
    pub(crate) fn has_other_subject(&self) -> bool {
        self.inputs[0] != Register::THIS
    }

    #[inline(always)]
    pub(crate) fn fixed_array(&self) -> Array {
        let (start, shape) = (self.index as usize, self.cost as usize);
        Array { start, rows: shape >> 16, columns: shape & 0xffff }
    }

    pub(super) fn with_index(self, index: impl Into<u32>) -> Self {
        Self { index: index.into(), ..self }
    }

    pub(super) fn with_output(self, output: Register) -> Self {
        Self { outputs: [output, Register::THIS], ..self }
    }
}

/// A word of the stack code.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Site {
    pub address: Address,
    /// The call that it was inlined into, or [`NOWHERE`].
    pub caller: Address,
}

/// The point of the stack code that matches the moment before an instruction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub site: Site,
    pub frame: Frame,
}

/// A place at which a call can start.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    pub address: Address,
    /// Its first instruction in the register code.
    pub position: u32,
    /// The step of its first word.
    pub step: u32,
}

/// So many messages, the standard ones and the program's first, are found with one look.
const TABLED_MESSAGES: usize = 64;

/// A whole program as register code.
#[derive(Debug)]
pub(crate) struct RegisterCode {
    pub instructions: Vec<Instruction>,
    /// One for each instruction.
    pub exits: Vec<Exit>,
    /// By address. Only those that can be called or reached by a computed jump are filled in.
    pub entries: Vec<Entry>,
    /// By class and message, with the defaults filled in.
    pub(super) handlers: Vec<[Entry; TABLED_MESSAGES]>,
    pub layout: Layout,
    pub initial_values: Box<[Value; 256]>,
}

impl RegisterCode {
    #[inline(always)]
    pub(crate) fn entry(&self, address: Address) -> &Entry {
        &self.entries[address as usize]
    }

    /// A class's code for a message.
    #[inline(always)]
    pub(crate) fn handler(
        &self,
        rules: &Rules,
        class: ClassId,
        message: Message,
    ) -> Option<&Entry> {
        match self.handlers.get(class.index()).and_then(|row| row.get(message.index())) {
            Some(entry) => Some(entry).filter(|entry| entry.address != NOWHERE),
            None => rules.handler(class, message).map(|address| self.entry(address)),
        }
    }
}
