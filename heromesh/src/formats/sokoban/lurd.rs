//! Solutions alone, in LURD notation: a letter for each step, which is a capital if it pushes.

use common::Diagnostic;

use super::moves::{self, Move, is_moves};
use crate::formats::{Collection, Glossary};
use crate::input::Input;

/// The most moves of one file. Runs let a short text stand for very many.
const MAX_MOVES_IN_ALL: usize = 1 << 24;

impl Input {
    /// The arrow keys that a text in Sokoban's LURD notation stands for, such as `rr3(Ul)`.
    pub fn parse_lurd(text: &str) -> Option<Vec<Self>> {
        let words: Vec<&str> = text.split_whitespace().collect();
        Some(moves::parse(&words)?.into_iter().filter_map(Move::input).collect())
    }
}

/// The letter for an arrow key.
pub(crate) fn letter(input: Input, pushes: bool) -> Option<char> {
    Some(Move::of(input)?.letter(pushes))
}

pub(crate) fn recognises(text: &str) -> bool {
    text.lines().map(str::trim).all(|line| line.is_empty() || is_moves(line))
}

/// Reads a solution from each line. An empty line stands for a level that has none.
pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let (mut collection, mut count) = (Collection::default(), 0);
    for line in glossary.file.source.text().trim_end().lines() {
        let moves = Input::parse_lurd(line)
            .ok_or_else(|| glossary.error(line, "expected up to 65,534 moves in LURD notation"))?;
        count += moves.len();
        if count > MAX_MOVES_IN_ALL || collection.bare_solutions.len() == usize::from(u16::MAX) {
            return Err(Collection::too_large(glossary, line));
        }
        collection.bare_solutions.push(moves);
    }
    Ok(collection)
}
