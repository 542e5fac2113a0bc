//! The measures of a population, as the columns of a table.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Death, Fault, Machine, Organism};

/// The head and the field of each column. A field is empty where a mean has nobody to measure.
pub(crate) type Row = Vec<(String, String)>;

/// A genome hash as text. The letter keeps spreadsheets from reading it as a number.
pub(crate) fn genome_name(hash: u64) -> String {
    format!("g{hash:016x}")
}

/// The genomes of the living, with how many have each.
pub(crate) struct Genomes(BTreeMap<u64, u64>);

impl Genomes {
    pub(crate) fn of(machine: &Machine) -> Self {
        Self(tally(machine, |organism| organism.genome()))
    }

    /// The hash and the count of the commonest.
    fn top(&self) -> Option<(u64, u64)> {
        self.0.iter().map(|(&hash, &count)| (hash, count)).max_by_key(|&(_, count)| count)
    }

    pub(crate) fn carriers(&self, genome: u64) -> u64 {
        self.0.get(&genome).copied().unwrap_or(0)
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    fn shannon_index(&self, population: f64) -> f64 {
        let term = |&count: &u64| count as f64 / population * (population / count as f64).ln();
        self.0.values().map(term).fold(0.0, |sum, term| sum + term)
    }
}

/// The number of the living that descend from each founder that has any.
pub(crate) fn alive_by_founder(machine: &Machine) -> BTreeMap<u64, u64> {
    tally(machine, |organism| organism.founder())
}

fn tally(machine: &Machine, key: fn(Organism) -> u64) -> BTreeMap<u64, u64> {
    let mut counts = BTreeMap::new();
    for organism in machine.organisms() {
        *counts.entry(key(organism)).or_default() += 1;
    }
    counts
}

/// The counts of events since the start of a run, in the order of [`Counts::named`].
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Counts(Vec<u64>);

impl Counts {
    pub(crate) fn of(machine: &Machine) -> Self {
        Self(Self::named(machine).into_iter().map(|(_, count)| count).collect())
    }

    fn named(machine: &Machine) -> Vec<(String, u64)> {
        let totals = machine.totals();
        let (starved, overheated) = (totals.deaths(Death::Energy), totals.deaths(Death::Entropy));
        let failures =
            Fault::ALL.map(|(cause, name)| (format!("failures_{name}"), totals.failures(cause)));
        let general = [
            ("births", totals.births()),
            ("deaths", starved.saturating_add(overheated)),
            ("deaths_energy", starved),
            ("deaths_entropy", overheated),
            ("mutations", totals.mutations()),
            ("steps", totals.steps()),
            ("conflicts", totals.conflicts()),
            ("failures", failures.iter().map(|&(_, count)| count).fold(0, u64::saturating_add)),
        ];
        let general = general.map(|(name, count)| (name.to_owned(), count));
        general.into_iter().chain(failures).collect()
    }
}

/// The state of the population now, and the events that `earlier` does not count.
pub(crate) fn census(machine: &Machine, earlier: &Counts) -> Row {
    let population = machine.population() as f64;
    let genomes = Genomes::of(machine);
    let sum = |measure: fn(Organism) -> i128| machine.organisms().map(measure).sum::<i128>();
    let if_alive = |field: String| {
        if population > 0.0 { field } else { String::new() }
    };
    let mean = |sum: i128| if_alive(format!("{:.2}", sum as f64 / population));
    let (energy, entropy) = (sum(|one| one.energy().into()), sum(|one| one.entropy().into()));
    let deepest = machine.organisms().map(Organism::generation).max();
    let (top_genome, top_count) = genomes.top().unwrap_or_default();
    let state = [
        ("tick", machine.tick().to_string()),
        ("population", machine.population().to_string()),
        ("genomes", genomes.count().to_string()),
        ("diversity", format!("{:.4}", genomes.shannon_index(population))),
        ("top_genome", if_alive(genome_name(top_genome))),
        ("top_share", if_alive(format!("{:.4}", top_count as f64 / population))),
        ("mean_generation", mean(sum(|one| one.generation().into()))),
        ("max_generation", if_alive(deepest.unwrap_or(0).to_string())),
        ("mean_cells", mean(sum(|one| one.genome_size().into()))),
        ("energy", energy.to_string()),
        ("mean_energy", mean(energy)),
        ("entropy", entropy.to_string()),
        ("mean_entropy", mean(entropy)),
    ];
    let before = earlier.0.iter().copied().chain(std::iter::repeat(0));
    let events = (Counts::named(machine).into_iter().zip(before))
        .map(|((name, now), before)| (name, now.saturating_sub(before).to_string()));
    let state = state.map(|(name, field)| (name.to_owned(), field));
    state.into_iter().chain(events).collect()
}

pub(crate) const LIFE_HEADS: [&str; 13] = [
    "id",
    "parent",
    "founder",
    "generation",
    "born",
    "died",
    "death",
    "genome",
    "cells",
    "children",
    "failures",
    "energy",
    "entropy",
];

/// One organism, under [`LIFE_HEADS`].
pub(crate) fn life(organism: Organism) -> [String; LIFE_HEADS.len()] {
    fn or_empty(value: Option<impl ToString>) -> String {
        value.map(|value| value.to_string()).unwrap_or_default()
    }
    let (died, cause) = organism.death().unzip();
    [
        organism.id().to_string(),
        or_empty(organism.parent()),
        organism.founder().to_string(),
        organism.generation().to_string(),
        organism.born().to_string(),
        or_empty(died),
        or_empty(cause),
        genome_name(organism.genome()),
        organism.genome_size().to_string(),
        organism.children().to_string(),
        organism.failures().to_string(),
        organism.energy().to_string(),
        organism.entropy().to_string(),
    ]
}
