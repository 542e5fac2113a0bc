//! A wizard's stack.

use std::fmt;

/// The slots that compiled code works in. A `u8` indexes them with no bounds check.
pub(in crate::vm) type Window = [i64; WINDOW_LEN];
const WINDOW_LEN: usize = 256;

/// A stack that grows gets one spare slot in this many, and at least a few.
const SPARE_SHARE: usize = 16;
const LEAST_SPARE: usize = 16;

/// A stack that keeps its room above the top, so that compiled code can use it as registers.
#[derive(Default)]
pub(in crate::vm) struct Stack {
    slots: Vec<i64>,
    len: usize,
}

impl Stack {
    #[inline]
    pub(in crate::vm) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(in crate::vm) fn values(&self) -> &[i64] {
        &self.slots[..self.len]
    }

    #[inline(always)]
    pub(in crate::vm) fn push(&mut self, value: i64) {
        match self.slots.get_mut(self.len) {
            Some(slot) => *slot = value,
            None => self.grow_and_push(value),
        }
        self.len += 1;
    }

    #[cold]
    fn grow_and_push(&mut self, value: i64) {
        self.grow_to(self.len + 1);
        self.slots[self.len] = value;
    }

    /// Grows by a small share, since doubling 200 stacks near their limit would take gigabytes.
    #[cold]
    fn grow_to(&mut self, needed: usize) {
        let len = needed + (needed / SPARE_SHARE).max(LEAST_SPARE);
        self.slots.reserve_exact(len - self.slots.len());
        self.slots.resize(len, 0);
    }

    /// Pops `N` values, deepest first, or none at all if there are fewer.
    #[inline(always)]
    pub(in crate::vm) fn pop<const N: usize>(&mut self) -> Option<[i64; N]> {
        let values = *self.values().last_chunk()?;
        self.len -= N;
        Some(values)
    }

    /// Replaces the top `N` values by what `change` makes of them.
    #[inline(always)]
    pub(in crate::vm) fn replace<const N: usize, const M: usize>(
        &mut self,
        change: impl FnOnce([i64; N]) -> [i64; M],
    ) -> Option<()> {
        for value in change(self.pop()?) {
            self.push(value);
        }
        Some(())
    }

    /// Moves the top down, or up over slots that were written through [`Self::window`].
    #[inline]
    pub(in crate::vm) fn set_len(&mut self, len: usize) {
        self.len = len;
    }

    /// The slots from `base` on, whether or not they are above the top.
    #[inline(always)]
    pub(in crate::vm) fn window(&mut self, base: usize) -> &mut Window {
        let end = base + WINDOW_LEN;
        if self.slots.len() < end {
            self.grow_to(end);
        }
        self.slots[base..end].first_chunk_mut().expect("the slice is as long as a window")
    }

    /// Replaces all the values, and keeps the room.
    pub(in crate::vm) fn assign(&mut self, values: &[i64]) {
        if self.slots.len() < values.len() {
            self.grow_to(values.len());
        }
        self.slots[..values.len()].copy_from_slice(values);
        self.len = values.len();
    }

    /// Gives back the room above the top.
    pub(in crate::vm) fn shrink(&mut self) {
        self.slots.truncate(self.len);
        self.slots.shrink_to_fit();
    }
}

impl Clone for Stack {
    fn clone(&self) -> Self {
        Self { slots: self.values().to_vec(), len: self.len }
    }
}

impl PartialEq for Stack {
    fn eq(&self, other: &Self) -> bool {
        self.values() == other.values()
    }
}

impl Eq for Stack {}

impl fmt::Debug for Stack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values().fmt(f)
    }
}
