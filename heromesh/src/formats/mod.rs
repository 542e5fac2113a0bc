//! The files of a puzzle set, and levels as text.

mod archive;
mod draft;
mod files;
mod level_file;
mod level_lump;
mod level_text;
mod picture_file;
mod solution;

pub(crate) use archive::Archive;
pub(crate) use files::{Part, SetFiles};
pub(crate) use level_file::LevelFile;
pub(crate) use solution::{MAX_MOVES, Solution};
#[cfg(feature = "cli")]
pub(crate) use {
    archive::{MAX_ARCHIVE_BYTES, Reader},
    draft::{Draft, Glossary},
    level_text::{is_blank, read_level, word},
    picture_file::{PictureFile, PictureSource},
};
