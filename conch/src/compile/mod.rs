//! Tree to bytecode: blocks, loops and labels become jumps, and each line gets its price.

mod cost;
mod layout;
mod listing;
mod program;

use common::{Diagnostics, Source};

use crate::syntax::{self, Advisor, Rules, SyntaxError};
pub(crate) use cost::MAX_LINE_CYCLES;
pub(crate) use listing::HIDDEN_TEXT;
pub use listing::Instruction;
pub use program::Program;
pub(crate) use program::{Action, Line};

/// Compiles the program of one thread. Comments are allowed.
///
/// # Errors
///
/// One for each faulty line, in line order.
pub fn compile(source: &Source) -> Result<Program, Diagnostics> {
    compile_under(source, Rules::LENIENT)
}

/// Compiles a program as the game does, where each comment is an error.
///
/// # Errors
///
/// One for each faulty line, in line order.
pub fn compile_strict(source: &Source) -> Result<Program, Diagnostics> {
    compile_under(source, Rules::STRICT)
}

pub(crate) fn compile_under(source: &Source, rules: Rules) -> Result<Program, Diagnostics> {
    let mut tree = syntax::parse(source, rules);
    match Program::assemble(source, &tree.statements) {
        Ok(program) if tree.errors.is_empty() => return Ok(program),
        Ok(_) => {}
        Err(errors) => tree.errors.extend(errors),
    }
    let line_of = |error: &SyntaxError| source.locate(error.span).line();
    tree.errors.sort_by_cached_key(line_of);
    tree.errors.dedup_by_key(|error| line_of(error));

    let (advisor, mut diagnostics) = (Advisor::new(source, &tree), Diagnostics::new());
    for &error in &tree.errors {
        diagnostics.push_with(|| advisor.diagnose(error));
    }
    Err(diagnostics)
}
