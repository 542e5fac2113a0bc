//! Text to tokens. The language has no nesting, so its tree is a stream.

mod directive;
mod error;
mod highlight;
mod lexeme;
mod reader;
mod token;
mod word;

pub use highlight::tokens;
pub(crate) use reader::Words;
pub(crate) use token::{Atom, Kind, Setting, SettingKind, Word};
