//! The line that starts a grid file.

use common::Diagnostic;

use super::line::Line;
use crate::formats::lines::is_blank;

/// The first line of a file is this and the version.
pub(super) const SIGNATURE: &str = "heromesh grid";
pub(super) const VERSION: u16 = 1;

pub(super) fn is_header(line: &str) -> bool {
    line.split_whitespace().take(2).eq(SIGNATURE.split(' '))
}

pub(super) fn starts_with_header(text: &str) -> bool {
    text.lines().find(|line| !is_blank(line)).is_some_and(is_header)
}

/// Whether a text is meant as a grid file of any version, even if its header is lost or misplaced.
/// Its rows might otherwise pass for a Sokoban board.
pub(crate) fn recognises(text: &str) -> bool {
    let defines_symbol = |line: &str| {
        let mut words = line.split_whitespace();
        words.next().is_some_and(|symbol| symbol.chars().count() == 1)
            && words.next() == Some("=")
            && words.next().is_some_and(|class| class.len() > 1 && class.starts_with('$'))
    };
    let opens_level = |line: &str| line.trim_start().starts_with("level \"");
    text.lines().any(is_header)
        || (text.lines().any(defines_symbol) && text.lines().any(opens_level))
}

pub(super) fn check_version(mut line: Line<'_>) -> Result<(), Diagnostic> {
    let (glossary, start) = (line.glossary, line.rest);
    if !SIGNATURE.split(' ').all(|word| line.skip(word)) {
        return Err(
            glossary.error(start, format!("a grid file starts with `{SIGNATURE} {VERSION}`"))
        );
    }
    let written = line.word();
    match glossary.number(written, 1..=u16::MAX)? {
        VERSION => line.end(),
        version => Err(glossary.error(
            written,
            format!("version {version} of the grid format needs a later heromesh"),
        )),
    }
}
