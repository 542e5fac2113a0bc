//! A character for each class.

use crate::compile::{Class, Flags, Rules};
use crate::value::ClassId;

const FLOOR: char = '.';
const WALL: char = '#';

pub(crate) struct Glyphs(Vec<char>);

/// The character that a class would have in most puzzle games.
fn customary(class: &Class) -> Option<char> {
    match class.name.to_ascii_lowercase().as_str() {
        _ if class.flags.contains(Flags::PLAYER) => Some('@'),
        "floor" | "ground" => Some(FLOOR),
        "wall" => Some(WALL),
        "water" => Some('~'),
        _ => None,
    }
}

impl Glyphs {
    /// Gives each class its customary character or a letter of its name, while they last.
    pub(crate) fn new(rules: &Rules) -> Self {
        let (mut glyphs, mut is_taken) = (vec!['?'; rules.classes.len()], [false; 128]);
        for (id, class) in rules.concrete_classes() {
            let letters = class
                .name
                .chars()
                .filter(char::is_ascii_alphanumeric)
                .flat_map(|letter| [letter.to_ascii_uppercase(), letter.to_ascii_lowercase()]);
            let mut choices = customary(class)
                .into_iter()
                .chain(letters)
                .chain(('A'..='Z').chain('a'..='z').chain('0'..='9'));
            if let Some(glyph) =
                choices.find(|&glyph| !std::mem::replace(&mut is_taken[glyph as usize], true))
            {
                glyphs[id.index()] = glyph;
            }
        }
        Self(glyphs)
    }

    pub(crate) fn of(&self, class: ClassId) -> char {
        self.0[class.index()]
    }

    /// The top object of a cell, and the one under it unless that is just the floor.
    pub(crate) fn pair(&self, stack: impl DoubleEndedIterator<Item = ClassId>) -> [char; 2] {
        let mut glyphs = stack.rev().map(|class| self.of(class));
        match (glyphs.next().unwrap_or(' '), glyphs.next()) {
            (WALL, _) => [WALL; 2],
            (top, None | Some(FLOOR)) => [top, ' '],
            (top, Some(under)) => [top, under],
        }
    }
}
