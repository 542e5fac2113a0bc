//! The mutations that lead to each lineage.

use common::Diagnostic;
use common::text::{counted, grouped};

use super::lineage::Lineage;
use crate::shape::joined;
use crate::tools::diff::Diff;
use crate::tools::genomes::{Cause, Entry, Store};
use crate::tools::readback::{Life, entry_of};

pub(super) const HEADS: [&str; 5] = ["Lineage", "Born", "Genome", "Cause", "Change"];
/// A lineage's earlier steps are only counted.
const STEPS_SHOWN: usize = 4;

/// Whether it has a new hash, or a mutation made it. In dialect 2 a change of DATA keeps the hash.
/// Other causes of that do not count, since a body that holds its state in cells differs at each birth.
fn is_mutant(entry: Entry<'_>) -> bool {
    let is_mutation = |cause: &Cause| {
        !matches!(
            cause,
            Cause::Founder | Cause::Unknown | Cause::ChangedParent | Cause::FaultyReplication
        )
    };
    let is_new =
        |parent: Entry| parent.hash() != entry.hash() || entry.causes().iter().any(is_mutation);
    entry.parent().is_some_and(is_new)
}

pub(super) fn was_mutated(store: &Store, life: &Life) -> bool {
    entry_of(store, life).is_some_and(|entry| entry.organism() == life.id && is_mutant(entry))
}

/// The change that began a lineage, and then those before it, back to the lineage that it came from.
/// Any of them may be the one that it owes its success to.
pub(super) fn rows(
    store: &Store,
    lineage: &Lineage,
    parent: Option<&Lineage>,
) -> Result<Vec<Vec<String>>, Diagnostic> {
    let first_of = |lineage: &Lineage| entry_of(store, lineage.founder?);
    let end = parent.and_then(first_of);
    let mut steps = std::iter::successors(first_of(lineage), |entry| entry.parent())
        .take_while(|entry| Some(*entry) != end)
        .filter(|&entry| is_mutant(entry));
    let mut rows = Vec::new();
    for entry in steps.by_ref().take(STEPS_SHOWN) {
        rows.push(vec![
            if rows.is_empty() { lineage.name() } else { "before it".to_owned() },
            grouped(entry.born()),
            entry.name(),
            joined(entry.causes(), " + "),
            Diff::of_entry(entry)?.map(|diff| diff.summary()).unwrap_or_default(),
        ]);
    }
    if let more @ 1.. = steps.count() as u64 {
        let more = counted(more, "earlier change");
        rows.push(["before it", "", "", "", &more].map(String::from).into());
    }
    Ok(rows)
}
