//! One step of one process: what each instruction does.
//!
//! Each instruction is written once, and compiled for every form in two ways. The complete step
//! does whatever the cell asks. The `FAST` step, which the loops have inline, leaves out what is
//! rare, so that they stay small and keep their state in registers. There it gives `None`, having
//! changed nothing, and the complete step is taken instead.

mod gang;
mod operands;

use std::hint::{black_box, cold_path};

use super::memory::View;
use super::process::Process;
use crate::compile::{Form, Handler, Mode, Operand, Word, dispatch, shape};
use crate::instructions::{MAX_THICKNESS, Mnemonic, Operator};
pub(super) use gang::work_together;
pub(super) use operands::Reader;

/// What a step asks of the queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effect {
    /// The process goes to the back of its queue.
    Lived,
    /// So it does, and whichever process arrived at this address last is reversed.
    Flipped(u32),
    /// So it does, with this child behind it if its warrior may have another.
    Forked(Process),
    Died,
}

/// A process after its step, and what else came of that.
pub(super) type Outcome = (Process, Effect);

/// Takes a step, the fast way if it can, and gives its outcome to `sink`.
#[inline(always)]
pub(super) fn step(memory: &mut View<'_>, process: Process, sink: &mut impl Sink<Output = ()>) {
    if fast_step(memory, process, sink).is_none() {
        cold_path();
        let outcome = complete_step(memory.reborrow(), process);
        sink.take(memory, outcome);
    }
}

/// Gives `None` if the step or the sink gives up.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn fast_step<S: Sink>(
    memory: &mut View<'_>,
    process: Process,
    sink: &mut S,
) -> Option<S::Output> {
    let form = memory.words.get(process.address() as usize)?.form();
    dispatch(form, (Step::<true> { memory, process }, sink))
}

#[inline(never)]
pub(super) fn complete_step(mut memory: View<'_>, process: Process) -> Outcome {
    let process = memory.wrapped(process);
    let form = memory.words[process.address() as usize].form();
    // An instruction whose `*` finds no value does nothing.
    let nothing = (process.moved_on(), Effect::Lived);
    dispatch(form, (Step::<false> { memory: &mut memory, process }, &mut ())).unwrap_or(nothing)
}

/// What a loop does with the outcome of a step. It is compiled into the code of each form, where
/// the effect is known, so that the loop need not branch a second time on that.
pub(super) trait Sink {
    type Output;

    /// It may give up at any effect but `Lived`: a fast step that has one has not changed memory.
    fn take(&mut self, memory: &View<'_>, outcome: Outcome) -> Option<Self::Output>;
}

impl Sink for () {
    type Output = Outcome;

    #[inline(always)]
    fn take(&mut self, _: &View<'_>, outcome: Outcome) -> Option<Outcome> {
        Some(outcome)
    }
}

/// A process about to step. Its address is within memory.
struct Step<'a, 'b, const FAST: bool> {
    memory: &'a mut View<'b>,
    process: Process,
}

impl<const FAST: bool, S: Sink> Handler for (Step<'_, '_, FAST>, &mut S) {
    type Output = Option<S::Output>;

    // Without optimisation, a copy of every form in every loop only slows the build.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<const FORM: u8>(self) -> Self::Output {
        let (mut step, sink) = self;
        let outcome = step.run::<FORM>()?;
        let output = sink.take(step.memory, outcome)?;
        // This emits no code. It keeps the compiler from merging the like endings of the forms,
        // which would add a jump or two to every step.
        black_box(());
        Some(output)
    }
}

impl<'b, const FAST: bool> Step<'_, 'b, FAST> {
    #[inline(always)]
    fn run<const FORM: u8>(&mut self) -> Option<Outcome> {
        let Some(shape) = (const { shape(FORM) }) else {
            return self.die();
        };
        let (operator, [a, b, c]) = match shape.slots {
            Some(slots) => {
                // A closure might not be inlined, and would then keep the view out of the registers.
                let word = self.word();
                let (a, b) = (word.operand(slots, 0), word.operand(slots, 1));
                (shape.operator, [a, b, word.operand(slots, 2)])
            }
            None => {
                let cell = &self.memory.codebook().entry(self.word()).cell;
                (cell.operator(), [cell.operand(0), cell.operand(1), cell.operand(2)])
            }
        };
        match const { mnemonic(FORM) } {
            Mnemonic::Jump => Some((self.sent_to(a)?, Effect::Lived)),
            Mnemonic::Fork => self.fork(a),
            Mnemonic::Copy if shape.copies_one_cell() => self.copy_one(a, b),
            Mnemonic::Copy => self.copy(a, b, c),
            Mnemonic::Beam => self.beam(a),
            Mnemonic::Wait => self.wait(a),
            Mnemonic::Mset => self.update(a, operator, b),
            Mnemonic::Ifeq => self.branch(a, b),
            Mnemonic::Spin => self.spin(),
            Mnemonic::Flip => self.flip(a),
            Mnemonic::Wall => self.wall(a.number),
        }
    }

    #[inline(always)]
    fn here(&self) -> usize {
        self.process.address() as usize
    }

    #[inline(always)]
    fn word(&self) -> &Word {
        &self.memory.words[self.here()]
    }

    #[inline(always)]
    fn owner(&self) -> u8 {
        self.process.stamp()
    }

    #[inline(always)]
    fn read(&self) -> Reader<'_, 'b, FAST> {
        Reader { memory: self.memory, here: self.here() as i64 }
    }

    /// Makes a fast step give up.
    #[inline(always)]
    fn leave_to_complete_step(&self) -> Option<()> {
        cold_path();
        (!FAST).then_some(())
    }

    #[inline(always)]
    fn move_on(&self) -> Option<Outcome> {
        Some((self.process.moved_on(), Effect::Lived))
    }

    #[inline(always)]
    fn die(&self) -> Option<Outcome> {
        Some((self.process, Effect::Died))
    }

    /// Ends one step of work that takes `steps`.
    #[inline(always)]
    fn work(&self, steps: u32) -> Option<Outcome> {
        if self.process.steps_in_cell() + 1 >= steps {
            return self.move_on();
        }
        Some((self.process.stayed(1), Effect::Lived))
    }

    /// The process, moved to where an operand aims.
    #[inline(always)]
    fn sent_to(&self, operand: Operand) -> Option<Process> {
        if operand.mode == Mode::Number && i16::try_from(operand.number).is_ok() {
            return Some(self.process.moved(operand.number));
        }
        Some(self.process.at(self.read().target(operand)?))
    }

    #[inline(always)]
    fn fork(&self, at: Operand) -> Option<Outcome> {
        Some((self.process.moved_on(), Effect::Forked(self.sent_to(at)?.facing_forward())))
    }

    #[inline(always)]
    fn copy(&mut self, to: Operand, from: Operand, size: Operand) -> Option<Outcome> {
        let (done, size) = (self.process.steps_in_cell(), self.read().number(size)?);
        if i64::from(done) >= size.into() {
            cold_path();
            return self.move_on();
        }
        let (to, from) =
            (self.read().target_beyond(to, done)?, self.read().target_beyond(from, done)?);
        self.memory.transfer(to, from, self.owner());
        self.work(size as u32)
    }

    #[inline(always)]
    fn copy_one(&mut self, to: Operand, from: Operand) -> Option<Outcome> {
        if self.process.steps_in_cell() == 0 {
            let (to, from) = (self.read().target(to)?, self.read().target(from)?);
            self.memory.transfer(to, from, self.owner());
        } else {
            // It began on a longer instruction, since overwritten, and is past its one cell.
            self.leave_to_complete_step()?;
        }
        self.move_on()
    }

    #[inline(always)]
    fn beam(&mut self, power: Operand) -> Option<Outcome> {
        let power = self.read().number(power)?;
        if self.process.steps_in_cell() + 1 < power.unsigned_abs() {
            return Some((self.process.stayed(1), Effect::Lived));
        }
        cold_path();
        if power == 0 {
            self.leave_to_complete_step()?;
            self.memory.destroy(self.here(), self.owner());
            return self.die();
        }
        let (here, owner) = (self.here(), self.owner());
        self.memory.fire(here, power, owner);
        self.move_on()
    }

    #[inline(always)]
    fn wait(&self, steps: Operand) -> Option<Outcome> {
        let steps = self.read().number(steps)?;
        if steps <= 0 {
            self.leave_to_complete_step()?;
            return self.die();
        }
        self.work(steps as u32)
    }

    #[inline(always)]
    fn update(&mut self, cell: Operand, operator: Operator, value: Operand) -> Option<Outcome> {
        let (target, value) = (self.read().target(cell)?, self.read().number(value)?);
        let old = &self.memory.words[target];
        let mut number = old.long();
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        if !old.is(Form::Data) || (divides && value <= 0) {
            cold_path();
            if old.is(Form::Wall) || !old.is_instruction() {
                self.leave_to_complete_step()?;
                self.memory.absorbs(target);
            }
            if self.memory.words[target].is_instruction() || (divides && value == 0) {
                return self.move_on();
            }
            if operator != Operator::Assign {
                number = self.read().data(target)?;
            }
        }
        let new = Word::data(calculate(number, operator, value));
        self.memory.replace(target, new, self.owner());
        self.move_on()
    }

    #[inline(always)]
    fn branch(&self, a: Operand, b: Operand) -> Option<Outcome> {
        if self.read().are_equal(a, b)? {
            return self.move_on();
        }
        Some((self.process.moved_on().moved_on(), Effect::Lived))
    }

    #[inline(always)]
    fn spin(&mut self) -> Option<Outcome> {
        let rotated = self.memory.codebook().entry(self.word()).rotated;
        self.memory.replace(self.here(), rotated, self.owner());
        self.move_on()
    }

    #[inline(always)]
    fn flip(&mut self, at: Operand) -> Option<Outcome> {
        let target = self.read().target(at)?;
        if target == self.here() {
            Some((self.process.reversed().moved_on(), Effect::Lived))
        } else if self.memory.absorbs(target) {
            self.move_on()
        } else {
            Some((self.process.moved_on(), Effect::Flipped(target as u32)))
        }
    }

    #[inline(always)]
    fn wall(&mut self, thickness: i32) -> Option<Outcome> {
        let here = self.here();
        if Process::warrior_of(self.memory.owners[here]) == self.process.warrior() {
            self.memory.words[here] = Word::new(Form::Wall, MAX_THICKNESS.min(thickness + 1));
        } else if thickness > 0 {
            self.leave_to_complete_step()?;
            self.memory.absorbs(here);
            return self.die();
        }
        self.move_on()
    }
}

/// The instruction of a form, and any for data. As a constant, it spares the compiler the other arms.
const fn mnemonic(form: u8) -> Mnemonic {
    match shape(form) {
        Some(shape) => shape.mnemonic,
        None => Mnemonic::Jump,
    }
}

/// The new number of a cell. A divisor is not 0.
#[inline(always)]
fn calculate(old: i32, operator: Operator, value: i32) -> i32 {
    match operator {
        Operator::Assign => value,
        Operator::Add => old.wrapping_add(value),
        Operator::Subtract => old.wrapping_sub(value),
        Operator::Multiply => old.wrapping_mul(value),
        Operator::Divide => old.wrapping_div(value),
        Operator::Remainder => old.wrapping_rem(value),
        Operator::Increment => old.wrapping_add(1),
        Operator::Decrement => old.wrapping_sub(1),
    }
}
