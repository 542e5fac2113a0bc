//! The instructions of the machine.

use crate::instructions::{Form, Variable, Word};
use crate::value::{ClassId, Value};

/// An index into the code. While compiling, it is the number of a label instead.
pub(crate) type Address = u32;

/// The address that stands for no code.
pub(crate) const NOWHERE: Address = 0;

/// `number * times + plus`, which is any chain of additions and multiplications by constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Linear {
    pub times: u32,
    pub plus: u32,
}

impl Linear {
    #[inline(always)]
    pub(crate) fn apply(self, number: u32) -> u32 {
        number.wrapping_mul(self.times).wrapping_add(self.plus)
    }
}

/// The numbers from `low` to `low + span`, wrapping, which is any comparison with a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Interval {
    pub low: u32,
    pub span: u32,
}

impl Interval {
    #[inline(always)]
    pub(crate) fn contains(self, number: u32) -> bool {
        number.wrapping_sub(self.low) <= self.span
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(crate) enum Op {
    Push(Value),
    Local(u16),
    SetLocal(u16),
    Global(u16),
    SetGlobal(u16),
    Argument(u8),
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

    Jump(Address),
    JumpUnless(Address),
    /// Leaves a true value on the stack, or drops a false one and jumps.
    KeepOrJump(Address),
    /// Leaves a value of this truth on the stack and jumps, or drops any other.
    ShortCircuit(bool, Address),
    Call(Address),
    Link(Address),
    Return,
    Super {
        parent: ClassId,
        returns: bool,
    },
    /// Starts a `for` loop, whose state is in a global.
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
    /// Any word that has no instruction of its own.
    Word(Word, Form),

    // The rest are faster ways to say what the above can.
    Drop,
    Dup,
    Swap,
    Tuck,
    Add,
    BitXor,
    Modulo,
    Not,
    Loc,
    Send {
        other: bool,
        /// A constant Arg2, which is not yet on the stack.
        last: Option<u32>,
    },
    Scale(Linear),
    ScaleLocal(u16, Linear),
    ScaleArgument(u8, Linear),
    /// Scales the value under the top one: `swap N + swap`.
    ScaleSecond(Linear),
    /// Scales a local where it is: `%x N + =%x`.
    UpdateLocal(u16, Linear),
    /// The same, leaving the new value on the stack: `%x N + dup =%x`.
    UpdateAndPushLocal(u16, Linear),
    /// Adds the top value to a local: `%x + =%x`.
    AddToLocal(u16),
    AddLocal(u16),
    AddArgument(u8),
    /// `number & keep ^ flip`
    Mask {
        keep: u32,
        flip: u32,
    },
    ShiftRight(u8),
    /// `dup N rsh`
    DupShiftRight(u8),
    /// `dup =%x`
    CopyToLocal(u16),
    Within(Interval),
    /// Whether the value's equality with a number is as given.
    Equals(bool, u32),
    JumpIf(Address),
    JumpUnlessWithin(Interval, Address),
    JumpUnlessLocalWithin(u16, Interval, Address),
    /// The same, after adding a small step to the local, as a counting loop does.
    StepAndJumpUnlessWithin(i8, u16, Interval, Address),
    JumpUnlessArgumentWithin(u8, Interval, Address),
    JumpUnlessEquals(bool, u32, Address),
    /// The same, leaving the value on the stack.
    DupJumpUnlessEquals(bool, u32, Address),
    /// `dup`, then a jump unless the value has any of these bits.
    DupJumpUnlessBits(u32, Address),
    DupJumpUnless(Address),
    DupJumpIf(Address),
}

impl Op {
    pub(crate) fn target_mut(&mut self) -> Option<&mut Address> {
        match self {
            Self::Jump(to)
            | Self::JumpUnless(to)
            | Self::KeepOrJump(to)
            | Self::ShortCircuit(_, to)
            | Self::Call(to)
            | Self::Link(to)
            | Self::Next(_, to)
            | Self::JumpIf(to)
            | Self::JumpUnlessWithin(_, to)
            | Self::JumpUnlessLocalWithin(_, _, to)
            | Self::StepAndJumpUnlessWithin(_, _, _, to)
            | Self::JumpUnlessArgumentWithin(_, _, to)
            | Self::JumpUnlessEquals(_, _, to)
            | Self::DupJumpUnlessEquals(_, _, to)
            | Self::DupJumpUnlessBits(_, to)
            | Self::DupJumpUnless(to)
            | Self::DupJumpIf(to) => Some(to),
            _ => None,
        }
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

    pub(crate) fn target(mut self) -> Option<Address> {
        self.target_mut().copied()
    }
}

const _: () = assert!(size_of::<Op>() == 16);
