//! The file of a run's genomes.

mod cause;
mod cells;
mod file;
#[cfg(all(fuzzing, feature = "diffs"))]
pub mod fuzz;
mod reader;
mod writer;

pub use cause::Cause;
pub use file::GENOMES_FILE;
pub use reader::{Entry, Store};
pub(in crate::tools) use writer::Writer;
