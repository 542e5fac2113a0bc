//! From text to trees: warriors and parameter files, both a line at a time.

mod directive;
mod error;
mod expression;
mod highlight;
pub(crate) mod hints;
mod line;
pub(crate) mod params;
mod tree;
mod words;

pub(crate) use directive::{is_block_end, tags};
pub(crate) use error::SyntaxError;
pub use highlight::tokens;
pub(crate) use line::{line, parse};
pub(crate) use tree::{
    Arithmetic, Content, Directive, Expression, Keyword, Line, Mark, Operand, Statement, Term,
};
