//! From lines to cells, and from cells to the words that the machine runs.

mod assembler;
mod cell;
mod codebook;
mod compiler;
mod errors;
mod form;
mod layout;
mod program;
mod symbols;
mod word;

pub use cell::Cell;
pub(crate) use cell::{Mode, Operand};
pub(crate) use codebook::Codebook;
pub use compiler::{Compiler, compile, compile_within};
pub(crate) use errors::locate;
pub(crate) use form::{Form, Handler, dispatch, shape};
pub(crate) use layout::MAX_CELLS;
pub use program::Program;
pub(crate) use symbols::Parameters;
pub(crate) use word::Word;
