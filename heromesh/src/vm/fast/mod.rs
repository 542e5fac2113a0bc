//! The fast loop, which runs the register code.
//!
//! [`select`] gives each instruction a small function, which does its work and calls that of the next,
//! as [`threading`] explains. The functions pause at an instruction that runs other code, and this file
//! runs it.
//!
//! The loop raises no error of its own. Where an instruction cannot finish, the loop turns its registers
//! back into the stack and the variables, and the complete step runs that word and the rest of the call.
//! So errors, their order and the limits are defined once.

mod operands;
mod select;
mod threading;

use std::sync::Arc;

use self::threading::WINDOW;
use super::effects::Effects;
use super::engine::{Engine, Envelope, Pause, Reason, Threaded};
use super::fault::{Flow, Stop};
use super::object::Id;
use super::operands::number;
use super::step::Control;
use crate::compile::Address;
use crate::compile::registers::{Entry, Exit, Instruction, Opcode, RegisterCode, Site, Slot};
use crate::value::Value;

/// Gives each instruction its function, and pads the code so that a window can start anywhere in it.
pub(crate) fn thread(code: &RegisterCode) -> Arc<[Threaded]> {
    let padding = Instruction::new(Opcode::Leave, &[]);
    let at = |position: usize| code.instructions.get(position).unwrap_or(&padding);
    let threaded = (0..code.instructions.len() + WINDOW).map(|position| Threaded {
        function: select::function(at(position), at(position + 1)),
        instruction: *at(position),
        position: position as u32,
    });
    threaded.collect()
}

/// Why a call leaves the fast loop.
#[derive(Clone, Copy)]
enum Departure {
    /// A word of the complete step has returned, just before this step.
    Return(u32),
    /// The instruction has done nothing.
    Retry,
    /// The instruction is done, but the stack is too full for the loop to go on at this address.
    Resume(Address),
    /// The game has ended in a word that cannot be tried again.
    Raise(Stop),
}

/// So `?` leaves any failure to the complete step.
impl From<Stop> for Departure {
    #[inline(always)]
    fn from(_: Stop) -> Self {
        std::hint::cold_path();
        Self::Retry
    }
}

impl Engine<'_> {
    /// Runs instructions from a position until they pause. The stack must have headroom.
    #[inline(always)]
    pub(super) fn run_window(&mut self, position: u32, this: Id) -> Pause {
        let window = &self.threaded[position as usize..position as usize + WINDOW];
        (window[0].function)(self, window, this)
    }

    /// Runs the rest of the call that began at `entry`.
    #[inline(never)]
    pub(super) fn run_fast(&mut self, mut pause: Pause, entry: &Entry, mut this: Id) -> Flow {
        loop {
            pause = match pause.reason() {
                Reason::CallOut(position) => match self.call_out(position, &mut this) {
                    Ok(next) => self.run_window(next, this),
                    Err(departure) => return self.leave(departure, position, entry, this),
                },
                Reason::Return(end) => return self.pay_for_call(entry, end),
                _ => match self.renew_window(pause, this) {
                    Ok(pause) => pause,
                    Err(position) => return self.leave(Departure::Retry, position, entry, this),
                },
            };
        }
    }

    /// Goes on after a pause, unless the instruction there has failed. Keeping these rare reasons apart
    /// lets the common ones be told by comparing, without a table of jumps.
    #[cold]
    #[inline(never)]
    fn renew_window(&mut self, pause: Pause, this: Id) -> Result<Pause, u32> {
        match pause.reason() {
            Reason::WindowEnd(position) => Ok(self.run_window(position, this)),
            Reason::Retry(position) => Err(position),
            Reason::CallOut(_) | Reason::Return(_) => Ok(pause),
        }
    }

    /// Runs an instruction that may run other code, and gives the position to go on from.
    #[inline(always)]
    fn call_out(&mut self, position: u32, this: &mut Id) -> Result<u32, Departure> {
        let op = &self.threaded[position as usize].instruction;
        let result = match op.opcode {
            Opcode::Send => {
                let message = self.input(op, 1).as_message().ok_or(Stop::NotMessage)?;
                let envelope = Envelope { message, from: Some(*this) };
                let arguments = [self.input(op, 2), self.input(op, 3), Value::ZERO];
                match self.subject(op, *this, op.has_other_subject())? {
                    Some(to) => self.send_here(to, envelope, arguments),
                    None => Ok(Value::ZERO),
                }
            }
            Opcode::Move => {
                let subject = self.subject(op, *this, op.has_other_subject())?;
                let dir = number(self.input(op, 1))?;
                self.effects |= Effects::CHANGED;
                match subject {
                    Some(id) => self.move_by_strength(*this, id, dir).map(Value::from),
                    None => Ok(Value::ZERO),
                }
            }
            Opcode::Call => {
                self.call(op.index, *this).map_err(Departure::Raise)?;
                return self.check_headroom(op.cost).map(|()| position + 1);
            }
            _ => return self.delegate(op.index, position, this),
        };
        self.registers[op.outputs[0]] = result.map_err(Departure::Raise)?;
        Ok(position + 1)
    }

    /// Has the complete step run one word.
    #[inline(always)]
    fn delegate(
        &mut self,
        address: Address,
        position: u32,
        this: &mut Id,
    ) -> Result<u32, Departure> {
        match self.step(address, *this).map_err(Departure::Raise)? {
            Control::Next => {}
            Control::Become(other) => *this = other,
            Control::Return => {
                return Err(Departure::Return(self.rules.steps[address as usize] + 1));
            }
            Control::Jump(to) => {
                return self.check_headroom(to).map(|()| self.code.entry(to).position);
            }
        }
        self.check_headroom(address + 1).map(|()| position + 1)
    }

    #[inline(always)]
    fn check_headroom(&self, next: Address) -> Result<(), Departure> {
        if self.stack.has_headroom(0) { Ok(()) } else { Err(Departure::Resume(next)) }
    }

    /// Leaves the fast loop at an instruction, and finishes the call without it.
    #[cold]
    #[inline(never)]
    fn leave(&mut self, departure: Departure, position: u32, entry: &Entry, this: Id) -> Flow {
        let Exit { site, frame } = self.code.exits[position as usize];
        for (register, slot) in self.code.layout.variables(frame.unsaved) {
            match slot {
                Slot::Local(local) => self.set_local(this, local, self.registers[register])?,
                Slot::Global(global) => self.set_global(global, self.registers[register]),
            }
        }
        if matches!(departure, Departure::Retry) {
            for &operand in frame.operands() {
                self.stack.push_held(self.registers[operand]);
            }
        }
        let Site { address, caller } = site;
        let finish = |engine: &mut Self, entry| match departure {
            Departure::Return(end) => engine.pay_for_call(entry, end),
            Departure::Retry => engine.run_steps(address, entry, this),
            Departure::Resume(next) => engine.run_steps(next, entry, this),
            Departure::Raise(stop) => Err(engine.unwind(stop, Some(address), entry, this)),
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
