//! What a configuration's keys mean.

use std::num::NonZeroU64;

use common::text::quote;
use common::{Diagnostic, Diagnostics, Loader, Location, Source};

use super::founders::{self, FounderEntry};
use super::hocon::{Node, Value};
use super::item::{Findings, Item, Table};
use super::keys::{Inputs, Merged};
use super::sources::SourceName;
use super::{changes, plugin_list, policies, rules, sources, write};
use crate::{Dialect, Machine, Settings, Shape, SourceRoot, Topology};

#[derive(Clone, Debug)]
pub(super) struct Options {
    pub(super) settings: Settings,
    pub(super) shape: Option<Shape>,
    pub(super) founders: Vec<FounderEntry>,
    pub(super) roots: Vec<SourceRoot>,
    pub(super) ticks: Option<u64>,
    pub(super) sample_every: Option<NonZeroU64>,
}

/// The flags that set rules, and so come before the schedule.
#[derive(Clone, Copy, Default)]
pub(super) struct RuleFlags<'a> {
    pub(super) sources: Option<&'a [SourceName]>,
    pub(super) mutation_rate: Option<f64>,
}

impl Options {
    pub(super) fn read(
        inputs: &Inputs,
        dialect: Dialect,
        flags: RuleFlags,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, Diagnostics> {
        let findings = &Findings { sign: inputs.sign.clone(), ..Findings::new(dialect) };
        let merged = inputs.merge(loader, findings);
        let options = merged.map(|merged| Self::of(inputs, &merged, flags, findings));
        findings.conclude(options, warnings)
    }

    fn of(inputs: &Inputs, merged: &Merged, flags: RuleFlags, findings: &Findings) -> Self {
        let options = Table { entries: &merged.entries, findings };
        let environment = options.get("environment").table(&["shape", "topology"]);
        let mut settings = Settings::new(findings.dialect);
        let whole_table = merged.has_pipeline || findings.dialect == Dialect::Two;
        let prices = |section: Item| policies::read(section, whole_table);
        rules::runtime(options.get("runtime"), &prices, &mut settings);
        settings.topology = topology(environment.get("topology"));
        settings.mutation = rules::mutation(options, settings.mutation);
        settings.mutation.write_rate = flags.mutation_rate.unwrap_or(settings.mutation.write_rate);
        warn_of_adjusted_list(inputs, options);
        match findings.dialect {
            Dialect::One => settings.sources = sources::read(options, flags.sources, &settings),
            Dialect::Two => {
                let rank = |at: &Location| inputs.rank(at);
                settings.plugins =
                    plugin_list::read(options, flags.sources, &rank, Vec::new(), &[]);
            }
        }
        settings.schedule = changes::schedule(options.get("schedule"), &settings, 0);
        settings.seed = seed(options).unwrap_or(settings.seed);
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

/// The original's seed is signed.
fn seed(options: Table) -> Option<u64> {
    options.get("seed").whole(i128::from(i64::MIN)..=u64::MAX.into()).map(|seed| seed as u64)
}

/// What overrides make of a machine's settings, and the seed if they give one.
pub(super) fn read_over(
    machine: &Machine,
    inputs: &Inputs,
    flags: RuleFlags,
    loader: &dyn Loader,
    warnings: &mut Diagnostics,
) -> Result<(Settings, Option<u64>), Diagnostics> {
    let (before, tick) = (machine.settings(), machine.tick());
    let findings = &Findings::new(before.dialect);
    // The lists are there for `+=` to extend, and the schedule is read again over the new rules.
    let lists = write::plugin_list(before) + &write::schedule(before);
    let entries = inputs.merge_over(&Source::new("the run's settings", lists), loader, findings);
    let read = entries.map(|entries| {
        let options = Table { entries: &entries, findings };
        let mut settings =
            changes::apply(options, &["seed", "schedule"], flags.sources, before, tick);
        settings.mutation.write_rate = flags.mutation_rate.unwrap_or(settings.mutation.write_rate);
        settings.schedule = changes::schedule(options.get("schedule"), &settings, tick);
        (settings, seed(options))
    });
    findings.conclude(read, warnings)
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
