//! Sokoban collections: plain text after version 0.19 of the SOK format, and `.slc` files.
//!
//! Plain text is read in stages: `rows` finds the boards, `notes` sorts the lines between them,
//! `solutions` takes the moves out of those, and `titles` shares what is left among the boards.

mod board;
mod cast;
mod entry;
pub(crate) mod lurd;
mod moves;
mod notes;
mod rows;
mod runs;
#[cfg(feature = "slc")]
pub(crate) mod slc;
mod solutions;
#[cfg(test)]
mod tests;
mod text;
mod titles;
mod write;

pub(crate) use cast::Cast;
pub use cast::Role;
pub(crate) use text::{has_level, read, recognises};
pub(crate) use write::write;
