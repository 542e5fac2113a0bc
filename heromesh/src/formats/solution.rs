//! Recorded solutions.

use common::Diagnostic;

use super::archive::{Archive, Reader};
use crate::input::{Gesture, Input};

pub(crate) const MAX_MOVES: usize = 65534;

const HAS_COMMENT: u8 = 1;
const HAS_TIME: u8 = 2;
const HAS_SCORE: u8 = 0x80;
/// Followed by a column and a row.
const CLICK: u8 = 1;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Solution {
    /// The version of the level that it was recorded on.
    pub version: u16,
    pub score: Option<i32>,
    pub moves: Vec<Input>,
}

fn lump_name(id: u16) -> String {
    format!("{id}.SOL")
}

impl Solution {
    /// The solution for a level's id. One that is cut off before its moves counts as none.
    pub(crate) fn find(archive: &Archive, id: u16) -> Result<Option<Self>, Diagnostic> {
        let Some(mut reader) = archive.get(lump_name(id)).map(|lump| archive.read(lump)) else {
            return Ok(None);
        };
        let Ok(mut solution) = Self::read_header(&mut reader) else {
            return Ok(None);
        };
        while let (start, Ok(code @ 1..)) = (reader, reader.u8("a move")) {
            let input = match code {
                CLICK => reader.array("the cell of a click").map(|[x, y]| Input::click(x, y))?,
                _ => Input::key(code),
            };
            solution.moves.push(input.ok_or_else(|| start.damaged("this is not a move"))?);
            if solution.moves.len() > MAX_MOVES {
                return Err(start.damaged("there are more than 65,534 moves"));
            }
        }
        Ok(Some(solution))
    }

    fn read_header(reader: &mut Reader<'_>) -> Result<Self, Diagnostic> {
        let (version, flags) = (reader.u16("the version")?, reader.u8("the flags")?);
        let score = (flags & HAS_SCORE != 0)
            .then(|| reader.array("the score").map(i32::from_le_bytes))
            .transpose()?;
        if flags & HAS_COMMENT != 0 {
            reader.string("the comment")?;
        }
        if flags & HAS_TIME != 0 {
            reader.bytes(8, "the time")?;
        }
        Ok(Self { version, score, moves: Vec::new() })
    }

    pub(crate) fn has_lump(archive: &Archive, id: u16) -> bool {
        archive.get(lump_name(id)).is_some()
    }

    pub(crate) fn delete(archive: &mut Archive, ids: &[u16]) {
        archive.remove(ids.iter().copied().map(lump_name));
    }

    pub(crate) fn store(&self, archive: &mut Archive, id: u16) {
        let mut bytes = self.version.to_le_bytes().to_vec();
        bytes.push(if self.score.is_some() { HAS_SCORE } else { 0 });
        bytes.extend(self.score.iter().flat_map(|score| score.to_le_bytes()));
        for input in &self.moves {
            match input.0 {
                Gesture::Key(code) => bytes.push(code),
                Gesture::Click(x, y) => bytes.extend([CLICK, x, y]),
            }
        }
        archive.set(lump_name(id), bytes);
    }
}
