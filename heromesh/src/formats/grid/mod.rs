//! Grid files: levels and pictures drawn in characters, with a legend.

mod header;
mod highlight;
mod level;
mod line;
mod outline;
mod pictures;
mod read;
mod write;

pub(crate) use header::recognises;
pub use highlight::grid_tokens;
pub(crate) use outline::{Definition, Outline};
pub(crate) use read::read;
pub(crate) use write::{spare_symbols, write};
