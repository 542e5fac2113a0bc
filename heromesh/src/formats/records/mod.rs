//! Levels in Free Hero Mesh's text format, with one record on each line.

mod read;
mod write;

pub(crate) use read::{read, recognises};
pub(crate) use write::write;
