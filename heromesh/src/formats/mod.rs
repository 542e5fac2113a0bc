//! The files of a puzzle set, and levels and pictures as text.

mod archive;
pub(crate) mod code_page;
mod collection;
mod draft;
mod fences;
mod files;
mod finding;
pub(crate) mod grid;
mod level_file;
mod level_lump;
mod lines;
mod picture_file;
pub(crate) mod pictures;
pub(crate) mod records;
pub(crate) mod sokoban;
mod solution;
mod spelling;
#[cfg(test)]
mod tests;

pub(crate) use archive::{Archive, Reader};
pub use collection::{Collection, Skipped};
pub(crate) use draft::{Draft, Glossary};
pub use files::{Part, SetFiles};
pub(crate) use level_file::LevelFile;
pub(crate) use picture_file::{PictureFile, PictureSource};
pub(crate) use solution::{MAX_MOVES, Solution};
