//! The loop that takes one turn of each organism, in the order of their ids.
//!
//! Which instruction comes next is as good as random here, so the processor mispredicts about once
//! a turn, and starts afresh on whatever follows. So a turn is as few instructions as can be: it
//! keeps neither IP nor the counts up, chooses a link without a branch, and ends by jumping to the
//! next organism's turn, whose address the turn before has loaded.

use std::hint::cold_path;
use std::ops::ControlFlow::{self, Break, Continue};

use super::table::table;
use crate::Dialect;
use crate::instructions::Operation;
use crate::vm::code::{Flow, Op};
use crate::vm::execute::change::{change_as, claim};
use crate::vm::execute::execute;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::thread::Thread;
use crate::vm::world::World;

/// The most turns that call one another, which bounds the stack where calls do not become jumps.
const MAX_TURNS: usize = if cfg!(debug_assertions) { 32 } else { 256 };

/// Takes the first organism's turn, and then has the given one take the second's. It gives how many
/// organisms are left when one needs the complete step, that one included.
#[derive(Clone, Copy)]
struct Turn(Function);

type Function = fn(&mut World, &mut [Thread], Turn) -> usize;

static TURNS: [Function; Kind::SLOTS] = table!(turn as Function);

impl Turn {
    #[inline(always)]
    fn of(thread: Option<&Thread>) -> Self {
        let Some(thread) = thread else {
            cold_path();
            return Self(|_, _, _| 0);
        };
        Self(TURNS[thread.ready.op.kind.index()])
    }
}

/// Takes the turns from place `first` on, up to one that needs the complete step, and gives its place.
#[inline(always)]
pub(crate) fn run(world: &mut World, threads: &mut [Thread], first: usize) -> Option<usize> {
    let mut end = first;
    threads[first..].chunks_mut(MAX_TURNS).find_map(|batch| {
        let (turn, next) = (Turn::of(batch.first()), Turn::of(batch.get(1)));
        end += batch.len();
        let left = turn.0(world, batch, next);
        (left > 0).then_some(end - left)
    })
}

fn turn<const KIND: usize>(world: &mut World, threads: &mut [Thread], next: Turn) -> usize {
    let [thread, later @ ..] = threads else { return 0 };
    let after_next = Turn::of(later.get(1));
    if let Break(outcome) = take::<KIND>(world, thread) {
        cold_path();
        thread.ready.outcome = outcome;
        return threads.len();
    }
    next.0(world, later, after_next)
}

/// Takes a turn and gets the organism's next one ready. Or else it breaks off, with what came of
/// the op if that has run.
#[cfg_attr(not(debug_assertions), inline(always))]
fn take<const KIND: usize>(
    world: &mut World,
    Thread { current, ready, code, state, .. }: &mut Thread,
) -> ControlFlow<Option<Result<Flow, Fault>>> {
    let (op, unbooked) = (&mut ready.op, ready.meter.since(ready.booked));
    if const { KIND > Kind::UNKNOWN.index() } {
        return if KIND == Kind::ABSENT.index() { Continue(()) } else { Break(None) };
    }
    if const { KIND == Kind::NOP.index() } && op.rest[0] > 1 {
        op.rest[0] -= 1;
        return Continue(());
    }
    // With a pointer outside the world left to the complete step, finding a cell needs no call.
    if const { Kind::at(KIND).operation().reads_a_cell() || Kind::at(KIND).changes_a_cell() }
        && state.core.pointer >= OUTSIDE
    {
        return Break(None);
    }
    let outcome = if const { Kind::at(KIND).changes_a_cell() } {
        // Dialect 2 leaves its changes for the second wave.
        let claimed = claim(world, state, op, const { Kind::at(KIND).instruction() });
        if world.dialect == Dialect::Two || claimed.is_none_or(|cell| !world.claim(cell)) {
            return Break(None);
        }
        state.spend(unbooked);
        ready.booked = ready.meter;
        let outcome = change_as::<KIND>(world, state, op, claimed).map(|()| Flow::Next);
        // A change pays its own price, which the meter has not seen.
        if !world.stale_readers.is_empty() || !state.can_afford_any_meter(&world.prices) {
            return Break(Some(outcome));
        }
        outcome
    } else {
        execute::<KIND>(world, state, op, *current, unbooked, false)
    };
    let Ok(flow) = outcome else { return Break(Some(outcome)) };
    let link = match const { is_test(KIND) } {
        true => op.links[usize::from(flow == Flow::Skip)],
        false => op.link(flow, &code.ops, state.core.ip, state.core.heading, state.core.caller),
    };
    let Some(following) = code.get(link) else { return Break(Some(Ok(flow))) };
    let Some(meter) = ready.meter.charged(following.cost) else { return Break(Some(Ok(flow))) };
    (*current, ready.meter) = (link, meter);
    copy_op(op, following);
    Continue(())
}

/// An assignment would be made field by field, since some of the fields have already been read.
#[inline(always)]
fn copy_op(to: &mut Op, from: &Op) {
    std::slice::from_mut(to).copy_from_slice(std::slice::from_ref(from));
}

const fn is_test(kind: usize) -> bool {
    matches!(Kind::at(kind).operation(), Operation::If(_) | Operation::Unless(_))
}
