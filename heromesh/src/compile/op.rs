//! The stack code, which has an instruction for each word.

use crate::instructions::{Form, Variable, Word};
use crate::value::{ClassId, Value};

/// An index into the stack code. While compiling, it is the number of a label instead.
pub(crate) type Address = u32;

/// The address that stands for no code.
pub(crate) const NOWHERE: Address = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Push(Value),
    Local(u16),
    SetLocal(u16),
    Global(u16),
    SetGlobal(u16),
    Argument(u8),
    SetArgument(u8),
    /// Reads a variable of Self, or of the object or class on the stack.
    Get {
        variable: Variable,
        other: bool,
    },
    Set {
        variable: Variable,
        other: bool,
        narrow: bool,
    },
    TestBit(u8),
    /// `value number -- number`
    SetBit(u8),
    /// `eq`, or for false `ne`, straight after a small number. As in the original, it accepts a sound.
    Identical(bool),

    Jump(Address),
    JumpIf(Address),
    JumpUnless(Address),
    /// Leaves a true value on the stack, or drops a false one and jumps.
    KeepOrJump(Address),
    /// Leaves a value of this truth on the stack and jumps, or drops any other.
    ShortCircuit(bool, Address),
    Call(Address),
    Link(Address),
    Return,
    /// Leaves a value of this truth on the stack and returns, or drops any other.
    ReturnIf(bool),
    Exec {
        returns: bool,
    },
    Super {
        parent: ClassId,
        returns: bool,
    },
    Chain,
    /// Starts a `for` loop, whose state is in a global that has no name.
    For(u16),
    Next(u16, Address),
    /// Jumps to a key's block, by one of the program's key tables.
    Dispatch(u32),
    /// Pushes the direction of the key in Arg1.
    KeyDirection,
    Case(u32),
    Pattern(u32),
    PopUp(u8),
    BroadcastTo(ClassId),
    /// Any word that needs nothing but the stack, and goes on to the next.
    Word(Word, Form),
}

impl Op {
    /// The instruction for a word that is not syntax.
    pub(super) fn of_word(word: Word, form: Form) -> Self {
        let argument = if form.equals { Self::SetArgument } else { Self::Argument };
        match word {
            Word::Arg1 => argument(0),
            Word::Arg2 => argument(1),
            Word::Arg3 => argument(2),
            Word::Return => Self::Return,
            Word::ReturnIfTrue => Self::ReturnIf(true),
            Word::ReturnIfFalse => Self::ReturnIf(false),
            Word::Exec => Self::Exec { returns: form.comma },
            Word::Chain => Self::Chain,
            Word::PopUp => Self::PopUp(0),
            _ => Self::Word(word, form),
        }
    }

    pub(crate) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(to)
            | Self::JumpIf(to)
            | Self::JumpUnless(to)
            | Self::KeepOrJump(to)
            | Self::ShortCircuit(_, to)
            | Self::Call(to)
            | Self::Link(to)
            | Self::Next(_, to) => Some(to),
            _ => None,
        }
    }

    pub(crate) fn target(mut self) -> Option<Address> {
        self.target_mut().copied()
    }

    /// The target of a plain jump, which neither calls it nor asks the field whether to go there.
    pub(super) fn jump_target(self) -> Option<Address> {
        self.target().filter(|_| !matches!(self, Self::Call(_) | Self::Link(_) | Self::Next(..)))
    }

    /// Whether it touches latched triggers, starts an animation, or can leave a move deferred.
    pub(super) fn meddles_with_triggers(self) -> bool {
        use Word::{
            Animate, CancelTriggers, Connect, DeferMove, DeferTriggers, FakeMove, Trigger,
            TriggerAt,
        };
        matches!(
            self,
            Self::Word(
                Trigger
                    | TriggerAt
                    | CancelTriggers
                    | DeferTriggers
                    | Animate
                    | DeferMove
                    | Connect
                    | FakeMove,
                _
            ) | Self::Set { variable: Variable::Moving, .. }
        )
    }
}
