//! The kinds of line that stand between boards.

use super::moves::is_moves;
use super::rows::is_row;
use crate::formats::fences;

/// Keys that mark a line as a property wherever it stands, so that it is never a title.
const KNOWN_KEYS: [&str; 14] = [
    "author",
    "collection",
    "comment",
    "copyright",
    "date",
    "date created",
    "date of last change",
    "e-mail",
    "email",
    "homepage",
    "set",
    "title",
    "url",
    "website",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Note<'a> {
    /// An empty line, or one that only separates.
    Blank,
    /// Free text, and whether a `;` stood before it.
    Text(&'a str, bool),
    /// A key and its value, as in `Author: Name`.
    Property(&'a str, &'a str),
    /// A line of moves. It ends the notes of the board above.
    Moves(&'a str),
    /// A line that has been used, or that nothing is taken from.
    Other,
}

impl<'a> Note<'a> {
    /// The value, if this is the property with that key.
    pub(super) fn value_of(self, wanted: &str) -> Option<&'a str> {
        match self {
            Self::Property(key, value) if key.eq_ignore_ascii_case(wanted) => Some(value),
            _ => None,
        }
    }
}

/// Whether a key or a heading announces moves.
pub(super) fn announces_moves(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    ["solution", "moves", "lurd", "saved game", "snapshot"].iter().any(|word| text.contains(word))
}

fn without_semicolons(line: &str) -> &str {
    line.trim().trim_start_matches(';').trim_start()
}

fn property(line: &str) -> Option<(&str, &str)> {
    let (key, value) = without_semicolons(line).split_once(':')?;
    Some((key.trim(), value.trim()))
}

/// Sorts the lines between two boards. `follows_board` is false for those at the start of the file.
pub(super) fn classify<'a>(lines: &[&'a str], follows_board: bool) -> Vec<Note<'a>> {
    // Right under a board or a property, a key that is not known is a property too.
    // But the only line between two boards is the title of the second.
    let is_lone = matches!(lines, [only] if !only.trim_start().starts_with(';'));
    let mut expects_property = follows_board && !is_lone;
    let note = |line: &&'a str| {
        let text = without_semicolons(line);
        let is_rule = text.chars().all(|character| " -=~_*#:+/".contains(character));
        let is_key = |key: &str, value: &str| {
            // A title such as `Moves: a study` has several words where moves or their count would be.
            let is_prose =
                value.contains(' ') && !is_moves(value) && !value.contains(char::is_numeric);
            KNOWN_KEYS.iter().any(|known| key.eq_ignore_ascii_case(known))
                || follows_board && announces_moves(key) && !is_prose
                || expects_property && !key.contains(|digit: char| digit.is_ascii_digit())
        };
        let note = match property(line) {
            _ if is_rule || text.starts_with("::") || fences::opening(line).is_some() => {
                Note::Blank
            }
            Some((key, value)) if is_key(key, value) => Note::Property(key, value),
            _ if follows_board && is_moves(text) => Note::Moves(text),
            _ => Note::Text(text, line.trim_start().starts_with(';')),
        };
        expects_property = matches!(note, Note::Property(..));
        note
    };
    lines.iter().map(note).collect()
}

/// The lines of a file, with each block from `Comment:` to `Comment-End:` cut down to its first line.
pub(super) fn without_long_comments(text: &str) -> Vec<&str> {
    let has_key = |line: &str, keys: &[&str]| {
        property(line).is_some_and(|(key, _)| keys.iter().any(|it| key.eq_ignore_ascii_case(it)))
    };
    let (mut lines, mut opened) = (Vec::new(), None);
    // DOS editors end a file with Ctrl-Z.
    for line in text.trim_end().trim_end_matches('\x1a').lines().map(str::trim_end) {
        if has_key(line, &["comment"]) {
            opened = Some(lines.len());
        }
        lines.push(line);
        if has_key(line, &["comment-end", "comment_end", "comment end"])
            && let Some(start) = opened.take()
        {
            // A comment may show a board. But if the comment was over on its first line, or the board
            // has properties of its own, then this end is a stray one under a later level.
            let is_one_line = property(lines[start]).is_some_and(|(_, value)| !value.is_empty());
            let mut from_board = lines[start..].iter().skip_while(|line| !is_row(line));
            if !from_board.any(|line| is_one_line || has_key(line, &["title", "author"])) {
                lines.truncate(start + 1);
            }
        }
    }
    lines
}
