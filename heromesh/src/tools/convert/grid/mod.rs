//! Grid files: levels and pictures drawn in characters, with a legend.

mod line;
mod read;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;

/// The first line of a file is this and the version.
const SIGNATURE: &str = "heromesh grid";
const VERSION: u16 = 1;

/// Whether a text starts as a grid file of any version.
pub(crate) fn recognises(text: &str) -> bool {
    let first = text.lines().find(|line| !crate::formats::is_blank(line));
    first.is_some_and(|line| line.split_whitespace().take(2).eq(SIGNATURE.split(' ')))
}
