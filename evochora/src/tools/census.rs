//! The measures of a population.
//!
//! ```
//! use evochora::census::{self, Genomes};
//! use evochora::{Machine, MemoryLoader, Settings, Source, compile};
//!
//! let shape = "32x32".parse()?;
//! let mut machine = Machine::new(&shape, &Settings::default())?;
//! for (text, row) in [("SYNC", 0), ("SYNC", 1), ("DROP", 2)] {
//!     let program = compile(&Source::new("one.evo", text), &shape, &MemoryLoader::new())?;
//!     machine.spawn(&program, &[0, row], 100)?;
//! }
//! assert_eq!(Genomes::of(&machine).count(), 2);
//! assert!(census::columns(&machine).contains(&("top_share".into(), "0.6667".into())));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::collections::BTreeMap;
use std::num::NonZeroU64;

use serde::{Deserialize, Serialize};

use crate::{Death, Fault, Machine, Organism};

/// The ticks between the rows of a time series, unless a run says otherwise.
pub(crate) const DEFAULT_SAMPLE_EVERY: NonZeroU64 = NonZeroU64::new(1000).unwrap();

/// A genome hash as the CSV files spell it. The letter keeps spreadsheets from reading it as a number.
pub fn genome_name(hash: u64) -> String {
    format!("g{hash:016x}")
}

/// The genomes of the living, with how many have each.
#[derive(Clone, Debug)]
pub struct Genomes(BTreeMap<u64, u64>);

impl Genomes {
    /// Counts them.
    pub fn of(machine: &Machine) -> Self {
        Self(tally(machine, |organism| organism.genome()))
    }

    /// The hash and the count of the commonest.
    pub fn top(&self) -> Option<(u64, u64)> {
        self.0.iter().map(|(&hash, &count)| (hash, count)).max_by_key(|&(_, count)| count)
    }

    /// How many have this genome.
    pub fn carriers(&self, genome: u64) -> u64 {
        self.0.get(&genome).copied().unwrap_or(0)
    }

    /// How many different genomes there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn shannon_index(&self, population: f64) -> f64 {
        let term = |&count: &u64| count as f64 / population * (population / count as f64).ln();
        self.0.values().map(term).fold(0.0, |sum, term| sum + term)
    }
}

/// The number of the living that descend from each founder that has any.
pub fn alive_by_founder(machine: &Machine) -> BTreeMap<u64, u64> {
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
    #[cfg(feature = "records")]
    pub(super) fn of(machine: &Machine) -> Self {
        Self(Self::named(machine).into_iter().map(|(_, count)| count).collect())
    }

    fn named(machine: &Machine) -> Vec<(String, u64)> {
        let totals = machine.totals();
        let (starved, overheated) = (totals.deaths(Death::Energy), totals.deaths(Death::Entropy));
        let failures: Vec<_> = Fault::all(machine.dialect())
            .map(|cause| (format!("failures_{}", cause.name()), totals.failures(cause)))
            .collect();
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

/// The head and the field of each column of `series.csv` up to the failures, with the events of the
/// whole run. A field is empty where a mean has nobody to measure.
pub fn columns(machine: &Machine) -> Vec<(String, String)> {
    columns_since(machine, &Counts::default())
}

/// The state of the population now, and the events that `earlier` does not count.
pub(super) fn columns_since(machine: &Machine, earlier: &Counts) -> Vec<(String, String)> {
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

/// What is remembered of an organism after its death.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Life {
    pub(super) id: u64,
    pub(super) parent: Option<u64>,
    pub(super) born: u64,
    pub(super) death: Option<Death>,
    pub(super) energy: i64,
    pub(super) entropy: i64,
    pub(super) failures: u64,
    pub(super) genome: Option<u64>,
}

impl Life {
    /// The organism as it is now.
    pub fn of(organism: Organism<'_>) -> Self {
        Self {
            id: organism.id(),
            parent: organism.parent(),
            born: organism.born(),
            death: organism.death().map(|(_, cause)| cause),
            energy: organism.energy(),
            entropy: organism.entropy(),
            failures: organism.failures(),
            genome: Some(organism.genome()),
        }
    }

    /// Its id.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// Its parent's id, unless it is a founder.
    pub fn parent(&self) -> Option<u64> {
        self.parent
    }

    /// The tick of its birth.
    pub fn born(&self) -> u64 {
        self.born
    }

    /// What it died of, if it is dead.
    pub fn death(&self) -> Option<Death> {
        self.death
    }

    /// Its last energy.
    pub fn energy(&self) -> i64 {
        self.energy
    }

    /// Its last entropy.
    pub fn entropy(&self) -> i64 {
        self.entropy
    }

    /// The number of its instructions that failed.
    pub fn failures(&self) -> u64 {
        self.failures
    }

    /// Its genome hash. The dead of a version 1 checkpoint have none.
    pub fn genome(&self) -> Option<u64> {
        self.genome
    }
}
