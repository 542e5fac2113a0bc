//! Where to cut a world that wraps around, so that a body lies in one piece.
//!
//! Along an axis a cell is either so far ahead of the origin, or the rest of the way behind it. In its
//! own world both are the same, but in a world of another size only one keeps the body's form.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use common::torus::wrap;

use crate::instructions::{Instruction, Operand};
use crate::{Cell, Dialect, Machine, MoleculeType, Organism, Topology};

/// For each axis, the highest offset from the origin that is written as lying ahead of it.
pub(super) fn last_offsets(machine: &Machine, organism: Organism<'_>) -> Vec<i64> {
    if machine.settings().topology() == Topology::Bounded {
        let axes = machine.shape().extents().iter().zip(organism.origin_position());
        return axes.map(|(&extent, origin)| i64::from(extent) - 1 - i64::from(origin)).collect();
    }
    // Dialect 2's jumps hold no coordinates.
    let jumps = organism.body().filter(|_| machine.dialect() == Dialect::One);
    let targets: Vec<Vec<i64>> =
        jumps.filter_map(|cell| jump_target(machine, organism, cell)).collect();
    let last =
        |axis: usize| last_offset(machine, organism, axis, targets.iter().map(|at| at[axis]));
    (0..machine.shape().dimensions()).map(last).map(i64::from).collect()
}

fn coordinates(cell: Cell<'_>) -> Vec<i64> {
    cell.at().into_iter().map(i64::from).collect()
}

/// The operand of a jump or call that starts in this cell and leads to the organism's own code. It
/// is not wrapped, so it tells on which side of the origin that code belongs.
fn jump_target(machine: &Machine, organism: Organism<'_>, cell: Cell<'_>) -> Option<Vec<i64>> {
    Instruction::in_cell(cell.molecule(), Dialect::One)
        .filter(|one| one.operands == [Operand::Label])?;
    let mut at = coordinates(cell);
    let mut component = |_| {
        at[0] += 1;
        Some(i64::from(machine.cell(&at)?.molecule().value()))
    };
    let target: Vec<i64> =
        (0..machine.shape().dimensions()).map(&mut component).collect::<Option<_>>()?;
    let landing: Vec<i64> =
        organism.origin().into_iter().zip(&target).map(|(from, by)| i64::from(from) + by).collect();
    (machine.cell(&landing)?.owner() == Some(organism.id())).then_some(target)
}

/// How far along the origin's own row an organism of dialect 2 has code.
fn end_of_first_row(machine: &Machine, organism: Organism<'_>) -> Option<u32> {
    let (origin, extent) = (organism.origin(), machine.shape().extents()[0]);
    let is_code = |cell: &Cell<'_>| {
        let kind = cell.molecule().kind();
        cell.marker() == 0 && matches!(kind, MoleculeType::Code | MoleculeType::Label)
    };
    let row =
        organism.body().filter(is_code).map(|cell| cell.at()).filter(|at| at[1..] == origin[1..]);
    row.map(|at| wrap(i64::from(at[0]) - i64::from(origin[0]), extent)).max()
}

/// Chooses among the gaps between the offsets that have a cell, of which some may have no width.
fn last_offset(
    machine: &Machine,
    organism: Organism<'_>,
    axis: usize,
    targets: impl Iterator<Item = i64>,
) -> u32 {
    let (origin, extent) = (organism.origin()[axis], machine.shape().extents()[axis]);
    let mut offsets = BTreeSet::from([0]);
    // How many neighbours a cut after each offset would part: in the body proper, and among the
    // marked cells that it has written for a child.
    let mut parted: BTreeMap<u32, [u64; 2]> = BTreeMap::new();
    for cell in organism.body() {
        let mut at = coordinates(cell);
        let offset = wrap(at[axis] - i64::from(origin), extent);
        offsets.insert(offset);
        at[axis] += 1;
        if let Some(next) = machine.cell(&at).filter(|next| next.owner() == cell.owner()) {
            parted.entry(offset).or_default()[usize::from(cell.marker() + next.marker() > 0)] += 1;
        }
    }
    let mut targets: Vec<i64> = targets.collect();
    targets.sort_unstable();
    let missed_targets = |last: u32| {
        let up_to = |offset: i64| targets.partition_point(|&target| target <= offset);
        targets.len() - (up_to(last.into()) - up_to(i64::from(last) - i64::from(extent)))
    };
    // Dialect 2 passes over empty cells, so the code that starts at the origin may go on after a gap.
    let has_row = axis == 0 && machine.dialect() == Dialect::Two;
    let row_end = has_row.then(|| end_of_first_row(machine, organism)).flatten().unwrap_or(0);
    let gaps = offsets.iter().zip(offsets.iter().skip(1).chain([&extent]));
    let costs = gaps.map(|(&before, &after)| {
        let last = (extent / 2).clamp(before, after - 1);
        let parted = parted.get(&before).copied().unwrap_or_default();
        let width = after - before;
        let cuts_code = before < row_end && width <= machine.settings().max_skips;
        (missed_targets(last), parted, cuts_code, Reverse(width), last.abs_diff(extent / 2), last)
    });
    costs.min().map_or(0, |(.., last)| last)
}
