//! What a trace compiles to: register code over a window of the wizard's stack.
//!
//! ```text
//! 0         INPUTS       FIRST_TEMPORARY      FIRST_SCRATCH   255
//! | the stack | its growth | results of the ops | scratch       |
//! ```
//!
//! The stack's own slots keep their values until an exit, which writes the new ones.

use crate::instructions::Opcode;
use crate::space::{Place, Position, Spot};
use crate::vm::arithmetic::Divisor;

/// An index into the window.
pub(super) type Slot = u8;

/// A trace sees this many values from the top of the stack. If the stack has fewer, the trace is
/// for just that depth, and so knows which opcodes lack operands.
pub(super) const INPUTS: usize = 16;
pub(super) const FIRST_TEMPORARY: Slot = 128;
/// Four slots for the constant operands of the next op.
pub(super) const FIRST_SCRATCH: Slot = 249;
/// Holds a value while a cycle of copies is broken.
pub(super) const SPARE: Slot = 253;
/// Holds an exit's operand while the stack is written.
pub(super) const KEPT: Slot = 254;
/// Takes the writes that an op has room for but no need of.
pub(super) const UNUSED: Slot = 255;

/// What a trace must allow for, beside the cells.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mode {
    /// Others are awake, so it must wait for its turn before each shared op.
    pub(super) is_crowded: bool,
    /// Underflows are reported, so it must not contain one.
    pub(super) is_checked: bool,
    /// The horizon is near, so it must be short.
    pub(super) is_short: bool,
}

impl Mode {
    /// Its part of a [`Key`].
    #[inline]
    pub(super) fn bits(self) -> u64 {
        let [crowded, checked, short] =
            [self.is_crowded, self.is_checked, self.is_short].map(u64::from);
        crowded << 61 | checked << 62 | short << 63
    }
}

/// Which trace a wizard needs: its place, how many inputs it has, and the mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key(pub(super) u64);

impl Key {
    #[inline(always)]
    pub(super) fn new(place: Place, depth: usize, mode_bits: u64) -> Self {
        Self(place.bits() | (depth.min(INPUTS) as u64) << Place::BITS | mode_bits)
    }
}

/// `(to, from)`, done in order.
pub(super) type Copies = [(Slot, Slot); 2];

/// How a path through a trace ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    /// The ticks from the start of the trace.
    pub(super) ticks: u8,
    /// The height of the stack within the window.
    pub(super) height: u8,
    /// The last of the copies that write the stack. Most exits need no others.
    pub(super) copies: Copies,
}

/// The names of a few variables, each with a slot.
#[derive(Clone, Copy, Debug, Default)]
// Packed, it leaves room for an op's tag.
#[repr(C, packed(2))]
pub(super) struct Batch {
    len: u8,
    slots: [Slot; Self::CAPACITY],
    names: [i32; Self::CAPACITY],
}

impl Batch {
    pub(super) const CAPACITY: usize = 4;

    pub(super) fn is_full(&self) -> bool {
        usize::from(self.len) == Self::CAPACITY
    }

    pub(super) fn push(&mut self, name: i32, slot: Slot) {
        let index = usize::from(self.len);
        (self.names[index], self.slots[index]) = (name, slot);
        self.len += 1;
    }

    #[inline(always)]
    pub(super) fn for_each(&self, mut visit: impl FnMut(i64, Slot)) {
        for index in (0..Self::CAPACITY).take_while(|&index| index < self.len.into()) {
            visit(self.names[index].into(), self.slots[index]);
        }
    }
}

/// A trace is a tree. A branch that holds skips the ops of its other arm, and each arm ends with an
/// exit. Numbers, stack shuffles, turns and known jumps need no op.
#[derive(Clone, Debug)]
#[repr(u8)]
#[rustfmt::skip]
pub(super) enum Op {
    Set { to: Slot, value: i64 },
    /// The copies, and then the constants.
    Move { copies: Copies, constants: [(Slot, i32); 2] },

    Add { to: Slot, a: Slot, b: Slot },
    Subtract { to: Slot, a: Slot, b: Slot },
    Multiply { to: Slot, a: Slot, b: Slot },
    Divide { to: Slot, a: Slot, b: Slot },
    Modulo { to: Slot, a: Slot, b: Slot },
    Power { to: Slot, a: Slot, b: Slot },
    Min { to: Slot, a: Slot, b: Slot },
    Max { to: Slot, a: Slot, b: Slot },
    And { to: Slot, a: Slot, b: Slot },
    Or { to: Slot, a: Slot, b: Slot },
    Xor { to: Slot, a: Slot, b: Slot },
    ShiftLeft { to: Slot, a: Slot, b: Slot },
    ShiftRight { to: Slot, a: Slot, b: Slot },
    Greater { to: Slot, a: Slot, b: Slot },
    Equal { to: Slot, a: Slot, b: Slot },
    AddConstant { to: Slot, a: Slot, value: i64 },
    /// `a * factor + addend`.
    Scale { to: Slot, a: Slot, factor: i64, addend: i64 },
    DivideConstant { to: Slot, a: Slot, by: Divisor },
    ModuloConstant { to: Slot, a: Slot, by: Divisor },
    AndConstant { to: Slot, a: Slot, value: i64 },
    ShiftRightConstant { to: Slot, a: Slot, count: u8 },

    Fetch { to: Slot, name: Slot },
    FetchConstants(Batch),
    Bind { name: Slot, value: Slot },
    BindConstants(Batch),
    Enqueue { value: Slot },
    Dequeue { to: Slot },
    QueueDepth { to: Slot },
    SetSigil { name: Slot, address: u32 },
    /// The sigil's address, or -1.
    FindSigil { to: Slot, name: Slot },
    /// The stack's depth, when it stands this high in the window.
    Depth { to: Slot, height: u8 },
    /// The tick of the turn that is this far into the trace.
    Time { to: Slot, turn: u8 },
    Id { to: Slot },
    Parent { to: Slot },
    Role { to: Slot },
    Apples { to: Slot, turn: u8 },
    Population { to: Slot },
    /// Skips if no omen has come within the stretch. If one has, it gives nothing.
    LastEvent { to: Slot, turn: u8, skip: u16 },
    /// The address that `STRIDE` jumps to or, if it `skips`, the one that `RITUAL_SKIPN` does.
    Stride { to: Slot, steps: Slot, skips: bool, from: Position, direction: [i8; 3] },
    /// The address at an offset.
    Offset { to: Slot, by: [Slot; 3], from: Position },

    /// Suspends the trace until the turn that is this far into it is the earliest of anybody's.
    AwaitTurn { turn: u8 },
    Random { to: Slot, bound: u8 },
    PrintNumber { value: Slot },
    PrintCharacter { value: Slot },
    PrintText { text: Box<str> },
    Read { to: Slot, spot: Spot },
    Sense { to: Slot, by: [Slot; 3], from: Position },
    Scan { to: Slot, ahead: Position },
    Terrain { to: Slot, tile: Slot },
    /// Skips if the write is quiet. If not, it writes nothing.
    Write { at: [Slot; 3], value: Slot, skip: u16 },
    /// An opcode of a worker. Skips if the backlog allows it. If not, it does nothing.
    Work { opcode: Opcode, to: Slot, operands: [Slot; 2], turn: u8, skip: u16, at: Position },

    IfEqual { a: Slot, b: Slot, skip: u16 },
    IfEqualConstant { a: Slot, skip: u16, value: i64 },
    IfGreater { a: Slot, b: Slot, skip: u16 },
    IfGreaterConstant { a: Slot, skip: u16, value: i64 },
    /// [`Op::AddConstant`], and then [`Op::IfGreaterConstant`] of its result.
    AddIfGreater { to: Slot, a: Slot, skip: u16, addend: i64, value: i64 },
    /// Starts the trace again on the next element, if it is the subroutine of the innermost array
    /// call. If not, or if the horizon is too near, it does nothing.
    NextElement { result: Slot, arguments: u8, ticks: u8, start: Place },

    /// Back to the start of this trace, with the stack as high as it was.
    Repeat { exit: Exit, start: Place },
    Jump { exit: Exit, to: Place },
    /// To the address in a slot, in the direction of `from`.
    Goto { exit: Exit, address: Slot, from: Place },
    /// The turn of the `RITUAL_RETURN` at a place, which `exit` does not count.
    Return { exit: Exit, at: Place },
    /// To a turn that cannot be compiled.
    Leave { exit: Exit, at: Place },
}

const _: () = assert!(size_of::<Op>() <= 24, "an op should stay small");
