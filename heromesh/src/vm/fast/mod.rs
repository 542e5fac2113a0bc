//! The fast loop, which runs the register code.
//!
//! It raises no error of its own. Where an instruction cannot finish, the loop turns its registers back
//! into the stack and the variables, and the complete step runs that word and the rest of the call. So
//! errors, their order and the limits are defined once.

mod cursor;
mod execute;
mod operands;

use self::cursor::{Break, Cursor};
use super::engine::Engine;
use super::fault::Flow;
use super::object::Id;
use crate::compile::Address;
use crate::compile::registers::{Exit, Slot};

impl Engine<'_> {
    /// Runs from an entry until the code returns.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, entry: Address, this: Id) -> Flow {
        if !self.stack.has_headroom(0) || !self.uses_fast_loop() {
            return self.run_steps(entry, entry, this);
        }
        let mut cursor = Cursor { rest: self.code.entry(entry), this };
        match self.execute(&mut cursor) {
            Ok(end) => self.pay_for_call(entry, end),
            Err(reason) => self.leave(reason, cursor.rest.len(), entry, cursor.this),
        }
    }

    /// Leaves the fast loop at the instruction that so many follow, and finishes the call without it.
    #[cold]
    #[inline(never)]
    fn leave(&mut self, reason: Break, following: usize, entry: Address, this: Id) -> Flow {
        let Exit { address, frame } = self.code.exits[self.code.exits.len() - following - 1];
        for (register, slot) in self.code.layout.variables(frame.unsaved) {
            match slot {
                Slot::Local(local) => self.set_local(this, local, self.registers[register])?,
                Slot::Global(global) => self.set_global(global, self.registers[register]),
            }
        }
        match reason {
            Break::Raise(stop) => Err(self.unwind(stop, Some(address), entry, this)),
            Break::Resume(next) => self.run_steps(next, entry, this),
            Break::Retry => {
                for &operand in frame.operands() {
                    self.stack.push(self.registers[operand])?;
                }
                self.run_steps(address, entry, this)
            }
        }
    }
}
