//! Game text as characters that a terminal can show.

use common::text::printable;
use yore::CodePage;
use yore::code_pages::{
    CP437G, CP850, CP852, CP860, CP861, CP865, CP866, CP1250, CP1251, CP1252, CP1254,
};

use crate::compile::Rules;
use crate::text::{Piece, pieces};

/// The set's code page, or the nearest that is known.
fn code_page(rules: &Rules) -> &'static dyn CodePage {
    match rules.options.code_page {
        850 | 858 => &CP850,
        852 => &CP852,
        860 => &CP860,
        861 => &CP861,
        865 => &CP865,
        866 | 1125 => &CP866,
        1250 => &CP1250,
        1251 => &CP1251,
        1252 => &CP1252,
        1254 => &CP1254,
        _ => &CP437G,
    }
}

/// Bytes as UTF-8 if they are that, and otherwise in the set's code page.
pub(crate) fn characters(bytes: &[u8], rules: &Rules) -> String {
    let text =
        str::from_utf8(bytes).map_or_else(|_| code_page(rules).decode_lossy(bytes), Into::into);
    // In every code page the original shows the PC's pictures in place of control characters.
    let drawn = text.chars().map(|character| match u8::try_from(character) {
        Ok(byte) if byte.is_ascii_control() => CP437G.decode_byte(byte),
        _ => character,
    });
    printable(&drawn.collect::<String>()).into_owned()
}

/// A text on one line and without formatting.
pub(crate) fn plain_text(text: &[u8], rules: &Rules) -> String {
    let bytes = pieces(text).flat_map(|piece| match piece {
        Piece::Character(byte) => vec![byte],
        Piece::Button(key) => vec![b'[', key, b']'],
        Piece::Break | Piece::Rule => vec![b' '],
        _ => Vec::new(),
    });
    characters(&bytes.collect::<Vec<u8>>(), rules)
}
