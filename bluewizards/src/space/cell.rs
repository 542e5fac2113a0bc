//! What one place in a layer holds.

use std::fmt;

use crate::instructions::Opcode;

/// What one place in a layer holds. It displays as in source text, and void as `void`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cell {
    /// Never laid or written. A wizard whose turn begins here is done.
    #[default]
    Void,
    /// Does nothing, but takes a turn.
    Blank,
    /// Pushes itself.
    Number(i64),
    /// Runs.
    Opcode(Opcode),
}

impl Cell {
    /// What a program sees when it reads the cell.
    #[inline]
    pub(crate) fn value(self) -> i64 {
        match self {
            Self::Number(value) => value,
            Self::Opcode(opcode) => opcode.reads_as(),
            Self::Void | Self::Blank => 0,
        }
    }

    /// What a cell becomes when a program writes `value` to it.
    #[inline]
    pub(crate) fn written(value: i64, by_scribe: bool) -> Self {
        match value {
            0 => Self::Blank,
            ..0 if by_scribe => Opcode::reading_as(value).map_or(Self::Number(value), Self::Opcode),
            _ => Self::Number(value),
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Void => f.pad("void"),
            Self::Blank => f.pad("."),
            Self::Number(value) => value.fmt(f),
            Self::Opcode(opcode) => opcode.fmt(f),
        }
    }
}
