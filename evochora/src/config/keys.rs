//! Where the options stand in a document, and which other keys are mistakes.

use std::collections::BTreeMap;

use common::text::{closest, quote};
use common::{Diagnostic, Loader, Location, Source};

use super::defaults::{DEFAULTS, NO_FILE, is_default};
use super::hocon::{Document, Entry, Key, Resolver};
use super::item::{Findings, unknown};
use crate::Dialect;

/// Where the original keeps the options. They may also stand at the top of a file.
const ENGINE: [&str; 4] = ["pipeline", "services", "simulation-engine", "options"];
/// Keys of the original's data pipeline.
const PASSED_OVER: [&str; 14] = [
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
    "resume",
    "organismDensityFactor",
];
/// Likewise, within the options that we read.
const PASSED_OVER_WITHIN: [&[&str]; 3] = [
    &["runtime", "parallelism"],
    &["runtime", "parallelism-scaling"],
    &["runtime", "label-matching", "className"],
];
/// The keys that show a configuration to be of dialect 2.
const SIGNS_OF_TWO: [&[&str]; 5] = [
    &["plugins"],
    &["plugin-options"],
    &["compiler"],
    &["runtime", "label-matching"],
    &["runtime", "organism", "max-skips-per-tick"],
];

fn options_of(dialect: Dialect) -> Vec<&'static str> {
    let plugins: &[_] = match dialect {
        Dialect::One => &["tickPlugins"],
        Dialect::Two => &["plugins", "plugin-options", "compiler"],
    };
    let world = ["seed", "ticks", "sample-every", "environment", "organisms", "sources"];
    [&world, plugins, &["runtime", "mutation", "schedule"]].concat()
}

/// The HOCON of a configuration.
#[derive(Clone)]
pub(super) struct Inputs<'a> {
    pub(super) file: Option<&'a Source>,
    pub(super) overrides: &'a [Source],
    pub(super) variables: &'a BTreeMap<String, String>,
    /// The keys that a flag overrides.
    pub(super) fixed: &'a [Vec<&'a str>],
    /// What made it dialect 2, if no flag did.
    pub(super) sign: Option<Location>,
}

/// The options of all inputs, merged and resolved.
pub(super) struct Merged {
    pub(super) entries: Vec<Entry>,
    /// Whether the file is the original's kind, with a `pipeline`.
    pub(super) has_pipeline: bool,
}

/// The options of dialect 2's defaults alone.
pub(super) fn default_options() -> Vec<Entry> {
    let mut document = Document::default();
    (document.add(&DEFAULTS, &common::MemoryLoader::new()))
        .and_then(|()| Resolver::new(&document, &ENGINE, &|_| None).merged(|_| true))
        .expect("the defaults are sound")
}

impl Inputs<'_> {
    fn parse(&self, loader: &dyn Loader, findings: &Findings) -> Result<Document, Diagnostic> {
        let base = match findings.dialect {
            Dialect::One => Vec::from_iter(self.file),
            Dialect::Two => vec![&*DEFAULTS, self.file.unwrap_or(&NO_FILE)],
        };
        let mut document = Document::default();
        let mut sources = base.into_iter().chain(self.overrides);
        let parsed = sources.try_for_each(|source| document.add(source, loader));
        findings.warnings.borrow_mut().append(std::mem::take(&mut document.warnings));
        parsed.map(|()| document)
    }

    /// A key that is a sign of dialect 2, and those of the `wanted` options that resolve.
    pub(super) fn survey(
        &self,
        loader: &dyn Loader,
        wanted: &[&str],
    ) -> (Option<Location>, Vec<Entry>) {
        let Ok(document) = self.parse(loader, &Findings::new(Dialect::One)) else {
            return (None, Vec::new());
        };
        let variable = |name: &str| self.variables.get(name).cloned();
        let resolver = || Resolver::new(&document, &ENGINE, &variable);
        let find = |path: &[&str]| {
            let (last, outer) = path.split_last()?;
            let keys = resolver().keys(outer).ok()??;
            keys.into_iter().find(|(key, _)| key == last).map(|(_, at)| at.clone())
        };
        let find_sign = |sign: &[&str]| find(sign).or_else(|| find(&[&ENGINE, sign].concat()));
        let entries = wanted.iter().flat_map(|&name| resolver().merged(|key| key == name).ok());
        (SIGNS_OF_TWO.into_iter().find_map(find_sign), entries.flatten().collect())
    }

    pub(super) fn merge(
        &self,
        loader: &dyn Loader,
        findings: &Findings,
    ) -> Result<Merged, Diagnostic> {
        let document = self.parse(loader, findings)?;
        let known = options_of(findings.dialect);
        let variable = |name: &str| self.variables.get(name).cloned();
        let mut resolver = Resolver::new(&document, &ENGINE, &variable);
        let entries = resolver.merged(|key| known.contains(&key))?;
        let is_written = |&(_, at): &Key| !self.is_override(at) && !is_default(at);
        let mut top_keys = resolver.keys(&[])?.unwrap_or_default();
        top_keys
            .retain(|key| is_written(key) && !document.is_variable(key.0) || key.0 == ENGINE[0]);
        let has_pipeline = top_keys.iter().any(|key| key.0 == ENGINE[0] && is_written(key));
        // Beside a pipeline, a key may be of use to the parts of the original that we do not have.
        let (top_keys, strays): (Vec<_>, Vec<_>) = top_keys.into_iter().partition(|&(key, _)| {
            !has_pipeline || key == "tickPlugins" || closest(key, &known).is_some()
        });
        for (key, at) in strays.into_iter().filter(|(key, _)| !PASSED_OVER.contains(key)) {
            let is_of_two = SIGNS_OF_TWO.contains(&&[key][..]);
            let reason =
                if is_of_two { "this run is of dialect 1" } else { "nothing here reads it" };
            findings.warn(idle(key, reason).at(at.clone()));
        }
        let mut engine_keys = engine_keys(&mut resolver)?;
        engine_keys.retain(|key| {
            let path = [&ENGINE[..], &[key.0]].concat();
            let names_it =
                |used: &[String]| used.get(..path.len()).is_some_and(|start| start == path);
            // A file that is included there names its own keys without that path.
            let is_variable = document.is_variable(key.0) || resolver.substituted().any(names_it);
            is_written(key) && !is_variable
        });
        for (key, at) in top_keys.into_iter().chain(engine_keys) {
            if !known.contains(&key) && !PASSED_OVER.contains(&key) {
                unknown_option(key, at, findings);
            }
        }
        let (set, written): (Vec<_>, Vec<_>) = (document.paths().into_iter())
            .partition(|path| path.last().is_some_and(|(_, at)| self.is_override(at)));
        for path in set {
            let is_written = written.iter().any(|other| overlap(names(other), names(&path)));
            let is_known = is_written || path[0].0 != ENGINE[0] && document.is_variable(path[0].0);
            self.check_override(&path, is_known, &resolver, findings);
        }
        Ok(Merged { entries, has_pipeline })
    }

    /// The options of the overrides, merged over those of a world that is under way.
    pub(super) fn merge_over(
        &self,
        running: &Source,
        loader: &dyn Loader,
        findings: &Findings,
    ) -> Result<Vec<Entry>, Diagnostic> {
        let mut document = Document::default();
        let parsed = std::iter::once(running)
            .chain(self.overrides)
            .try_for_each(|source| document.add(source, loader));
        findings.warnings.borrow_mut().append(std::mem::take(&mut document.warnings));
        parsed?;
        let known = options_of(findings.dialect);
        let variable = |name: &str| self.variables.get(name).cloned();
        let mut resolver = Resolver::new(&document, &ENGINE, &variable);
        let entries = resolver.merged(|key| known.contains(&key))?;
        for path in document.paths() {
            if path.last().is_some_and(|(_, at)| at.source() != running) {
                self.check_override(&path, false, &resolver, findings);
            }
        }
        Ok(entries)
    }

    /// Which of the overrides holds this place, if any does.
    pub(super) fn rank(&self, at: &Location) -> Option<usize> {
        self.overrides.iter().rposition(|line| line == at.source())
    }

    fn is_override(&self, at: &Location) -> bool {
        self.rank(at).is_some()
    }

    /// Says so if an override changes nothing. `is_known` is whether the file has or names its key.
    fn check_override(
        &self,
        path: &[Key],
        is_known: bool,
        resolver: &Resolver,
        findings: &Findings,
    ) {
        let is_long = path.len() > ENGINE.len() && overlap(names(path), ENGINE);
        let option = if is_long { &path[ENGINE.len()..] } else { path };
        let (first, at) = option[0];
        let warn = |reason| {
            let key = names(option).collect::<Vec<_>>().join(".");
            findings.warn(idle(&key, reason).at(at.clone()));
        };
        let is_within = |key: &[&str]| overlap(key.iter().copied(), names(option));
        // The numbered keys of `values` are molecules' values. Any other stands for a list's item.
        let is_index = |pair: &&[Key]| pair[0].0 != "values" && pair[1].0.parse::<u32>().is_ok();
        if resolver.substituted().any(|used| overlap(used.iter().map(|key| &**key), names(path))) {
            // It serves as a variable.
        } else if options_of(findings.dialect).contains(&first) {
            if let Some([_, (_, at)]) = option.windows(2).find(is_index) {
                let error = Diagnostic::error("one item of a list cannot be set").at((*at).clone());
                findings.error(|| {
                    error.with_hint(match first {
                        "plugins" => "change one plugin with `plugin-options.CLASS.OPTION`",
                        _ => "give the whole list, in square brackets",
                    })
                });
            } else if self.fixed.iter().any(|key| is_within(key)) {
                warn("a flag overrides it");
            } else if PASSED_OVER_WITHIN
                .iter()
                .any(|key| option.len() >= key.len() && is_within(key))
            {
                warn("nothing here reads it");
            }
        } else if is_known || first != ENGINE[0] && PASSED_OVER.contains(&first) {
            warn("nothing here reads it");
        } else if let Some((&(key, at), wanted)) =
            option.iter().zip(ENGINE).skip(1).find(|((key, _), wanted)| key != wanted)
            && first == ENGINE[0]
        {
            findings.error(|| unknown("key", key, at, &[wanted]));
        } else {
            unknown_option(first, at, findings);
        }
    }
}

fn idle(key: &str, reason: &str) -> Diagnostic {
    Diagnostic::warning(format!("{} has no effect, since {reason}", quote(key)))
}

fn names<'a>(path: &[Key<'a>]) -> impl Iterator<Item = &'a str> {
    path.iter().map(|&(name, _)| name)
}

/// Whether one path is the other, or lies within it.
fn overlap<'a, 'b>(
    one: impl IntoIterator<Item = &'a str>,
    other: impl IntoIterator<Item = &'b str>,
) -> bool {
    one.into_iter().zip(other).all(|(one, other)| one == other)
}

fn unknown_option(key: &str, at: &Location, findings: &Findings) {
    let known = options_of(findings.dialect);
    match closest(key, PASSED_OVER) {
        Some(near) if closest(key, &known).is_none() => findings.unknown_key(key, at, &[near]),
        _ => findings.unknown_key(key, at, &known),
    }
}

/// The keys at [`ENGINE`]. A file that has a pipeline must have that whole
/// path, unless the defaults supply it and nothing looks like a misspelling of it.
fn engine_keys<'a>(resolver: &mut Resolver<'a>) -> Result<Vec<Key<'a>>, Diagnostic> {
    let mut keys = resolver.keys(&[])?.unwrap_or_default();
    for (depth, name) in ENGINE.into_iter().enumerate() {
        let inner = resolver.keys(&ENGINE[..=depth])?;
        keys.retain(|(_, at)| !is_default(at));
        let is_written = keys.iter().any(|&(key, _)| key == name);
        let near = keys.iter().find(|(key, _)| closest(name, [key]).is_some());
        let error = Diagnostic::error(format!("there is no `{}`", ENGINE.join(".")));
        keys = match (inner, near, keys.first()) {
            (Some(inner), ..) if is_written => inner,
            (Some(_), None, _) => return Ok(Vec::new()),
            _ if depth == 0 => return Ok(Vec::new()),
            (_, Some(&(_, at)), _) => {
                return Err(error.at(at.clone()).with_hint(format!("did you mean `{name}`?")));
            }
            (None, None, Some(&(_, at))) => {
                return Err(error.with_note(format!("`{name}` belongs beside this"), at.clone()));
            }
            (None, None, None) => return Err(error),
        };
    }
    Ok(keys)
}
