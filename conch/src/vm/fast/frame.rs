//! Compiled code and the frame that runs it.
//!
//! Each node has a handler, which ends by calling that of the next node. An optimised build turns
//! the call into a jump. A handler returns only when its thread has been handed to the scheduler.

use super::scheduler::{Context, Message, Position, Scheduler};
use super::slots::{Slot, Slots};
use crate::instructions::Register;
use crate::vm::lists::List;
use crate::vm::time::Time;

const VARIABLES: [Register; 3] = [Register::X, Register::Y, Register::Z];

/// Takes the rest of the code, from its own node on, and X, Y and Z: six words, which is as many
/// as travel in registers.
pub(super) type Handler = fn(&mut Frame<'_>, &[Node], i32, i32, i32);
pub(super) type Variables = [i32; 3];

/// An operation with its operands. A handler reads only the fields that it needs. A size of 64
/// bytes makes a jump cheaper to address.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Node {
    pub(super) handler: Handler,
    pub(super) left: Input,
    pub(super) right: Input,
    /// The slot or the list that is written. For SEND and LSTN, where a partner finds the operand
    /// if the thread has waited.
    pub(super) destination: Slot,
    /// For LSTN, where the old value then goes. For a fused branch, its right side.
    pub(super) other: Slot,
    /// The differences between its two sides for which a fused branch is taken.
    pub(super) taken: Interval,
    pub(super) edge: Edge,
    /// For a fetch, the cycles that are run but not yet charged when its line starts.
    pub(super) uncharged: u16,
    /// For SEND and LSTN, the cycles of the line.
    pub(super) price: u8,
    /// For a division by a literal, the shift after the multiplication.
    pub(super) shift: u8,
}

const _: () = assert!(size_of::<Node>() == 64);

impl Node {
    /// For SEND and LSTN.
    #[inline(always)]
    pub(super) fn message(&self) -> Message {
        let (slot, constant) = (self.destination, self.left.constant);
        Message { slot, constant, cache: self.other, price: self.price }
    }

    /// For SEND and LSTN, the queue to wait in. The opposite side's differs in the lowest bit.
    #[inline(always)]
    pub(super) fn queue(&self) -> u32 {
        self.right.constant as u32
    }
}

/// A number to read. A literal has the slot that is always 0, and anything else the constant 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Input {
    pub(super) slot: Slot,
    pub(super) constant: i32,
}

/// A way out of a trace, with all the lines that have run since the last charge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub(super) cost: Cost,
    pub(super) to: Position,
}

/// Cycles above and steps below in one word, so that one addition counts both. The steps are never
/// negative, so the word has the sign of the cycles.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cost(i64);

impl Cost {
    #[inline(always)]
    pub(super) fn new(cycles: i64, steps: u16) -> Self {
        Self(cycles << u16::BITS | i64::from(steps))
    }

    #[inline(always)]
    pub(super) fn cycles(self) -> i64 {
        self.0 >> u16::BITS
    }

    #[inline(always)]
    fn steps(self) -> u16 {
        self.0 as u16
    }
}

/// The numbers from `low` to `low + width`, wrapping around. Any comparison, or its negation, asks
/// whether the difference of its sides is in one of these.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Interval {
    pub(super) low: i64,
    pub(super) width: u64,
}

impl Interval {
    #[inline(always)]
    pub(super) fn contains(self, value: i64) -> bool {
        value.wrapping_sub(self.low) as u64 <= self.width
    }
}

/// A run while it is in the fast loop. The fields keep their order, so that the meter and the
/// caches have the short offsets.
#[repr(C)]
pub(super) struct Frame<'a> {
    /// What the running thread has been charged: its steps since it was resumed, and its clock less
    /// that of `pauses_at`. So it must pause once this is no longer negative.
    meter: Cost,
    /// The running thread, and the clock at which its slice ends. It is never past the deadline.
    pauses_at: Time,
    /// No thread goes on from an edge at this clock or later.
    deadline: u64,
    /// The cycles that a thread runs at most before its handlers return.
    slice: u64,
    /// Before this time it is the running thread's turn.
    pub(super) turn_ends: Time,
    code: &'a [Node],
    pub(super) lists: &'a mut [List],
    pub(super) slots: Slots,
    pub(super) scheduler: Scheduler,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub(super) fn new(
        code: &'a [Node],
        lists: &'a mut [List],
        queue_count: usize,
        slice: u64,
    ) -> Self {
        Self {
            meter: Cost::default(),
            pauses_at: Time::default(),
            deadline: 0,
            slice,
            turn_ends: Time::default(),
            code,
            lists,
            slots: Slots::EMPTY,
            scheduler: Scheduler::new(queue_count),
        }
    }

    /// Runs until every thread has reached the deadline, and returns the earliest clock. It stops
    /// with `None` if no thread can run, or the earliest needs the complete step.
    #[inline(never)]
    pub(super) fn run(&mut self, deadline: u64) -> Option<u64> {
        self.deadline = deadline;
        loop {
            while let Some(thread) = self.scheduler.take_free() {
                match self.scheduler.context(thread).time {
                    time if time.clock() < deadline => self.resume(thread),
                    time => self.scheduler.hold(time),
                }
            }
            let earliest = self.scheduler.earliest_held();
            if earliest.clock() >= deadline {
                return (earliest != Time::NEVER).then(|| earliest.clock());
            }
            if self.scheduler.context(earliest.thread()).position.node == Position::NO_NODE {
                return None;
            }
            self.scheduler.drop_earliest_held();
            self.resume(earliest.thread());
        }
    }

    #[inline(always)]
    fn resume(&mut self, thread: u8) {
        let Context { time, position, .. } = *self.scheduler.context(thread);
        let slice = self.slice.min(self.deadline - time.clock()) as i64;
        (self.pauses_at, self.meter) = (time.after(slice), Cost::new(-slice, 0));
        self.turn_ends = self.scheduler.earliest().min(self.pauses_at);
        let variables = std::array::from_fn(|index| {
            let cache = self.slots.get(Slot::saved(thread, VARIABLES[index].cache()));
            self.slots.set(Slot::of_cache(index), cache);
            self.slots.get(Slot::saved(thread, VARIABLES[index]))
        });
        self.jump(position.node, variables);
    }

    /// The running thread, and its clock as last charged.
    #[inline(always)]
    pub(super) fn time(&self) -> Time {
        self.pauses_at.after(self.meter.cycles())
    }

    /// Saves the running thread, which the caller must then release, hold or enqueue.
    #[inline(always)]
    pub(super) fn suspend(&mut self, position: Position, variables: Variables) -> Time {
        let (time, thread) = (self.time(), self.pauses_at.thread());
        let context = self.scheduler.context(thread);
        context.steps += u64::from(self.meter.steps());
        (context.time, context.position) = (time, position);
        for (index, variable) in VARIABLES.into_iter().enumerate() {
            let cache = self.slots.get(Slot::of_cache(index));
            self.slots.set(Slot::saved(thread, variable), variables[index]);
            self.slots.set(Slot::saved(thread, variable.cache()), cache);
        }
        time
    }

    /// Every trace ends in a node that does not call the next, so there always is one. To panic
    /// otherwise would make every handler set up a stack frame.
    #[inline(always)]
    pub(super) fn call(&mut self, code: &[Node], [x, y, z]: Variables) {
        debug_assert!(!code.is_empty());
        if let Some(node) = code.first() {
            (node.handler)(self, code, x, y, z);
        }
    }

    #[inline(always)]
    fn jump(&mut self, node: u32, variables: Variables) {
        if (node as usize) < self.code.len() {
            self.call(&self.code[node as usize..], variables);
        }
    }

    #[inline(always)]
    pub(super) fn charge(&mut self, edge: &Edge) {
        self.meter.0 += edge.cost.0;
    }

    #[inline(always)]
    pub(super) fn follow(&mut self, edge: &Edge, [x, y, z]: Variables) {
        self.charge(edge);
        if self.meter.0 >= 0 {
            return self.pause(edge.to.address, edge.to.node, x, y, z);
        }
        self.jump(edge.to.node, [x, y, z]);
    }

    /// Its arguments are in the same registers as a handler's.
    #[cold]
    #[inline(never)]
    fn pause(&mut self, address: u32, node: u32, x: i32, y: i32, z: i32) {
        let time = self.suspend(Position { address, node }, [x, y, z]);
        self.scheduler.release(time.thread());
    }

    /// Makes the running thread wait on the SEND or LSTN of a node.
    #[inline(always)]
    pub(super) fn wait(&mut self, node: &Node, variables: Variables) {
        self.meter.0 += Cost::new(0, 1).0;
        let thread = self.suspend(node.edge.to, variables).thread();
        self.scheduler.context(thread).message = node.message();
        self.scheduler.enqueue(node.queue(), thread);
    }

    /// Completes the SEND or LSTN of a node, and the partner's. The value has passed.
    #[inline(always)]
    pub(super) fn meet(&mut self, node: &Node, rest: &[Node], partner: u8, [x, y, z]: Variables) {
        let clock = self.time().clock() as i64;
        let other = self.scheduler.context(partner);
        let lead = other.time.clock() as i64 - clock;
        let (own_wait, other_wait) = (lead.max(0), (-lead).max(0));

        other.time = other.time.after(other_wait + i64::from(other.message.price));
        other.waited += other_wait as u64;
        self.turn_ends = self.turn_ends.min(other.time);
        self.scheduler.release(partner);

        self.scheduler.context(self.pauses_at.thread()).waited += own_wait as u64;
        let (cycles, steps) =
            (self.meter.cycles() + own_wait + i64::from(node.price), self.meter.steps() + 1);
        if cycles >= 0 {
            // A long wait would not fit in the meter.
            (self.pauses_at, self.meter) = (self.pauses_at.after(cycles), Cost::new(0, steps));
            return self.pause(node.edge.to.address, node.edge.to.node, x, y, z);
        }
        self.meter = Cost::new(cycles, steps);
        self.call(rest, [x, y, z]);
    }
}
