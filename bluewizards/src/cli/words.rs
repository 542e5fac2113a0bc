//! How the state of a run is put to people.

use std::fmt::Display;

use common::text::grouped;

use crate::instructions::constants::Item;
use crate::{Event, Fate, Role, Status, Wizard};

/// How a run ended. One that is still running was interrupted.
pub(super) fn end(status: Status) -> &'static str {
    match status {
        Status::Running => "interrupted",
        Status::Finished => "finished",
        Status::Cataclysm => "cataclysm",
        Status::Asleep => "asleep",
        Status::Overflow => "overflow",
        Status::TickLimit => "tick-limit",
    }
}

pub(super) fn fate(fate: Fate) -> &'static str {
    match fate {
        Fate::Done => "done",
        Fate::Banished => "banished",
        Fate::Starved => "starved",
        Fate::Slain => "slain",
    }
}

/// A constant's name without its prefix: `EVENT_FULL_MOON` is "full moon".
fn spoken(name: &str, prefix: &str) -> String {
    name.trim_start_matches(prefix).to_lowercase().replace('_', " ")
}

pub(super) fn role(role: Role) -> String {
    spoken(role.name(), "ROLE_")
}

pub(super) fn event(event: Event) -> String {
    spoken(event.name(), "EVENT_")
}

/// The last `most` values in brackets, with a count of those before them.
pub(super) fn stack(values: &[i64], most: usize) -> String {
    let (hidden, shown) = values.split_at(values.len().saturating_sub(most));
    match hidden.len() {
        0 => format!("[{}]", joined(shown, " ")),
        count => format!("[({} more) {}]", grouped(count as u64), joined(shown, " ")),
    }
}

pub(super) fn apples(wizard: &Wizard) -> String {
    wizard.apples().map_or("immortal".to_owned(), |count| grouped(count.unsigned_abs()))
}

/// What a wizard holds beside its stack and apples, as headings and lists. Empty ones are left out.
pub(super) fn holdings(wizard: &Wizard) -> Vec<(&'static str, String)> {
    const MOST: usize = 16;
    fn first(entries: impl Iterator<Item = impl Display>, separator: &str) -> String {
        let mut entries = entries.peekable();
        let shown = joined(entries.by_ref().take(MOST), separator);
        if entries.peek().is_some() { shown + " ..." } else { shown }
    }
    let pack = wizard
        .items()
        .filter_map(|(id, count)| Some(format!("{count} {}", Item::from_id(id)?.name())));
    let variables = wizard.variables().map(|(name, value)| format!("{name}={value}"));
    let handlers = wizard.handlers().map(|(omen, address)| format!("{} @{address}", event(omen)));
    let mut holdings = vec![
        ("pack", first(pack, ", ")),
        ("vars", first(variables, " ")),
        ("queue", first(wizard.queue(), " ")),
        ("on", first(handlers, ", ")),
    ];
    holdings.retain(|(_, list)| !list.is_empty());
    holdings
}

fn joined(entries: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    entries.into_iter().map(|entry| entry.to_string()).collect::<Vec<_>>().join(separator)
}
