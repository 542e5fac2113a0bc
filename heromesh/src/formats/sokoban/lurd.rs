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
    text.trim().is_empty() || is_moves(&text.replace(['\n', '\r'], " "))
}

/// Reads a solution from each line. An empty line stands for a level that has none, and a line that
/// ends within a run goes on in the next.
pub(crate) fn read(glossary: &Glossary<'_>) -> Result<Collection, Diagnostic> {
    let (mut collection, mut count) = (Collection::default(), 0);
    let mut lines = glossary.file.source.text().trim_end().lines();
    while let Some(line) = lines.next() {
        let (mut joined, mut last, mut open_groups) = (line.to_owned(), line, opened_groups(line));
        while (open_groups > 0 || last.trim_end().ends_with(|it: char| it.is_ascii_digit()))
            && let Some(next) = lines.next().filter(|next| !next.trim().is_empty())
        {
            joined += next;
            (last, open_groups) = (next, open_groups + opened_groups(next));
        }
        let moves = Input::parse_lurd(&joined)
            .ok_or_else(|| glossary.error(line, "expected up to 65,534 moves in LURD notation"))?;
        count += moves.len();
        if count > MAX_MOVES_IN_ALL || collection.bare_solutions.len() == usize::from(u16::MAX) {
            return Err(Collection::too_large(glossary, line));
        }
        collection.bare_solutions.push(moves);
    }
    Ok(collection)
}

/// How many more groups a line opens than it closes.
fn opened_groups(line: &str) -> isize {
    line.matches('(').count().cast_signed() - line.matches(')').count().cast_signed()
}
