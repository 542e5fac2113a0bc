//! Calling code and sending messages.

use super::engine::{Arguments, Call, Engine, Envelope, Pause, Reason};
use super::fault::{Flow, MAX_NESTING, Stop};
use super::object::Id;
use super::operands::truth;
use crate::compile::registers::Entry;
use crate::compile::{Address, cost_of_call};
use crate::value::{Kind, Message, Value};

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
                if cfg!(target_family = "wasm") {
                    return work(self);
                }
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
        let entry = self.code.entry(address);
        if self.recording.visited.is_some() {
            return self.call_by_steps(entry, this);
        }
        self.call_entry(entry, this)
    }

    /// Only the complete step knows which instructions it runs.
    #[cold]
    #[inline(never)]
    pub(super) fn call_by_steps(&mut self, entry: &Entry, this: Id) -> Flow {
        self.nested(move |engine| engine.run_steps(entry.address, entry, this))
    }

    #[inline(always)]
    fn call_entry(&mut self, entry: &Entry, this: Id) -> Flow {
        if self.calls.nesting >= SHALLOW_NESTING - 2 || !self.can_run_fast() {
            return self.call_near_limit(entry, this);
        }
        let pause = self.run_window(entry.position, this);
        // Most calls end without running other code, and so need not be counted as nested.
        if let Reason::Return(end) = pause.reason() {
            return self.pay_for_call(entry, end);
        }
        self.calls.nesting += 1;
        let outcome = self.run_fast(pause, entry, this);
        self.calls.nesting -= 1;
        outcome
    }

    #[cold]
    #[inline(never)]
    fn call_near_limit(&mut self, entry: &Entry, this: Id) -> Flow {
        self.nested(move |engine| {
            if engine.can_run_fast() && engine.can_nest_freely() {
                engine.run_fast(Pause::new(Reason::WindowEnd(entry.position)), entry, this)
            } else {
                engine.run_steps(entry.address, entry, this)
            }
        })
    }

    #[inline(always)]
    fn can_run_fast(&self) -> bool {
        self.stack.has_headroom(0) && self.uses_fast_loop()
    }

    /// Pays for a call that ends just before some step.
    #[inline(always)]
    pub(super) fn pay_for_call(&mut self, entry: &Entry, end: u32) -> Flow {
        self.fuel.spend(cost_of_call(entry.step, end) as usize)
    }

    /// Whether one more call would meet no limit, so that inlined calls need not be counted.
    fn can_nest_freely(&self) -> bool {
        self.calls.nesting != SHALLOW_NESTING - 1 && self.calls.nesting != MAX_NESTING
    }

    /// Notes a call that is being left because the game has ended.
    #[cold]
    #[inline(never)]
    pub(super) fn unwind(
        &mut self,
        stop: Stop,
        address: Option<Address>,
        entry: &Entry,
        this: Id,
    ) -> Stop {
        if !matches!(stop, Stop::Won | Stop::Lost) && self.watcher.is_none() {
            let message = self.calls.envelope.message;
            self.calls.unwound.push(Call { address, entry: entry.address, this, message });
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
        self.send_here(to, envelope, [first, second, third])
    }

    /// The whole of sending, for the few places where it pays to have it inline.
    #[inline(always)]
    pub(super) fn send_here(
        &mut self,
        to: Id,
        envelope: Envelope,
        arguments: Arguments,
    ) -> Flow<Value> {
        self.keeping_message(
            #[inline(always)]
            |engine| engine.receive(to, envelope, arguments),
        )
    }

    /// Does something that receives other messages, and then takes up the one in hand again.
    #[inline(always)]
    pub(super) fn keeping_message<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (envelope, arguments) = (self.calls.envelope, self.registers.arguments());
        let outcome = work(self);
        self.calls.envelope = envelope;
        self.registers.set_arguments(arguments);
        outcome
    }

    /// Has an object handle a message, which takes the place of the one in hand.
    #[inline(always)]
    pub(super) fn receive(
        &mut self,
        to: Id,
        envelope: Envelope,
        arguments: Arguments,
    ) -> Flow<Value> {
        let object = &self.world[to];
        let handler = self.code.handler(self.rules, object.class, envelope.message);
        let Some(entry) = handler.filter(|_| !object.is_destroyed()) else {
            return Ok(Value::ZERO);
        };
        self.calls.envelope = envelope;
        self.registers.set_arguments(arguments);
        if self.recording.deliveries.is_some() {
            return self.handle_on_record(entry, to);
        }
        self.handle(entry, to)
    }

    /// Runs the code for a message. It leaves the stack as deep as it was.
    #[inline(always)]
    pub(super) fn handle(&mut self, entry: &Entry, this: Id) -> Flow<Value> {
        let depth = self.stack.depth;
        self.call_entry(entry, this)?;
        self.pop_answer(depth, entry, this)
    }

    /// What a handler has left on a stack that had this depth.
    #[inline(always)]
    pub(super) fn pop_answer(&mut self, depth: usize, entry: &Entry, this: Id) -> Flow<Value> {
        match self.stack.depth.checked_sub(depth) {
            Some(0) => Ok(Value::ZERO),
            Some(1) => self.stack.pop(),
            Some(_) => Err(self.unwind(Stop::LeftTooMuch, None, entry, this)),
            None => Err(self.unwind(Stop::TookTooMuch, None, entry, this)),
        }
    }
}
