//! The fast loop, which runs the register code.
//!
//! It raises no error of its own. Where an instruction cannot finish, the loop turns its registers back
//! into the stack and the variables, and the complete step runs that word and the rest of the call. So
//! errors, their order and the limits are defined once.

mod cursor;
mod execute;
mod operands;

use std::convert::Infallible;

use self::cursor::{Break, Cursor};
use super::engine::Engine;
use super::fault::Flow;
use super::object::Id;
use crate::compile::registers::{Entry, Exit, Site, Slot};

impl Engine<'_> {
    /// Runs from an entry until the code returns.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, entry: &Entry, this: Id) -> Flow {
        if !self.stack.has_headroom(0) || !self.can_nest_freely() || !self.uses_fast_loop() {
            return self.run_steps(entry.address, entry, this);
        }
        let mut cursor = Cursor::new(&self.code.instructions, entry.position, this);
        let Err(reason) = self.execute_all(&mut cursor);
        match reason {
            Break::Return => self.pay_for_call(entry, cursor.detail),
            _ => self.leave(reason, cursor.detail, cursor.position(), entry, cursor.this),
        }
    }

    #[inline(always)]
    fn execute_all(&mut self, cursor: &mut Cursor<'_>) -> Result<Infallible, Break> {
        loop {
            // The processor predicts two copies of the dispatch far better than one.
            self.execute(cursor)?;
            self.execute(cursor)?;
        }
    }

    /// Leaves the fast loop at an instruction, and finishes the call without it.
    #[cold]
    #[inline(never)]
    fn leave(
        &mut self,
        reason: Break,
        detail: u32,
        position: usize,
        entry: &Entry,
        this: Id,
    ) -> Flow {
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
        let finish = |engine: &mut Self, entry| match reason {
            Break::Return => engine.pay_for_call(entry, detail),
            Break::Retry => engine.run_steps(address, entry, this),
            Break::Resume => engine.run_steps(detail, entry, this),
            Break::Raise(stop) => Err(engine.unwind(stop, Some(address), entry, this)),
        };
        let Some(callee) = self.rules.code[caller as usize].target() else {
            return finish(self, entry);
        };
        // The word is in a subroutine that was inlined, so that call is finished first.
        let callee = self.code.entry(callee);
        match self.nested(|engine| finish(engine, callee)) {
            Ok(()) => self.run_steps(caller + 1, entry, this),
            Err(stop) => Err(self.unwind(stop, Some(caller), entry, this)),
        }
    }
}
