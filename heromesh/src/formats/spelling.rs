//! How the text formats write moves, values and game text.

use common::text::printable;

use crate::compile::Rules;
use crate::input::Input;
use crate::text::{DATA, PICTURE, Piece, pieces, spell, spell_pieces};
use crate::value::{Kind, Value};

pub(super) fn misc_value(value: Value, rules: &Rules) -> String {
    match value.kind() {
        Kind::LevelString => format!("%{}", value.bits()),
        _ => rules.spell_constant(value),
    }
}

/// Equal moves in a row, each with their number.
pub(super) fn runs(moves: &[Input]) -> impl Iterator<Item = (Input, usize)> {
    moves.chunk_by(PartialEq::eq).map(|run| (run[0], run.len()))
}

/// Game text on one line, with its formatting as escapes. UTF-8 letters stay as they are.
pub(super) fn escaped(text: &[u8]) -> String {
    if pieces(text).any(|piece| unspellable(piece).is_some()) || str::from_utf8(text).is_err() {
        let readable = pieces(text).flat_map(|piece| match unspellable(piece) {
            Some(bytes) => bytes.into_iter().map(Piece::Character).collect(),
            None => vec![piece],
        });
        return spell_pieces(readable, "\\n");
    }
    let stretches = text.chunk_by(|one, next| one.is_ascii() == next.is_ascii());
    let escape = |stretch: &[u8]| match str::from_utf8(stretch) {
        Ok(letters) if !letters.is_ascii() && printable(letters) == letters => letters.to_owned(),
        _ => spell(stretch, "\\n"),
    };
    stretches.map(escape).collect()
}

/// The bytes of a picture or of data that holds what no reader takes inside `\i` or `\d`.
fn unspellable(piece: Piece<'_>) -> Option<Vec<u8>> {
    let (opening, inside) = match piece {
        Piece::Picture(inside) => (PICTURE, inside),
        Piece::Data(inside) => (DATA, inside),
        _ => return None,
    };
    let is_plain = inside.iter().all(|&byte| matches!(byte, b' '..=b'~') && byte != b'"');
    (!is_plain).then(|| [&[opening], inside, b"\\"].concat())
}
