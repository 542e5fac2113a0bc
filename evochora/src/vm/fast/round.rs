//! The loop that takes one turn of each organism, in the order of their ids.
//!
//! Which instruction comes next is as good as random here, so the processor mispredicts about once
//! a turn. All else is arranged to overlap with that wait: conditions choose a link without a
//! branch, and each turn ends by copying out the op that the organism runs in the next tick.

use std::hint::cold_path;

use super::table::table;
use crate::Dialect;
use crate::instructions::Operation;
use crate::vm::code::{Flow, Link, NEXT, Op};
use crate::vm::execute::change::change_if_first;
use crate::vm::execute::execute;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::thread::Thread;
use crate::vm::world::World;

/// What came of an op that needs the complete step. It is [`Flow::Change`] if the op has not run.
pub(crate) type Outcome = Result<Flow, Fault>;

type Turn = fn(&mut World, &mut Thread) -> Option<Outcome>;

/// Unlike a `match`, a table lets the next turn's address be loaded before this one is mispredicted.
static TURNS: [Turn; Kind::SLOTS] = table!(turn as Turn);

/// Takes the turns from place `first` on, up to one that needs the complete step, and gives its place.
#[inline(never)]
pub(crate) fn run(
    world: &mut World,
    threads: &mut [Thread],
    first: usize,
) -> Option<(usize, Outcome)> {
    let count = threads.len();
    let (mut thread, later) = threads.get_mut(first..)?.split_first_mut()?;
    let (mut turn, mut later) = (TURNS[thread.turn.index()], later.iter_mut());
    while let Some(next) = later.next() {
        let following = TURNS[next.turn.index()];
        if let Some(outcome) = turn(world, thread) {
            return Some((count - later.len() - 2, outcome));
        }
        (thread, turn) = (next, following);
    }
    Some((count - 1, turn(world, thread)?))
}

/// Takes a turn of this kind. It gives an outcome only if the complete step has to take over.
fn turn<const KIND: usize>(world: &mut World, thread: &mut Thread) -> Option<Outcome> {
    let kind = const { Kind::at(KIND) };
    // Dialect 2 leaves its changes for the second wave.
    if KIND > Kind::UNKNOWN.index() || (kind.changes_a_cell() && world.dialect == Dialect::Two) {
        return (kind != Kind::ABSENT).then_some(Ok(Flow::Change));
    }
    // With a pointer outside the world left to the complete step, a read needs no call.
    if const { Kind::at(KIND).operation().reads_a_cell() } && thread.state.core.pointer >= OUTSIDE {
        cold_path();
        return Some(Ok(Flow::Change));
    }
    if const { KIND == Kind::NOP.index() } && thread.op.is_run() {
        return creep(world, thread);
    }
    thread.state.core.tick += 1;
    let (flow, link) = if const { Kind::at(KIND).changes_a_cell() } {
        // One that loses its turn tries the same op again.
        match change_if_first::<KIND>(world, &mut thread.state, &thread.op)? {
            Ok(()) if world.stale_readers.is_empty() => (Flow::Next, thread.op.links[NEXT]),
            outcome => return Some(outcome.map(|()| Flow::Next)),
        }
    } else {
        match pay_and_execute::<KIND>(world, thread) {
            Ok(step) => step,
            Err(fault) => return Some(Err(fault)),
        }
    };
    match thread.code.get(link) {
        Some(next) if next.cost != Meter::PROHIBITIVE && !thread.state.is_spent(&world.prices) => {
            (thread.state.core.ip, thread.current, thread.turn) = (next.cell, link, next.kind);
            copy_op(&mut thread.op, next);
            None
        }
        _ => {
            cold_path();
            Some(Ok(flow))
        }
    }
}

/// Takes one `NOP` off the copy of a run. The last of them leads where the whole run does.
#[inline(always)]
fn creep(world: &World, Thread { op, state, .. }: &mut Thread) -> Option<Outcome> {
    let (price, core) = (world.prices.base(Kind::NOP), &mut state.core);
    let (energy, entropy) = (core.energy - price.energy, core.entropy + price.entropy);
    if energy <= 0 || entropy > world.prices.bearable_entropy {
        return Some(Ok(Flow::Change));
    }
    (op.cell, op.rest[0]) = (world.geometry.neighbour(op.cell, op.heading), op.rest[0] - 1);
    (core.energy, core.entropy, core.tick, core.ip) = (energy, entropy, core.tick + 1, op.cell);
    None
}

/// Runs an op that changes no cell, and gives its flow and the link to follow.
#[inline(always)]
fn pay_and_execute<const KIND: usize>(
    world: &mut World,
    thread: &mut Thread,
) -> Result<(Flow, Link), Fault> {
    let Thread { current, op, code, state, .. } = thread;
    // A gain has a prohibitive cost, so this price meets no cap.
    let price = world.prices.base(const { Kind::at(KIND) });
    state.core.energy -= price.energy;
    state.core.entropy += price.entropy;
    if const { Kind::at(KIND).operation().reads_a_cell() && is_test(KIND) } {
        // The op that follows is most likely stored nearby, so its cache miss can overlap the cell's.
        std::hint::black_box(code.get(op.links[NEXT]).map(|next| next.cell));
    }
    let flow = execute::<KIND>(world, state, op, *current, Meter::ZERO, false)?;
    let link = match const { is_test(KIND) } {
        true => op.links[usize::from(flow == Flow::Skip)],
        false => op.link(flow, &code.ops, state.core.ip, state.core.heading, state.core.caller),
    };
    Ok((flow, link))
}

/// An assignment would be made field by field, since some of the fields have already been read.
#[inline(always)]
fn copy_op(to: &mut Op, from: &Op) {
    std::slice::from_mut(to).copy_from_slice(std::slice::from_ref(from));
}

const fn is_test(kind: usize) -> bool {
    matches!(Kind::at(kind).operation(), Operation::If(_) | Operation::Unless(_))
}
