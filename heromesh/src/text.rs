//! Game text: bytes in the set's code page, with control bytes for formatting.

use std::fmt::Write;

/// The first of the eight colours.
pub(crate) const COLOUR: u8 = 1;
pub(crate) const LEFT: u8 = 11;
pub(crate) const CENTRE: u8 = 12;
/// Followed by `Class:image` and a backslash.
pub(crate) const PICTURE: u8 = 14;
pub(crate) const RULE: u8 = 15;
/// Followed by the key that answers a quiz.
pub(crate) const BUTTON: u8 = 16;
/// Starts a character of the TRON code.
pub(crate) const TRON: u8 = 27;
/// Followed by values and a backslash.
pub(crate) const DATA: u8 = 30;
/// Makes the next byte a character, whatever it is.
pub(crate) const LITERAL: u8 = 31;

/// The escapes that are one letter for one control byte.
pub(crate) const LETTER_ESCAPES: [(char, u8); 6] =
    [('n', b'\n'), ('l', LEFT), ('c', CENTRE), ('b', RULE), ('q', BUTTON), ('T', TRON)];

/// One element of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Piece<'a> {
    Character(u8),
    Colour(u8),
    Break,
    Left,
    Centre,
    Rule,
    Button(u8),
    Picture(&'a [u8]),
    Data(&'a [u8]),
}

pub(crate) fn pieces(mut text: &[u8]) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        Some(match *text.split_off_first()? {
            colour @ COLOUR..=8 => Piece::Colour(colour - COLOUR),
            b'\n' => Piece::Break,
            LEFT => Piece::Left,
            CENTRE => Piece::Centre,
            RULE => Piece::Rule,
            BUTTON => Piece::Button(text.split_off_first().copied().unwrap_or(0)),
            PICTURE => Piece::Picture(up_to_backslash(&mut text)),
            DATA => Piece::Data(up_to_backslash(&mut text)),
            LITERAL => Piece::Character(*text.split_off_first()?),
            byte => Piece::Character(byte),
        })
    })
}

fn up_to_backslash<'a>(text: &mut &'a [u8]) -> &'a [u8] {
    let mut parts = text.splitn(2, |&byte| byte == b'\\');
    let inside = parts.next().unwrap_or_default();
    *text = parts.next().unwrap_or_default();
    inside
}

/// The text in ASCII, with formatting as its escapes and line breaks as `line_break`.
pub(crate) fn spell(text: &[u8], line_break: &str) -> String {
    spell_pieces(pieces(text), line_break)
}

pub(crate) fn spell_pieces<'a>(
    pieces: impl Iterator<Item = Piece<'a>>,
    line_break: &str,
) -> String {
    let mut spelled = String::new();
    for piece in pieces {
        let (opening, inside, closing): (&str, &[u8], &str) = match &piece {
            Piece::Character(byte) => ("", std::slice::from_ref(byte), ""),
            Piece::Colour(colour) => ("\\", &[b'0' + colour], ""),
            Piece::Break => (line_break, &[], ""),
            Piece::Left => ("\\l", &[], ""),
            Piece::Centre => ("\\c", &[], ""),
            Piece::Rule => ("\\b", &[], ""),
            Piece::Button(0) => ("\\q", &[], ""),
            Piece::Button(key) => ("\\q", std::slice::from_ref(key), ""),
            Piece::Picture(name) => ("\\i", name, "\\"),
            Piece::Data(values) => ("\\d", values, "\\"),
        };
        spelled += opening;
        for &byte in inside {
            match byte {
                b'\\' => spelled += "\\\\",
                b' '..=b'~' => spelled.push(byte.into()),
                _ => _ = write!(spelled, "\\x{byte:02X}"),
            }
        }
        spelled += closing;
    }
    spelled
}
