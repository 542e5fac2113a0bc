//! From text to trees: warriors and parameter files, both a line at a time.

mod directive;
mod error;
mod expression;
pub(crate) mod hints;
mod line;
pub(crate) mod params;
mod tokens;
mod tree;
mod words;

pub(crate) use directive::{is_block_end, tags};
pub(crate) use error::SyntaxError;
pub(crate) use line::{line, parse};
pub use tokens::tokens;
pub(crate) use tree::{
    Arithmetic, Content, Directive, Expression, Keyword, Line, Mark, Operand, Statement, Term,
};
