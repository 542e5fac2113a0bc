//! What a configuration's keys mean.

use std::num::NonZeroU64;

use common::text::quote;
use common::{Diagnostic, Diagnostics, Loader, Location};

use super::founders::{self, FounderEntry};
use super::hocon::{Node, Value};
use super::item::{Findings, Item, Table};
use super::keys::{Inputs, Merged, default_options};
use super::sources::SourceName;
use super::{plugin_list, plugins, policies, sources};
use crate::{Dialect, LabelMatching, Mutation, Plugin, Settings, Shape, SourceRoot, Topology};

#[derive(Clone, Debug)]
pub(super) struct Options {
    pub(super) settings: Settings,
    pub(super) shape: Option<Shape>,
    pub(super) founders: Vec<FounderEntry>,
    pub(super) roots: Vec<SourceRoot>,
    pub(super) ticks: Option<u64>,
    pub(super) sample_every: Option<NonZeroU64>,
}

impl Options {
    /// `chosen` are the energy sources that a flag names.
    pub(super) fn read(
        inputs: &Inputs,
        dialect: Dialect,
        chosen: Option<&[SourceName]>,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostics> {
        let findings = &Findings { sign: inputs.sign.clone(), ..Findings::new(dialect) };
        let merged = inputs.merge(loader, findings);
        let options = merged.map(|merged| Self::of(inputs, &merged, chosen, findings));
        warnings.append(findings.warnings.take());
        let mut errors = findings.errors.take();
        errors.sort();
        errors.into_result(options?)
    }

    fn of(
        inputs: &Inputs,
        merged: &Merged,
        chosen: Option<&[SourceName]>,
        findings: &Findings,
    ) -> Self {
        let options = Table { entries: &merged.entries, findings };
        let environment = options.get("environment").table(&["shape", "topology"]);
        let mut settings = runtime(options.get("runtime"), merged.has_pipeline)
            .with_topology(topology(environment.get("topology")))
            .with_mutation(mutation(options.get("mutation")));
        warn_of_adjusted_list(inputs, options);
        match findings.dialect {
            Dialect::One => settings.sources = sources::read(options, chosen),
            Dialect::Two => {
                settings = plugins(inputs, options, chosen)
                    .into_iter()
                    .fold(settings, Settings::with_plugin);
            }
        }
        // The original's seed is signed.
        if let Some(seed) = options.get("seed").whole(i128::from(i64::MIN)..=u64::MAX.into()) {
            settings.seed = seed as u64;
        }
        let organisms = options.get("organisms").list().unwrap_or_default();
        Self {
            settings,
            shape: shape(environment.get("shape")),
            roots: founders::read_roots(options.get("compiler"), inputs.file),
            founders: organisms.into_iter().filter_map(founders::read).collect(),
            ticks: options.get("ticks").whole(0..=u64::MAX),
            sample_every: options.get("sample-every").whole(1..=u64::MAX).and_then(NonZeroU64::new),
        }
    }
}

/// An override of the list of plugins does not stop the file's other keys from changing that list.
fn warn_of_adjusted_list(inputs: &Inputs, options: Table) {
    let is_set = |item: Item| item.at().is_some_and(|at| inputs.rank(at).is_some());
    let Some(list) = ["tickPlugins", "plugins"].into_iter().find(|&key| is_set(options.get(key)))
    else {
        return;
    };
    for key in ["sources", "plugin-options"] {
        let Some(Node { value: Value::Object(entries), .. }) = options.get(key).node() else {
            continue;
        };
        for (entry, item) in (Table { entries, ..options }).items() {
            if item.at().is_some() && !is_set(item) {
                let name = quote(&format!("{key}.{}", entry.key));
                let warning = Diagnostic::warning(format!("{name} still changes the new `{list}`"));
                let hint = "override it with `null` to get the list as it is given";
                options.findings.warn(warning.at(entry.key_at.clone()).with_hint(hint));
            }
        }
    }
}

/// A sign of dialect 2 in the configuration, and its organisms as far as they can be read.
pub(super) fn survey(
    inputs: &Inputs,
    loader: &dyn Loader,
) -> (Option<Location>, Vec<FounderEntry>) {
    let (sign, entries) = inputs.survey(loader, &["environment", "organisms"]);
    let options = Table { entries: &entries, findings: &Findings::new(Dialect::Two) };
    let item = options.get("environment").map().get("topology");
    let bounded = item.at().filter(|_| topology(item) == Topology::Bounded).cloned();
    let organisms = options.get("organisms").list().unwrap_or_default();
    (sign.or(bounded), organisms.into_iter().filter_map(founders::read).collect())
}

fn runtime(item: Item, has_pipeline: bool) -> Settings {
    let dialect = item.dialect();
    let (sections, limits): (&[_], &[_]) = match dialect {
        Dialect::One => (&[], &[]),
        Dialect::Two => {
            (&["label-matching", "parallelism", "parallelism-scaling"], &["max-skips-per-tick"])
        }
    };
    let runtime = item.table(&[&["organism", "thermodynamics"], sections].concat());
    let organism = runtime.get("organism").table(&[&policies::LIMITS, limits].concat());
    let whole_table = has_pipeline || dialect == Dialect::Two;
    let prices = policies::read(runtime.get("thermodynamics"), organism, whole_table);
    let settings = Settings::new(dialect).with_thermodynamics(prices);
    if dialect == Dialect::One {
        return settings;
    }
    let skips = organism.get("max-skips-per-tick").whole(0..=Settings::MAX_SKIPS);
    (skips.into_iter().fold(settings, Settings::with_max_skips))
        .with_label_matching(label_matching(runtime.get("label-matching")))
}

fn label_matching(item: Item) -> LabelMatching {
    type Setter = fn(LabelMatching, u32) -> LabelMatching;
    let setters: [(&str, Setter); 4] = [
        ("tolerance", LabelMatching::with_tolerance),
        ("hammingWeight", LabelMatching::with_hamming_weight),
        ("foreignPenalty", LabelMatching::with_foreign_penalty),
        ("selectionSpread", LabelMatching::with_selection_spread),
    ];
    let options = item.table(&["className", "options"]).get("options");
    let options = options.table(&setters.map(|(key, _)| key));
    setters.into_iter().fold(LabelMatching::default(), |matching, (key, set)| {
        options.get(key).whole(0..=i32::MAX as u32).into_iter().fold(matching, set)
    })
}

fn plugins(inputs: &Inputs, options: Table, chosen: Option<&[SourceName]>) -> Vec<Plugin> {
    let defaults = default_options();
    let Some(Node { at, value: Value::List(standard) }) =
        Table { entries: &defaults, ..options }.get("plugins").node()
    else {
        unreachable!("the defaults list the plugins");
    };
    let list = Node {
        at: at.clone(),
        value: Value::List(plugin_list::adjusted(inputs, options, standard, chosen)),
    };
    plugins::read(Item::new("plugins", Some(&list), options.findings))
}

fn topology(item: Item) -> Topology {
    let hint = match (item.text().map(|name| name.trim().to_uppercase()).as_deref(), item.dialect())
    {
        (None | Some("TORUS"), _) => return Topology::Torus,
        (Some("BOUND"), Dialect::Two) => return Topology::Bounded,
        (_, Dialect::One) => "dialect 1 has only `TORUS`, and dialect 2 also has `BOUND`",
        (_, Dialect::Two) => "expected `TORUS` or `BOUND`",
    };
    let error = Diagnostic::error("there is no such topology").with_hint(hint);
    item.reject(|at| error.at(at.clone())).unwrap_or_default()
}

fn shape(extents: Item) -> Option<Shape> {
    match Shape::new(&extents.wholes(1..=u32::MAX)?) {
        Ok(shape) => Some(shape),
        Err(error) => extents.reject(|at| Diagnostic::error(error.to_string()).at(at.clone())),
    }
}

fn mutation(item: Item) -> Mutation {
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
        cosmic_rays: table.get("cosmic-rays").real(Mutation::MAX_RAYS).unwrap_or(0.0),
        decay: decay.and_then(|decay| decay.whole(0..=u32::MAX)),
    }
}
