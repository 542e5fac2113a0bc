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
use crate::compile::registers::{Entry, Exit, Site, Slot};

impl Engine<'_> {
    /// Runs from an entry until the code returns.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, entry: &Entry, this: Id) -> Flow {
        if !self.stack.has_headroom(0) || !self.can_nest_freely() || !self.uses_fast_loop() {
            return self.run_steps(entry.address, entry, this);
        }
        let mut cursor = Cursor { next: entry.position as usize, this };
        match self.execute(&mut cursor) {
            Ok(end) => self.pay_for_call(entry, end),
            Err(reason) => self.leave(reason, cursor.next - 1, entry, cursor.this),
        }
    }

    /// Leaves the fast loop at an instruction, and finishes the call without it.
    #[cold]
    #[inline(never)]
    fn leave(&mut self, reason: Break, position: usize, entry: &Entry, this: Id) -> Flow {
        let Exit { site, frame } = self.code.exits[position];
        for (register, slot) in self.code.layout.variables(frame.unsaved) {
            match slot {
                Slot::Local(local) => self.set_local(this, local, self.registers[register])?,
                Slot::Global(global) => self.set_global(global, self.registers[register]),
            }
        }
        if matches!(reason, Break::Retry) {
            for &operand in frame.operands() {
                self.stack.push_held(self.registers[operand]);
            }
        }
        let Site { address, caller } = site;
        let Some(callee) = self.rules.code[caller as usize].target() else {
            return self.finish(reason, address, entry, this);
        };
        // The word is in a subroutine that was inlined, so that call is finished first.
        let callee = self.code.entry(callee);
        match self.nested(|engine| engine.finish(reason, address, callee, this)) {
            Ok(()) => self.run_steps(caller + 1, entry, this),
            Err(stop) => Err(self.unwind(stop, Some(caller), entry, this)),
        }
    }

    fn finish(&mut self, reason: Break, address: Address, entry: &Entry, this: Id) -> Flow {
        match reason {
            Break::Retry => self.run_steps(address, entry, this),
            Break::Resume(next) => self.run_steps(next, entry, this),
            Break::Raise(stop) => Err(self.unwind(stop, Some(address), entry, this)),
        }
    }
}
