//! Titles, popups and help, decoded for a screen.

use std::fmt;

use common::text::printable;

use super::scene::Sprite;
use crate::compile::Rules;
use crate::formats::code_page::characters;
use crate::input::Input;
use crate::level::Level;
use crate::text::{self, pieces};
use crate::vm::{Machine, Object};

/// The palette colours of `\0` to `\7`.
const INKS: [u8; 8] = [1, 144, 185, 168, 81, 95, 218, 15];

/// One element of a [`Text`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Piece {
    /// Characters, none of which a terminal would obey.
    Words(String),
    /// From here on, this colour of the [palette](super::palette).
    Colour(u8),
    /// The end of a line.
    Break,
    /// From this line on, lines start at the left.
    Left,
    /// From this line on, lines are centred.
    Centre,
    /// A rule across the text.
    Rule,
    /// A quiz's button: its label, and the key that it presses.
    Button(String, Input),
    /// A picture.
    Picture(Sprite),
}

/// Game text with its formatting. It displays on one line and without that.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(Vec<Piece>);

impl Text {
    /// The palette colour in which a text starts.
    pub const INK: u8 = INKS[0];
    /// The palette colour on which its colours are meant to be read.
    pub const PAPER: u8 = 0xf7;

    /// A level's title.
    pub fn title(level: &Level) -> Self {
        Self::decode(&level.title, level.program.rules())
    }

    /// The popup that a game shows.
    pub fn popup(machine: &Machine) -> Option<Self> {
        machine.popup_bytes().map(|text| Self::decode(text, machine.level().program.rules()))
    }

    /// What a player is told about an object of a game.
    pub fn help(machine: &Machine, object: &Object<'_>) -> Self {
        Self::decode(object.help(machine.level()), machine.level().program.rules())
    }

    /// Its elements, in order.
    pub fn pieces(&self) -> &[Piece] {
        &self.0
    }

    fn decode(bytes: &[u8], rules: &Rules) -> Self {
        let words = |bytes: &[u8]| printable(&characters(bytes, rules)).into_owned();
        let (mut decoded, mut letters) = (Vec::new(), Vec::new());
        let mut pieces = pieces(bytes).peekable();
        while let Some(piece) = pieces.next() {
            decoded.extend(match piece {
                // The bytes of a stretch are decoded together, as a character may have several.
                text::Piece::Character(byte) => {
                    letters.push(byte);
                    let is_last = !matches!(pieces.peek(), Some(text::Piece::Character(_)));
                    is_last.then(|| Piece::Words(words(&std::mem::take(&mut letters))))
                }
                text::Piece::Colour(colour) => Some(Piece::Colour(INKS[usize::from(colour)])),
                text::Piece::Break => Some(Piece::Break),
                text::Piece::Left => Some(Piece::Left),
                text::Piece::Centre => Some(Piece::Centre),
                text::Piece::Rule => Some(Piece::Rule),
                text::Piece::Button(code) => {
                    Input::key(code).map(|key| Piece::Button(words(&[code]), key))
                }
                text::Piece::Picture(name) => sprite_named(name, rules).map(Piece::Picture),
                text::Piece::Data(_) => None,
            });
        }
        Self(decoded)
    }
}

/// The sprite that is written as `Class:image`.
fn sprite_named(name: &[u8], rules: &Rules) -> Option<Sprite> {
    let name = String::from_utf8_lossy(name);
    let (class, image) = name.split_once(':').unwrap_or((&name, "0"));
    let (class, _) = rules.concrete_classes().find(|(_, known)| known.name == class)?;
    Some(Sprite::new(class, image.parse().ok()?))
}

impl FromIterator<Piece> for Text {
    fn from_iter<I: IntoIterator<Item = Piece>>(pieces: I) -> Self {
        Self(pieces.into_iter().collect())
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|piece| match piece {
            Piece::Words(words) => f.write_str(words),
            Piece::Button(label, _) => write!(f, "[{label}]"),
            Piece::Break | Piece::Rule => f.write_str(" "),
            _ => Ok(()),
        })
    }
}
