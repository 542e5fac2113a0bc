//! The loop that runs one organism's ops for as long as they lead to one another.

mod dispatch;
pub(super) mod round;

use super::code::{BRANCH, Flow, Link, NEXT, Op, UNLINKED};
use super::execute::change::change;
use super::execute::execute;
use super::fault::Fault;
use super::meter::Meter;
use super::state::State;
use super::world::World;
use dispatch::dispatch;

/// Where the loop stopped. IP is not kept up within it, and is for the caller to set.
pub(super) enum Exit {
    /// This op has not run: it needs the complete step, or costs more than there is room for.
    Before(Link),
    /// This op has run and is paid for, but it failed or has no link for where it leads.
    After(Link, Result<Flow, Fault>),
}

/// Each copy has one caller, so it is inlined anyway, but only after it has been simplified. With
/// `inline(always)` they would all be simplified as one function, which takes minutes.
#[inline]
fn arm<const KIND: usize>(
    world: &mut World,
    state: &mut State,
    op: &Op,
    link: Link,
    unbooked: Meter,
) -> Result<Flow, Fault> {
    execute::<KIND>(world, state, op, link, unbooked, true)
}

/// Runs the ops from `link` on, without passing tick `limit` and without killing the organism.
#[inline(always)]
pub(super) fn run(
    world: &mut World,
    state: &mut State,
    ops: &[Op],
    link: Link,
    limit: u64,
) -> Exit {
    let meter = state.meter(limit, &world.prices);
    run_metered(world, state, ops, link, limit, meter)
}

/// Executes one op that is already paid for, and that does not change a cell.
#[inline]
pub(super) fn run_once(world: &mut World, state: &mut State, op: &Op) -> Result<Flow, Fault> {
    let mut alone = *op;
    (alone.cost, alone.links) = (Meter::ZERO, [UNLINKED; 2]);
    match run_metered(world, state, &[alone], 0, state.core.tick, Meter::ZERO) {
        Exit::After(_, outcome) => outcome,
        Exit::Before(_) => unreachable!("an op that costs nothing always runs"),
    }
}

#[inline(never)]
fn run_metered(
    world: &mut World,
    state: &mut State,
    ops: &[Op],
    mut link: Link,
    limit: u64,
    mut meter: Meter,
) -> Exit {
    let Some(mut op) = ops.get(usize::from(link)) else {
        return Exit::Before(link);
    };
    // The state shows what had been spent when the meter read this.
    let mut booked = meter;
    let exit = loop {
        let Some(mut charged) = meter.charged(op.cost) else {
            break Exit::Before(link);
        };
        let unbooked = charged.since(booked);
        let mut outcome = dispatch!(op.kind, arm(world, state, op, link, unbooked));
        let next = match outcome {
            Ok(Flow::Next) => op.links[NEXT],
            Ok(Flow::Skip | Flow::Jump) => op.links[BRANCH],
            Ok(Flow::Change) => {
                state.spend(unbooked);
                outcome = change(world, state, op, None).map(|()| Flow::Next);
                let is_safe = state.can_afford_any_meter(&world.prices);
                if !is_safe {
                    charged = state.meter(limit, &world.prices);
                }
                booked = charged;
                let goes_on = outcome.is_ok()
                    && world.stale_readers.is_empty()
                    && (is_safe || !state.is_spent(&world.prices));
                if goes_on { op.links[NEXT] } else { UNLINKED }
            }
            Ok(flow) => op.link(flow, ops, state.core.ip, state.core.heading, state.core.caller),
            Err(_) => UNLINKED,
        };
        meter = charged;
        let Some(following) = ops.get(usize::from(next)) else {
            std::hint::cold_path();
            break Exit::After(link, outcome);
        };
        (op, link) = (following, next);
    };
    state.spend(meter.since(booked));
    exit
}
