//! One step of one process: what each instruction does.

use super::memory::Field;
use super::population::Process;
use crate::compile::{Cell, Form, Mode};
use crate::instructions::{MAX_THICKNESS, Operator};

/// What a step leaves for the scheduler to do.
#[derive(Clone, Copy, Debug)]
pub(super) enum Effect {
    /// The process is still at work in its cell.
    Stayed,
    Moved,
    Died,
    /// It moved, and asks for a child at this address.
    Forked(u32),
    /// It moved, and reverses whichever process arrived at this address last.
    Flipped(u32),
}

/// Runs the cell that a process is in.
#[inline(always)]
pub(super) fn execute(field: &mut Field<'_>, process: &mut Process) -> Effect {
    let here = process.address as usize;
    let mut step = Step {
        field,
        process,
        here,
    };
    // An instruction whose `*` operand finds no value only moves on.
    step.run().unwrap_or_else(|| step.move_on())
}

struct Step<'a, 'b> {
    field: &'a mut Field<'b>,
    process: &'a mut Process,
    here: usize,
}

impl Step<'_, '_> {
    #[inline(always)]
    fn run(&mut self) -> Option<Effect> {
        Some(match self.cell().form {
            Form::Data => Effect::Died,
            Form::Jump => self.go(self.read(0)?.into()),
            Form::JumpFixed => self.go(self.number(0).into()),
            Form::Fork => self.fork(self.read(0)?),
            Form::Copy => self.copy(self.read(0)?, self.read(1)?, self.read(2)?),
            Form::CopyFixed => self.copy(self.number(0), self.number(1), self.number(2)),
            Form::CopyOne => self.copy_one(self.address(self.number(0))),
            Form::CopyOneAimed => {
                self.copy_one(self.field.far_address(self.here, self.value(0)?.into()))
            }
            Form::Beam => self.beam(self.read(0)?),
            Form::Wait => self.wait(self.read(0)?),
            Form::Mset => self.update(self.read(0)?, self.cell().operator, self.read(1)?),
            Form::Assign => self.update_fixed(Operator::Assign),
            Form::Add => self.update_fixed(Operator::Add),
            Form::Subtract => self.update_fixed(Operator::Subtract),
            Form::Multiply => self.update_fixed(Operator::Multiply),
            Form::Divide => self.update_fixed(Operator::Divide),
            Form::Remainder => self.update_fixed(Operator::Remainder),
            Form::Increment => self.update_fixed(Operator::Increment),
            Form::Decrement => self.update_fixed(Operator::Decrement),
            Form::Ifeq => self.branch(self.compared(0) == self.compared(1)),
            Form::IfeqValue => self.branch(self.value_or_code(0) == self.number(1)),
            Form::IfeqCells => self.branch(self.whole(0) == self.whole(1)),
            Form::Spin => self.spin(),
            Form::Flip => self.flip(self.read(0)?),
            Form::Wall => self.wall(),
        })
    }

    #[inline(always)]
    fn cell(&self) -> &Cell {
        &self.field.cells[self.here]
    }

    #[inline(always)]
    fn address(&self, offset: i32) -> usize {
        self.field.address(self.here, offset.into())
    }

    /// An operand without a mark.
    #[inline(always)]
    fn number(&self, operand: usize) -> i32 {
        self.cell().numbers[operand]
    }

    /// An operand with `*`.
    #[inline(always)]
    fn value(&self, operand: usize) -> Option<i32> {
        self.field.value(self.here, self.number(operand))
    }

    /// An operand with `@`.
    #[inline(always)]
    fn whole(&self, operand: usize) -> &Cell {
        self.field.cell_at(self.here, self.number(operand))
    }

    /// An operand with or without `*`.
    #[inline(always)]
    fn read(&self, operand: usize) -> Option<i32> {
        if self.cell().modes.is_starred(operand) {
            self.value(operand)
        } else {
            Some(self.number(operand))
        }
    }

    #[inline(always)]
    fn value_or_code(&self, operand: usize) -> i32 {
        self.value(operand)
            .unwrap_or_else(|| self.whole(operand).number_or_code())
    }

    /// An operand of an `IFEQ` that compares numbers.
    #[inline(always)]
    fn compared(&self, operand: usize) -> i32 {
        match self.cell().modes.get(operand) {
            Mode::Number => self.number(operand),
            Mode::Value => self.value_or_code(operand),
            Mode::Whole => self.whole(operand).number_or_code(),
        }
    }

    #[inline(always)]
    fn go(&mut self, offset: i64) -> Effect {
        self.process.address = self.field.address(self.here, offset) as u32;
        self.process.spent = 0;
        Effect::Moved
    }

    #[inline(always)]
    fn move_on(&mut self) -> Effect {
        self.go(self.process.direction.sign().into())
    }

    #[inline(always)]
    fn branch(&mut self, equal: bool) -> Effect {
        let one = i64::from(self.process.direction.sign());
        self.go(if equal { one } else { 2 * one })
    }

    /// Whether this step completes work that takes `steps`.
    #[inline(always)]
    fn is_last_of(&self, steps: i64) -> bool {
        i64::from(self.process.spent) + 1 >= steps
    }

    #[inline(always)]
    fn stay(&mut self) -> Effect {
        self.process.spent += 1;
        Effect::Stayed
    }

    #[inline(always)]
    fn fork(&mut self, offset: i32) -> Effect {
        self.move_on();
        Effect::Forked(self.address(offset) as u32)
    }

    #[inline(always)]
    fn copy(&mut self, to: i32, from: i32, size: i32) -> Effect {
        let done = i64::from(self.process.spent);
        if done < size.into() {
            let to = self.field.far_address(self.here, i64::from(to) + done);
            self.transfer(to, self.field.address(self.here, i64::from(from) + done));
        }
        if self.is_last_of(size.into()) {
            self.move_on()
        } else {
            self.stay()
        }
    }

    #[inline(always)]
    fn copy_one(&mut self, to: usize) -> Effect {
        // A process that began on a longer instruction in this cell has already done its one.
        if self.process.spent == 0 {
            self.transfer(to, self.address(self.number(1)));
        }
        self.move_on()
    }

    #[inline(always)]
    fn transfer(&mut self, to: usize, from: usize) {
        if !self.field.absorbs(to) {
            self.field
                .write(to, self.field.cells[from], self.process.warrior);
        }
    }

    #[inline(always)]
    fn beam(&mut self, power: i32) -> Effect {
        if !self.is_last_of(power.unsigned_abs().into()) {
            return self.stay();
        }
        if power == 0 {
            self.field.destroy(self.here, self.process.warrior);
            return Effect::Died;
        }
        if let Some(target) = self.field.reach(self.here, power).target
            && !self.field.absorbs(target)
        {
            self.field.destroy(target, self.process.warrior);
        }
        self.move_on()
    }

    #[inline(always)]
    fn wait(&mut self, steps: i32) -> Effect {
        if !self.is_last_of(steps.into()) {
            self.stay()
        } else if steps > 0 {
            self.move_on()
        } else {
            Effect::Died
        }
    }

    #[inline(always)]
    fn update_fixed(&mut self, operator: Operator) -> Effect {
        self.update(self.number(0), operator, self.number(1))
    }

    #[inline(always)]
    fn update(&mut self, offset: i32, operator: Operator, value: i32) -> Effect {
        let target = self.address(offset);
        let cell = &mut self.field.cells[target];
        if !cell.is_data() {
            std::hint::cold_path();
            self.field.absorbs(target);
        } else if let Some(result) = calculate(cell.numbers[0], operator, value) {
            cell.numbers[0] = result;
            self.field.claim(target, self.process.warrior);
        }
        self.move_on()
    }

    #[inline(always)]
    fn spin(&mut self) -> Effect {
        let cell = &mut self.field.cells[self.here];
        let [a, b, c] = cell.numbers;
        cell.numbers = if cell.modes.count() == 2 {
            [b, a, c]
        } else {
            [b, c, a]
        };
        cell.modes = cell.modes.rotated();
        self.field.claim(self.here, self.process.warrior);
        self.move_on()
    }

    #[inline(always)]
    fn flip(&mut self, offset: i32) -> Effect {
        let target = self.address(offset);
        if target == self.here {
            self.process.reverse();
            return self.move_on();
        }
        self.move_on();
        if self.field.absorbs(target) {
            Effect::Moved
        } else {
            Effect::Flipped(target as u32)
        }
    }

    #[inline(always)]
    fn wall(&mut self) -> Effect {
        if self.field.is_owned_by(self.here, self.process.warrior) {
            let thickness = &mut self.field.cells[self.here].numbers[0];
            *thickness = MAX_THICKNESS.min(*thickness + 1);
        } else if self.field.absorbs(self.here) {
            return Effect::Died;
        }
        self.move_on()
    }
}

/// The new number of a cell, or `None` on division by zero.
#[inline(always)]
fn calculate(old: i32, operator: Operator, value: i32) -> Option<i32> {
    Some(match operator {
        Operator::Assign => value,
        Operator::Add => old.wrapping_add(value),
        Operator::Subtract => old.wrapping_sub(value),
        Operator::Multiply => old.wrapping_mul(value),
        Operator::Divide | Operator::Remainder if value == 0 => return None,
        Operator::Divide => old.wrapping_div(value),
        Operator::Remainder => old.wrapping_rem(value),
        Operator::Increment => old.wrapping_add(1),
        Operator::Decrement => old.wrapping_sub(1),
    })
}
