//! Levels and pictures as text: our grids, Free Hero Mesh's records, and Sokoban collections.

pub(crate) mod grid;
pub(crate) mod records;
#[cfg(test)]
mod tests;
pub(crate) mod xsb;

use common::Diagnostic;
use common::text::printable;

use crate::art::pictures::Bitmap;
use crate::formats::Glossary;
use crate::level::Placement;
use crate::text::{DATA, PICTURE, Piece, pieces, spell, spell_pieces};
use crate::{Input, Level};

/// A picture's name, and the picture in each of its sizes.
pub(crate) type Picture = (Vec<u8>, Vec<Bitmap>);

/// What a text holds.
#[derive(Debug, Default)]
pub(crate) struct Collection {
    pub levels: Vec<Level>,
    /// The solution that came with each level, which is empty if none did.
    pub solutions: Vec<Vec<Input>>,
    pub pictures: Vec<Picture>,
    /// Roughly the memory that the levels take, since a short text can stand for very many objects.
    bytes: usize,
}

impl Collection {
    const MAX_BYTES: usize = 128 << 20;

    pub(crate) fn push(&mut self, level: Level, solution: Vec<Input>) {
        let strings: usize = level.strings.iter().map(Vec::len).sum();
        self.bytes += size_of::<Level>()
            + level.placements.len() * size_of::<Placement>()
            + strings
            + size_of_val(&*solution);
        self.levels.push(level);
        self.solutions.push(solution);
    }

    pub(crate) fn append(&mut self, other: Self) {
        self.levels.extend(other.levels);
        self.solutions.extend(other.solutions);
        self.pictures.extend(other.pictures);
        self.bytes += other.bytes;
    }

    pub(crate) fn is_too_large(&self) -> bool {
        self.bytes > Self::MAX_BYTES || self.levels.len() > u16::MAX.into()
    }

    /// Adds a level that was read from a file, and ends at `line`.
    fn add(
        &mut self,
        (level, solution): (Level, Vec<Input>),
        glossary: &Glossary<'_>,
        line: &str,
    ) -> Result<(), Diagnostic> {
        self.push(level, solution);
        if self.is_too_large() {
            return Err(glossary
                .error(line, "the levels up to here are too many to import at once")
                .with_hint("the limits are 65,535 levels and about 4 million objects"));
        }
        Ok(())
    }
}

/// Equal moves in a row, each with their number.
fn runs(moves: &[Input]) -> impl Iterator<Item = (Input, usize)> {
    moves.chunk_by(PartialEq::eq).map(|run| (run[0], run.len()))
}

/// Game text on one line, with its formatting as escapes. UTF-8 letters stay as they are.
fn escaped(text: &[u8]) -> String {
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
