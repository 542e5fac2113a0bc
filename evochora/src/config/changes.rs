//! Changing the settings of a world that is under way: at once, or by a `schedule`.

use std::mem::discriminant;

use common::text::{grouped, quote};
use common::{Diagnostic, MemoryLoader, Source};

use super::hocon::{Document, Entry, Node, Resolver, Value};
use super::item::{Item, Table};
use super::sources::SourceName;
use super::{plugin_list, policies, rules, sources, write};
use crate::vm::plugin_settings::Kind as PluginKind;
use crate::vm::{Change, SourceKind};
use crate::{Dialect, Plugin, Settings};

/// Each change holds all the settings that follow from it, in memory and in checkpoints.
const MAX_CHANGES: usize = 1000;
/// The keys that cannot change, each with the reason or the way round.
const FIXED: [(&str, &str); 7] = [
    ("environment", "the world was made when the run began"),
    ("organisms", "the founders were placed when the run began"),
    ("compiler", "the programs were compiled when the run began"),
    ("ticks", "the length of a run is given with `--ticks`"),
    ("sample-every", "give `--sample-every` to `resume` or `sweep`"),
    ("seed", "`resume --seed` goes on with new chance"),
    ("schedule", "list every change in the one `schedule`"),
];

/// The settings from `tick` on, after these `options`. The keys in `others` are read elsewhere.
pub(super) fn apply(
    options: Table,
    others: &[&str],
    chosen: Option<&[SourceName]>,
    before: &Settings,
    tick: u64,
) -> Settings {
    check_keys(options, others);
    let mut settings = before.clone();
    let prices = |section: Item| policies::change(section, &before.thermodynamics);
    rules::runtime(options.get("runtime"), &prices, &mut settings);
    settings.mutation = rules::mutation(options, before.mutation);
    match before.dialect {
        Dialect::One => {
            settings.sources = sources::read(options, chosen, before);
            let known = before.sources.iter().chain(&before.resting_sources);
            let is_on = |kind| settings.sources.iter().any(|one| discriminant(&one.0) == kind);
            settings.resting_sources =
                known.filter(|one| !is_on(discriminant(&one.0))).copied().collect();
        }
        Dialect::Two => {
            let [running, resting] =
                [&before.plugins, &before.resting_plugins].map(|all| nodes(all));
            settings.plugins = plugin_list::read(options, chosen, &|_| None, running, &resting);
            let known = before.plugins.iter().chain(&before.resting_plugins);
            let is_on = |kind| settings.plugins.iter().any(|one| discriminant(&one.0) == kind);
            settings.resting_plugins =
                known.filter(|one| !is_on(discriminant(&one.0))).cloned().collect();
        }
    }
    if tick > 0 && seeds_anew(before, &settings) {
        refuse_seeding(options);
    }
    settings
}

/// Plugins as a configuration would list them.
fn nodes(plugins: &[Plugin]) -> Vec<Node> {
    let node = |plugin| {
        let source = Source::new("the run's plugins", format!("it = {}", write::plugin(plugin)));
        let mut document = Document::default();
        document.add(&source, &MemoryLoader::new()).ok()?;
        Some(Resolver::new(&document, &["none"], &|_| None).merged(|_| true).ok()?.pop()?.node)
    };
    plugins.iter().filter_map(node).collect()
}

fn check_keys(options: Table, others: &[&str]) {
    let lists: &[_] = match options.findings.dialect {
        Dialect::One => &["tickPlugins"],
        Dialect::Two => &["plugins", "plugin-options"],
    };
    let known = [&["sources", "mutation", "runtime"], lists, others].concat();
    for entry in options.entries.iter().filter(|entry| !known.contains(&&*entry.key)) {
        match FIXED.iter().find(|(key, _)| *key == entry.key) {
            Some((_, hint)) => options.findings.error(|| cannot_change("", entry).with_hint(*hint)),
            None => options.findings.unknown_key(&entry.key, &entry.key_at, &known),
        }
    }
}

/// It names the key in full, as far as that is one path.
fn cannot_change(outer: &str, entry: &Entry) -> Diagnostic {
    let key = format!("{outer}{}", entry.key);
    match &entry.node.value {
        Value::Object(inner) if inner.len() == 1 => cannot_change(&format!("{key}."), &inner[0]),
        _ => Diagnostic::error(format!("{} cannot change once a run has begun", quote(&key)))
            .at(entry.key_at.clone()),
    }
}

/// Whether some seeding of energy is not one that the world has had.
fn seeds_anew(before: &Settings, after: &Settings) -> bool {
    let mut sources = after.sources.iter().filter(|one| matches!(one.0, SourceKind::Seed { .. }));
    let mut plugins = after.plugins.iter().filter(|one| matches!(one.0, PluginKind::Seed { .. }));
    sources.any(|one| !before.sources.contains(one) && !before.resting_sources.contains(one))
        || plugins.any(|one| !before.plugins.contains(one) && !before.resting_plugins.contains(one))
}

fn refuse_seeding(options: Table) {
    let name = SourceName::Seed;
    let within = |outer: &'static str, key: &str| {
        let Value::Object(entries) = &options.get(outer).node()?.value else { return None };
        let entry = entries.iter().find(|entry| entry.key == key)?;
        Some(cannot_change(&format!("{outer}."), entry))
    };
    let error = within("sources", name.key()).or_else(|| within("plugin-options", name.class()));
    let error = error.unwrap_or_else(|| {
        let error = format!("`{}` cannot change once a run has begun", name.class());
        let list = options.get("plugins").at().or(options.get("tickPlugins").at());
        list.cloned().into_iter().fold(Diagnostic::error(error), Diagnostic::at)
    });
    options.findings.error(|| error.with_hint("energy is seeded once, in tick 0"));
}

/// Reads the `schedule` of a world that has these settings at tick `now`.
pub(super) fn schedule(item: Item, settings: &Settings, now: u64) -> Vec<Change> {
    let items = item.list().unwrap_or_default();
    if let Some(extra) = items.get(MAX_CHANGES) {
        let message = format!("a schedule may have {} changes", grouped(MAX_CHANGES as u64));
        return extra.reject(|at| Diagnostic::error(message).at(at.clone())).unwrap_or_default();
    }
    let mut entries: Vec<_> = items.into_iter().filter_map(|item| dated(item, now)).collect();
    entries.sort_by_key(|&(tick, ..)| tick);
    // A change has no seed of its own, so it is the same under every seed.
    let mut settings = settings.clone().without_schedule().with_seed(0);
    let change = |(tick, options, node): (u64, Table, &Node)| {
        settings = apply(options, &["at"], None, &settings, tick);
        Change { tick, text: node.value.to_string(), settings: settings.clone() }
    };
    entries.into_iter().map(change).collect()
}

fn dated(item: Item<'_>, now: u64) -> Option<(u64, Table<'_>, &Node)> {
    let options = item.map();
    let when = item.require(options, "at");
    let tick = when.whole(0..=u64::MAX)?;
    if tick < now {
        let (tick, now) = (grouped(tick), grouped(now));
        let error = Diagnostic::error(format!("tick {tick} has passed: the run is at tick {now}"));
        return when.reject(|at| error.at(at.clone()));
    }
    if options.entries.len() == 1 {
        let error = Diagnostic::error("this entry of `schedule` changes nothing")
            .with_hint("put the keys beside `at`, as in `{ at = 5000, mutation.rate = 0.01 }`");
        return item.reject(|at| error.at(at.clone()));
    }
    Some((tick, options, item.node()?))
}
