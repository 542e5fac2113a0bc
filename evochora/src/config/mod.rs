//! An experiment's configuration, from the original's `evochora.conf` or a short file of ours.

mod hocon;
mod item;
mod policies;
mod sources;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use common::text::closest;
use common::{Diagnostic, Diagnostics, Loader, Location, Source};

use crate::{Mutation, Settings, Shape};
use hocon::{Document, Entry, Resolver};
use item::{Findings, Item, Table, unknown};

/// Where the original keeps the keys that we read. They may also stand at the top of a file.
const ENGINE: [&str; 4] = ["pipeline", "services", "simulation-engine", "options"];
const KEYS: [&str; 9] = [
    "seed",
    "ticks",
    "sample-every",
    "environment",
    "organisms",
    "sources",
    "tickPlugins",
    "runtime",
    "mutation",
];
/// Keys of the original's data pipeline.
const PASSED_OVER: [&str; 12] = [
    "pipeline",
    "node",
    "logging",
    "metadata",
    "samplingInterval",
    "accumulatedDeltaInterval",
    "snapshotInterval",
    "chunkInterval",
    "estimatedDeltaRatio",
    "metricsWindowSeconds",
    "maxOrganisms",
    "pauseTicks",
];

pub(crate) const MAX_ENERGY: u32 = i32::MAX as u32;

#[derive(Clone, Debug)]
pub(crate) struct Config {
    pub(crate) settings: Settings,
    pub(crate) shape: Option<Shape>,
    pub(crate) founders: Vec<Founder>,
    pub(crate) ticks: Option<u64>,
    pub(crate) sample_every: Option<u64>,
    pub(crate) warnings: Diagnostics,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Founder {
    pub(crate) program: PathBuf,
    /// Where a configuration names the program.
    pub(crate) named_at: Option<Location>,
    pub(crate) start: Option<Vec<i64>>,
    pub(crate) start_at: Option<Location>,
    pub(crate) energy: Option<u32>,
}

impl Config {
    /// Reads sources of which the later override the earlier. `environment` gives variables.
    pub(crate) fn read(
        sources: &[Source],
        loader: &dyn Loader,
        environment: &dyn Fn(&str) -> Option<String>,
    ) -> Result<Self, Diagnostics> {
        let mut document = Document::default();
        for source in sources {
            document.add(source, loader)?;
        }
        let findings = &Findings::default();
        let mut resolver = Resolver::new(&document, environment);
        let is_original = resolver.keys(&ENGINE[..1])?.is_some();
        let entries = &read_options(&mut resolver, findings)?;
        let options = Table { entries, findings };

        let mut settings = Settings::default()
            .with_thermodynamics(policies::read(options.get("runtime"), is_original))
            .with_mutation(mutation(options.get("mutation")));
        settings.sources = sources::read(options);
        // The original's seed is signed.
        if let Some(seed) = options.get("seed").whole(i128::from(i64::MIN)..=u64::MAX.into()) {
            settings.seed = seed as u64;
        }
        let organisms = options.get("organisms").list().unwrap_or_default();
        let mut config = Self {
            settings,
            shape: shape(options.get("environment")),
            founders: organisms.into_iter().filter_map(founder).collect(),
            ticks: options.get("ticks").whole(0..=u64::MAX),
            sample_every: options.get("sample-every").whole(1..=u64::MAX),
            warnings: document.warnings.clone(),
        };
        config.warnings.append(findings.warnings.take());
        let mut errors = findings.errors.take();
        errors.sort();
        errors.into_result(config)
    }
}

/// The keys that we read, from both places. Others are mistakes, unless they serve as variables.
fn read_options(resolver: &mut Resolver, findings: &Findings) -> Result<Vec<Entry>, Diagnostic> {
    let entries = resolver.merged(&[&ENGINE, &[]], |key| KEYS.contains(&key))?;
    let engine_keys = engine_keys(resolver)?;
    let mut top_keys = resolver.keys(&[])?.unwrap_or_default();
    // Beside a pipeline, a variable may be used only by the parts that are passed over.
    top_keys.retain(|&(key, _)| {
        !resolver.is_variable(key) && (engine_keys.is_empty() || closest(key, KEYS).is_some())
    });
    for (key, at) in top_keys.into_iter().chain(engine_keys) {
        if !KEYS.contains(&key) && !PASSED_OVER.contains(&key) {
            findings.error(|| match closest(key, PASSED_OVER) {
                Some(near) if closest(key, KEYS).is_none() => unknown("key", key, at, &[near]),
                _ => unknown("key", key, at, &KEYS),
            });
        }
    }
    Ok(entries)
}

/// The keys at [`ENGINE`]. A file that has a pipeline must have that whole path.
fn engine_keys<'a>(
    resolver: &mut Resolver<'a>,
) -> Result<Vec<(&'a str, &'a Location)>, Diagnostic> {
    let mut keys = resolver.keys(&[])?.unwrap_or_default();
    for (depth, name) in ENGINE.into_iter().enumerate() {
        if let Some(inner) = resolver.keys(&ENGINE[..=depth])? {
            keys = inner;
        } else if depth == 0 {
            return Ok(Vec::new());
        } else {
            let error = Diagnostic::error(format!("there is no `{}`", ENGINE.join(".")));
            let near = keys.iter().find(|(key, _)| closest(name, [key]).is_some());
            return Err(match (near, keys.first()) {
                (Some(&(_, at)), _) => {
                    error.at(at.clone()).with_hint(format!("did you mean `{name}`?"))
                }
                (None, Some(&(_, at))) => {
                    error.with_note(format!("`{name}` belongs beside this"), at.clone())
                }
                (None, None) => error,
            });
        }
    }
    Ok(keys)
}

fn shape(environment: Item) -> Option<Shape> {
    let table = environment.table(&["shape", "topology"]);
    let topology = table.get("topology");
    if topology.text().is_some_and(|name| !name.eq_ignore_ascii_case("TORUS")) {
        topology.reject::<()>(|at| {
            let error = Diagnostic::error("every world wraps around at its edges");
            error.at(at.clone()).with_hint("the only topology is `TORUS`")
        });
    }
    let extents = table.get("shape");
    match Shape::new(&extents.wholes(1..=u32::MAX)?) {
        Ok(shape) => Some(shape),
        Err(error) => extents.reject(|at| Diagnostic::error(error.to_string()).at(at.clone())),
    }
}

fn founder(item: Item) -> Option<Founder> {
    let table = item.table(&["program", "initialEnergy", "placement", "id"]);
    let start = table.get("placement").table(&["positions"]).get("positions");
    let program = item.require(table, "program");
    Some(Founder {
        start: start.wholes(i64::from(i32::MIN)..=i32::MAX.into()),
        start_at: start.at().cloned(),
        energy: table.get("initialEnergy").whole(0..=MAX_ENERGY),
        named_at: program.at().cloned(),
        program: program.text()?.into(),
    })
}

fn mutation(item: Item) -> Mutation {
    const MAX_RAYS: f64 = 1e6;
    let table = item.table(&[
        "rate",
        "substitution",
        "insertion",
        "deletion",
        "duplication",
        "cosmic-rays",
        "decay",
    ]);
    let chance = |key| table.get(key).real(1.0).unwrap_or(0.0);
    let decay = Some(table.get("decay")).filter(|decay| decay.switch() != Some(false));
    Mutation {
        write_rate: chance("rate"),
        substitution: chance("substitution"),
        insertion: chance("insertion"),
        deletion: chance("deletion"),
        duplication: chance("duplication"),
        cosmic_rays: table.get("cosmic-rays").real(MAX_RAYS).unwrap_or(0.0),
        decay: decay.and_then(|decay| decay.whole(0..=u32::MAX)),
    }
}
