//! Tree to bytecode: blocks, loops and labels become jumps, and each line gets its price.

mod cost;
mod layout;
mod listing;
mod program;

use common::{Diagnostics, Source};

use crate::syntax::{self, Rules};
pub(crate) use cost::MAX_LINE_CYCLES;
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
        Ok(program) if tree.faults.is_empty() => return Ok(program),
        Ok(_) => {}
        Err(faults) => tree.faults.extend(faults),
    }
    let line_of = |fault: &syntax::Fault| source.locate(fault.span).line();
    tree.faults.sort_by_cached_key(line_of);
    tree.faults.dedup_by_key(|fault| line_of(fault));

    // A label that is only jumped to is no use as a suggestion.
    let labels = tree.statements.iter().filter_map(|statement| statement.label);
    let defined: Vec<String> = labels.map(|label| tree.labels[label.id].clone()).collect();
    let mut diagnostics = Diagnostics::new();
    for fault in tree.faults {
        diagnostics.push_with(|| fault.diagnose(source, &defined));
    }
    Err(diagnostics)
}
