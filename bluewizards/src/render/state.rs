//! Wizards, tiles and events in words.

use std::fmt::Display;

use common::text::grouped;

use crate::instructions::constants::{Item, TILES};
use crate::instructions::{Event, Role};
use crate::space::{COMPASS, Coordinate};
use crate::vm::Wizard;

/// In the order of [`COMPASS`].
const COMPASS_NAMES: [&str; 6] = ["east", "west", "south", "north", "up", "down"];

/// A position as source text writes it: `0,5,10`.
pub fn coordinate(position: [u32; 3]) -> String {
    Coordinate(position).to_string()
}

/// A direction by its name, such as `east`, or else as `dir 0,1,2`.
pub fn direction(direction: [i64; 3]) -> String {
    match COMPASS.iter().position(|&way| way == direction) {
        Some(way) => COMPASS_NAMES[way].to_owned(),
        None => format!("dir {}", Coordinate(direction)),
    }
}

/// A tile by its constant, such as `WATER`, or else as `tile 12`.
pub fn tile_name(tile: i64) -> String {
    match TILES.iter().find(|(_, known)| *known == tile) {
        Some((name, _)) => (*name).to_owned(),
        None => format!("tile {tile}"),
    }
}

/// A constant's name without its prefix: `EVENT_FULL_MOON` is "full moon".
fn spoken(name: &str, prefix: &str) -> String {
    name.trim_start_matches(prefix).to_lowercase().replace('_', " ")
}

/// A role in plain words: `farmer`.
pub fn role(role: Role) -> String {
    spoken(role.name(), "ROLE_")
}

/// An event in plain words: `full moon`.
pub fn event(event: Event) -> String {
    spoken(event.name(), "EVENT_")
}

/// The last `most` values in brackets, with a count of those before them.
pub fn stack(values: &[i64], most: usize) -> String {
    let (hidden, shown) = values.split_at(values.len().saturating_sub(most));
    match hidden.len() {
        0 => format!("[{}]", joined(shown, " ")),
        count => format!("[({} more) {}]", grouped(count as u64), joined(shown, " ")),
    }
}

/// What a wizard holds beside its stack and apples, as headings and lists. Empty ones are left out.
pub fn holdings(wizard: &Wizard) -> Vec<(&'static str, String)> {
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
