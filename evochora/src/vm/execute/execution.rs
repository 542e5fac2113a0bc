//! An instruction being executed: where its arguments come from, and where its result goes.

use crate::instructions::{Instruction, Operand};
use crate::vm::code::{Flow, Link, Op};
use crate::vm::fault::Fault;
use crate::vm::meter::Meter;
use crate::vm::state::State;
use crate::vm::state::word::Word;
use crate::vm::world::World;

pub(super) struct Execution<'a> {
    pub(super) world: &'a mut World,
    pub(super) state: &'a mut State,
    pub(super) op: &'a Op,
    pub(super) instruction: &'static Instruction,
    /// The op's place in the organism's code.
    pub(super) link: Link,
    /// What the organism has spent that its state does not show yet.
    pub(super) unbooked: Meter,
    /// False where it is known that the organisms are not apart, which spares each read a test.
    pub(super) may_be_apart: bool,
    /// What the operands gave, in the order of the register form.
    pub(super) arguments: [Word; 3],
    pub(super) flow: Flow,
}

impl<'a> Execution<'a> {
    /// Reads the arguments. With too few on the stack, those that were there stay popped.
    #[inline(always)]
    pub(super) fn start(
        world: &'a mut World,
        state: &'a mut State,
        op: &'a Op,
        instruction: &'static Instruction,
        link: Link,
        unbooked: Meter,
        may_be_apart: bool,
    ) -> Result<Self, Fault> {
        let arguments = [Word::default(); 3];
        let mut this = Self {
            world,
            state,
            op,
            instruction,
            link,
            unbooked,
            may_be_apart,
            arguments,
            flow: Flow::Next,
        };
        let mut count = 0;
        // Unrolled, so that it folds away for a known instruction.
        this.read(0, &mut count)?;
        this.read(1, &mut count)?;
        this.read(2, &mut count)?;
        if this.has(0, Operand::Pop) && instruction.operation.pops_last_argument_first() {
            this.arguments.swap(0, count - 1);
        }
        Ok(this)
    }

    #[inline(always)]
    fn read(&mut self, index: usize, count: &mut usize) -> Result<(), Fault> {
        self.arguments[*count] = match self.instruction.operands.get(index) {
            None | Some(Operand::Target | Operand::LocationRegister) => return Ok(()),
            Some(Operand::Source | Operand::Update) => {
                self.state.memory.registers[self.operand(index)]
            }
            Some(Operand::Vector) if index == 0 && self.instruction.operands.len() == 3 => {
                Word::numbered_direction(self.operand(index))
            }
            Some(Operand::Literal) => crate::Molecule::from_word(self.operand(index)).into(),
            Some(Operand::Vector | Operand::Label) => Word(self.operand(index)),
            Some(Operand::Pop) => self.state.memory.data_stack.pop()?,
        };
        *count += 1;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn operand(&self, index: usize) -> u32 {
        self.op.operand(self.instruction, index)
    }

    #[inline(always)]
    pub(super) fn has(&self, index: usize, operand: Operand) -> bool {
        self.instruction.operands.get(index) == Some(&operand)
    }

    #[inline(always)]
    pub(super) fn dimensions(&self) -> usize {
        self.world.geometry.dimensions()
    }

    /// The number of the tick that this is, counting from 0.
    #[inline(always)]
    pub(super) fn tick(&self) -> u64 {
        self.state.core.tick + self.unbooked.ticks() - 1
    }

    /// Stores the result.
    #[inline(always)]
    pub(super) fn answer(&mut self, result: impl Into<Word>) -> Result<(), Fault> {
        if self.has(0, Operand::Target) || self.has(0, Operand::Update) {
            let slot = self.operand(0);
            self.state.memory.registers[slot] = result.into();
            return Ok(());
        }
        self.state.memory.data_stack.push(result.into())
    }
}
