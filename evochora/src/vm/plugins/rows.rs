//! A body as rows along its DV, and the empty stretches inside them, where new code can go.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use crate::Shape;
use crate::vm::space::grid::Grid;

/// The line through the world along one axis, as cells are stored.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) extent: u32,
    stride: u32,
    /// How far apart neighbours along it are in the order of coordinates.
    rank_stride: u32,
    /// Whether DV points up the axis.
    pub(super) is_forward: bool,
}

impl Axis {
    pub(super) fn new(shape: &Shape, axis: usize, is_forward: bool) -> Self {
        let extents = shape.extents();
        let [stride, rank_stride] =
            [&extents[..axis], &extents[axis + 1..]].map(|e| e.iter().product());
        Self { extent: extents[axis], stride, rank_stride, is_forward }
    }

    pub(super) fn coordinate(self, cell: u32) -> u32 {
        cell / self.stride % self.extent
    }

    /// The cell so many further up the axis, round the edge if need be.
    fn up(self, cell: u32, by: u32) -> u32 {
        let from = self.coordinate(cell);
        cell - from * self.stride + (from + by % self.extent) % self.extent * self.stride
    }

    /// The cell so many further along DV.
    pub(super) fn along(self, cell: u32, by: u32) -> u32 {
        self.up(cell, if self.is_forward { by } else { self.extent - by % self.extent })
    }

    /// The place of a cell's row in the order of coordinates, with this axis left out.
    fn key(self, cell: u32, shape: &Shape) -> u32 {
        let rank = shape.rank(cell);
        rank / self.rank_stride / self.extent * self.rank_stride + rank % self.rank_stride
    }
}

/// Neighbouring cells of one row, from the lowest up. They may cross the edge of the world.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    first: u32,
    pub(super) length: u32,
}

impl Stretch {
    /// Its lowest `count` cells, in the order in which code is read.
    pub(super) fn lowest(self, count: u32, axis: Axis) -> impl Iterator<Item = u32> {
        let index = move |step| if axis.is_forward { step } else { count - 1 - step };
        (0..count).map(move |step| axis.up(self.first, index(step)))
    }

    /// The number of cells from one of its own to its end along DV, both included.
    pub(super) fn rest(self, cell: u32, axis: Axis) -> u32 {
        let below =
            (axis.coordinate(cell) + axis.extent - axis.coordinate(self.first)) % axis.extent;
        if axis.is_forward { self.length - below } else { below + 1 }
    }

    /// Its runs of empty cells, from the lowest up.
    pub(super) fn runs(self, axis: Axis, grid: &Grid) -> Vec<Self> {
        let mut runs: Vec<Self> = Vec::new();
        let mut is_in_run = false;
        for cell in (0..self.length).map(|by| axis.up(self.first, by)) {
            let is_empty = grid.molecule(cell).is_empty();
            match runs.last_mut() {
                Some(run) if is_empty && is_in_run => run.length += 1,
                _ if is_empty => runs.push(Self { first: cell, length: 1 }),
                _ => {}
            }
            is_in_run = is_empty;
        }
        runs
    }
}

/// The span of each row in which an organism owns a cell.
pub(super) struct Rows {
    /// With their keys, in the order in which they are visited.
    spans: Vec<(u32, Stretch)>,
}

impl Rows {
    /// `cells` are in the order of their coordinates.
    pub(super) fn of(cells: &[u32], axis: Axis, shape: &Shape, order: &mut RowOrder) -> Self {
        let mut keys = Vec::new();
        let mut rows: HashMap<u32, Vec<u32>> = HashMap::new();
        for &cell in cells {
            let row = rows.entry(axis.key(cell, shape)).or_insert_with_key(|&key| {
                keys.push(key);
                Vec::new()
            });
            row.push(cell);
        }
        let between = |first: u32, last: u32| {
            let steps =
                (axis.coordinate(last) + axis.extent - axis.coordinate(first)) % axis.extent;
            Stretch { first, length: steps + 1 }
        };
        let plain = |row: &[u32]| between(row[0], row[row.len() - 1]);
        // A body that lies across the edge has cells at both ends of the axis. Each of its long
        // rows is then taken to go round the edge, leaving out its widest gap.
        let is_across_edge = rows.values().any(|row| plain(row).length + 1 >= axis.extent);
        let span = |row: &[u32]| {
            let whole = plain(row);
            let arcs = row.windows(2).map(|pair| between(pair[1], pair[0]));
            let shortest = arcs.chain([whole]).min_by_key(|arc| arc.length);
            shortest.filter(|_| is_across_edge && whole.length > axis.extent / 2).unwrap_or(whole)
        };
        Self { spans: order.visit(&keys).into_iter().map(|key| (key, span(&rows[&key]))).collect() }
    }

    pub(super) fn spans(&self) -> impl Iterator<Item = Stretch> {
        self.spans.iter().map(|&(_, span)| span)
    }

    /// The span of the row through one of the organism's cells.
    pub(super) fn around(&self, cell: u32, axis: Axis, shape: &Shape) -> Option<Stretch> {
        let key = axis.key(cell, shape);
        self.spans.iter().find(|&&(other, _)| other == key).map(|&(_, span)| span)
    }
}

/// The order in which the original visits rows, which decides what each random draw selects.
///
/// It is that of a hash table with linear probing, read from the top. The table is emptied for each
/// child but never shrinks, so its size is part of a world's state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct RowOrder {
    /// The table has two to this power slots.
    bits: u8,
}

impl Default for RowOrder {
    fn default() -> Self {
        Self { bits: 5 }
    }
}

impl RowOrder {
    /// Whether a world with so many cells could have made it grow to its size.
    pub(super) fn is_sound(self, cells: u32) -> bool {
        (5..32).contains(&self.bits) && 1 << self.bits <= (4 * u64::from(cells)).max(32)
    }

    fn visit(&mut self, keys: &[u32]) -> Vec<u32> {
        // 0 marks a free slot, so the key 0 is kept apart. It still counts toward the load.
        let mut slots = vec![0; 1 << self.bits];
        for (&key, count) in keys.iter().zip(1..) {
            insert(&mut slots, key);
            if count > slots.len() / 4 * 3 {
                self.bits += 1;
                let smaller = std::mem::replace(&mut slots, vec![0; 1 << self.bits]);
                smaller.into_iter().rev().for_each(|key| insert(&mut slots, key));
            }
        }
        let zero = keys.contains(&0).then_some(0);
        zero.into_iter().chain(slots.into_iter().rev().filter(|&key| key != 0)).collect()
    }
}

fn insert(slots: &mut [u32], key: u32) {
    if key == 0 {
        return;
    }
    let hash = key.wrapping_mul(0x9E37_79B9);
    let mut slot = (hash ^ hash >> 16) as usize % slots.len();
    while slots[slot] != 0 {
        slot = (slot + 1) % slots.len();
    }
    slots[slot] = key;
}
