//! Which instruction takes each cell of a program.

use std::collections::HashMap;

use crate::{Shape, Topology};

/// The index of the instruction at each position, relative to the origin, that has one.
#[derive(Clone, Debug)]
pub(super) struct CodeMap {
    pub(super) shape: Shape,
    pub(super) topology: Topology,
    by_cell: HashMap<u32, u32>,
    /// The positions past the bounds of a world, which another origin may bring inside.
    outside: HashMap<Vec<i64>, u32>,
}

impl CodeMap {
    pub(super) fn new(shape: Shape, topology: Topology) -> Self {
        Self { shape, topology, by_cell: HashMap::new(), outside: HashMap::new() }
    }

    /// The cell at a position, unless that is past a bound.
    pub(super) fn cell(&self, at: &[i64]) -> Option<u32> {
        (self.topology == Topology::Torus || self.shape.contains(at)).then(|| self.shape.cell(at))
    }

    /// Gives a position to an instruction, and returns the one that had it.
    pub(super) fn insert(&mut self, at: &[i64], index: u32) -> Option<u32> {
        match self.cell(at) {
            Some(cell) => self.by_cell.insert(cell, index),
            None => self.outside.insert(at.to_vec(), index),
        }
    }

    pub(super) fn get(&self, at: &[i64]) -> Option<u32> {
        self.cell(at).map_or_else(|| self.outside.get(at), |cell| self.by_cell.get(&cell)).copied()
    }

    pub(super) fn len(&self) -> usize {
        self.by_cell.len() + self.outside.len()
    }
}
