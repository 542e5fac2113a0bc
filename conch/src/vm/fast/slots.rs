//! One array that holds every number of a run, so that to switch threads copies almost nothing.
//!
//! It has the lists' current values, a zero, a scratch slot, each thread's registers, and then the
//! arguments that each thread names.

use std::ops::{Index, IndexMut};

use crate::instructions::{ArgSet, ListName, Register};
use crate::vm::thread::Thread;
use crate::vm::time::MAX_THREADS;

/// A power of two, so that a mask stands in for a bounds check.
const SLOT_COUNT: usize = 8192;
const FIRST_REGISTER: usize = ListName::COUNT + 2;
const REGISTER_COUNT: usize = Register::ALL.len();

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Slot(u16);

impl Slot {
    pub(super) const ZERO: Self = Self(ListName::COUNT as u16);
    /// It takes the values that nothing reads.
    pub(super) const SCRATCH: Self = Self(ListName::COUNT as u16 + 1);

    /// The current value of the list with this index.
    pub(super) fn of_list(index: usize) -> Self {
        Self(index as u16)
    }

    /// The inverse of [`Self::of_list`].
    #[inline(always)]
    pub(super) fn list(self) -> usize {
        self.0.into()
    }

    #[inline(always)]
    pub(super) fn of_register(thread: u8, register: Register) -> Self {
        Self((FIRST_REGISTER + REGISTER_COUNT * usize::from(thread) + register as usize) as u16)
    }
}

#[derive(Debug)]
pub(super) struct Slots([i32; SLOT_COUNT]);

impl Slots {
    pub(super) const EMPTY: Self = Self([0; SLOT_COUNT]);
}

impl Index<Slot> for Slots {
    type Output = i32;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &i32 {
        &self.0[usize::from(slot.0) % SLOT_COUNT]
    }
}

impl IndexMut<Slot> for Slots {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut i32 {
        &mut self.0[usize::from(slot.0) % SLOT_COUNT]
    }
}

/// Where one thread's numbers are.
#[derive(Clone, Copy, Debug)]
pub(super) struct ThreadSlots {
    pub(super) thread: u8,
    pub(super) args: ArgSet,
    first_arg: usize,
}

impl ThreadSlots {
    /// The slots of each thread, or none if they do not fit.
    pub(super) fn allot(threads: &[Thread]) -> Option<Vec<Self>> {
        let mut free = FIRST_REGISTER + REGISTER_COUNT * threads.len();
        let allot = |thread: &Thread| {
            let (args, first_arg) = (thread.program().args(), free);
            free += args.len();
            Self { thread: thread.state.number as u8, args, first_arg }
        };
        let all = threads.iter().map(allot).collect();
        (threads.len() <= MAX_THREADS && free <= SLOT_COUNT).then_some(all)
    }

    pub(super) fn register(self, register: Register) -> Slot {
        Slot::of_register(self.thread, register)
    }

    /// The thread must name the argument.
    pub(super) fn arg(self, index: u8) -> Slot {
        Slot((self.first_arg + self.args.count_below(index)) as u16)
    }
}
