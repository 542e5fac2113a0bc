//! One step of one process: what each instruction does.
//!
//! It is compiled twice. A full step does whatever the cell asks. A `QUICK` step does only what needs
//! no function call, so that the loop around it keeps its state in registers; at anything else it
//! gives up, having changed nothing, and leaves the cell to a full step.

mod dispatch;
mod operands;

use std::hint::cold_path;

use super::field::Field;
use super::population::{Census, Process};
use crate::compile::{Form, Word};
use crate::instructions::{MAX_THICKNESS, Operator};

/// What a step leaves for its caller to do.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    /// The process is still at work in its cell.
    Stayed,
    Moved,
    /// It moved, and reverses whichever process arrived at this address last.
    Flipped(usize),
    /// It moved, and has a child at this address. A quick step never does.
    Forked(usize),
    /// A quick step never does this either.
    Died,
}

/// A process about to run `word`, the cell at `here`.
pub(super) struct Step<'a, 'b, const QUICK: bool> {
    field: &'a mut Field<'b>,
    census: &'a Census,
    process: &'a mut Process,
    here: usize,
    word: Word,
}

impl<'a, 'b, const QUICK: bool> Step<'a, 'b, QUICK> {
    /// The process's address must be within memory.
    #[inline(always)]
    pub(super) fn new(
        field: &'a mut Field<'b>,
        census: &'a Census,
        process: &'a mut Process,
        word: Word,
    ) -> Self {
        Self { here: process.address as usize, field, census, process, word }
    }

    /// Makes a quick step give up.
    #[inline(always)]
    fn leave_to_full_step(&self) -> Option<()> {
        cold_path();
        (!QUICK).then_some(())
    }

    #[inline(always)]
    fn go_to(&mut self, address: usize) -> Option<Effect> {
        self.process.address = address as isize;
        self.process.spent = 0;
        Some(Effect::Moved)
    }

    #[inline(always)]
    fn go(&mut self, offset: isize) -> Option<Effect> {
        self.go_to(self.here.wrapping_add_signed(offset))
    }

    #[inline(always)]
    pub(super) fn move_on(&mut self) -> Option<Effect> {
        self.go(self.process.direction.sign().into())
    }

    #[inline(always)]
    fn branch(&mut self, equal: bool) -> Option<Effect> {
        let one = isize::from(self.process.direction.sign());
        self.go(if equal { one } else { 2 * one })
    }

    /// Whether this step completes work that takes `steps`.
    #[inline(always)]
    fn is_last_of(&self, steps: impl Into<i64>) -> bool {
        i64::from(self.process.spent) + 1 >= steps.into()
    }

    #[inline(always)]
    fn stay(&mut self) -> Option<Effect> {
        self.process.spent += 1;
        Some(Effect::Stayed)
    }

    #[inline(always)]
    fn die(&self) -> Option<Effect> {
        self.leave_to_full_step()?;
        Some(Effect::Died)
    }

    #[inline(always)]
    fn fork(&mut self, offset: i32) -> Option<Effect> {
        if !self.census.may_fork(self.process.warrior) {
            return self.move_on();
        }
        self.leave_to_full_step()?;
        self.move_on();
        Some(Effect::Forked(self.far(offset)))
    }

    #[inline(always)]
    fn copy(&mut self, to: i32, from: i32, size: i32) -> Option<Effect> {
        let done = i64::from(self.process.spent);
        if done < size.into() {
            let (to, from) = (self.far(i64::from(to) + done), self.far(i64::from(from) + done));
            self.field.transfer(to, from, self.process.warrior);
        }
        if self.is_last_of(size) { self.move_on() } else { self.stay() }
    }

    #[inline(always)]
    fn copy_one(&mut self, to: usize, from: usize) -> Option<Effect> {
        if self.process.spent == 0 {
            self.field.transfer(to, from, self.process.warrior);
        } else {
            // It began on a longer instruction, since overwritten, and is past its one cell.
            self.leave_to_full_step()?;
        }
        self.move_on()
    }

    #[inline(always)]
    fn beam(&mut self, power: i32) -> Option<Effect> {
        if !self.is_last_of(power.unsigned_abs()) {
            return self.stay();
        }
        self.leave_to_full_step()?;
        if power == 0 {
            self.field.destroy(self.here, self.process.warrior);
            return self.die();
        }
        if let Some(target) = self.field.beam_target(self.here, power)
            && !self.field.absorbs(target)
        {
            self.field.destroy(target, self.process.warrior);
        }
        self.move_on()
    }

    #[inline(always)]
    fn wait(&mut self, steps: i32) -> Option<Effect> {
        if !self.is_last_of(steps) {
            self.stay()
        } else if steps > 0 {
            self.move_on()
        } else {
            self.die()
        }
    }

    #[inline(always)]
    fn update(&mut self, target: usize, operator: Operator, value: i32) -> Option<Effect> {
        let old = self.field.words[target];
        let divides = matches!(operator, Operator::Divide | Operator::Remainder);
        if !old.is_data() || (divides && value <= 0) {
            self.leave_to_full_step()?;
            if self.field.absorbs(target) || !old.is_data() || value == 0 {
                return self.move_on();
            }
        }
        self.field.owners[target] = self.process.warrior;
        self.field.words[target] = Word::data(calculate(old.last(), operator, value));
        self.move_on()
    }

    #[inline(always)]
    fn test_value(&mut self, address: usize, expected: i32) -> Option<Effect> {
        if !self.field.words[address].is_data() {
            self.leave_to_full_step()?;
        }
        self.branch(self.value_or_code(address) == expected)
    }

    #[inline(always)]
    fn spin(&mut self) -> Option<Effect> {
        let rotated = self.field.codebook().entry(self.word).rotated;
        self.field.replace(self.here, rotated, self.process.warrior);
        self.move_on()
    }

    #[inline(always)]
    fn flip(&mut self, target: usize) -> Option<Effect> {
        if target == self.here {
            self.process.reverse();
        } else if !self.field.absorbs(target) {
            self.move_on();
            return Some(Effect::Flipped(target));
        }
        self.move_on()
    }

    #[inline(always)]
    fn wall(&mut self, thickness: i32) -> Option<Effect> {
        if self.field.owners[self.here] == self.process.warrior {
            self.field.words[self.here] =
                Word::new(Form::Wall, 0, MAX_THICKNESS.min(thickness + 1));
        } else if thickness > 0 {
            self.leave_to_full_step()?;
            self.field.absorbs(self.here);
            return self.die();
        }
        self.move_on()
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
