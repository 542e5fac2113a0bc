//! Where to cut a world that wraps around, so that a body lies in one piece.
//!
//! Along an axis a cell is either so far ahead of the origin, or the rest of the way behind it. In its
//! own world both are the same, but in a world of another size only one keeps the body's form.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use crate::instructions::{Instruction, Operand};
use crate::{Cell, Dialect, Machine, Molecule, MoleculeType, Organism, Shape, Topology};

/// An organism's cells, and what the cut depends on.
pub(super) struct Body<'a> {
    pub(super) dialect: Dialect,
    pub(super) shape: &'a Shape,
    pub(super) topology: Topology,
    pub(super) max_skips: u32,
    pub(super) origin: Vec<i32>,
    /// Each molecule and marker, by the number of its cell on a torus whose cell 0 is the origin.
    pub(super) cells: BTreeMap<u32, (Molecule, u8)>,
}

impl<'a> Body<'a> {
    pub(super) fn of(machine: &'a Machine, organism: Organism<'_>) -> Self {
        let (shape, origin) = (machine.shape(), organism.origin_position());
        let relative = |cell: Cell<'_>| {
            let axes = cell.at().into_iter().zip(&origin);
            let offsets: Vec<i64> =
                axes.map(|(at, &from)| i64::from(at) - i64::from(from)).collect();
            (shape.cell(&offsets), (cell.molecule(), cell.marker()))
        };
        Self {
            dialect: machine.dialect(),
            shape,
            topology: machine.settings().topology(),
            max_skips: machine.settings().max_skips,
            cells: organism.body().map(relative).collect(),
            origin,
        }
    }

    /// For each axis, the highest offset from the origin that is written as lying ahead of it.
    pub(super) fn last_offsets(&self) -> Vec<i64> {
        if self.topology == Topology::Bounded {
            let axes = self.shape.extents().iter().zip(&self.origin);
            return axes
                .map(|(&extent, &origin)| i64::from(extent) - 1 - i64::from(origin))
                .collect();
        }
        // Dialect 2's jumps hold no coordinates.
        let jumps = self.cells.iter().filter(|_| self.dialect == Dialect::One);
        let targets: Vec<Vec<i64>> =
            jumps.filter_map(|(&cell, &(opcode, _))| self.jump_target(cell, opcode)).collect();
        let last = |axis: usize| self.last_offset(axis, targets.iter().map(|at| at[axis]));
        (0..self.shape.dimensions()).map(last).map(i64::from).collect()
    }

    fn get(&self, at: &[impl Copy + Into<i64>]) -> Option<(Molecule, u8)> {
        self.cells.get(&self.shape.cell(at)).copied()
    }

    /// The operand of a jump or call that starts in this cell and leads to the body's own code. It
    /// is not wrapped, so it tells on which side of the origin that code belongs.
    fn jump_target(&self, cell: u32, opcode: Molecule) -> Option<Vec<i64>> {
        Instruction::in_cell(opcode, Dialect::One)
            .filter(|one| one.operands == [Operand::Label])?;
        let mut at = self.shape.coordinates(cell);
        let component = |_| {
            at[0] += 1;
            self.get(&at).map_or(0, |(molecule, _)| i64::from(molecule.value()))
        };
        let target: Vec<i64> = (0..self.shape.dimensions()).map(component).collect();
        self.get(&target).map(|_| target)
    }

    /// How far along the origin's own row a body of dialect 2 has code.
    fn end_of_first_row(&self) -> Option<u32> {
        let mut row = self.cells.range(..self.shape.extents()[0]);
        let last = row.rfind(|&(_, &(molecule, marker))| {
            marker == 0 && matches!(molecule.kind(), MoleculeType::Code | MoleculeType::Label)
        });
        last.map(|(&cell, _)| cell)
    }

    /// Chooses among the gaps between the offsets that have a cell, of which some may have no width.
    fn last_offset(&self, axis: usize, targets: impl Iterator<Item = i64>) -> u32 {
        let extent = self.shape.extents()[axis];
        let mut offsets = BTreeSet::from([0]);
        // How many neighbours a cut after each offset would part: in the body proper, and among the
        // marked cells that it has written for a child.
        let mut parted: BTreeMap<u32, [u64; 2]> = BTreeMap::new();
        for (&cell, &(_, marker)) in &self.cells {
            let mut at = self.shape.coordinates(cell);
            let offset = at[axis];
            offsets.insert(offset);
            at[axis] += 1;
            if let Some((_, next_marker)) = self.get(&at) {
                parted.entry(offset).or_default()[usize::from(marker + next_marker > 0)] += 1;
            }
        }
        let mut targets: Vec<i64> = targets.collect();
        targets.sort_unstable();
        let missed_targets = |last: u32| {
            let up_to = |offset: i64| targets.partition_point(|&target| target <= offset);
            targets.len() - (up_to(last.into()) - up_to(i64::from(last) - i64::from(extent)))
        };
        // Dialect 2 passes over empty cells, so the code that starts at the origin may go on after a gap.
        let has_row = axis == 0 && self.dialect == Dialect::Two;
        let row_end = has_row.then(|| self.end_of_first_row()).flatten().unwrap_or(0);
        let gaps = offsets.iter().zip(offsets.iter().skip(1).chain([&extent]));
        let costs = gaps.map(|(&before, &after)| {
            let last = (extent / 2).clamp(before, after - 1);
            let parted = parted.get(&before).copied().unwrap_or_default();
            let width = after - before;
            let cuts_code = before < row_end && width <= self.max_skips;
            (
                missed_targets(last),
                parted,
                cuts_code,
                Reverse(width),
                last.abs_diff(extent / 2),
                last,
            )
        });
        costs.min().map_or(0, |(.., last)| last)
    }
}
