//! The loop that runs one organism's ops for as long as they lead to one another.
//!
//! Each kind has a handler that ends by calling the next one. The optimiser turns those calls into
//! jumps. Where it does not, the stack is bounded by the ticks that one run may take.

use std::hint::cold_path;

use super::table::table;
use crate::vm::code::{BRANCH, Flow, Link, NEXT, Op, UNLINKED};
use crate::vm::execute::change::change_as;
use crate::vm::execute::execute;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::space::geometry::OUTSIDE;
use crate::vm::state::State;
use crate::vm::world::World;

/// The most ticks in one run. An unoptimised handler's frame is large, so it gets fewer.
const MAX_TICKS: u64 = if cfg!(debug_assertions) { 64 } else { 256 };

/// Where the loop stopped. IP is not kept up within it, and is for the caller to set.
pub(crate) enum Exit {
    /// This op has not run: it needs the complete step, or costs more than there is room for.
    Before(Link),
    /// This op has run and is paid for, but it failed or has no link for where it leads.
    After(Link, Result<Flow, Fault>),
}

/// What the handlers share.
struct Run<'a> {
    ops: &'a [Op],
    limit: u64,
    /// The state shows what had been spent when the meter read this.
    booked: Meter,
    /// The meter's last reading, and the op at which it was taken.
    reading: Meter,
    link: Link,
    /// What came of that op, if it has run.
    outcome: Option<Result<Flow, Fault>>,
}

impl Run<'_> {
    /// Few handlers need this, so it is not worth a register. It means nothing in [`run_once`].
    #[inline(always)]
    fn link_of(&self, op: &Op) -> Link {
        (std::ptr::from_ref(op).addr().wrapping_sub(self.ops.as_ptr().addr()) / size_of::<Op>())
            as Link
    }

    #[inline(always)]
    fn stop_before(&mut self, op: &Op, meter: Meter) {
        (self.reading, self.link) = (meter, self.link_of(op));
    }

    #[cold]
    #[inline(never)]
    fn stop_after(&mut self, op: &Op, meter: Meter, outcome: Result<Flow, Fault>) {
        self.stop_before(op, meter);
        self.outcome = Some(outcome);
    }
}

/// Runs an op that the meter has been charged for.
type Handler = for<'a> fn(&mut World, &mut State, &mut Run<'a>, &'a Op, Meter);

static HANDLERS: [Handler; Kind::SLOTS] = table!(handler as Handler);

/// Runs the ops from `link` on, without passing tick `limit` and without killing the organism.
#[inline(always)]
pub(crate) fn run(
    world: &mut World,
    state: &mut State,
    ops: &[Op],
    link: Link,
    limit: u64,
) -> Exit {
    let limit = limit.min(state.core.tick.saturating_add(MAX_TICKS));
    let meter = state.meter(limit, &world.prices);
    let mut run = Run { ops, limit, booked: meter, reading: meter, link, outcome: None };
    if let Some(op) = ops.get(usize::from(link)) {
        enter(world, state, &mut run, op, meter);
    }
    state.spend(run.reading.since(run.booked));
    run.outcome.map_or(Exit::Before(run.link), |outcome| Exit::After(run.link, outcome))
}

/// Executes one op that is already paid for, and that does not change a cell.
#[inline]
pub(crate) fn run_once(world: &mut World, state: &mut State, op: &Op) -> Result<Flow, Fault> {
    let (limit, none) = (state.core.tick, Meter::ZERO);
    let mut run = Run { ops: &[], limit, booked: none, reading: none, link: 0, outcome: None };
    HANDLERS[op.kind.index()](world, state, &mut run, op, none);
    run.outcome.expect("without code, an op leads to no other")
}

#[inline(always)]
fn enter<'a>(world: &mut World, state: &mut State, run: &mut Run<'a>, op: &'a Op, meter: Meter) {
    match meter.charged(op.cost) {
        Some(charged) => HANDLERS[op.kind.index()](world, state, run, op, charged),
        None => {
            cold_path();
            run.stop_before(op, meter);
        }
    }
}

fn handler<'a, const KIND: usize>(
    world: &mut World,
    state: &mut State,
    run: &mut Run<'a>,
    op: &'a Op,
    meter: Meter,
) {
    // A pointer outside the world needs calls, which would make every read save registers.
    if const { Kind::at(KIND).operation().reads_a_cell() } && state.core.pointer >= OUTSIDE {
        return handle_outside::<KIND>(world, state, run, op, meter);
    }
    handle::<KIND>(world, state, run, op, meter);
}

#[cold]
#[inline(never)]
fn handle_outside<'a, const KIND: usize>(
    world: &mut World,
    state: &mut State,
    run: &mut Run<'a>,
    op: &'a Op,
    meter: Meter,
) {
    handle::<KIND>(world, state, run, op, meter);
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn handle<'a, const KIND: usize>(
    world: &mut World,
    state: &mut State,
    run: &mut Run<'a>,
    op: &'a Op,
    mut meter: Meter,
) {
    let unbooked = meter.since(run.booked);
    if const { Kind::at(KIND).changes_a_cell() } {
        state.spend(unbooked);
        let outcome = change_as::<KIND>(world, state, op, None);
        let mut next = op.links[NEXT];
        // A change pays its own price, which the meter has not seen.
        if !state.can_afford_any_meter(&world.prices) {
            meter = state.meter(run.limit, &world.prices);
            next = if state.is_spent(&world.prices) { UNLINKED } else { next };
        }
        run.booked = meter;
        return match outcome {
            Ok(()) if world.stale_readers.is_empty() => {
                go_on(world, state, run, op, meter, Flow::Next, next)
            }
            _ => run.stop_after(op, meter, outcome.map(|()| Flow::Next)),
        };
    }
    match execute::<KIND>(world, state, op, run.link_of(op), unbooked, true) {
        Ok(Flow::Skip) => {
            // This keeps a test a branch. As a select, the next op would wait for the cell tested.
            std::hint::black_box(());
            go_on(world, state, run, op, meter, Flow::Skip, op.links[BRANCH]);
        }
        Ok(flow) => {
            let next = op.link(flow, run.ops, state.core.ip, state.core.heading, state.core.caller);
            go_on(world, state, run, op, meter, flow, next);
        }
        Err(fault) => run.stop_after(op, meter, Err(fault)),
    }
}

/// Leaves an op that gave this flow for the one at `next`, if there is one.
#[inline(always)]
fn go_on(
    world: &mut World,
    state: &mut State,
    run: &mut Run<'_>,
    op: &Op,
    meter: Meter,
    flow: Flow,
    next: Link,
) {
    match run.ops.get(usize::from(next)) {
        Some(following) => enter(world, state, run, following, meter),
        None => run.stop_after(op, meter, Ok(flow)),
    }
}
