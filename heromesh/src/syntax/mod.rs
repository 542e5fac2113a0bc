//! Class source to a tree of lists, with macros expanded and files included.

mod error;
mod files;
mod highlight;
mod hints;
mod lexer;
mod macros;
mod make;
mod place;
mod stream;
mod strings;
mod token;
mod tree;

pub(crate) use error::SyntaxError;
pub(crate) use files::TextFile;
pub use highlight::tokens;
pub(crate) use place::{Place, Places};
pub(crate) use strings::{level_string, quoted};
pub(crate) use token::{Sigil, Token, TokenKind};
pub(crate) use tree::{List, Node, parse};
