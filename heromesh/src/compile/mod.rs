//! The tree to code, classes and tables.

mod class;
mod code;
mod definitions;
mod forms;
mod fuse;
mod inspect;
mod items;
mod listing;
mod names;
mod op;
mod pattern;
mod rules;
mod shortcut;

use std::sync::Arc;

use common::{Diagnostics, Loader, Source};

pub(crate) use names::{KnownNames, UserFlag};
pub(crate) use op::{Address, Linear, NOWHERE, Op};
pub(crate) use pattern::{Gather, Origin, Pattern, Step};
pub(crate) use rules::{CaseResult, Class, Criterion, Flags, Rules, Traits};

use crate::syntax::{self, Node, Place, SyntaxError, TextFile};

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
    Compiler::new(Rules { places, ..Rules::default() }, known).compile(&nodes)
}

/// Compiles without the faster instructions.
#[cfg(test)]
pub(crate) fn compile_plainly(source: &Source) -> Result<Program, Diagnostics> {
    let (nodes, places) = syntax::parse(source.clone().into(), &common::MemoryLoader::new())?;
    let compiler = Compiler::new(Rules { places, ..Rules::default() }, &KnownNames::default());
    Compiler { fuses: false, ..compiler }.compile(&nodes)
}

/// The compiled rules of a puzzle set. Cloning it is cheap.
#[derive(Clone)]
pub struct Program(Arc<Rules>);

impl Program {
    /// The names of the classes that can have objects, without their `$`.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.0.concrete_classes().map(|(_, class)| class.name.as_str())
    }

    /// The code, for people to read. Its layout may change.
    pub fn listing(&self) -> String {
        listing::listing(&self.0)
    }

    #[inline]
    pub(crate) fn rules(&self) -> &Rules {
        &self.0
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Program").field(&self.classes().collect::<Vec<_>>()).finish()
    }
}

struct Compiler {
    rules: Rules,
    names: names::Names,
    /// The address of each label, once it has one.
    labels: Vec<Address>,
    /// The last address that something jumps to. Nothing is fused across it.
    barrier: usize,
    fuses: bool,
    /// The Density that each collision layer gives to a class that sets none.
    layer_densities: Vec<u8>,
    order_groups: Vec<definitions::OrderGroup>,
    handler_cells: usize,
    diagnostics: Diagnostics,
}

impl Compiler {
    fn new(mut rules: Rules, known: &KnownNames) -> Self {
        rules.code.push(Op::Return);
        rules.origins.push(Place::default());
        Self {
            names: names::Names::new(&mut rules, known),
            rules,
            labels: vec![NOWHERE],
            barrier: 1,
            fuses: true,
            layer_densities: Vec::new(),
            order_groups: Vec::new(),
            handler_cells: 0,
            diagnostics: Diagnostics::new(),
        }
    }

    fn compile(mut self, nodes: &[Node]) -> Result<Program, Diagnostics> {
        for node in nodes {
            let outcome = self.definition(node);
            self.report(outcome);
        }
        self.report_undefined_names();
        self.complete_classes();
        self.resolve_labels();
        if self.fuses {
            shortcut::shorten_jumps(&mut self.rules);
        }
        self.rules.has_plain_triggers =
            !self.rules.code.iter().any(|op| op.meddles_with_triggers());
        self.diagnostics.sort();
        self.diagnostics.into_result(Program(Arc::new(self.rules)))
    }

    fn report(&mut self, outcome: Result<(), SyntaxError>) {
        if let Err(mistake) = outcome {
            self.diagnostics.push_with(|| self.rules.places.explain(mistake));
        }
    }

    /// Whether further mistakes will only be counted, so that a search for a hint would be wasted.
    fn is_flooded(&self) -> bool {
        self.diagnostics.len() == Diagnostics::LIMIT
    }

    fn new_label(&mut self) -> Address {
        self.labels.push(NOWHERE);
        self.labels.len() as Address - 1
    }

    fn place_label(&mut self, label: Address) {
        self.barrier = self.rules.code.len();
        self.labels[label as usize] = self.barrier as Address;
    }

    fn label_here(&mut self) -> Address {
        let label = self.new_label();
        self.place_label(label);
        label
    }

    fn emit(&mut self, mut op: Op, place: Place) {
        let Rules { code, origins, .. } = &mut self.rules;
        if self.fuses {
            op = fuse::specialised(op);
            while let Some((replaced, fused)) = match code[self.barrier..] {
                [.., first, second]
                    if let Some(fused) = fuse::fused_triple([first, second, op]) =>
                {
                    Some((2, fused))
                }
                [.., first] => fuse::fused(first, op).map(|fused| (1, fused)),
                [] => None,
            } {
                code.truncate(code.len() - replaced);
                op = fused;
            }
        }
        origins.truncate(code.len());
        code.push(op);
        origins.push(place);
    }

    fn resolve_labels(&mut self) {
        let Rules { code, classes, defaults, key_tables, cases, patterns, .. } = &mut self.rules;
        let jumps = code.iter_mut().filter_map(Op::target_mut);
        let handlers =
            classes.iter_mut().flat_map(|class| &mut class.handlers.0).chain(&mut defaults.0);
        let keys = key_tables
            .iter_mut()
            .flat_map(|table| table.blocks.iter_mut().chain([&mut table.others]));
        let results = cases.iter_mut().flat_map(|block| {
            block.cases.iter_mut().map(|case| &mut case.1).chain([&mut block.otherwise])
        });
        let results = results.filter_map(|result| match result {
            CaseResult::Jump(label) => Some(label),
            _ => None,
        });
        let calls =
            patterns.iter_mut().flat_map(|pattern| &mut pattern.steps).filter_map(
                |step| match step {
                    Step::Call(label) => Some(label),
                    _ => None,
                },
            );
        for label in jumps.chain(handlers).chain(keys).chain(results).chain(calls) {
            *label = self.labels[*label as usize];
        }
    }
}
