//! Text to statements. Names are not looked up here, since `.DEFINE` and macros may replace any.

mod error;
mod parser;
mod signs;
mod tokens;
mod tree;
mod words;

pub(crate) use error::{MAX_WORD_BYTES, SyntaxError};
pub(crate) use parser::parse;
pub(crate) use signs::{Sign, signs};
pub use tokens::tokens;
pub(crate) use tree::{Form, Label, Name, Place, Separator, Statement, Term};
