//! The loop that takes one turn of each organism, in the order of their ids.
//!
//! Which instruction comes next is as good as random here, so the processor mispredicts about once
//! a turn. All else is arranged to overlap with that wait: conditions choose a link without a
//! branch, and each turn ends by copying out the op that the organism runs in the next tick.

use std::hint::{cold_path, select_unpredictable};

use super::dispatch::dispatch;
use crate::Dialect;
use crate::instructions::Operation;
use crate::vm::code::{Flow, Link, Op, UNLINKED};
use crate::vm::execute::change::change_if_first;
use crate::vm::execute::execute;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::state::State;
use crate::vm::thread::Thread;
use crate::vm::world::World;

/// Takes the turns from place `first` on, up to one that needs the complete step. Gives that place
/// and what came of its op, which is [`Flow::Change`] if the op has not run.
#[inline(never)]
pub(crate) fn run(
    world: &mut World,
    threads: &mut [Thread],
    first: usize,
) -> Option<(usize, Result<Flow, Fault>)> {
    let count = threads.len();
    let mut waiting = threads.get_mut(first..)?.iter_mut();
    let outcome = loop {
        let Thread { current, is_ready, is_gone, op, code, state, .. } = waiting.next()?;
        let energy = state.core.energy - op.cost.energy();
        let entropy = state.core.entropy + op.cost.entropy();
        let survives = energy > 0 && entropy <= world.prices.bearable_entropy;
        if !(*is_ready && survives && op.cost != Meter::PROHIBITIVE) {
            cold_path();
            if *is_gone {
                continue;
            }
            break Ok(Flow::Change);
        }
        (state.core.energy, state.core.entropy) = (energy, entropy);
        let (outcome, link) = dispatch!(op.kind, turn(world, state, &code.ops, op, *current));
        let Some(following) = code.get(link) else {
            cold_path();
            break outcome;
        };
        (state.core.ip, *current) = (following.cell, link);
        *op = *following;
    };
    Some((count - waiting.len() - 1, outcome))
}

/// Runs an op whose base price is paid, and gives the link to follow, if the loop may follow one.
#[inline]
fn turn<const KIND: usize>(
    world: &mut World,
    state: &mut State,
    ops: &[Op],
    op: &Op,
    link: Link,
) -> (Result<Flow, Fault>, Link) {
    if const { Kind::at(KIND).changes_a_cell() } {
        // These have no base price yet, so dialect 2 can leave them for its second wave.
        if world.dialect == Dialect::Two {
            return (Ok(Flow::Change), UNLINKED);
        }
        state.core.tick += 1;
        let Some(outcome) = change_if_first::<KIND>(world, state, op) else {
            return (Ok(Flow::Next), link);
        };
        let goes_on =
            outcome.is_ok() && world.stale_readers.is_empty() && !state.is_spent(&world.prices);
        return (outcome.map(|()| Flow::Next), if goes_on { op.next } else { UNLINKED });
    }
    state.core.tick += 1;
    let outcome = execute::<KIND>(world, state, op, link, Meter::ZERO);
    let is_test =
        const { matches!(Kind::at(KIND).operation(), Operation::If(_) | Operation::Unless(_)) };
    let next = match outcome {
        Ok(flow) if is_test => select_unpredictable(flow == Flow::Skip, op.branch, op.next),
        Ok(flow) => op.link(flow, ops, state.core.ip, state.core.heading, state.core.caller),
        Err(_) => UNLINKED,
    };
    (outcome, next)
}
