//! One tick of many organisms, sorted by instruction so that the processor need not guess at any.

use std::hint::select_unpredictable;

use crate::instructions::{Operation, Test};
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

    /// Plans the turns of the organisms that are to change a cell, which they have to do in order.
    #[inline]
    pub(crate) fn take_changes(
        &mut self,
        world: &mut World,
        threads: &mut [Thread],
        mut plan: impl FnMut(&mut World, &mut Thread, usize),
    ) {
        for batch in &mut self.by_kind[Kind::FIRST_CHANGE.index()..][..Kind::CHANGES] {
            for chunk in batch.chunks(CHUNK) {
                warm_caches::<true>(world, threads, chunk);
                chunk
                    .iter()
                    .for_each(|&index| plan(world, &mut threads[index as usize], index as usize));
            }
            batch.clear();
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
                for chunk in batches[kind].chunks(CHUNK) {
                    let mut kinds = [None; CHUNK];
                    runners[kind](world, threads, chunk, &mut kinds, leavers);
                    // Where these go depends on all that their turns did. Storing there within the
                    // turns would make each wait for the last.
                    for (&index, kind) in chunk.iter().zip(kinds) {
                        kind.into_iter().for_each(|kind| next.add(kind, index));
                    }
                }
                batches[kind].clear();
                filled &= filled - 1;
            }
        }
    }
}

/// So many organisms' lines fit the nearest cache together.
const CHUNK: usize = 32;
/// Fewer organisms than this stay in the caches from one tick to the next.
const LARGE_POPULATION: usize = 500;

/// Touches what these turns will read. Here the cache misses overlap, since nothing is stored.
/// Between the stores of the turns themselves each would be waited for.
#[inline(never)]
fn warm_caches<const READS_CELLS: bool>(world: &World, threads: &[Thread], chunk: &[u32]) {
    if threads.len() < LARGE_POPULATION {
        return;
    }
    let mut sum = 0;
    for &index in chunk {
        let Thread { code, current, state, .. } = &threads[index as usize];
        let cell = |link| code.get(link).map_or(0, |op| op.cell);
        let pointer = state.core.pointer;
        sum ^= state.tag
            ^ pointer
            ^ code.get(*current).map_or(0, |op| cell(op.next) ^ cell(op.branch));
        if READS_CELLS {
            let row = world.geometry.axes()[0].extent;
            let (last, grid) = (world.grid.cell_count() - 1, &world.grid);
            let owner = |cell: u32| grid.owner(cell.min(last));
            sum ^= owner(pointer)
                ^ owner(pointer.wrapping_add(row))
                ^ owner(pointer.wrapping_sub(row));
        }
    }
    std::hint::black_box(sum);
}

/// Runs the turns of one chunk, and notes each organism's next kind if it stays in the batches.
type Runner = fn(&mut World, &mut [Thread], &[u32], &mut [Option<Kind>; CHUNK], &mut Vec<Leaver>);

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
    chunk: &[u32],
    kinds: &mut [Option<Kind>; CHUNK],
    leavers: &mut Vec<Leaver>,
) {
    if const { KIND > Kind::UNKNOWN.index() || Kind::at(KIND).changes_a_cell() } {
        return;
    }
    if const { reads_cells(Kind::at(KIND).operation()) } {
        warm_caches::<true>(world, threads, chunk);
    } else {
        warm_caches::<false>(world, threads, chunk);
    }
    for (&index, next_kind) in chunk.iter().zip(kinds) {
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
            *next_kind = Some(following.kind);
        } else {
            leave(leavers, index, None);
        }
    }
}

const fn reads_cells(operation: Operation) -> bool {
    use Operation::{If, NeighboursOfType, PassableNeighbours, Scan, Seek, Unless};
    use Test::{Foreign, Mine, Passable, Vacant};
    matches!(operation, Scan | Seek | PassableNeighbours | NeighboursOfType)
        || matches!(
            operation,
            If(Mine | Passable | Foreign | Vacant) | Unless(Mine | Passable | Foreign | Vacant)
        )
}

#[cold]
#[inline(never)]
fn leave(leavers: &mut Vec<Leaver>, index: u32, outcome: Option<Result<Flow, Fault>>) {
    leavers.push((index, outcome));
}
