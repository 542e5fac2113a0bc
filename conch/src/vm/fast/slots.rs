//! One array that holds every number of a run, so that to switch threads copies almost nothing.
//!
//! It has the running thread's caches, a zero, a scratch slot, the lists' current values, the saved
//! registers of each thread, and then the arguments that each thread names.

use crate::instructions::{ArgSet, ListName, Register};
use crate::vm::thread::Thread;
use crate::vm::time::MAX_THREADS;

const WIDTH: usize = size_of::<i32>();
const SLOT_COUNT: usize = (1 << u16::BITS) / WIDTH;
const FIRST_LIST: usize = 5;
const FIRST_SAVED: usize = FIRST_LIST + ListName::COUNT;
const REGISTER_COUNT: usize = Register::ALL.len();

/// An offset in bytes. Any `u16` is within [`Slots`], so there is no bounds check and no mask.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Slot(u16);

impl Slot {
    pub(super) const ZERO: Self = Self::new(3);
    /// It takes the values that nothing reads.
    pub(super) const SCRATCH: Self = Self::new(4);

    #[inline(always)]
    const fn new(index: usize) -> Self {
        Self((index * WIDTH) as u16)
    }

    /// The current value of the list with this index.
    pub(super) fn of_list(index: usize) -> Self {
        Self::new(FIRST_LIST + index)
    }

    /// The inverse of [`Self::of_list`].
    #[inline(always)]
    pub(super) fn list(self) -> usize {
        (usize::from(self.0) / WIDTH).wrapping_sub(FIRST_LIST)
    }

    /// The cache of the running thread's X, Y or Z, counted from 0. Nearly every op writes one, so
    /// it pays to have them at fixed places.
    #[inline(always)]
    pub(super) fn of_cache(variable: usize) -> Self {
        Self::new(variable)
    }

    /// A register of a thread that is not running.
    #[inline(always)]
    pub(super) fn saved(thread: u8, register: Register) -> Self {
        Self::new(FIRST_SAVED + REGISTER_COUNT * usize::from(thread) + register as usize)
    }
}

#[derive(Debug)]
pub(super) struct Slots([u8; (SLOT_COUNT + 1) * WIDTH]);

impl Slots {
    pub(super) const EMPTY: Self = Self([0; _]);

    #[inline(always)]
    pub(super) fn get(&self, slot: Slot) -> i32 {
        self.0[slot.0.into()..].first_chunk().map_or(0, |&bytes| i32::from_ne_bytes(bytes))
    }

    #[inline(always)]
    pub(super) fn set(&mut self, slot: Slot, value: i32) {
        self.0[slot.0.into()..][..WIDTH].copy_from_slice(&value.to_ne_bytes());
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
        let mut free = FIRST_SAVED + REGISTER_COUNT * threads.len();
        let allot = |thread: &Thread| {
            let (args, first_arg) = (thread.program().args(), free);
            free += args.len();
            Self { thread: thread.state.number as u8, args, first_arg }
        };
        let all = threads.iter().map(allot).collect();
        (threads.len() <= MAX_THREADS && free <= SLOT_COUNT).then_some(all)
    }

    pub(super) fn saved(self, register: Register) -> Slot {
        Slot::saved(self.thread, register)
    }

    /// The thread must name the argument.
    pub(super) fn arg(self, index: u8) -> Slot {
        Slot::new(self.first_arg + self.args.count_below(index))
    }
}
