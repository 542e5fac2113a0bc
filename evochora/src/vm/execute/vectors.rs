//! Operations on vectors, whose components wrap at 32 bits.

use super::Execution;
use super::cells::MASK_AXES;
use crate::instructions::Operand;
use crate::vm::Fault;
use crate::vm::geometry::{Direction, Vector};
use crate::vm::memory::Word;

impl Execution<'_> {
    #[inline(always)]
    pub(super) fn vector(&self, argument: usize) -> Result<Vector, Fault> {
        self.organism.memory.vector(self.arguments[argument], self.dimensions)
    }

    #[inline(always)]
    fn axis(&self, argument: usize) -> Result<usize, Fault> {
        let axis = self.arguments[argument].scalar()?.bits() as usize;
        (axis < self.dimensions).then_some(axis).ok_or(Fault::OutOfRange)
    }

    #[inline(always)]
    fn answer_vector(&mut self, vector: &Vector) -> Result<(), Fault> {
        let word = self.organism.memory.intern(&vector[..self.dimensions]);
        self.answer(word)
    }

    #[inline(always)]
    pub(super) fn answer_difference(&mut self, to: u32, from: u32) -> Result<(), Fault> {
        self.answer_vector(&self.world.geometry.difference(to, from))
    }

    #[inline(always)]
    pub(super) fn combine_vectors(&mut self, combine: fn(i32, i32) -> i32) -> Result<(), Fault> {
        let [first, second, _] = self.arguments;
        let result = self.organism.memory.combine(first, second, self.dimensions, combine)?;
        self.answer(result)
    }

    #[inline(always)]
    pub(super) fn dot(&mut self) -> Result<(), Fault> {
        let products =
            self.vector(0)?.into_iter().zip(self.vector(1)?).map(|(a, b)| a.wrapping_mul(b));
        self.answer(Word::data(products.fold(0, i32::wrapping_add)))
    }

    #[inline(always)]
    pub(super) fn cross(&mut self) -> Result<(), Fault> {
        let (a, b) = (self.vector(0)?, self.vector(1)?);
        self.answer(Word::data(a[0].wrapping_mul(b[1]).wrapping_sub(a[1].wrapping_mul(b[0]))))?;
        (self.dimensions > 1).then_some(()).ok_or(Fault::OutOfRange)
    }

    #[inline(always)]
    pub(super) fn get_component(&mut self) -> Result<(), Fault> {
        self.answer(Word::data(self.vector(0)?[self.axis(1)?]))
    }

    #[inline(always)]
    pub(super) fn set_component(&mut self) -> Result<(), Fault> {
        let mut vector = self.vector(0)?;
        let axis = self.axis(1)?;
        vector[axis] = self.arguments[2].scalar()?.value();
        self.answer_vector(&vector)
    }

    #[inline(always)]
    pub(super) fn build_vector(&mut self) -> Result<(), Fault> {
        let stack = &mut self.organism.memory.data_stack;
        if stack.items().len() < self.dimensions {
            return Err(Fault::StackUnderflow);
        }
        let mut vector = Vector::default();
        for component in &mut vector[..self.dimensions] {
            *component = stack.pop()?.scalar()?.value();
        }
        self.answer_vector(&vector)
    }

    #[inline(always)]
    pub(super) fn bit_to_vector(&mut self) -> Result<(), Fault> {
        let mask = self.arguments[0].scalar()?.bits();
        let direction = Direction::numbered(mask.trailing_zeros());
        if !mask.is_power_of_two() || direction.axis() >= self.dimensions {
            return Err(Fault::OutOfRange);
        }
        self.answer(direction)
    }

    #[inline(always)]
    pub(super) fn vector_to_bit(&mut self) -> Result<(), Fault> {
        let direction = self.arguments[0].direction()?;
        if direction.axis() >= MASK_AXES {
            return Err(Fault::OutOfRange);
        }
        self.answer(Word::data(1 << direction.number()))
    }

    #[inline(always)]
    pub(super) fn rotate_vector(&mut self) -> Result<(), Fault> {
        let mut vector = self.vector(0)?;
        let [unturned, first, second] = self.arguments;
        let (i, j) = (first.scalar()?.bits() as usize, second.scalar()?.bits() as usize);
        if i == j || i.max(j) >= self.dimensions {
            if self.has(0, Operand::Pop) {
                self.answer(unturned)?;
            }
            return Err(Fault::OutOfRange);
        }
        (vector[i], vector[j]) = (vector[j], vector[i].wrapping_neg());
        self.answer_vector(&vector)
    }
}
