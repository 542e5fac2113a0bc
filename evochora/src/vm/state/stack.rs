//! A stack that can return to an earlier state without having been copied.

use crate::instructions::Shuffle;
use crate::vm::fault::Fault;

#[derive(Clone, Debug)]
pub(crate) struct Stack<T> {
    items: Vec<T>,
    depth: u32,
    /// So many items at the bottom have not been popped since the last [`mark`](Self::mark).
    untouched: u32,
    /// The others that it held then, topmost first.
    popped: Vec<T>,
}

impl<T: Copy> Stack<T> {
    pub(crate) fn new(depth: u32) -> Self {
        Self { items: Vec::new(), depth, untouched: 0, popped: Vec::new() }
    }

    /// From bottom to top.
    #[inline(always)]
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }

    /// Only for renumbering words, straight before a [`mark`](Self::mark).
    pub(crate) fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.items.len() >= self.depth as usize
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, item: T) -> Result<(), Fault> {
        self.push_mut(item).map(drop)
    }

    #[inline(always)]
    pub(crate) fn push_mut(&mut self, item: T) -> Result<&mut T, Fault> {
        if self.is_full() {
            std::hint::cold_path();
            return Err(Fault::StackOverflow);
        }
        Ok(self.items.push_mut(item))
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Result<T, Fault> {
        if self.items.len() <= self.untouched as usize {
            self.save_top();
        }
        self.items.pop().ok_or(Fault::StackUnderflow)
    }

    #[inline(never)]
    fn save_top(&mut self) {
        if let Some(&top) = self.items.last() {
            self.popped.push(top);
            self.untouched -= 1;
        }
    }

    #[inline(always)]
    pub(crate) fn top(&self) -> Result<T, Fault> {
        self.items.last().copied().ok_or(Fault::StackUnderflow)
    }

    #[inline(always)]
    pub(crate) fn shuffle(&mut self, shuffle: Shuffle) -> Result<(), Fault> {
        match shuffle {
            Shuffle::Duplicate => self.push(self.top()?),
            Shuffle::Drop => self.pop().map(drop),
            Shuffle::Swap => self.raise::<2>(),
            Shuffle::Rotate => self.raise::<3>(),
        }
    }

    /// Brings the `N`th item to the top.
    #[inline(always)]
    fn raise<const N: usize>(&mut self) -> Result<(), Fault> {
        let lowest = self.items.len().checked_sub(N).ok_or(Fault::StackUnderflow)?;
        while self.untouched as usize > lowest {
            self.untouched -= 1;
            self.popped.push(self.items[self.untouched as usize]);
        }
        (lowest..lowest + N - 1).for_each(|index| self.items.swap(index, index + 1));
        Ok(())
    }

    /// Makes the present state the one that [`undo`](Self::undo) returns to.
    #[inline(always)]
    pub(crate) fn mark(&mut self) {
        self.untouched = self.items.len() as u32;
        self.popped.clear();
    }

    pub(crate) fn undo(&mut self) {
        self.items.truncate(self.untouched as usize);
        self.items.extend(self.popped.iter().rev());
        self.mark();
    }
}
