//! The inspector's cards.

use std::fmt::Display;

use common::text::grouped;
use evochora::{Machine, Molecule, Organism, Value, census};

use crate::frame::Section;

/// The colour of the organism that is watched.
pub(super) const TONE: usize = 2;
const SHOWN_STACK: usize = 16;
const TOTALS: [&str; 5] = ["births", "deaths", "mutations", "steps", "failures"];

pub(super) fn sections(
    machine: &Machine,
    watched: Option<Organism<'_>>,
    cell: Option<&[i64]>,
) -> Vec<Section> {
    let cell = cell.and_then(|at| machine.cell(at)).map(|cell| {
        Section::new(format!("Cell {}", vector(cell.at())))
            .row("holds", cell.molecule())
            .row("owner", cell.owner().map_or("nobody".to_owned(), |id| id.to_string()))
            .row("marker", cell.marker())
    });
    let totals = census::columns(machine).into_iter();
    let world = Section::new("World")
        .rows(totals.filter(|(name, _)| TOTALS.contains(&name.as_str())))
        .row("shape", machine.shape());
    let own = watched.into_iter().flat_map(|one| [life(one), registers(one)]);
    own.chain(cell).chain([world]).collect()
}

fn life(one: Organism<'_>) -> Section {
    let parent = one.parent().map_or("a founder".to_owned(), |id| format!("child of {id}"));
    Section::new(format!("Organism {}", one.id()))
        .with_tone(TONE)
        .rows(one.upcoming().take(1).map(|(_, text)| ("next", text)))
        .row("energy", one.energy())
        .row("entropy", one.entropy())
        .row("generation", format!("{}, {parent}", one.generation()))
        .row("genome", census::genome_name(one.genome()))
        .row("born", format!("tick {}", grouped(one.born())))
        .row("children", one.children())
        .row("failures", one.failures())
}

/// Registers and stacks that hold nothing are left out.
fn registers(one: Organism<'_>) -> Section {
    let pointers = one.dp_positions().enumerate().map(|(index, at)| {
        let note = if index == one.active_dp() { " (active)" } else { "" };
        (format!("DP{index}"), vector(at) + note)
    });
    let is_used = |(_, value): &(String, Value)| match value {
        Value::Vector(components) => components.iter().any(|&component| component != 0),
        value => *value != Value::Scalar(Molecule::EMPTY),
    };
    let stacks = [
        ("data", stack(one.data_stack().map(|value| value.to_string()))),
        ("locations", stack(one.location_positions().map(vector))),
        ("calls", stack(one.return_positions().map(vector))),
    ];
    Section::new("Registers")
        .row("IP", format!("{}, heading {}", vector(one.ip_position()), vector(one.dv())))
        .rows(one.registers().filter(is_used))
        .rows(pointers)
        .row("MR", one.marker())
        .rows(stacks.into_iter().filter(|(_, items)| !items.is_empty()))
}

fn vector(components: Vec<impl Display>) -> String {
    components.iter().map(ToString::to_string).collect::<Vec<_>>().join("|")
}

/// The top of a stack, which is on the right.
fn stack(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    let hidden = items.len().saturating_sub(SHOWN_STACK);
    format!("{}{}", if hidden > 0 { "… " } else { "" }, items[hidden..].join(" "))
}
