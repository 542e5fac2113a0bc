//! What a player can do: press a key or click a cell.

use std::fmt;
use std::str::FromStr;

use common::text::{closest, lookalike_hint, quote};

use crate::instructions::{key_code, key_name, keys};

/// The width and height of the largest field.
pub(crate) const MAX_SIDE: u8 = 64;

/// A key or a click. It parses from, and displays as, a key's name (`RIGHT`) or a cell (`3,4`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Input(pub(crate) Gesture);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Gesture {
    Key(u8),
    Click(u8, u8),
}

impl Input {
    /// The key with this code. Codes below 8 are not keys.
    pub fn key(code: u8) -> Option<Self> {
        (code >= 8).then_some(Self(Gesture::Key(code)))
    }

    /// A click on a cell. Columns and rows run from 1 to 64.
    pub fn click(x: u8, y: u8) -> Option<Self> {
        let sides = 1..=MAX_SIDE;
        (sides.contains(&x) && sides.contains(&y)).then_some(Self(Gesture::Click(x, y)))
    }

    /// Parses inputs that are separated by blanks, such as `"UP UP 3,4"`.
    pub fn parse_all(text: &str) -> Result<Vec<Self>, UnknownInput> {
        text.split_whitespace().map(str::parse).collect()
    }

    /// Inputs as [`Input::parse_all`] takes them.
    pub fn spell_all(inputs: &[Self]) -> String {
        inputs.iter().map(Self::to_string).collect::<Vec<_>>().join(" ")
    }
}

/// Text that names neither a key nor a cell.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not a key name such as RIGHT, SPACE or A, nor a cell such as 3,4", quote(.0))]
pub struct UnknownInput(String);

impl UnknownInput {
    /// How to mend it, if it is a near miss.
    pub fn hint(&self) -> Option<String> {
        let word = self.0.as_str();
        let is_lurd = |letter: char| "lurdLURD".contains(letter);
        if word.len() > 1 && word.chars().all(is_lurd) {
            return Some("each move is a word: `LEFT UP RIGHT DOWN`".to_owned());
        }
        if word.contains(',') && word.contains(char::is_alphabetic) {
            return Some("keys are separated by blanks, not commas".to_owned());
        }
        let meant = closest(word.trim_start_matches('\''), keys().map(|key| key.1));
        lookalike_hint(word).or(meant.map(|name| format!("did you mean `{name}`?")))
    }
}

impl FromStr for Input {
    type Err = UnknownInput;

    fn from_str(text: &str) -> Result<Self, UnknownInput> {
        let parsed = || match (text.split_once(','), text.strip_prefix('#')) {
            (Some((x, y)), _) => Self::click(x.parse().ok()?, y.parse().ok()?),
            (_, Some(code)) => Self::key(code.parse().ok()?),
            _ => Self::key(key_code(text)?),
        };
        parsed().ok_or_else(|| UnknownInput(text.to_owned()))
    }
}

impl fmt::Display for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Gesture::Click(x, y) => write!(f, "{x},{y}"),
            Gesture::Key(code) => match key_name(code) {
                Some(name) => f.write_str(name),
                None => write!(f, "#{code}"),
            },
        }
    }
}
