//! The complete step, which runs any instruction of the stack code, and defines every error.

mod flow;
mod lists;
mod operands;
mod words;

use super::engine::Engine;
use super::fault::Flow;
use super::object::Id;
use super::operands::{number, truth};
use super::words::arithmetic;
use crate::compile::registers::{Entry, Register};
use crate::compile::{Address, CaseResult, NOWHERE, Op};
use crate::value::{Kind, Value};

/// Where to go on after an instruction.
#[derive(Clone, Copy)]
pub(super) enum Control {
    Next,
    /// The jump has been paid for.
    Jump(Address),
    Return,
    /// To the next instruction, with another Self.
    Become(Id),
}

impl Engine<'_> {
    /// Runs the rest of the call that began at `entry`.
    #[inline(never)]
    pub(super) fn run_steps(&mut self, mut address: Address, entry: &Entry, mut this: Id) -> Flow {
        loop {
            if let Some(visited) = &mut self.recording.visited {
                visited[address as usize] = true;
            }
            self.stack.allow_spare(self.rules.is_mid_step(address));
            let control = self.step(address, this);
            address = match control.and_then(|control| self.stack.check_limit().map(|()| control)) {
                Ok(Control::Next) => address + 1,
                Ok(Control::Jump(to)) => to,
                Ok(Control::Become(other)) => {
                    this = other;
                    address + 1
                }
                Ok(Control::Return) => {
                    return self.pay_for_call(entry, self.rules.steps[address as usize] + 1);
                }
                Err(stop) => {
                    self.stack.allow_spare(false);
                    return Err(self.unwind(stop, Some(address), entry, this));
                }
            };
        }
    }

    #[inline(never)]
    pub(super) fn step(&mut self, address: Address, this: Id) -> Flow<Control> {
        let target = match self.rules.code[address as usize] {
            Op::Word(word, form) => return self.word(word, form, this).map(|()| Control::Next),
            Op::Chain => return self.chain(this).map(Control::Become),
            op => self.other_op(op, address, this)?,
        };
        Ok(match target {
            None => Control::Next,
            Some(NOWHERE) => Control::Return,
            Some(to) => {
                self.fuel.spend(self.rules.cost_of_jump(address, to) as usize)?;
                Control::Jump(to)
            }
        })
    }

    /// Gives the address to jump to, if any. [`NOWHERE`] returns.
    #[inline]
    fn other_op(&mut self, op: Op, address: Address, this: Id) -> Flow<Option<Address>> {
        match op {
            Op::Push(value) => self.stack.push(value)?,
            Op::Local(local) => self.local(this, local).and_then(|value| self.stack.push(value))?,
            Op::SetLocal(local) => {
                self.stack.pop().and_then(|it| self.set_local(this, local, it))?
            }
            Op::Global(global) => {
                let value = self.global(global);
                self.stack.push(value)?;
            }
            Op::SetGlobal(global) => {
                self.stack.pop().map(|value| self.set_global(global, value))?
            }
            Op::Argument(index) => self.stack.push(self.registers[Register::argument(index)])?,
            Op::SetArgument(index) => {
                self.registers[Register::argument(index)] = self.stack.pop()?
            }
            Op::Get { variable, other } => self.get(this, variable, other)?,
            Op::Set { variable, other, narrow } => self.set(this, variable, other, narrow)?,
            Op::TestBit(bit) => self.apply(|_, [value]| arithmetic::test_bit(value, bit))?,
            Op::SetBit(bit) => {
                self.apply(|_, [value, bits]| arithmetic::set_bit(value, bits, bit))?
            }
            Op::Identical(outcome) => self.apply(|_, [a, b]| Ok((a == b) == outcome))?,
            Op::Link(to) => self.stack.push(Value::new(Kind::Link, to))?,
            Op::KeyDirection => {
                self.stack.push(key_direction(number(self.registers[Register::argument(0)])?))?
            }
            Op::PopUp(arguments) => self.pop_up(this, arguments.into())?,
            Op::Pattern(pattern) => self.pattern(&self.rules.patterns[pattern as usize], this)?,
            Op::BroadcastTo(class) => self.broadcast_to(this, class)?,
            Op::Call(to) => self.call(to, this)?,
            Op::For(global) => self.start_loop(global)?,

            Op::Jump(to) => return Ok(Some(to)),
            Op::JumpIf(to) => return Ok(truth(self.stack.pop()?)?.then_some(to)),
            Op::JumpUnless(to) => return Ok((!truth(self.stack.pop()?)?).then_some(to)),
            Op::KeepOrJump(to) => return Ok((!self.keep_if_truth_is(true)?).then_some(to)),
            Op::ShortCircuit(wanted, to) => {
                return Ok(self.keep_if_truth_is(wanted)?.then_some(to));
            }
            Op::Return => return Ok(Some(NOWHERE)),
            Op::ReturnIf(wanted) => return Ok(self.keep_if_truth_is(wanted)?.then_some(NOWHERE)),
            Op::Next(global, body) => return Ok(self.continue_loop(global)?.then_some(body)),
            Op::Dispatch(table) => return self.dispatch(table).map(Some),
            Op::Case(index) => match self.stack.pop().and_then(|value| self.case(index, value))? {
                CaseResult::Push(result) => self.stack.push(result)?,
                CaseResult::Jump(to) => return Ok(Some(to)),
                CaseResult::Nothing => {}
            },
            Op::Super { parent, returns } => {
                let handler = self.rules.class(parent).handlers.get(self.calls.envelope.message);
                return self.transfer(handler, returns, this);
            }
            Op::Exec { returns } => {
                let link = self.stack.pop()?;
                return self.transfer(self.follow(link, this, Some(address))?, returns, this);
            }
            // The caller deals with these.
            Op::Word(..) | Op::Chain => {}
        }
        Ok(None)
    }
}

/// The direction of an arrow key or of the four keys between them, by the low bits of its code.
fn key_direction(key: u32) -> u8 {
    // DOWN, PGUP, PGDN, END, HOME, LEFT, UP, RIGHT
    [6, 1, 7, 5, 3, 4, 2, 0][key as usize % 8]
}
