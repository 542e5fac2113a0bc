//! Statements to cells: expand, lower, then lay out.

mod calls;
mod directives;
mod expand;
mod files;
mod layout;
mod listing;
mod lower;
mod operands;
mod placement;
mod program;
mod scopes;
mod substitute;

use common::{Diagnostics, Loader, Source};

pub use program::Program;

use crate::Shape;

/// Compiles a program for a world of this shape, and reports every error that it can find.
///
/// `.INCLUDE` reads through `loader`, starting from the folder in the source's name.
pub fn compile(
    source: &Source,
    shape: &Shape,
    loader: &dyn Loader,
) -> Result<Program, Diagnostics> {
    let mut files = files::Files::new(source);
    let lines = expand::expand(&mut files, loader);
    if files.gave_up() {
        return Err(files.into_errors());
    }
    let lowered = lower::lower(lines, shape, &mut files);
    let program = layout::lay_out(lowered, shape, &mut files);
    files.into_errors().into_result(program)
}
