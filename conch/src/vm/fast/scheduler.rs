//! The threads that are not running: which goes on next, and which wait on each channel.
//!
//! A thread is *free* if it may go on at once, *held* if it may go on only when it is the earliest
//! of all, or else it waits on a channel. One that waits can only wake later than some thread that
//! does not, so it never holds up another.

use super::slots::Slot;
use crate::vm::time::{MAX_THREADS, Time};

/// A place in a thread's code.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Position {
    pub(super) address: u32,
    /// The node to go on from.
    pub(super) node: u32,
}

impl Position {
    /// The node of a line that is left to the complete step.
    pub(super) const NO_NODE: u32 = u32::MAX;
}

/// What a waiting thread's partner needs to know of its SEND or LSTN.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Message {
    /// A sender's value is this slot plus the constant. A listener's goes to this slot.
    pub(super) slot: Slot,
    pub(super) constant: i32,
    /// Where a listener's old value goes.
    pub(super) cache: Slot,
    pub(super) price: u8,
}

/// What is kept of a thread besides its slots.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(super) struct Context {
    pub(super) time: Time,
    /// A line that it waits on is already counted.
    pub(super) steps: u64,
    pub(super) waited: u64,
    /// While it waits, this is already past its SEND or LSTN.
    pub(super) position: Position,
    pub(super) message: Message,
    /// The thread behind it in the queue of its channel, unless it is the last.
    behind: u8,
}

/// The threads that wait on one side of a channel, linked through their contexts.
#[derive(Clone, Copy, Debug, Default)]
struct Queue {
    len: u16,
    first: u8,
    last: u8,
}

/// Its arrays have a place for every `u8`, so they need no bounds checks.
#[derive(Debug)]
pub(super) struct Scheduler {
    contexts: [Context; MAX_THREADS],
    /// A stack, since free threads may run in any order.
    free: [u8; MAX_THREADS],
    free_count: u32,
    /// A ring, sorted from `first_held` on. A thread that has just run is usually among the
    /// latest, so it finds its place from the back in fewer moves than a heap would take.
    held: [Time; MAX_THREADS],
    first_held: u8,
    held_count: u32,
    queues: Vec<Queue>,
}

impl Scheduler {
    #[inline(always)]
    pub(super) fn new(queue_count: usize) -> Self {
        Self {
            contexts: [Context::default(); MAX_THREADS],
            free: [0; MAX_THREADS],
            free_count: 0,
            held: [Time::default(); MAX_THREADS],
            first_held: 0,
            held_count: 0,
            queues: vec![Queue::default(); queue_count],
        }
    }

    #[inline(always)]
    pub(super) fn context(&mut self, thread: u8) -> &mut Context {
        &mut self.contexts[usize::from(thread)]
    }

    /// The lines that the first `threads` threads have completed or wait on.
    pub(super) fn steps(&self, threads: usize) -> u64 {
        self.contexts[..threads].iter().map(|context| context.steps).sum()
    }

    #[inline(always)]
    pub(super) fn release(&mut self, thread: u8) {
        self.free[usize::from(self.free_count as u8)] = thread;
        self.free_count += 1;
    }

    #[inline(always)]
    pub(super) fn take_free(&mut self) -> Option<u8> {
        self.free_count = self.free_count.checked_sub(1)?;
        Some(self.free[usize::from(self.free_count as u8)])
    }

    #[inline(always)]
    pub(super) fn hold(&mut self, time: Time) {
        let mut place = self.first_held.wrapping_add(self.held_count as u8);
        while place != self.first_held
            && let before = self.held[usize::from(place.wrapping_sub(1))]
            && before > time
        {
            self.held[usize::from(place)] = before;
            place = place.wrapping_sub(1);
        }
        self.held[usize::from(place)] = time;
        self.held_count += 1;
    }

    #[inline(always)]
    pub(super) fn earliest_held(&self) -> Time {
        if self.held_count == 0 { Time::NEVER } else { self.held[usize::from(self.first_held)] }
    }

    /// There must be one.
    #[inline(always)]
    pub(super) fn drop_earliest_held(&mut self) {
        self.first_held = self.first_held.wrapping_add(1);
        self.held_count -= 1;
    }

    /// No thread here has a line before this time.
    #[inline(always)]
    pub(super) fn earliest(&self) -> Time {
        // To search the free threads would cost more than to let them run first.
        if self.free_count == 0 { self.earliest_held() } else { Time::default() }
    }

    #[inline(always)]
    pub(super) fn enqueue(&mut self, queue: u32, thread: u8) {
        let Some(queue) = self.queues.get_mut(queue as usize) else {
            return;
        };
        match queue.len {
            0 => queue.first = thread,
            _ => self.contexts[usize::from(queue.last)].behind = thread,
        }
        (queue.last, queue.len) = (thread, queue.len + 1);
    }

    #[inline(always)]
    pub(super) fn dequeue(&mut self, queue: u32) -> Option<u8> {
        let queue = self.queues.get_mut(queue as usize)?;
        queue.len = queue.len.checked_sub(1)?;
        let thread = queue.first;
        queue.first = self.contexts[usize::from(thread)].behind;
        Some(thread)
    }
}
