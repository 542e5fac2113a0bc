//! Grid files: levels and pictures drawn in characters, with a legend.

mod header;
mod level;
mod line;
mod pictures;
mod read;
mod write;

pub(crate) use header::recognises;
pub(crate) use read::read;
pub(crate) use write::write;
