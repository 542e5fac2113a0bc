//! What is built on the machine.

#[cfg(feature = "cli")]
mod saving;
mod set;
mod solver;

#[cfg(feature = "cli")]
pub(crate) use saving::{Saved, save_solution};
pub use set::{PuzzleSet, Verdict};
pub use solver::{Finding, Progress, Solver};
