//! The loop that runs class code.

use super::engine::{Effects, Engine, STACK_SLOTS, number, truth};
use super::fault::{Flow, Stop};
use super::needs::Need;
use super::object::Id;
use crate::compile::{Address, Linear, NOWHERE, Op};
use crate::instructions::Group;
use crate::value::Value;

/// The work that a call counts as, besides its instructions.
const CALL_WORK: usize = 8;

/// What the loop keeps in registers.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The next instruction.
    pub pc: usize,
    /// The depth of the stack. `Engine::depth` has it only while other code runs.
    depth: usize,
    pub this: Id,
}

impl Engine<'_> {
    /// Runs from an address until the code returns.
    #[inline(never)]
    pub(super) fn interpret(&mut self, entry: Address, this: Id) -> Flow {
        let code = self.rules.code.as_slice();
        let mut frame = Frame { pc: entry as usize, depth: self.depth, this };
        // Two copies of the dispatch are predicted apart, and seldom both straddle a cache line.
        while self.advance(code, &mut frame, entry)? && self.advance(code, &mut frame, entry)? {}
        self.depth = frame.depth;
        self.spend(frame.pc.saturating_sub(entry as usize) + CALL_WORK)
    }

    /// Runs the next instruction, if there is one, and tells whether to go on.
    #[inline(always)]
    fn advance(&mut self, code: &[Op], frame: &mut Frame, entry: Address) -> Flow<bool> {
        let Some(op) = code.get(frame.pc) else { return Ok(false) };
        frame.pc += 1;
        match self.execute(op, frame) {
            Err(stop) => Err(self.unwind(stop, Some(frame.pc as Address - 1), entry, frame.this)),
            go_on => go_on,
        }
    }

    /// Runs one instruction, and tells whether to go on.
    #[inline(always)]
    fn execute(&mut self, op: &Op, frame: &mut Frame) -> Flow<bool> {
        match *op {
            Op::Push(value) => self.put(frame, value)?,
            Op::Local(local) => {
                self.local(frame.this, local).and_then(|value| self.put(frame, value))?
            }
            Op::SetLocal(local) => {
                self.take(frame).and_then(|value| self.set_local(frame.this, local, value))?
            }
            Op::CopyToLocal(local) => {
                self.peek(frame).and_then(|value| self.set_local(frame.this, local, value))?
            }
            Op::Global(global) => {
                let value = self.global(global);
                self.put(frame, value)?;
            }
            Op::SetGlobal(global) => {
                self.world.ledger.globals[usize::from(global)] = self.take(frame)?;
                self.effects |= Effects::CHANGED;
            }
            Op::Argument(index) => self.put(frame, self.argument(index))?,
            Op::Get { variable, other: false } if !variable.is_sided() => {
                let value = self.variable(frame.this, variable);
                self.put(frame, value)?;
            }
            Op::Loc => {
                self.put(frame, self.world[frame.this].x.into())?;
                self.put(frame, self.world[frame.this].y.into())?;
            }

            Op::Drop => _ = self.take(frame)?,
            Op::Dup => self.put(frame, self.peek(frame)?)?,
            Op::Swap => self.swap(frame)?,
            Op::Tuck => {
                let top = self.peek(frame)?;
                self.swap(frame)?;
                self.put(frame, top)?;
            }

            Op::Add => self.binary(frame, |a, b| Some(a.wrapping_add(b)))?,
            Op::BitXor => self.binary(frame, |a, b| Some(a ^ b))?,
            Op::Modulo => self.binary(frame, u32::checked_rem)?,
            Op::Scale(linear) => self.unary(frame, |a| linear.apply(a))?,
            Op::Mask { keep, flip } => self.unary(frame, |a| a & keep ^ flip)?,
            Op::ShiftRight(bits) => self.unary(frame, |a| a.wrapping_shr(bits.into()))?,
            Op::TestBit(bit) => self.unary(frame, |a| a.wrapping_shr(bit.into()) & 1)?,
            Op::Within(interval) => self.unary(frame, |a| interval.contains(a).into())?,
            Op::DupShiftRight(bits) => {
                self.put(frame, number(self.peek(frame)?)?.wrapping_shr(bits.into()).into())?
            }
            Op::ScaleLocal(local, linear) => {
                let value = number(self.local(frame.this, local)?)?;
                self.put(frame, linear.apply(value).into())?;
            }
            Op::ScaleArgument(index, linear) => {
                self.put(frame, linear.apply(number(self.argument(index))?).into())?
            }
            Op::Not => *self.top(frame) = (!truth(self.peek(frame)?)?).into(),
            Op::Equals(equal, other) => {
                *self.top(frame) = ((self.peek(frame)? == other.into()) == equal).into()
            }

            Op::ScaleSecond(linear) => {
                let under = Frame { depth: frame.depth.saturating_sub(1), ..*frame };
                self.unary(&under, |a| linear.apply(a))?;
            }
            Op::UpdateLocal(local, linear) => _ = self.update_local(frame.this, local, linear)?,
            Op::UpdateAndPushLocal(local, linear) => {
                let value = self.update_local(frame.this, local, linear)?;
                self.put(frame, value.into())?;
            }
            Op::AddToLocal(local) => {
                let value = number(self.local(frame.this, local)?)?;
                let sum = number(self.take(frame)?)?.wrapping_add(value);
                self.set_local(frame.this, local, sum.into())?;
            }
            Op::AddLocal(local) => {
                let value = number(self.local(frame.this, local)?)?;
                self.unary(frame, |a| a.wrapping_add(value))?;
            }
            Op::AddArgument(index) => {
                let value = number(self.argument(index))?;
                self.unary(frame, |a| a.wrapping_add(value))?;
            }

            Op::JumpUnlessLocalWithin(local, interval, to) => {
                let value = number(self.local(frame.this, local)?)?;
                self.jump_unless(interval.contains(value), frame, to)?;
            }
            Op::StepAndJumpUnlessWithin(step, local, interval, to) => {
                let linear = Linear { times: 1, plus: i32::from(step).cast_unsigned() };
                let value = self.update_local(frame.this, local, linear)?;
                self.jump_unless(interval.contains(value), frame, to)?;
            }
            Op::JumpUnlessArgumentWithin(index, interval, to) => {
                self.jump_unless(interval.contains(number(self.argument(index))?), frame, to)?
            }
            Op::Jump(to) => self.jump_unless(false, frame, to)?,
            Op::JumpUnless(to) => self.jump_unless(truth(self.take(frame)?)?, frame, to)?,
            Op::JumpIf(to) => self.jump_unless(!truth(self.take(frame)?)?, frame, to)?,
            Op::JumpUnlessWithin(interval, to) => {
                self.jump_unless(interval.contains(number(self.take(frame)?)?), frame, to)?
            }
            Op::JumpUnlessEquals(equal, other, to) => {
                self.jump_unless((self.take(frame)? == other.into()) == equal, frame, to)?
            }
            Op::DupJumpUnless(to) => self.jump_unless(truth(self.peek(frame)?)?, frame, to)?,
            Op::DupJumpIf(to) => self.jump_unless(!truth(self.peek(frame)?)?, frame, to)?,
            Op::DupJumpUnlessBits(bits, to) => {
                self.jump_unless(number(self.peek(frame)?)? & bits != 0, frame, to)?
            }
            Op::DupJumpUnlessEquals(equal, other, to) => {
                self.jump_unless((self.peek(frame)? == other.into()) == equal, frame, to)?
            }
            Op::Return => return Ok(false),

            Op::Send { other, last } => {
                if let Some(number) = last {
                    self.put(frame, number.into())?;
                }
                self.outside(frame, |engine, this| engine.send_word(this, other, false))?
            }
            Op::Call(address) => self.outside(frame, |engine, this| engine.call(address, this))?,
            Op::Word(word, form) if word.group() != Group::Flow => {
                self.outside(frame, |engine, this| engine.word(word, form, this))?
            }
            // They are named so that the jump table needs no range check.
            Op::Get { .. }
            | Op::Set { .. }
            | Op::SetBit(_)
            | Op::KeepOrJump(_)
            | Op::ShortCircuit(..)
            | Op::Link(_)
            | Op::Super { .. }
            | Op::For(_)
            | Op::Next(..)
            | Op::Dispatch(_)
            | Op::KeyDirection
            | Op::Case(_)
            | Op::Pattern(_)
            | Op::PopUp(_)
            | Op::BroadcastTo(_)
            | Op::Word(..) => return self.execute_rarely(op, frame),
        }
        Ok(true)
    }

    /// Runs code that finds the stack in the engine.
    #[inline(always)]
    fn outside(&mut self, frame: &mut Frame, work: impl FnOnce(&mut Self, Id) -> Flow) -> Flow {
        self.depth = frame.depth;
        work(self, frame.this)?;
        frame.depth = self.depth;
        Ok(())
    }

    #[inline(always)]
    fn execute_rarely(&mut self, op: &Op, frame: &mut Frame) -> Flow<bool> {
        // A copy goes out, so that the loop's own frame need not live in memory.
        let mut copy = *frame;
        self.depth = frame.depth;
        let target = self.rare_op(*op, &mut copy)?;
        (frame.depth, frame.this) = (self.depth, copy.this);
        match target {
            Some(NOWHERE) => return Ok(false),
            Some(to) => self.jump_unless(false, frame, to)?,
            None => {}
        }
        Ok(true)
    }

    #[inline(always)]
    fn jump_unless(&mut self, condition: bool, frame: &mut Frame, to: Address) -> Flow {
        if !condition {
            // Only a jump backwards can make a loop, so it pays for the instructions in between.
            if let Some(length) = frame.pc.checked_sub(to as usize) {
                self.spend(length)?;
            }
            frame.pc = to as usize;
        }
        Ok(())
    }

    #[inline(always)]
    fn put(&mut self, frame: &mut Frame, value: Value) -> Flow {
        if frame.depth >= STACK_SLOTS - 1 {
            std::hint::cold_path();
            return Err(Stop::StackOverflow);
        }
        self.stack[frame.depth] = value;
        frame.depth += 1;
        Ok(())
    }

    #[inline(always)]
    fn peek(&self, frame: &Frame) -> Flow<Value> {
        self.stack.get(frame.depth.wrapping_sub(1)).copied().ok_or(Stop::StackUnderflow)
    }

    #[inline(always)]
    fn take(&self, frame: &mut Frame) -> Flow<Value> {
        let value = self.peek(frame)?;
        frame.depth -= 1;
        Ok(value)
    }

    /// The top slot of a stack that is known not to be empty.
    #[inline(always)]
    fn top(&mut self, frame: &Frame) -> &mut Value {
        &mut self.stack[frame.depth.wrapping_sub(1) % STACK_SLOTS]
    }

    #[inline(always)]
    fn swap(&mut self, frame: &mut Frame) -> Flow {
        let second = frame.depth.checked_sub(2).ok_or(Stop::StackUnderflow)?;
        // The wrapping hides that the slots are neighbours. One wide load of both would stall.
        self.stack.swap(second % STACK_SLOTS, (second + 1) % STACK_SLOTS);
        Ok(())
    }

    #[inline(always)]
    fn unary(&mut self, frame: &Frame, operation: impl FnOnce(u32) -> u32) -> Flow {
        *self.top(frame) = operation(number(self.peek(frame)?)?).into();
        Ok(())
    }

    #[inline(always)]
    fn binary(
        &mut self,
        frame: &mut Frame,
        operation: impl FnOnce(u32, u32) -> Option<u32>,
    ) -> Flow {
        let (b, a) = (self.take(frame)?, self.peek(frame)?);
        *self.top(frame) = operation(number(a)?, number(b)?).ok_or(Stop::DivisionByZero)?.into();
        Ok(())
    }

    #[inline(always)]
    fn argument(&self, index: u8) -> Value {
        self.envelope.arguments.get(usize::from(index)).copied().unwrap_or_default()
    }

    #[inline(always)]
    fn local(&mut self, this: Id, local: u16) -> Flow<Value> {
        match self.world[this].locals.get(usize::from(local)) {
            Some(&Value::FORGOTTEN) => Ok(self.want(Need::Local(self.world[this].class, local))),
            Some(&value) => Ok(value),
            None => Err(Stop::ForeignLink),
        }
    }

    #[inline(always)]
    fn set_local(&mut self, this: Id, local: u16, value: Value) -> Flow {
        *self.world.edit(this).locals.get_mut(usize::from(local)).ok_or(Stop::ForeignLink)? = value;
        self.effects |= Effects::CHANGED;
        Ok(())
    }

    /// Scales a local, and gives its new value.
    #[inline(always)]
    fn update_local(&mut self, this: Id, local: u16, linear: Linear) -> Flow<u32> {
        let value = linear.apply(number(self.local(this, local)?)?);
        self.set_local(this, local, value.into())?;
        Ok(value)
    }

    #[inline(always)]
    pub(super) fn global(&mut self, global: u16) -> Value {
        match self.world.ledger.globals[usize::from(global)] {
            Value::FORGOTTEN => self.want(Need::Global(global)),
            value => value,
        }
    }
}
