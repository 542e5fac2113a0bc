//! Compiled code and the frame that runs it.
//!
//! Each node has a handler, which ends by calling that of the next node. An optimised build turns
//! the call into a jump. A handler returns only when its thread has been handed to the scheduler.

use super::scheduler::{Message, Position, Scheduler};
use super::slots::{Slot, Slots};
use crate::instructions::Register;
use crate::vm::lists::List;
use crate::vm::time::Time;

/// The lines that a thread runs before its handlers return. Where their calls do not become jumps,
/// this bounds the depth of the stack.
const FUEL: i32 = if cfg!(debug_assertions) { 32 } else { 768 };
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
    pub(super) destination: Slot,
    /// Where the old value of the destination goes.
    pub(super) cache: Slot,
    /// The results for which a fused branch is taken.
    pub(super) taken: Interval,
    pub(super) edge: Edge,
    /// For a fetch, the cycles that are run but not yet charged when its line starts.
    pub(super) uncharged: u32,
    /// For SEND and LSTN, the queue to wait in. The opposite side's differs in the lowest bit.
    pub(super) queue: u32,
    /// For SEND and LSTN, the cycles of the line.
    pub(super) price: u8,
    /// For a division by a literal, the shift after the multiplication.
    pub(super) shift: u8,
}

impl Node {
    /// For SEND and LSTN.
    #[inline(always)]
    pub(super) fn message(&self) -> Message {
        let Input { slot, constant } = self.left;
        Message { slot, constant, cache: self.cache, price: self.price }
    }
}

/// A number to read: the sum of a slot and a constant. A literal uses the slot that is always 0.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Input {
    pub(super) slot: Slot,
    pub(super) constant: i32,
}

/// A way out of a trace, with all the lines that have run since the last charge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Edge {
    pub(super) steps: i32,
    pub(super) cycles: u32,
    pub(super) to: Position,
}

/// The numbers from `low` to `low + width`, wrapping around. Any comparison with a literal, or its
/// negation, is one of these.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Interval {
    pub(super) low: i32,
    pub(super) width: u32,
}

impl Interval {
    #[inline(always)]
    pub(super) fn contains(self, value: i32) -> bool {
        value.wrapping_sub(self.low) as u32 <= self.width
    }
}

#[repr(C)]
pub(super) struct Frame<'a> {
    /// The running thread, and its clock as last charged.
    pub(super) time: Time,
    /// [`FUEL`], less the lines charged since the thread was resumed.
    fuel: i32,
    /// No thread goes on from an edge at this time or later.
    deadline: Time,
    /// Before this time it is the running thread's turn. It is never past the deadline.
    pub(super) turn_ends: Time,
    code: &'a [Node],
    pub(super) lists: &'a mut [List],
    pub(super) slots: Slots,
    pub(super) scheduler: Scheduler,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub(super) fn new(code: &'a [Node], lists: &'a mut [List], queue_count: usize) -> Self {
        Self {
            time: Time::default(),
            fuel: 0,
            deadline: Time::default(),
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
    pub(super) fn run(&mut self, deadline: Time) -> Option<u64> {
        self.deadline = deadline;
        loop {
            while let Some(thread) = self.scheduler.take_free() {
                match self.scheduler.context(thread).time {
                    time if time < deadline => self.resume(thread),
                    time => self.scheduler.hold(time),
                }
            }
            let earliest = self.scheduler.earliest_held();
            if earliest >= deadline {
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
        self.turn_ends = self.scheduler.earliest().min(self.deadline);
        let context = self.scheduler.context(thread);
        let node = context.position.node;
        (self.time, self.fuel) = (context.time, FUEL);
        let variables = VARIABLES.map(|variable| self.slots[Slot::of_register(thread, variable)]);
        self.jump(node, variables);
    }

    /// Saves the running thread, which the caller must then release, hold or enqueue.
    #[inline(always)]
    pub(super) fn suspend(&mut self, position: Position, variables: Variables) -> u8 {
        let (time, thread) = (self.time, self.time.thread());
        let context = self.scheduler.context(thread);
        context.steps += (FUEL - self.fuel) as u64;
        (context.time, context.position) = (time, position);
        for (variable, value) in VARIABLES.into_iter().zip(variables) {
            self.slots[Slot::of_register(thread, variable)] = value;
        }
        thread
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
        self.time = self.time.after(edge.cycles.into());
        self.fuel -= edge.steps;
    }

    #[inline(always)]
    pub(super) fn follow(&mut self, edge: &Edge, [x, y, z]: Variables) {
        self.charge(edge);
        if self.fuel < 0 || self.time >= self.deadline {
            return self.pause(edge.to.address, edge.to.node, x, y, z);
        }
        self.jump(edge.to.node, [x, y, z]);
    }

    /// Its arguments are in the same registers as a handler's.
    #[cold]
    #[inline(never)]
    fn pause(&mut self, address: u32, node: u32, x: i32, y: i32, z: i32) {
        let thread = self.suspend(Position { address, node }, [x, y, z]);
        self.scheduler.release(thread);
    }

    /// Makes the running thread wait on the SEND or LSTN of a node.
    #[inline(always)]
    pub(super) fn wait(&mut self, node: &Node, variables: Variables) {
        let thread = self.suspend(node.edge.to, variables);
        self.scheduler.context(thread).message = node.message();
        self.scheduler.enqueue(node.queue, thread);
    }

    /// Completes the SEND or LSTN of a node, and the partner's. The value has passed.
    #[inline(always)]
    pub(super) fn meet(&mut self, node: &Node, rest: &[Node], partner: u8, [x, y, z]: Variables) {
        let other = self.scheduler.context(partner);
        let now = self.time.clock().max(other.time.clock());
        let (own_wait, other_wait) = (now - self.time.clock(), now - other.time.clock());

        other.time = other.time.after(other_wait + u64::from(other.message.price));
        other.waited += other_wait;
        other.steps += 1;
        other.position.address += 1;
        self.turn_ends = self.turn_ends.min(other.time);
        self.scheduler.release(partner);

        self.scheduler.context(self.time.thread()).waited += own_wait;
        self.time = self.time.after(own_wait + u64::from(node.price));
        self.fuel -= 1;
        if self.time >= self.deadline {
            return self.pause(node.edge.to.address + 1, node.edge.to.node, x, y, z);
        }
        self.call(rest, [x, y, z]);
    }
}
