//! Choosing the organism that the editor, the inspector and the breakpoints follow.

use evochora::{Machine, Organism, extract};
use serde::Deserialize;
use tsify::Tsify;

const MAX_REACH: i64 = 32;

#[derive(Debug, Deserialize, Tsify)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub(crate) enum WorldChoice {
    Id {
        id: u64,
    },
    Older,
    Younger,
    Commonest,
    /// The owner of a cell, or else of the nearest owned one within so many along axes 0 and 1.
    Near {
        at: Vec<i64>,
        reach: i64,
    },
}

/// The chosen one while it lives, and otherwise the oldest that has a body.
pub(super) fn watched(machine: &Machine, chosen: Option<u64>) -> Option<Organism<'_>> {
    let oldest = || machine.organisms().find(|one| one.body().next().is_some());
    chosen.and_then(|id| machine.organism(id)).or_else(oldest).or(machine.organisms().next())
}

pub(super) fn choose(machine: &Machine, chosen: Option<u64>, choice: &WorldChoice) -> Option<u64> {
    let present = watched(machine, chosen).map(Organism::id);
    let mut ids = machine.organisms().map(Organism::id);
    match choice {
        WorldChoice::Id { id } => Some(*id),
        WorldChoice::Older => ids.rfind(|&id| Some(id) < present),
        WorldChoice::Younger => ids.find(|&id| Some(id) > present),
        WorldChoice::Commonest => extract::commonest(machine).map(Organism::id),
        WorldChoice::Near { at, reach } => owner_near(machine, at, (*reach).clamp(0, MAX_REACH)),
    }
}

fn owner_near(machine: &Machine, centre: &[i64], reach: i64) -> Option<u64> {
    let offsets = (-reach..=reach).flat_map(|x| (-reach..=reach).map(move |y| [x, y]));
    let owners = offsets.filter_map(|[x, y]| {
        let mut at = centre.to_vec();
        at.iter_mut().zip([x, y]).for_each(|(at, by)| *at += by);
        let owner = machine.organism(machine.cell(&at)?.owner()?)?;
        Some((x * x + y * y, owner.id()))
    });
    owners.min().map(|(_, id)| id)
}
