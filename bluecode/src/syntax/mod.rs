//! From text to trees: warriors and parameter files, both a line at a time.

mod error;
pub(crate) mod hints;
mod line;
pub(crate) mod params;
mod tokens;
mod tree;
mod words;

pub(crate) use error::{Problem, SyntaxError};
pub(crate) use line::parse;
pub use tokens::tokens;
pub(crate) use tree::{Line, Mark, Operand, Statement, Term};
