//! The two versions of the language.

use std::fmt;
use std::str::FromStr;

/// A version of the language and of its machine. It parses from and displays as `1` or `2`.
///
/// A plain program is often valid in both, but compiles to other cells and runs differently.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// A jump goes to a coordinate, and every cell that is run takes a tick.
    #[default]
    One,
    /// A jump seeks the label molecule that matches best, and cells that are no code take no time.
    Two,
}

impl Dialect {
    /// 1 or 2.
    pub const fn number(self) -> u8 {
        match self {
            Self::One => 1,
            Self::Two => 2,
        }
    }
}

/// The text names no [`Dialect`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the dialects are 1 and 2")]
#[non_exhaustive]
pub struct DialectError;

impl FromStr for Dialect {
    type Err = DialectError;

    fn from_str(text: &str) -> Result<Self, DialectError> {
        match text {
            "1" => Ok(Self::One),
            "2" => Ok(Self::Two),
            _ => Err(DialectError),
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}
