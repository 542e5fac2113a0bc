//! Calling code and sending messages.

use super::engine::{Arguments, Call, Engine, Envelope};
use super::fault::{Flow, Stop};
use super::object::Id;
use super::operands::truth;
use crate::compile::Address;
use crate::value::{Kind, Message, Value};

/// The work that a call counts as, besides its steps.
const CALL_WORK: usize = 8;
const MAX_NESTING: u32 = 10_000;
/// How deep calls go on the caller's own stack, which may be small.
const SHALLOW_NESTING: u32 = if cfg!(debug_assertions) { 24 } else { 256 };
const DEEP_STACK_BYTES: usize =
    MAX_NESTING as usize * if cfg!(debug_assertions) { 48 << 10 } else { 3 << 10 };

impl Engine<'_> {
    /// Does something that may recur, without letting it overflow the thread's stack.
    #[inline(always)]
    pub(super) fn nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Flow<T> + Send,
    ) -> Flow<T> {
        self.calls.nesting += 1;
        let is_shallow = self.calls.nesting < SHALLOW_NESTING;
        let outcome = if is_shallow { work(self) } else { self.deeply_nested(work) };
        self.calls.nesting -= 1;
        outcome
    }

    #[cold]
    #[inline(never)]
    fn deeply_nested<T: Send>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Flow<T> + Send,
    ) -> Flow<T> {
        const THREAD_WORK: usize = 20_000;
        match self.calls.nesting {
            SHALLOW_NESTING => {
                self.fuel.spend(THREAD_WORK)?;
                std::thread::scope(|scope| {
                    let thread = std::thread::Builder::new().stack_size(DEEP_STACK_BYTES);
                    let thread =
                        thread.spawn_scoped(scope, || work(self)).map_err(|_| Stop::TooDeep)?;
                    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                })
            }
            ..=MAX_NESTING => work(self),
            _ => Err(Stop::TooDeep),
        }
    }

    /// Runs some code as a subroutine.
    #[inline(always)]
    pub(super) fn call(&mut self, address: Address, this: Id) -> Flow {
        self.nested(move |engine| engine.run_fast(address, this))
    }

    /// Pays for a call that ends just before some step. Its loops have paid for themselves.
    #[inline(always)]
    pub(super) fn pay_for_call(&mut self, entry: Address, end: u32) -> Flow {
        self.fuel.spend(end.saturating_sub(self.rules.steps[entry as usize]) as usize + CALL_WORK)
    }

    /// Notes a call that is being left because the game has ended.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(
        &mut self,
        stop: Stop,
        address: Option<Address>,
        entry: Address,
        this: Id,
    ) -> Stop {
        if !matches!(stop, Stop::Won | Stop::Lost) && self.watcher.is_none() {
            let message = self.calls.envelope.message;
            self.calls.unwound.push(Call { address, entry, this, message });
        }
        stop
    }

    #[inline(always)]
    pub(super) fn send(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        [first, second, third]: Arguments,
    ) -> Flow<Value> {
        if !self.world[to].may_answer(message) {
            return Ok(Value::ZERO);
        }
        self.deliver(to, Envelope { message, from: from.into() }, first, second, third)
    }

    /// Sends a message whose answer must be a number.
    #[inline(always)]
    pub(super) fn ask_bits(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<u32> {
        self.send(from, to, message, arguments)?.of(Kind::Number).ok_or(Stop::BadAnswer)
    }

    /// Sends a message whose answer is true or false.
    #[inline(always)]
    pub(super) fn ask(
        &mut self,
        from: impl Into<Option<Id>>,
        to: Id,
        message: Message,
        arguments: Arguments,
    ) -> Flow<bool> {
        truth(self.send(from, to, message, arguments)?)
    }

    /// The arguments come one by one so that they are passed in the processor's registers.
    #[inline(never)]
    fn deliver(
        &mut self,
        to: Id,
        envelope: Envelope,
        first: Value,
        second: Value,
        third: Value,
    ) -> Flow<Value> {
        let Some(address) = self.rules.handler(self.world[to].class, envelope.message) else {
            return Ok(Value::ZERO);
        };
        let outer =
            (std::mem::replace(&mut self.calls.envelope, envelope), self.registers.arguments());
        self.registers.set_arguments([first, second, third]);
        let answer = if self.recording.deliveries.is_some() {
            self.handle_on_record(address, to)
        } else {
            self.handle(address, to)
        };
        self.calls.envelope = outer.0;
        self.registers.set_arguments(outer.1);
        answer
    }

    /// Runs the code for a message. It leaves the stack as deep as it was.
    #[inline(always)]
    pub(super) fn handle(&mut self, address: Address, this: Id) -> Flow<Value> {
        let depth = self.stack.depth;
        self.call(address, this)?;
        match self.stack.depth.checked_sub(depth) {
            Some(0) => Ok(Value::ZERO),
            Some(1) => self.stack.pop(),
            Some(_) => Err(self.unwind(Stop::LeftTooMuch, None, address, this)),
            None => Err(self.unwind(Stop::TookTooMuch, None, address, this)),
        }
    }
}
