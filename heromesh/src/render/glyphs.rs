//! A character for each class.

use super::scene::Sprite;
use crate::compile::{Class, Flags, Program};

const FLOOR: char = '.';
const WALL: char = '#';

/// A character for each class of a program.
#[derive(Clone, Debug)]
pub struct Glyphs(Vec<char>);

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
    pub fn new(program: &Program) -> Self {
        let rules = program.rules();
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

    /// The character for a sprite's class.
    pub fn of(&self, sprite: Sprite) -> char {
        self.0.get(sprite.class.index()).copied().unwrap_or('?')
    }

    /// The top object of a cell, and the one under it unless that is just the floor.
    pub fn pair(&self, stack: &[Sprite]) -> [char; 2] {
        let mut glyphs = stack.iter().rev().map(|&sprite| self.of(sprite));
        match (glyphs.next().unwrap_or(' '), glyphs.next()) {
            (WALL, _) => [WALL; 2],
            (top, None | Some(FLOOR)) => [top, ' '],
            (top, Some(under)) => [top, under],
        }
    }
}
