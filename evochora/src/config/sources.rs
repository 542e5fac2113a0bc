//! Dialect 1's energy sources: the original's `tickPlugins`, and `sources`, which names them by kind.

use super::item::{Item, Table};
use crate::vm::SourceKind;
use crate::vm::plugin_settings::{MAX_RADIUS, MAX_TRIES};
use crate::{EnergySource, Molecule, Settings};

/// A kind of energy source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SourceName {
    /// Energy scattered once, at the start.
    Seed,
    /// Fixed springs that erupt at intervals.
    Geyser,
    /// Energy that falls on random cells.
    Solar,
}

impl SourceName {
    pub(super) const ALL: [Self; 3] = [Self::Seed, Self::Geyser, Self::Solar];

    pub(super) fn key(self) -> &'static str {
        KINDS[self as usize].0
    }

    pub(super) fn class(self) -> &'static str {
        KINDS[self as usize].1
    }
}

/// Each source's key, its class in the original, and its standard options, by [`SourceName`].
const KINDS: [(&str, &str, EnergySource); 3] = [
    ("seed", "SeedEnergyCreator", EnergySource::SEED),
    ("geyser", "GeyserCreator", EnergySource::GEYSERS),
    ("solar", "SolarRadiationCreator", EnergySource::SOLAR),
];

/// The sources that `options` make of those `before`.
pub(super) fn read(
    options: Table,
    chosen: Option<&[SourceName]>,
    before: &Settings,
) -> Vec<EnergySource> {
    let mut sources = match options.get("tickPlugins").list() {
        Some(plugins) => plugins.into_iter().filter_map(plugin).collect(),
        None => before.sources.clone(),
    };
    let resting = &before.resting_sources;
    let named = options.get("sources").table(&KINDS.map(|(key, ..)| key));
    for (key, _, standard) in KINDS {
        let item = named.get(key);
        if item.at().is_some() {
            switch(&mut sources, standard, resting, item.switch() != Some(false));
            let alike = sources.iter_mut().filter(|source| is_like(**source, standard));
            for source in alike.filter(|_| item.switch().is_none()) {
                adjust(source, item);
            }
        }
    }
    if let Some(chosen) = chosen {
        for (name, (.., standard)) in SourceName::ALL.into_iter().zip(KINDS) {
            switch(&mut sources, standard, resting, chosen.contains(&name));
        }
    }
    sources
}

fn switch(
    sources: &mut Vec<EnergySource>,
    standard: EnergySource,
    resting: &[EnergySource],
    on: bool,
) {
    if !on {
        sources.retain(|&source| !is_like(source, standard));
    } else if !sources.iter().any(|&source| is_like(source, standard)) {
        let woken: Vec<_> = resting.iter().copied().filter(|&one| is_like(one, standard)).collect();
        sources.extend(if woken.is_empty() { vec![standard] } else { woken });
    }
}

fn is_like(one: EnergySource, other: EnergySource) -> bool {
    std::mem::discriminant(&one.0) == std::mem::discriminant(&other.0)
}

fn plugin(item: Item) -> Option<EnergySource> {
    let table = item.table(&["className", "options"]);
    let classes = KINDS.map(|(_, class, _)| class);
    let (.., mut source) = KINDS[item.require(table, "className").class("plugin", &classes)?];
    adjust(&mut source, table.get("options"));
    Some(source)
}

fn adjust(source: &mut EnergySource, options: Item) {
    fn set<T>(option: &mut T, value: Option<T>) {
        if let Some(value) = value {
            *option = value;
        }
    }
    let read_amount = |table: Table| table.get("amount").whole(1..=Molecule::MAX_VALUE as u32);
    let read_radius = |table: Table| table.get("safetyRadius").whole(0..=MAX_RADIUS);
    match &mut source.0 {
        SourceKind::Seed { fraction, amount, variance } => {
            let table = options.table(&["percentage", "amount", "amountVariance"]);
            set(fraction, table.get("percentage").real(1.0));
            set(amount, read_amount(table));
            set(variance, table.get("amountVariance").real(1.0));
        }
        SourceKind::Geysers { count, interval, amount, radius } => {
            let table = options.table(&["count", "interval", "amount", "safetyRadius"]);
            set(count, table.get("count").whole(0..=EnergySource::MAX_GEYSERS));
            set(interval, table.get("interval").whole(1..=u32::MAX));
            set(amount, read_amount(table));
            set(radius, read_radius(table));
        }
        SourceKind::Solar { probability, amount, radius, tries } => {
            let keys = ["probability", "amount", "safetyRadius", "executionsPerTick"];
            let table = options.table(&keys);
            set(probability, table.get("probability").real(1.0));
            set(amount, read_amount(table));
            set(radius, read_radius(table));
            set(tries, table.get("executionsPerTick").whole(0..=MAX_TRIES));
        }
    }
}
