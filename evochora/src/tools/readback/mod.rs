//! Reading a run's files back, for reports and phylogenies.

mod lives;
mod living;
mod numbers;
mod rows;

pub(super) use lives::{Life, parents, read_lives};
pub(super) use living::{add_living, all_are_dead, entry_of};
pub(super) use numbers::Kind;
pub(super) use rows::{Rows, repeated};
