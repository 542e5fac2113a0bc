//! One tick of many organisms, sorted by instruction so that the processor need not guess at any.

use std::hint::select_unpredictable;

use crate::instructions::Operation;
use crate::vm::code::{Flow, Op, UNLINKED};
use crate::vm::execute::execute;
use crate::vm::fault::Fault;
use crate::vm::kind::Kind;
use crate::vm::meter::Meter;
use crate::vm::prices::Prices;
use crate::vm::state::State;
use crate::vm::thread::Thread;
use crate::vm::world::World;

/// The places of the organisms that run each kind of op in one tick.
///
/// An entry is not removed when its organism's code changes, so it is checked before use.
#[derive(Clone, Debug)]
pub(crate) struct Batches {
    by_kind: Box<[Vec<u32>; Kind::SLOTS]>,
}

impl Default for Batches {
    fn default() -> Self {
        Self { by_kind: Box::new(std::array::from_fn(|_| Vec::new())) }
    }
}

/// An organism that has left the batches, with the outcome of its turn if that is not finished.
pub(crate) type Leaver = (u32, Option<Result<Flow, Fault>>);

/// Whether an op needs no complete step, and leaves the organism alive even if it fails.
#[inline(always)]
pub(crate) fn can_join(op: &Op, state: &State, prices: &Prices) -> bool {
    (op.cost != Meter::PROHIBITIVE)
        & (state.core.energy - op.cost.energy() > prices.error_penalty)
        & (state.core.entropy + op.cost.entropy() <= prices.bearable_entropy)
}

impl Batches {
    #[inline(always)]
    pub(crate) fn add(&mut self, kind: Kind, index: u32) {
        self.by_kind[kind.index()].push(index);
    }

    pub(crate) fn clear(&mut self) {
        self.by_kind.iter_mut().for_each(Vec::clear);
    }

    /// Removes the organisms that are to change a cell, which they have to do in order.
    #[inline]
    pub(crate) fn take_changes(&mut self, mut visit: impl FnMut(usize)) {
        for batch in &mut self.by_kind[Kind::FIRST_CHANGE.index()..][..Kind::CHANGES] {
            batch.drain(..).for_each(|index| visit(index as usize));
        }
    }

    /// Runs and empties all the batches. Each organism goes into `next` or among the `leavers`.
    pub(crate) fn run(
        &mut self,
        world: &mut World,
        threads: &mut [Thread],
        next: &mut Self,
        leavers: &mut Vec<Leaver>,
    ) {
        for (batches, runners) in
            self.by_kind.chunks_mut(u64::BITS as usize).zip(RUNNERS.chunks(u64::BITS as usize))
        {
            // Most batches are empty, and a branch on each would often be mispredicted.
            let mut filled = batches
                .iter()
                .rev()
                .fold(0, |bits: u64, batch| bits << 1 | u64::from(!batch.is_empty()));
            while filled != 0 {
                let kind = filled.trailing_zeros() as usize;
                runners[kind](world, threads, &batches[kind], next, leavers);
                batches[kind].clear();
                filled &= filled - 1;
            }
        }
    }
}

type Runner = fn(&mut World, &mut [Thread], &[u32], &mut Batches, &mut Vec<Leaver>);

macro_rules! runners {
    ($($row:literal)*) => {
        [$(
            run::<{ 8 * $row }>, run::<{ 8 * $row + 1 }>, run::<{ 8 * $row + 2 }>, run::<{ 8 * $row + 3 }>,
            run::<{ 8 * $row + 4 }>, run::<{ 8 * $row + 5 }>, run::<{ 8 * $row + 6 }>, run::<{ 8 * $row + 7 }>,
        )*]
    };
}

static RUNNERS: [Runner; Kind::SLOTS] =
    runners!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31);

fn run<const KIND: usize>(
    world: &mut World,
    threads: &mut [Thread],
    batch: &[u32],
    next: &mut Batches,
    leavers: &mut Vec<Leaver>,
) {
    if const { KIND > Kind::UNKNOWN.index() || Kind::at(KIND).changes_a_cell() } {
        return;
    }
    for &index in batch {
        let Thread { code, current, state, is_batched, .. } = &mut threads[index as usize];
        let is_due = *is_batched && state.core.tick == world.tick;
        let Some(op) = code.get(*current).filter(|op| is_due && op.kind.index() == KIND) else {
            continue;
        };
        state.spend(op.cost);
        let outcome = execute::<KIND>(world, state, op, *current, Meter::ZERO);
        let link = match outcome {
            Ok(flow)
                if const {
                    matches!(Kind::at(KIND).operation(), Operation::If(_) | Operation::Unless(_))
                } =>
            {
                select_unpredictable(matches!(flow, Flow::Skip), op.branch, op.next)
            }
            Ok(flow) => {
                op.link(flow, &code.ops, state.core.ip, state.core.heading, state.core.caller)
            }
            Err(_) => UNLINKED,
        };
        let Some(following) = code.get(link) else {
            leave(leavers, index, Some(outcome));
            continue;
        };
        (state.core.ip, *current) = (following.cell, link);
        if can_join(following, state, &world.prices) {
            next.add(following.kind, index);
        } else {
            leave(leavers, index, None);
        }
    }
}

#[cold]
#[inline(never)]
fn leave(leavers: &mut Vec<Leaver>, index: u32, outcome: Option<Result<Flow, Fault>>) {
    leavers.push((index, outcome));
}
