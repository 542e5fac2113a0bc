//! Reading a run's CSV files back, for reports and phylogenies.

mod lives;
mod numbers;
mod rows;

pub(super) use lives::{Life, parents, read_lives};
pub(super) use numbers::Kind;
pub(super) use rows::{Rows, repeated};
