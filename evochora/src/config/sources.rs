//! The energy sources: the original's `tickPlugins`, and `sources`, which names them by kind.

use super::item::{Item, Table};
use crate::vm::SourceKind;
use crate::{EnergySource, Molecule};

/// Each source's key, its class in the original, and its standard options.
const KINDS: [(&str, &str, EnergySource); 3] = [
    ("seed", "SeedEnergyCreator", EnergySource::SEED),
    ("geyser", "GeyserCreator", EnergySource::GEYSERS),
    ("solar", "SolarRadiationCreator", EnergySource::SOLAR),
];
const MAX_COUNT: u32 = 1_000_000;
const MAX_RADIUS: u32 = 100;

pub(super) fn read(options: Table) -> Vec<EnergySource> {
    let plugins = options.get("tickPlugins").list().unwrap_or_default();
    let mut sources: Vec<EnergySource> = plugins.into_iter().filter_map(plugin).collect();
    let named = options.get("sources").table(&KINDS.map(|(key, ..)| key));
    for (key, _, standard) in KINDS {
        let item = named.get(key);
        if item.switch() == Some(false) {
            sources.retain(|source| !source.is_like(standard));
        } else if item.at().is_some() {
            if !sources.iter().any(|source| source.is_like(standard)) {
                sources.push(standard);
            }
            let alike = sources.iter_mut().filter(|source| source.is_like(standard));
            for source in alike.filter(|_| item.switch().is_none()) {
                adjust(source, item);
            }
        }
    }
    sources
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
            set(count, table.get("count").whole(0..=MAX_COUNT));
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
            set(tries, table.get("executionsPerTick").whole(0..=MAX_COUNT));
        }
    }
}

impl EnergySource {
    /// Whether both are seed, geyser or solar.
    pub(crate) fn is_like(self, other: Self) -> bool {
        std::mem::discriminant(&self.0) == std::mem::discriminant(&other.0)
    }
}
