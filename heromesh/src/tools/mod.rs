//! What is built on the machine.

#[cfg(feature = "cli")]
pub(crate) mod convert;
#[cfg(feature = "cli")]
mod edit;
#[cfg(feature = "cli")]
mod import;
#[cfg(feature = "cli")]
mod saving;
mod set;
mod solver;

pub use set::{PuzzleSet, Verdict};
pub use solver::{Finding, Progress, Solver};
#[cfg(feature = "cli")]
pub(crate) use {
    edit::Filed,
    import::{Import, Overwrite},
    saving::{Saved, save_solution},
};
