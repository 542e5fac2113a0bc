//! A collection in plain text.

use std::ops::Range;

use common::text::counted;
use common::{Diagnostic, Diagnostics};
use encoding_rs::WINDOWS_1252;

use super::board::{Board, Row};
use super::cast::Cast;
use super::entry::Entry;
use super::moves::Move;
use super::notes::{classify, without_long_comments};
use super::rows::{self, Drawing};
use super::solutions::{self, Solution};
use super::titles;
use crate::formats::{Collection, Glossary, code_page};

/// The most cells and moves of one file. Runs let a short text stand for very many of both.
const MAX_SIZE: usize = 1 << 24;

/// Whether some line of a text is a row of a board.
pub(crate) fn recognises(text: &str) -> bool {
    text.lines().any(|line| rows::is_row(line.trim_end())) || has_level(text)
}

/// Whether some line of a text is a row with the player in it, which no other format has.
pub(crate) fn has_level(text: &str) -> bool {
    text.lines().any(|line| rows::has_player(line.trim_end()))
}

pub(crate) fn read(glossary: &Glossary<'_>, cast: &Cast) -> Result<Collection, Diagnostic> {
    let lines = without_long_comments(glossary.file.source.text());
    let (boards, ornaments): (Vec<_>, Vec<_>) =
        rows::drawings(&lines).into_iter().partition(|drawing| drawing.is_board);
    // One more board than a collection can hold is enough to have it refused.
    let places: Vec<_> = boards.into_iter().map(|board| board.lines).take(1 << 16).collect();
    let header = &lines[..places.first().map_or(0, |first| first.start)];

    let (mut collection, mut entries, mut unreadable) =
        (Collection::default(), Vec::new(), Vec::new());
    let (mut gaps, mut size) = (vec![classify(header, false)], 0);
    for (index, place) in places.iter().enumerate() {
        let (start, board) = (lines[place.start], board_at(&lines, place, glossary));
        let end = places.get(index + 1).map_or(lines.len(), |next| next.start);
        let mut gap = classify(&lines[place.end..end], true);
        let mut moves = Vec::new();
        match solutions::take(&mut gap, board.as_ref().ok(), &mut size) {
            Solution::Moves(steps) => moves.extend(steps.into_iter().filter_map(Move::input)),
            Solution::Unreadable(line) => unreadable.push(line),
            Solution::None => {}
        }
        size += board.as_ref().map_or(0, Board::area);
        if size > MAX_SIZE {
            return Err(Collection::too_large(glossary, start));
        }
        entries.push(Entry { start, board, title: String::new(), author: None, moves });
        gaps.push(gap);
    }
    if let Some(first) = unreadable.first() {
        let count = counted(unreadable.len() as u64, "solution");
        let message = format!("{count} from here on cannot be read as up to 65,534 LURD moves");
        collection.warnings.push(warning(glossary, first, &message));
    }
    let is_torn = !ornaments.is_empty()
        && entries.iter().any(|entry| entry.board.as_ref().is_ok_and(Board::lacks_a_wall));
    warn_of_ornaments(&ornaments, &lines, is_torn, glossary, &mut collection.warnings);
    // A file that is not Unicode is in the set's code page, if editors save in that one.
    let encoding = code_page::encoding(glossary.program.rules()).unwrap_or(WINDOWS_1252);
    let typed = |text: &str| glossary.file.recoded(text, encoding);
    for (entry, (title, author)) in entries.into_iter().zip(titles::of_boards(&gaps)) {
        let entry = Entry { title: typed(&title), author: author.map(typed), ..entry };
        entry.add_to(&mut collection, glossary, cast)?;
    }
    Ok(collection)
}

fn warning(glossary: &Glossary<'_>, at: &str, message: &str) -> Diagnostic {
    Diagnostic::warning(message).at(glossary.file.locate(at))
}

/// The line of text just above or below some rows that starts as a row does.
fn touching_text<'a>(lines: &[&'a str], place: &Range<usize>) -> Option<&'a str> {
    let neighbours = [place.start.wrapping_sub(1), place.end].into_iter();
    neighbours
        .filter_map(|at| lines.get(at).copied())
        .find(|line| line.trim_start().starts_with('#'))
}

fn board_at(
    lines: &[&str],
    place: &Range<usize>,
    glossary: &Glossary<'_>,
) -> Result<Board, Diagnostic> {
    let written = &lines[place.clone()];
    // Tabs that indent every row alike leave no doubt about the cells.
    let tabs = |line: &&str| line.len() - line.trim_start_matches('\t').len();
    let indent = written.iter().map(tabs).min().unwrap_or(0);
    let rows: Vec<_> = written.iter().map(|&at| Row { text: at[indent..].into(), at }).collect();
    let board = Board::read(&rows, written[0], glossary)?;
    match touching_text(lines, place).filter(|_| board.lacks_a_wall()) {
        Some(line) => Err(glossary
            .error(
                line,
                "this line has more than Sokoban's symbols, but the board needs it as a row",
            )
            .with_hint("put any remark on a line of its own")),
        None => Ok(board),
    }
}

/// The frame round a heading and a single line of walls are passed over in silence, unless a board
/// looks as if it had lost a row.
fn warn_of_ornaments(
    ornaments: &[Drawing],
    lines: &[&str],
    is_torn: bool,
    glossary: &Glossary<'_>,
    warnings: &mut Diagnostics,
) {
    for Drawing { lines: place, .. } in ornaments {
        if is_torn || (place.len() > 1 && touching_text(lines, place).is_none()) {
            let message = "these rows have no player, box or goal, so they are passed over";
            warnings.push_with(|| warning(glossary, lines[place.start], message));
        }
    }
}
