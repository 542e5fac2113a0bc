//! Sokoban collections in XSB text.

mod board;
mod cast;
mod layout;

use common::Diagnostic;

pub(crate) use cast::Cast;
pub use cast::Role;

use crate::formats::{Collection, Draft, Glossary};
use crate::text::LITERAL;
use crate::{Input, Level};
use board::Board;
use layout::Entry;

/// Whether some line of a text is a row of a board.
pub(crate) fn recognises(text: &str) -> bool {
    text.lines().any(layout::is_row)
}

/// Reads every level. Its code is its place in the file.
pub(crate) fn read(glossary: &Glossary<'_>, cast: &Cast) -> Result<Collection, Diagnostic> {
    let mut collection = Collection::default();
    for (code, entry) in (1..=u16::MAX).cycle().zip(layout::entries(glossary.file.source.text())) {
        collection.add(level(&entry, code, glossary, cast), glossary, entry.rows[0])?;
    }
    Ok(collection)
}

fn level(
    entry: &Entry<'_>,
    code: u16,
    glossary: &Glossary<'_>,
    cast: &Cast,
) -> Result<(Level, Vec<Input>), Diagnostic> {
    let board = Board::read(&entry.rows, glossary)?;
    let mut title = plain_text(&entry.title.join(" "), glossary);
    if let Some(author) = entry.author {
        title.extend(b"\nby ".iter().copied().chain(plain_text(author, glossary)));
    }
    let mut draft = Draft {
        size: Some(board.size()),
        code,
        title,
        placements: board.placements(cast),
        ..Draft::default()
    };
    for line in &entry.solution {
        for (letter, times, _) in board::runs(line) {
            let key = match letter.to_ascii_lowercase() {
                'l' => "LEFT",
                'u' => "UP",
                'r' => "RIGHT",
                _ => "DOWN",
            };
            draft.moves.extend(std::iter::repeat_n(glossary.input(key)?, times));
            glossary.check(&draft, line)?;
        }
    }
    glossary.finish(draft, entry.rows[0])
}

/// Text in which nothing is taken for formatting.
fn plain_text(text: &str, glossary: &Glossary<'_>) -> Vec<u8> {
    let bytes = glossary.file.bytes_of(text).into_iter();
    bytes.map(|byte| if byte <= LITERAL { b' ' } else { byte }).collect()
}
