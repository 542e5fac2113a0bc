//! From a word to its handler.

use super::{Effect, Step};
use crate::compile::Form;
use crate::instructions::Operator;

impl<const QUICK: bool> Step<'_, '_, QUICK> {
    /// The same as [`run`](Self::run), but a jump, which every loop has, skips the jump table.
    ///
    /// That measures faster in the loops over rings, and slower in the loop for two processes.
    /// Testing for more forms, or for all in a tree, gains nothing.
    #[inline(always)]
    pub(in crate::vm) fn run_expecting_jumps(&mut self) -> Option<Effect> {
        if self.word.is(Form::JumpNear) {
            return self.go(self.word.last() as isize);
        }
        self.run()
    }

    /// Gives `None`, having changed nothing, if a `*` operand finds no value or a quick step gives up.
    #[inline(always)]
    pub(in crate::vm) fn run(&mut self) -> Option<Effect> {
        let word = self.word;
        match word.form() {
            Form::Data => self.die(),
            Form::JumpNear => self.go(word.last() as isize),
            Form::JumpAimed => self.go_to(self.far(self.value(word.last())?)),
            Form::ForkFixed => self.fork(word.last()),
            Form::CopyNear => self.copy_one(self.near(word.first())?, self.near(word.last())?),
            Form::CopyAimed => {
                self.copy_one(self.far(self.value(word.first())?), self.near(word.last())?)
            }
            Form::BeamFixed => self.beam(word.last()),
            Form::WaitFixed => self.wait(word.last()),
            Form::Assign => self.update(self.near(word.first())?, Operator::Assign, word.last()),
            Form::Add => self.update(self.near(word.first())?, Operator::Add, word.last()),
            Form::AddValue => {
                self.update(self.near(word.first())?, Operator::Add, self.value(word.last())?)
            }
            Form::Subtract => {
                self.update(self.near(word.first())?, Operator::Subtract, word.last())
            }
            Form::Multiply => {
                self.update(self.near(word.first())?, Operator::Multiply, word.last())
            }
            Form::Divide => self.update(self.near(word.first())?, Operator::Divide, word.last()),
            Form::Remainder => {
                self.update(self.near(word.first())?, Operator::Remainder, word.last())
            }
            Form::Increment => self.update(self.near(word.last())?, Operator::Increment, 0),
            Form::Decrement => self.update(self.near(word.last())?, Operator::Decrement, 0),
            Form::IfeqValue => self.test_value(self.near(word.first())?, word.last()),
            Form::IfeqCell => {
                self.branch(self.number_or_code(self.near(word.first())?) == word.last())
            }
            Form::IfeqCells => {
                self.branch(self.are_equal(self.near(word.first())?, self.near(word.last())?))
            }
            Form::FlipSelf => self.flip(self.here),
            Form::Wall => self.wall(word.last()),
            Form::Jump => self.go_to(self.far(self.read(0)?)),
            Form::Fork => self.fork(self.read(0)?),
            Form::Copy => self.copy(self.read(0)?, self.read(1)?, self.read(2)?),
            Form::CopyFixed => self.copy(self.number(0), self.number(1), self.number(2)),
            Form::Beam => self.beam(self.read(0)?),
            Form::Wait => self.wait(self.read(0)?),
            Form::Mset => {
                self.update(self.far(self.read(0)?), self.cell().operator(), self.read(1)?)
            }
            Form::Ifeq => self.branch(self.compare(self.cell().operand(0), self.cell().operand(1))),
            Form::Spin => self.spin(),
            Form::Flip => self.flip(self.far(self.read(0)?)),
        }
    }
}
