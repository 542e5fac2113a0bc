//! Where the options stand in a document, and which other keys are mistakes.

use std::collections::BTreeMap;

use common::text::{closest, quote};
use common::{Diagnostic, Loader, Location, Source};

use super::hocon::{Document, Entry, Key, Resolver};
use super::item::{Findings, unknown};

/// Where the original keeps the options. They may also stand at the top of a file.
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

/// The HOCON of a configuration.
pub(super) struct Inputs<'a> {
    pub(super) file: Option<&'a Source>,
    pub(super) overrides: &'a [Source],
    pub(super) variables: &'a BTreeMap<String, String>,
    /// The keys that a flag overrides.
    pub(super) fixed: &'a [Vec<&'a str>],
}

/// The options of all inputs, merged and resolved.
pub(super) struct Merged {
    pub(super) entries: Vec<Entry>,
    /// Whether the file is the original's kind, with a `pipeline`.
    pub(super) has_pipeline: bool,
}

impl Inputs<'_> {
    pub(super) fn merge(
        &self,
        loader: &dyn Loader,
        findings: &Findings,
    ) -> Result<Merged, Diagnostic> {
        let mut document = Document::default();
        let mut sources = self.file.into_iter().chain(self.overrides);
        let parsed = sources.try_for_each(|source| document.add(source, loader));
        findings.warnings.borrow_mut().append(std::mem::take(&mut document.warnings));
        parsed?;

        let variable = |name: &str| self.variables.get(name).cloned();
        let mut resolver = Resolver::new(&document, &ENGINE, &variable);
        let entries = resolver.merged(|key| KEYS.contains(&key))?;
        let mut top_keys = resolver.keys(&[])?.unwrap_or_default();
        top_keys.retain(|(_, at)| !self.is_override(at));
        let has_pipeline = top_keys.iter().any(|&(key, _)| key == ENGINE[0]);
        // Beside a pipeline, a key may be of use to the parts of the original that we do not have.
        top_keys.retain(|&(key, _)| {
            !document.is_variable(key) && (!has_pipeline || closest(key, KEYS).is_some())
        });
        let engine_keys = engine_keys(&mut resolver)?;
        let engine_keys = engine_keys.into_iter().filter(|(_, at)| !self.is_override(at));
        for (key, at) in top_keys.into_iter().chain(engine_keys) {
            if !KEYS.contains(&key) && !PASSED_OVER.contains(&key) {
                findings.error(|| unknown_option(key, at));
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

    fn is_override(&self, at: &Location) -> bool {
        self.overrides.contains(at.source())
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
        let idle = |reason: &str| {
            let key = quote(&names(option).collect::<Vec<_>>().join("."));
            let warning = Diagnostic::warning(format!("{key} has no effect, since {reason}"));
            findings.warnings.borrow_mut().push(warning.at(at.clone()));
        };
        // The numbered keys of `values` are molecules' values. Any other stands for a list's item.
        let is_index = |pair: &&[Key]| pair[0].0 != "values" && pair[1].0.parse::<u32>().is_ok();
        if resolver.substituted().any(|used| overlap(used.iter().map(|key| &**key), names(path))) {
            // It serves as a variable.
        } else if KEYS.contains(&first) {
            if let Some([_, (_, at)]) = option.windows(2).find(is_index) {
                let error = Diagnostic::error("one item of a list cannot be set").at((*at).clone());
                findings.error(|| error.with_hint("give the whole list, in square brackets"));
            } else if self.fixed.iter().any(|key| overlap(key.iter().copied(), names(option))) {
                idle("a flag overrides it");
            }
        } else if is_known || first != ENGINE[0] && PASSED_OVER.contains(&first) {
            idle("nothing here reads it");
        } else if let Some((&(key, at), wanted)) =
            option.iter().zip(ENGINE).skip(1).find(|((key, _), wanted)| key != wanted)
            && first == ENGINE[0]
        {
            findings.error(|| unknown("key", key, at, &[wanted]));
        } else {
            findings.error(|| unknown_option(first, at));
        }
    }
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

fn unknown_option(key: &str, at: &Location) -> Diagnostic {
    match closest(key, PASSED_OVER) {
        Some(near) if closest(key, KEYS).is_none() => unknown("key", key, at, &[near]),
        _ => unknown("key", key, at, &KEYS),
    }
}

/// The keys at [`ENGINE`]. A file that has a pipeline must have that whole path.
fn engine_keys<'a>(resolver: &mut Resolver<'a>) -> Result<Vec<Key<'a>>, Diagnostic> {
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
