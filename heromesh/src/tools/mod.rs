//! What is built on the machine.

pub mod edit;
pub mod export;
pub mod hint;
pub mod import;
pub mod resume;
mod set;
pub mod solver;
mod timeline;
pub mod verify;
pub mod workspace;

pub use set::{PuzzleSet, Verdict};
pub use solver::{Finding, Progress, Solver};
pub use timeline::Timeline;
