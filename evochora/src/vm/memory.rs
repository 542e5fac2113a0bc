//! An organism's registers and stacks, in which every value is one word.

use super::Fault;
use super::geometry::{Direction, Vector};
use crate::Dialect;
use crate::instructions::{Bank, LOCATION_REGISTERS, Register, Shuffle};
use crate::molecule::{MOLECULE_MASK, Molecule};

pub(super) const DATA_STACK_DEPTH: usize = 128;
pub(super) const LOCATION_STACK_DEPTH: usize = 64;
pub(super) const CALL_STACK_DEPTH: usize = 128;

/// The PRs and the FPRs, which a call saves.
const SAVED: std::ops::Range<usize> = Bank::SIZE..Register::count(Dialect::One);

/// A scalar, a unit vector, or the place of any other vector in the organism's pool.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Word(u32);

impl Word {
    const UNIT: u32 = 1 << 30;
    const POOLED: u32 = 1 << 31;

    #[inline(always)]
    pub(super) const fn data(value: i32) -> Self {
        Self(Molecule::data(value).word())
    }

    #[inline(always)]
    pub(super) fn is_vector(self) -> bool {
        self.0 >= Self::UNIT
    }

    #[inline(always)]
    pub(super) fn as_scalar(self) -> Option<Molecule> {
        (self.0 <= MOLECULE_MASK).then(|| Molecule::from_word(self.0))
    }

    #[inline(always)]
    pub(super) fn as_direction(self) -> Option<Direction> {
        (self.0 & Self::UNIT != 0).then(|| Direction::numbered(self.0))
    }

    #[inline(always)]
    pub(super) fn scalar(self) -> Result<Molecule, Fault> {
        self.as_scalar().ok_or(Fault::WrongType)
    }

    #[inline(always)]
    pub(super) fn direction(self) -> Result<Direction, Fault> {
        let fault = if self.is_vector() { Fault::NotUnitVector } else { Fault::WrongType };
        self.as_direction().ok_or(fault)
    }

    #[inline(always)]
    fn pool_index(self) -> Option<usize> {
        self.0.checked_sub(Self::POOLED).map(|index| index as usize)
    }
}

impl From<Molecule> for Word {
    #[inline(always)]
    fn from(molecule: Molecule) -> Self {
        Self(molecule.word())
    }
}

impl From<Direction> for Word {
    #[inline(always)]
    fn from(direction: Direction) -> Self {
        Self(Self::UNIT | direction.number() as u32)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Stack<T, const DEPTH: usize>(Vec<T>);

impl<T, const DEPTH: usize> Default for Stack<T, DEPTH> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Copy, const DEPTH: usize> Stack<T, DEPTH> {
    /// From bottom to top.
    #[inline(always)]
    pub(super) fn items(&self) -> &[T] {
        &self.0
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: T) -> Result<(), Fault> {
        if self.0.len() >= DEPTH {
            return Err(Fault::StackOverflow);
        }
        self.0.push(item);
        Ok(())
    }

    /// Like `push`, but also refuses when it would have to allocate.
    #[inline(always)]
    pub(super) fn push_without_growing(&mut self, item: T) -> Option<()> {
        (self.0.len() != self.0.capacity() && self.0.len() < DEPTH).then(|| self.0.push(item))
    }

    /// Replaces the top item and the next with what `merge` makes of them, if it makes anything.
    #[inline(always)]
    pub(super) fn merge_top_two(&mut self, merge: impl Fn(T, T) -> Option<T>) -> Option<()> {
        let [next, top] = self.0.last_chunk_mut()?;
        *next = merge(*top, *next)?;
        self.0.pop().map(drop)
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Result<T, Fault> {
        self.0.pop().ok_or(Fault::StackUnderflow)
    }

    #[inline(always)]
    pub(super) fn top(&self) -> Result<T, Fault> {
        self.0.last().copied().ok_or(Fault::StackUnderflow)
    }

    #[inline(always)]
    pub(super) fn shuffle(&mut self, shuffle: Shuffle) -> Result<(), Fault> {
        match (shuffle, self.0.as_mut_slice()) {
            (Shuffle::Duplicate, &mut [.., top]) => self.push(top)?,
            (Shuffle::Drop, [.., _]) => _ = self.0.pop(),
            (Shuffle::Swap, [.., second, top]) => (*second, *top) = (*top, *second),
            (Shuffle::Rotate, [.., third, second, top]) => {
                (*third, *second, *top) = (*second, *top, *third);
            }
            _ => return Err(Fault::StackUnderflow),
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub(super) return_to: u32,
    pub(super) saved: [Word; SAVED.end - SAVED.start],
}

/// The registers come first, to share a cache line with the rest of an organism's hot state.
#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(super) struct Memory {
    pub(super) registers: [Word; Register::SLOTS],
    pub(super) data_stack: Stack<Word, DATA_STACK_DEPTH>,
    /// Locations only ever come from data pointers, so they are cells.
    pub(super) location_registers: [u32; LOCATION_REGISTERS],
    pub(super) location_stack: Stack<u32, LOCATION_STACK_DEPTH>,
    pub(super) call_stack: Stack<Frame, CALL_STACK_DEPTH>,
    /// The components of pooled vectors. They never change, so words can share them.
    pool: Vec<i32>,
    /// Where the vectors that are still in use are copied when the pool is full.
    spare_pool: Vec<i32>,
}

impl Memory {
    #[inline(always)]
    pub(super) fn call(&mut self, return_to: u32) -> Result<(), Fault> {
        let saved = std::array::from_fn(|index| self.registers[SAVED.start + index]);
        self.call_stack.push(Frame { return_to, saved })
    }

    /// Ends a call, and gives the cell to go on from.
    #[inline(always)]
    pub(super) fn return_from_call(&mut self) -> Result<u32, Fault> {
        let frame = self.call_stack.pop()?;
        self.registers[SAVED].copy_from_slice(&frame.saved);
        Ok(frame.return_to)
    }

    #[inline]
    pub(super) fn vector(&self, word: Word, dimensions: usize) -> Result<Vector, Fault> {
        let Some(index) = word.pool_index() else {
            return word.direction().map(Direction::vector);
        };
        let mut vector = Vector::default();
        for (component, &pooled) in vector.iter_mut().zip(&self.pool[index..][..dimensions]) {
            *component = pooled;
        }
        Ok(vector)
    }

    #[inline(never)]
    pub(super) fn same_vector(&self, a: Word, b: Word, dimensions: usize) -> bool {
        match (a.pool_index(), b.pool_index()) {
            (Some(a), Some(b)) => {
                (0..dimensions).all(|axis| self.pool[a + axis] == self.pool[b + axis])
            }
            // A unit vector is never pooled.
            _ => a == b,
        }
    }

    /// Two vectors combined component by component.
    #[cold]
    pub(super) fn combine(
        &mut self,
        a: Word,
        b: Word,
        dimensions: usize,
        combine: fn(i32, i32) -> i32,
    ) -> Result<Word, Fault> {
        let (mut a, b) = (self.vector(a, dimensions)?, self.vector(b, dimensions)?);
        for (a, b) in a[..dimensions].iter_mut().zip(b) {
            *a = combine(*a, b);
        }
        Ok(self.intern(&a[..dimensions]))
    }

    /// The word for a vector. Pooled words that are in no register or stack may go stale.
    pub(super) fn intern(&mut self, components: &[i32]) -> Word {
        if let Some(direction) = Direction::of(components.iter().copied()) {
            return direction.into();
        }
        if self.pool.len() + components.len() > self.pool.capacity() {
            self.collect_garbage(components.len());
        }
        self.add_to_pool(components)
    }

    #[inline]
    pub(super) fn add_to_pool(&mut self, components: &[i32]) -> Word {
        let word = Word(Word::POOLED | self.pool.len() as u32);
        for &component in components {
            self.pool.push(component);
        }
        word
    }

    #[cold]
    fn collect_garbage(&mut self, dimensions: usize) {
        let frames = self.call_stack.0.iter_mut().flat_map(|frame| &mut frame.saved);
        let roots = self.registers.iter_mut().chain(&mut self.data_stack.0).chain(frames);
        self.spare_pool.clear();
        let mut visited = 0;
        for word in roots {
            visited += 1;
            if let Some(index) = word.pool_index() {
                *word = Word(Word::POOLED | self.spare_pool.len() as u32);
                self.spare_pool.extend_from_slice(&self.pool[index..][..dimensions]);
            }
        }
        std::mem::swap(&mut self.pool, &mut self.spare_pool);
        // Room for as many vectors as there were roots pays for the next collection.
        self.pool.reserve_exact(visited * dimensions);
    }
}
