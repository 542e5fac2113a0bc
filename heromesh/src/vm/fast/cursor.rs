//! Where the fast loop is, and why it ends.

use crate::compile::registers::Instruction;
use crate::vm::fault::Stop;
use crate::vm::object::Id;

/// What the loop keeps in the processor's registers.
pub(super) struct Cursor<'a> {
    code: &'a [Instruction],
    pub rest: std::slice::Iter<'a, Instruction>,
    pub this: Id,
    /// The step or the address that goes with a [`Break`].
    pub detail: u32,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub(super) fn new(code: &'a [Instruction], position: u32, this: Id) -> Self {
        Self { code, rest: code[position as usize..].iter(), this, detail: 0 }
    }

    #[inline(always)]
    pub(super) fn go_to(&mut self, position: u32) {
        self.rest = self.code[position as usize..].iter();
    }

    /// The position of the instruction in hand.
    #[inline(always)]
    pub(super) fn position(&self) -> usize {
        self.code.len() - self.rest.len() - 1
    }

    #[inline(always)]
    pub(super) fn stop(&mut self, reason: Break, detail: u32) -> Result<(), Break> {
        self.detail = detail;
        Err(reason)
    }
}

/// Why the loop ends. It is one byte, or the loop would test it after every instruction.
#[derive(Clone, Copy)]
pub(super) enum Break {
    /// The code returns, just before some step.
    Return,
    /// The instruction has done nothing, and the complete step is to run its word.
    Retry,
    /// The instruction is done, but the stack is too full for the loop to go on at some address.
    Resume,
    /// The game has ended in a word that cannot be tried again.
    Raise(Stop),
}

/// So `?` leaves any failure to the complete step.
impl From<Stop> for Break {
    #[inline(always)]
    fn from(_: Stop) -> Self {
        std::hint::cold_path();
        Self::Retry
    }
}
