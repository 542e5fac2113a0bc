//! Text to statements. Names are not looked up here, since `.DEFINE` and macros may replace any.

mod error;
mod highlight;
mod parser;
mod signs;
mod tree;
mod words;

pub(crate) use error::{MAX_WORD_BYTES, SyntaxError};
pub use highlight::tokens;
pub(crate) use parser::parse;
pub(crate) use signs::{Sign, signs};
pub(crate) use tree::{Form, Label, Name, Place, Separator, Statement, Term};
