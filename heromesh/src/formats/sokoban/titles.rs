//! Giving each board its title and its author.
//!
//! The format has a title line above a board and properties below it. Collections also do the
//! opposite, and a line between two boards cannot show which is meant, so the two ends of the file
//! decide: what stands before the first board must be above, and what follows the last, below.
//!
//! Every function takes the gaps: the notes before the first board, and then those after each board.

use std::ops::Range;

use super::notes::Note;

type Gap<'a> = Vec<Note<'a>>;

/// The title and the author of each board.
pub(super) fn of_boards<'a>(gaps: &[Gap<'a>]) -> Vec<(String, Option<&'a str>)> {
    let (titles, are_above) = properties(gaps, "title", true);
    let (authors, _) = properties(gaps, "author", are_above);
    let titles = titles.into_iter().zip(title_lines(gaps));
    titles.map(|(property, lines)| property.map_or(lines, str::to_owned)).zip(authors).collect()
}

/// The notes that are the board's own, before any saved game.
fn own_notes<'a, 'b>(gap: &'b [Note<'a>]) -> &'b [Note<'a>] {
    gap.split(|note| matches!(note, Note::Moves(_))).next().unwrap_or_default()
}

/// The notes after the last saved game, which alone can belong to the next board.
fn last_notes<'a, 'b>(gap: &'b [Note<'a>]) -> &'b [Note<'a>] {
    gap.rsplit(|note| matches!(note, Note::Moves(_))).next().unwrap_or_default()
}

fn last_paragraph(notes: &[Note<'_>]) -> Range<usize> {
    let end = notes.iter().rposition(|note| *note != Note::Blank).map_or(0, |last| last + 1);
    notes[..end].iter().rposition(|note| *note == Note::Blank).map_or(0, |blank| blank + 1)..end
}

fn find<'a>(notes: &[Note<'a>], key: &str) -> Option<&'a str> {
    notes.iter().filter_map(|note| note.value_of(key)).find(|value| !value.is_empty())
}

/// Each board's value of a property, and whether the file puts it above the boards. `may_stand_apart`
/// says whether a value that does not touch the first board can be that board's and not the file's.
fn properties<'a>(
    gaps: &[Gap<'a>],
    key: &str,
    may_stand_apart: bool,
) -> (Vec<Option<&'a str>>, bool) {
    let [header, between @ .., end] = gaps else { return (Vec::new(), false) };
    let paragraph = last_paragraph(header);
    let is_of_file = find(&header[paragraph.clone()], "collection").is_some();
    let first = find(&header[paragraph.clone()], key).filter(|_| !is_of_file);
    let last = find(own_notes(end), key);
    let stands_apart_throughout = may_stand_apart
        && (between.is_empty() || between.iter().any(|gap| find(gap, key).is_some()))
        && between.iter().all(|gap| find(under_board(gap), key).is_none());
    let first = first.filter(|_| paragraph.end == header.len() || stands_apart_throughout);
    let (is_above, is_below) =
        (first.is_some() && last.is_none(), first.is_none() && last.is_some());

    let (mut values, mut from_above) = (Vec::new(), first);
    for gap in between {
        let (own, paragraph) = (own_notes(gap), last_paragraph(gap));
        // From here on the gap describes the next board.
        let next_starts = if is_above {
            under_board(gap).len()
        } else if paragraph.start > 0
            && paragraph.end == gap.len()
            && (!is_below || find(&gap[..paragraph.start], key).is_some())
        {
            paragraph.start
        } else {
            gap.len()
        };
        values.push(find(&own[..next_starts.min(own.len())], key).or(from_above));
        from_above = find(last_notes(&gap[next_starts..]), key);
    }
    values.push(last.or(from_above));
    (values, is_above)
}

/// The notes that touch the board above and are parted from the board below.
fn under_board<'a, 'b>(gap: &'b [Note<'a>]) -> &'b [Note<'a>] {
    &gap[..gap.iter().position(|note| *note == Note::Blank).unwrap_or(0)]
}

/// Each board's title from free text, which is empty if there is none.
fn title_lines(gaps: &[Gap<'_>]) -> Vec<String> {
    let above: Vec<String> =
        gaps[..gaps.len() - 1].iter().enumerate().map(|(at, gap)| heading(gap, at > 0)).collect();
    captions(gaps, above.first().map_or("", String::as_str)).unwrap_or(above)
}

/// The line under each board, if that is where the file has its titles.
fn captions(gaps: &[Gap<'_>], first_heading: &str) -> Option<Vec<String>> {
    let caption = |gap: &Gap<'_>| match *gap.first()? {
        Note::Text(text, is_comment) if is_comment || is_label(text) || is_quoted(text) => {
            Some(text.to_owned())
        }
        _ => None,
    };
    let captions: Vec<String> = gaps[1..].iter().map(caption).collect::<Option<_>>()?;
    let between = gaps.get(1..gaps.len() - 1)?;
    let has_no_other = between.iter().all(|gap| last_paragraph(gap).start == 0);
    // Text above the first board is the file's own only if it is unlike the captions.
    let words = |text: &str| text.replace(|digit: char| digit.is_ascii_digit(), "");
    let is_unlike = !between.is_empty()
        && between.iter().all(|gap| !under_board(gap).is_empty())
        && is_label(&captions[0])
        && words(first_heading) != words(&captions[0]);
    (has_no_other && (first_heading.is_empty() || is_unlike)).then_some(captions)
}

/// The title that a gap gives to the board below it.
fn heading(gap: &[Note<'_>], follows_board: bool) -> String {
    let notes = last_notes(gap);
    let paragraph = last_paragraph(notes);
    let touches_above = follows_board && paragraph.start == 0;
    let touches_below = paragraph.end == notes.len();
    let is_clear_of_others = !touches_above && (touches_below || follows_board);
    let paragraph = &notes[paragraph];
    let texts: Vec<&str> = paragraph
        .iter()
        .filter_map(|note| if let Note::Text(text, _) = note { Some(*text) } else { None })
        .collect();
    match (paragraph, texts.as_slice()) {
        // This is the format's own rule: one line, with a blank line or nothing above it.
        ([Note::Text(text, _)], _) => (*text).to_owned(),
        // A number is often followed by a name on a line of its own.
        ([Note::Text(..), ..], [label, names @ ..])
            if is_label(label) && (!touches_above || paragraph.len() == texts.len()) =>
        {
            let name = names.iter().find(|name| is_quoted(name)).or(names.first());
            name.map_or((*label).to_owned(), |name| format!("{label} {name}"))
        }
        ([.., Note::Text(last, _)], _) if is_label(last) || is_quoted(last) => (*last).to_owned(),
        // Properties or comments may stand between a title and its board.
        ([Note::Text(first, _), ..], [_]) if is_clear_of_others => (*first).to_owned(),
        ([Note::Text(first, true), ..], _) if follows_board && is_clear_of_others => {
            (*first).to_owned()
        }
        _ => String::new(),
    }
}

/// Whether a line only numbers a level, as `12`, `#12` and `Level 12` do. A year does not.
fn is_label(text: &str) -> bool {
    let numbered = text.trim_end_matches('.');
    let word = numbered.trim_end_matches(|digit: char| digit.is_ascii_digit());
    let number = numbered[word.len()..].parse::<u32>();
    let is_year = |number: u32| (1900..2100).contains(&number) && word.len() > "level ".len();
    number.is_ok_and(|number| !is_year(number)) && word.split_whitespace().count() <= 1
}

fn is_quoted(text: &str) -> bool {
    ['\'', '"'].iter().any(|&mark| text.len() > 2 && text.starts_with(mark) && text.ends_with(mark))
}
