//! The fast loop: threaded code over traces.
//!
//! [`lower`] turns a line into steps that cannot fail. [`trace`] strings those together, following
//! jumps, so that a free LOOP or a plain JUMP costs nothing. Each step gets a handler from
//! [`handlers`] that is specialised by operand kind, keeps X, Y and Z in machine registers and ends
//! by calling the next. Cycles and steps are charged only where a trace is left.
//!
//! Anything unusual, such as an error, a channel or the approach of a limit, is left to the plain
//! evaluator. The loop always stops between two lines, so that it never shows.

mod handlers;
mod lower;
mod select;
mod trace;

use std::sync::Arc;

use super::lists::Lists;
use super::thread::Thread;
use crate::compile::MAX_LINE_CYCLES;
use crate::instructions::{ARG_COUNT, Register};
use handlers::{Frame, Toll};
use trace::{MAX_TRACE_LINES, Traces};

/// The lines run between returns to the driver. An optimised build turns each handler's last call
/// into a jump; where that does not happen, this bounds the depth of the stack.
const SLICE_STEPS: u64 = if cfg!(debug_assertions) { 32 } else { 768 };
/// A thread that has run fewer lines than this is not worth translating.
const HOT_STEPS: u64 = 200;

/// A frame's slots hold the registers, the arguments, a zero, and the lists' current values.
const FIRST_ARG_SLOT: usize = Register::ALL.len();
const ZERO_SLOT: usize = FIRST_ARG_SLOT + ARG_COUNT;
const FIRST_LIST_SLOT: usize = ZERO_SLOT + 1;

/// Whether other threads can run, in which case shared lists are out of bounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Company {
    Alone,
    Accompanied,
}

/// The traces of one thread, built when they are first needed.
#[derive(Clone, Debug, Default)]
pub(super) struct FastCode([Option<Arc<Traces>>; 2]);

impl FastCode {
    /// Runs fewer than `budget` lines, perhaps none, and returns how many. The clock stays within
    /// `limit`.
    #[inline]
    pub(super) fn run(
        &mut self,
        company: Company,
        thread: &mut Thread,
        lists: &mut Lists,
        budget: u64,
        limit: u64,
    ) -> u64 {
        if thread.steps < HOT_STEPS || safe_steps(thread, budget, limit) == 0 {
            return 0;
        }
        let traces = self.0[company as usize].get_or_insert_with(|| {
            Arc::new(Traces::build(thread.program().code(), lists, company))
        });
        match traces.entry(thread.address) {
            Some(_) => drive(traces, thread, lists, budget, limit),
            None => 0,
        }
    }
}

/// The fuel that is safe to give, since it is checked only at the end of a trace.
#[inline]
fn safe_steps(thread: &Thread, budget: u64, limit: u64) -> u64 {
    let affordable = limit.saturating_sub(thread.clock) / MAX_LINE_CYCLES;
    budget.min(affordable).saturating_sub(MAX_TRACE_LINES as u64 + 1).min(SLICE_STEPS)
}

#[inline(never)]
fn drive(traces: &Traces, thread: &mut Thread, lists: &mut Lists, budget: u64, limit: u64) -> u64 {
    let mut frame = Frame::new(&traces.nodes, &mut lists.all);
    frame.slots[..FIRST_ARG_SLOT].copy_from_slice(&thread.registers);
    frame.slots[FIRST_ARG_SLOT..ZERO_SLOT].copy_from_slice(&thread.args);
    for (slot, list) in frame.slots[FIRST_LIST_SLOT..].iter_mut().zip(&*frame.lists) {
        *slot = list.current;
    }

    let mut taken = 0;
    while let Some(entry) = traces.entry(thread.address)
        && let fuel @ 1.. = safe_steps(thread, budget - taken, limit)
    {
        let (address, spent) = frame.run(entry, Toll::new(fuel, 0));
        thread.address = address;
        thread.clock += spent.cycles();
        thread.steps += spent.steps();
        taken += spent.steps();
        if spent.steps() < fuel {
            break;
        }
    }

    thread.registers.copy_from_slice(&frame.slots[..FIRST_ARG_SLOT]);
    thread.args.copy_from_slice(&frame.slots[FIRST_ARG_SLOT..ZERO_SLOT]);
    for (slot, list) in frame.slots[FIRST_LIST_SLOT..].iter().zip(frame.lists) {
        list.current = *slot;
    }
    taken
}
