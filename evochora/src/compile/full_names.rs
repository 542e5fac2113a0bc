//! Dialect 2's labels have no coordinates. A label's molecule holds the hash of its full name.

use std::collections::HashMap;
use std::ops::Range;

use super::files::Files;
use super::scopes::{LabelId, ScopeId, Scopes};

/// What a name can hash to. That is one bit less than a value has, and so never negative.
pub(crate) const LABEL_VALUES: Range<i32> = 0..1 << 19;

/// The value of the label with this upper-case full name.
pub(crate) fn label_value(full_name: &str) -> i32 {
    let add = |hash: i32, byte| (31 * hash + i32::from(byte)) % LABEL_VALUES.end;
    full_name.bytes().fold(0, add)
}

/// A different full name for each label, since two with one name would catch each other's jumps.
#[derive(Default)]
pub(super) struct FullNames {
    names: Vec<String>,
    labels: HashMap<String, LabelId>,
}

impl FullNames {
    /// A procedure's name goes into that of its label only if the shorter one is taken. The labels
    /// outside procedures choose first, as they have no longer name to turn to.
    pub(super) fn of(scopes: &Scopes) -> Self {
        let is_in_procedure = |&label: &LabelId| {
            let scope = &scopes.scopes[scopes.labels[label].0];
            scope.qualifier != scope.long_qualifier
        };
        let mut order: Vec<LabelId> = (0..scopes.labels.len()).collect();
        order.sort_by_key(is_in_procedure);

        let mut all = Self { names: vec![String::new(); order.len()], labels: HashMap::new() };
        let mut copies: HashMap<String, usize> = HashMap::new();
        for label in order {
            let (scope, name) = &scopes.labels[label];
            let (scope, name) = (&scopes.scopes[*scope], name.as_deref().unwrap_or_default());
            let long = format!("{}{name}", scope.long_qualifier);
            let mut full = format!("{}{name}", scope.qualifier);
            // A macro with a `.SCOPE` in it gives even the long name again at each call.
            while all.labels.contains_key(&full) {
                let copy = *copies.entry(long.clone()).and_modify(|copy| *copy += 1).or_insert(1);
                full = if copy == 1 { long.clone() } else { format!("{long}${copy}") };
            }
            all.labels.insert(full.clone(), label);
            all.names[label] = full;
        }
        all
    }

    pub(super) fn name(&self, label: LabelId) -> &str {
        &self.names[label]
    }

    /// The label that a bare `CALL` reaches by its full name, exported and visible or not.
    pub(super) fn find(
        &self,
        scopes: &Scopes,
        scope: ScopeId,
        name: &str,
        files: &Files,
    ) -> Option<LabelId> {
        let mut readings =
            scopes.member(scope, name, files).into_iter().chain([(scopes.module(scope), name)]);
        let label = readings.find_map(|(module, member)| {
            self.labels.get(&format!("{}{member}", scopes.scopes[module.root].qualifier))
        });
        label.or_else(|| self.labels.get(name)).copied()
    }
}
