//! The state of a compilation. The files beside it add a method for each part of the language.

use common::Diagnostics;

use super::op::{Address, NOWHERE, Op};
use super::pattern::{Step, UserFlag};
use super::rules::{CaseResult, Flags, Rules};
use super::symbols::{KnownNames, Names};
use crate::syntax::{Place, SyntaxError};
use crate::value::ClassId;

/// The classes that an entry of the `(Order)` block covers.
#[derive(Clone, Copy)]
pub(super) enum OrderGroup {
    Flag(Flags),
    UserFlag(UserFlag),
    Class(ClassId),
    Control,
}

pub(super) struct Compiler {
    pub rules: Rules,
    pub names: Names,
    /// The address of each label, once it has one.
    pub labels: Vec<Address>,
    /// The last address that something jumps to. The word there follows no other.
    pub barrier: usize,
    /// The Density that each collision layer gives to a class that sets none.
    pub layer_densities: Vec<u8>,
    pub order_groups: Vec<OrderGroup>,
    pub handler_cells: usize,
    pub diagnostics: Diagnostics,
}

impl Compiler {
    pub(super) fn new(mut rules: Rules, known: &KnownNames) -> Self {
        rules.code.push(Op::Return);
        rules.origins.push(Place::default());
        Self {
            names: Names::new(&mut rules, known),
            rules,
            labels: vec![NOWHERE],
            barrier: 1,
            layer_densities: Vec::new(),
            order_groups: Vec::new(),
            handler_cells: 0,
            diagnostics: Diagnostics::new(),
        }
    }

    pub(super) fn report(&mut self, outcome: Result<(), SyntaxError>) {
        if let Err(error) = outcome {
            self.diagnostics.push_with(|| self.rules.places.explain(error));
        }
    }

    /// Whether further errors will only be counted, so that a search for a hint would be wasted.
    pub(super) fn is_flooded(&self) -> bool {
        self.diagnostics.len() == Diagnostics::LIMIT
    }

    pub(super) fn new_label(&mut self) -> Address {
        self.labels.push(NOWHERE);
        self.labels.len() as Address - 1
    }

    pub(super) fn place_label(&mut self, label: Address) {
        self.barrier = self.rules.code.len();
        self.labels[label as usize] = self.barrier as Address;
    }

    pub(super) fn label_here(&mut self) -> Address {
        let label = self.new_label();
        self.place_label(label);
        label
    }

    pub(super) fn emit(&mut self, op: Op, place: Place) {
        self.rules.code.push(op);
        self.rules.origins.push(place);
    }

    pub(super) fn resolve_labels(&mut self) {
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
