//! Telling the rows of boards from the text round them.

use std::ops::Range;

use super::board::{FLOORS, NOTATION, roles_of};

const PLAYERS: [char; 4] = ['@', '+', 'p', 'P'];

/// What a line is, as far as the line alone can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Shape {
    Text,
    /// Symbols with a `#` among them.
    Walled,
    /// A row with a character in it that is no symbol.
    Damaged,
    /// Symbols without a `#`, such as boxes on goals that decorate a board.
    Unwalled,
    /// Likewise, but in letters, as the title `B` is too.
    Lettered,
    /// Only `-` and `_`: an empty row inside a board, and a rule anywhere else.
    Empty,
}

fn is_symbol(character: char) -> bool {
    roles_of(character).is_some() && !FLOORS.contains(&character)
}

fn is_filler(character: char) -> bool {
    FLOORS.contains(&character) || NOTATION.contains(character) || character == '\t'
}

/// Whether a line has the ends that the format asks of a row: walls or boxes on goals.
fn is_closed(line: &str) -> bool {
    const ENDS: [char; 4] = ['#', 'W', '*', 'B'];
    let symbols = line.trim_matches(is_filler);
    symbols.starts_with(ENDS) && symbols.ends_with(ENDS)
}

fn shape(line: &str) -> Shape {
    if let Some(stray) = line.find(|character| !is_symbol(character) && !is_filler(character)) {
        let sound = line[..stray].trim_start_matches(is_filler);
        let has_word = line
            .split(|character: char| !character.is_alphabetic())
            .any(|word| word.chars().count() > 1 && !word.chars().all(is_symbol));
        let is_row = (is_closed(line) && !has_word) || sound.contains(['@', '$']);
        return if sound.starts_with('#') && is_row { Shape::Damaged } else { Shape::Text };
    }
    // Numbers in headings such as `# 12 #`, `#3` and `4.` are not run lengths.
    let is_number = |word: &str| word.parse::<u32>().is_ok();
    let is_heading = line.contains(|character: char| character.is_ascii_digit())
        && (line.ends_with(|last: char| last.is_ascii_digit())
            || line.split(' ').skip(1).any(is_number) && !line.contains(['@', '$', '+'])
            || line.contains(is_symbol) && !is_closed(line));
    match line {
        _ if is_heading => Shape::Text,
        _ if line.contains('#') => Shape::Walled,
        _ if line.contains(char::is_alphabetic) => Shape::Lettered,
        _ if line.contains(is_symbol) => Shape::Unwalled,
        _ if line.contains(['-', '_']) => Shape::Empty,
        _ => Shape::Text,
    }
}

/// Whether a line could be nothing but a row.
pub(super) fn is_row(line: &str) -> bool {
    matches!(shape(line), Shape::Walled | Shape::Damaged) && is_closed(line)
}

/// Whether a line is a row that has the player in it.
pub(super) fn has_player(line: &str) -> bool {
    shape(line) != Shape::Text && is_closed(line) && line.contains(PLAYERS)
}

/// Lines that stand together and are drawn in a board's symbols.
#[derive(Clone, Debug)]
pub(super) struct Drawing {
    pub lines: Range<usize>,
    /// Without a player, a box or a goal it is a banner or an ornament.
    pub is_board: bool,
}

/// The drawings among some lines, in order.
pub(super) fn drawings(lines: &[&str]) -> Vec<Drawing> {
    let mut shapes: Vec<Shape> = lines.iter().map(|line| shape(line)).collect();
    for run in runs(&shapes) {
        let walled: Vec<usize> = run.clone().filter(|&at| shapes[at] == Shape::Walled).collect();
        let lacks_letters = !walled.iter().any(|&at| lines[at].contains(char::is_alphabetic));
        if lacks_letters && !walled.is_empty() {
            replace(&mut shapes[run], Shape::Lettered, Shape::Text);
        }
    }
    for run in runs(&shapes) {
        // With several players, the rules in a run stand between boards and not inside one.
        if lines[run.clone()].iter().filter(|line| has_player(line)).count() > 1 {
            replace(&mut shapes[run], Shape::Empty, Shape::Text);
        }
    }
    let drawing = |run: Range<usize>| {
        let first = run.clone().find(|&at| shapes[at] != Shape::Empty)?;
        let last = run.clone().rfind(|&at| shapes[at] != Shape::Empty)?;
        let rows = &lines[first..=last];
        let has_walls = shapes[run].iter().any(|&it| matches!(it, Shape::Walled | Shape::Damaged));
        let has_pieces = rows.iter().any(|row| row.contains(['@', '+', '$', '.', 'p', 'P', 'b']));
        (has_walls || rows.iter().any(|row| has_player(row)))
            .then_some(Drawing { lines: first..last + 1, is_board: has_pieces })
    };
    runs(&shapes).into_iter().filter_map(drawing).collect()
}

/// The stretches between lines of text.
fn runs(shapes: &[Shape]) -> Vec<Range<usize>> {
    let (mut runs, mut start) = (Vec::new(), 0);
    for stretch in shapes.split(|&shape| shape == Shape::Text) {
        runs.extend((!stretch.is_empty()).then_some(start..start + stretch.len()));
        start += stretch.len() + 1;
    }
    runs
}

fn replace(shapes: &mut [Shape], old: Shape, new: Shape) {
    shapes.iter_mut().filter(|shape| **shape == old).for_each(|shape| *shape = new);
}
