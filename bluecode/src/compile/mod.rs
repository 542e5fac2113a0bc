//! From lines to cells, and from cells to the words that the machine runs.

mod assembler;
mod cell;
mod codebook;
mod form;
mod program;
mod word;

pub(crate) use assembler::{MAX_CELLS, compile_map, locate};
pub use assembler::{compile, compile_within};
pub use cell::Cell;
pub(crate) use cell::{Mode, Operand};
pub(crate) use codebook::Codebook;
pub(crate) use form::{Form, Handler, dispatch, shape};
pub use program::Program;
pub(crate) use word::Word;
