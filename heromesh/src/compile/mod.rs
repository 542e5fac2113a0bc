//! The tree to code, classes and tables.

mod class;
mod code;
mod compiler;
mod definitions;
mod forms;
mod items;
mod listing;
mod names;
mod op;
mod pattern;
mod pattern_forms;
mod program;
pub(crate) mod registers;
mod rules;
mod scope;
mod steps;
mod symbols;

use common::{Diagnostics, Loader, Source};

pub use listing::Instruction;
pub(crate) use op::{Address, NOWHERE, Op};
pub(crate) use pattern::{Gather, Origin, Pattern, Step, UserFlag};
pub use program::Program;
pub(crate) use rules::{CaseResult, Class, Criterion, Flags, Rules, Traits};
pub(crate) use steps::cost_of_call;
pub(crate) use symbols::KnownNames;

use self::compiler::Compiler;
use crate::syntax::{self, TextFile};

/// Compiles class source. The loader supplies included files, from beside the source's name.
pub fn compile(source: &Source, loader: &dyn Loader) -> Result<Program, Diagnostics> {
    compile_file(source.clone().into(), loader, &KnownNames::default())
}

/// Compiles a class file so that classes and messages keep the numbers that levels know them by.
pub(crate) fn compile_file(
    file: TextFile,
    loader: &dyn Loader,
    known: &KnownNames,
) -> Result<Program, Diagnostics> {
    let (nodes, places) = syntax::parse(file, loader)?;
    let mut compiler = Compiler::new(Rules { places, ..Rules::default() }, known);
    for node in &nodes {
        let outcome = compiler.definition(node);
        compiler.report(outcome);
    }
    compiler.report_undefined_names();
    compiler.complete_classes();
    steps::number_steps(&mut compiler.rules, &mut compiler.labels);
    compiler.resolve_labels();
    let Compiler { mut rules, mut diagnostics, .. } = compiler;
    rules.has_plain_triggers = !rules.code.iter().any(|op| op.meddles_with_triggers());
    diagnostics.sort();
    diagnostics.into_result(Program::new(rules))
}
