//! Statements to cells. Expansion carries out the directives that copy text, and hands each
//! statement on to be lowered to items; the layout then gives those their cells and links them.

mod code_map;
mod compiler;
mod expand;
mod files;
mod full_names;
mod items;
mod layout;
mod listing;
mod lower;
mod operands;
mod placement;
mod program;
mod resolve;
mod roots;
mod scopes;
mod substitute;

pub use compiler::{Compiler, compile};
pub(crate) use full_names::{LABEL_VALUES, label_value};
pub use listing::Entry;
pub use program::Program;
pub use roots::{SourceRoot, SourceRootError};
