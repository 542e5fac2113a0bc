//! A Sokoban level as a level of a set.

use common::Diagnostic;

use super::board::Board;
use super::cast::Cast;
use crate::formats::{Collection, Draft, Glossary};
use crate::input::Input;
use crate::text::LITERAL;

/// One level of a collection.
pub(super) struct Entry<'a> {
    /// Where it starts in the file.
    pub start: &'a str,
    pub board: Result<Board, Diagnostic>,
    pub title: String,
    pub author: Option<String>,
    pub moves: Vec<Input>,
}

impl Entry<'_> {
    /// Adds the level, whose code is its place in the file.
    pub(super) fn add_to(
        self,
        collection: &mut Collection,
        glossary: &Glossary<'_>,
        cast: &Cast,
    ) -> Result<(), Diagnostic> {
        let mut title = plain_text(&self.title);
        if let Some(author) = &self.author {
            title.extend(b"\nby ".iter().copied().chain(plain_text(author)));
        }
        let level = self.board.and_then(|board| {
            let draft = Draft {
                size: Some(board.size()),
                code: (collection.count() + 1) as u16,
                title,
                placements: board.placements(cast),
                moves: self.moves,
                ..Draft::default()
            };
            glossary.finish(draft, self.start)
        });
        collection.add(level, glossary, self.start)
    }
}

/// Text in UTF-8, in which nothing is taken for formatting.
fn plain_text(text: &str) -> Vec<u8> {
    text.bytes().map(|byte| if byte <= LITERAL { b' ' } else { byte }).collect()
}
