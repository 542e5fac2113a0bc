//! What the two ways of printing a battle share.

use std::io;

use bluecode::{Cell, Machine, Score};

/// The sums over the rounds played.
pub(super) struct Totals {
    pub rounds: u64,
    pub steps: u64,
    pub scores: Vec<Score>,
}

/// A way to print a battle. Rounds are printed as they end, so that any number fits in memory.
pub(super) trait Report {
    fn round(&mut self, machine: &Machine) -> io::Result<()>;
    fn finish(self, machine: &Machine, totals: &Totals) -> io::Result<()>;
}

/// The cells that `--state` shows: all but data 0, with their addresses.
pub(super) fn shown_cells(machine: &Machine) -> impl Iterator<Item = (usize, Cell)> {
    machine.cells().enumerate().filter(|(_, cell)| cell.number() != Some(0))
}
