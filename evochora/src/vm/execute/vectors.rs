//! Operations on vectors, whose components wrap at 32 bits.
//!
//! The loops over components stand apart from the methods, and are not copied for each form.

use super::cells::MASK_AXES;
use super::execution::Execution;
use crate::instructions::Operand;
use crate::vm::fault::Fault;
use crate::vm::space::geometry::{Direction, Vector};
use crate::vm::state::memory::Memory;
use crate::vm::state::word::{Pool, Word};

impl Execution<'_> {
    /// The first argument plus `factor` times the second.
    #[inline(always)]
    pub(super) fn add_vectors(&mut self, factor: i32) -> Result<(), Fault> {
        let ([a, b, _], dimensions) = (self.arguments, self.dimensions());
        let sum = add(&mut self.state.memory.pool, a, b, factor, dimensions)?;
        self.answer(sum)
    }

    #[inline(always)]
    pub(super) fn dot(&mut self) -> Result<(), Fault> {
        let [a, b, _] = self.arguments;
        self.answer(dot(&self.state.memory.pool, a, b, self.dimensions())?)
    }

    #[inline(always)]
    pub(super) fn cross(&mut self) -> Result<(), Fault> {
        let [a, b, _] = self.arguments;
        self.answer(cross(&self.state.memory.pool, a, b, self.dimensions())?)?;
        (self.dimensions() > 1).then_some(()).ok_or(Fault::OutOfRange)
    }

    #[inline(always)]
    pub(super) fn get_component(&mut self) -> Result<(), Fault> {
        let [vector, axis, _] = self.arguments;
        self.answer(component(&self.state.memory.pool, vector, axis, self.dimensions())?)
    }

    #[inline(always)]
    pub(super) fn set_component(&mut self) -> Result<(), Fault> {
        let ([vector, axis, value], dimensions) = (self.arguments, self.dimensions());
        let changed = with_component(&mut self.state.memory.pool, vector, axis, value, dimensions)?;
        self.answer(changed)
    }

    #[inline(always)]
    pub(super) fn build_vector(&mut self) -> Result<(), Fault> {
        let vector = build(&mut self.state.memory, self.world.geometry.dimensions())?;
        self.answer(vector)
    }

    #[inline(always)]
    pub(super) fn bit_to_vector(&mut self) -> Result<(), Fault> {
        let mask = self.arguments[0].scalar()?.bits();
        let direction = Direction::numbered(mask.trailing_zeros());
        if !mask.is_power_of_two() || direction.axis() >= self.dimensions() {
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
        let ([vector, first, second], dimensions) = (self.arguments, self.dimensions());
        let turned = rotate(&mut self.state.memory.pool, vector, first, second, dimensions);
        // A failure leaves the vector as it was, so the stack form puts it back.
        if turned.is_ok() || (self.has(0, Operand::Pop) && vector.is_vector()) {
            self.answer(turned.unwrap_or(vector))?;
        }
        turned.map(drop)
    }
}

#[inline(always)]
fn axis_in(word: Word, dimensions: usize) -> Result<usize, Fault> {
    let axis = word.scalar()?.bits() as usize;
    (axis < dimensions).then_some(axis).ok_or(Fault::OutOfRange)
}

#[inline(never)]
fn add(pool: &mut Pool, a: Word, b: Word, factor: i32, dimensions: usize) -> Result<Word, Fault> {
    let (mut a, b) = (pool.vector(a, dimensions)?, pool.vector(b, dimensions)?);
    for (a, b) in a[..dimensions].iter_mut().zip(&b) {
        *a = a.wrapping_add(b.wrapping_mul(factor));
    }
    Ok(pool.word(&a[..dimensions]))
}

#[inline(never)]
fn dot(pool: &Pool, a: Word, b: Word, dimensions: usize) -> Result<Word, Fault> {
    let (a, b) = (pool.vector(a, dimensions)?, pool.vector(b, dimensions)?);
    let products = a[..dimensions].iter().zip(&b).map(|(a, &b)| a.wrapping_mul(b));
    Ok(Word::data(products.fold(0, i32::wrapping_add)))
}

#[inline(never)]
fn cross(pool: &Pool, a: Word, b: Word, dimensions: usize) -> Result<Word, Fault> {
    let (a, b) = (pool.vector(a, dimensions)?, pool.vector(b, dimensions)?);
    Ok(Word::data(a[0].wrapping_mul(b[1]).wrapping_sub(a[1].wrapping_mul(b[0]))))
}

#[inline(never)]
fn component(pool: &Pool, vector: Word, axis: Word, dimensions: usize) -> Result<Word, Fault> {
    Ok(Word::data(pool.vector(vector, dimensions)?[axis_in(axis, dimensions)?]))
}

#[inline(never)]
fn with_component(
    pool: &mut Pool,
    vector: Word,
    axis: Word,
    value: Word,
    dimensions: usize,
) -> Result<Word, Fault> {
    let mut vector = pool.vector(vector, dimensions)?;
    let axis = axis_in(axis, dimensions)?;
    vector[axis] = value.scalar()?.value();
    Ok(pool.word(&vector[..dimensions]))
}

#[inline(never)]
fn build(memory: &mut Memory, dimensions: usize) -> Result<Word, Fault> {
    if memory.data_stack.items().len() < dimensions {
        return Err(Fault::StackUnderflow);
    }
    let mut vector = Vector::default();
    for component in &mut vector[..dimensions] {
        *component = memory.data_stack.pop()?.scalar()?.value();
    }
    Ok(memory.pool.word(&vector[..dimensions]))
}

#[inline(never)]
fn rotate(
    pool: &mut Pool,
    vector: Word,
    first: Word,
    second: Word,
    dimensions: usize,
) -> Result<Word, Fault> {
    if !vector.is_vector() {
        return Err(Fault::WrongType);
    }
    let (i, j) = (first.scalar()?.bits() as usize, second.scalar()?.bits() as usize);
    if i == j || i.max(j) >= dimensions {
        return Err(Fault::OutOfRange);
    }
    // Organisms mostly turn directions, which need not be spelt out for it.
    if let Ok(direction) = vector.direction() {
        return Ok(match direction.axis() {
            axis if axis == j => Direction::along(i, direction.sign() < 0).into(),
            axis if axis == i => Direction::along(j, direction.sign() > 0).into(),
            _ => vector,
        });
    }
    let mut vector = pool.vector(vector, dimensions)?;
    (vector[i], vector[j]) = (vector[j], vector[i].wrapping_neg());
    Ok(pool.word(&vector[..dimensions]))
}
