//! Game text as characters that a terminal can show.

use common::text::printable;

use crate::text::{Piece, pieces};

/// The IBM PC's characters for the bytes below 32, and from 128 up.
const LOW: &str = " ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼";
const HIGH: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ";

/// Bytes as UTF-8 where they are that, and otherwise in the PC's code page 437.
pub(crate) fn characters(bytes: &[u8]) -> String {
    let graphic = |byte: u8| match byte {
        ..32 => LOW.chars().nth(byte.into()),
        127 => Some('⌂'),
        _ => HIGH.chars().nth(usize::from(byte).checked_sub(128)?),
    };
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.extend(chunk.valid().chars().map(|character| {
            if character.is_ascii() {
                graphic(character as u8).unwrap_or(character)
            } else {
                character
            }
        }));
        text.extend(chunk.invalid().iter().copied().filter_map(graphic));
    }
    printable(&text).into_owned()
}

/// A text on one line and without formatting.
pub(crate) fn plain_text(text: &[u8]) -> String {
    let bytes = pieces(text).flat_map(|piece| match piece {
        Piece::Character(byte) => vec![byte],
        Piece::Button(key) => vec![b'[', key, b']'],
        Piece::Break | Piece::Rule => vec![b' '],
        _ => Vec::new(),
    });
    characters(&bytes.collect::<Vec<u8>>())
}
