//! Merging definitions and making substitutions.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use common::text::quote;
use common::{Diagnostic, Location};

use super::parse::Document;
use super::tree::{Field, Form, Key, MAX_DEPTH, Object, Substitution, Written};

/// The most values, and words of text, that substitutions may copy or look through.
const MAX_WORK: usize = 2_000_000;
const BYTES_PER_WORK: usize = 16;
/// Each `+=` on a key takes two levels.
const MAX_LEVELS: usize = 8 * MAX_DEPTH;

type Resolved<T> = Result<T, Diagnostic>;

/// A value with its substitutions made, and the place where it was written.
#[derive(Clone, Debug)]
pub(in crate::config) struct Node {
    pub(in crate::config) at: Location,
    pub(in crate::config) value: Value,
}

#[derive(Clone, Debug)]
pub(in crate::config) enum Value {
    Null,
    /// Also numbers and booleans, which HOCON converts from text when they are asked for.
    Text(String),
    List(Vec<Node>),
    /// Sorted by key.
    Object(Vec<Entry>),
}

#[derive(Clone, Debug)]
pub(in crate::config) struct Entry {
    pub(in crate::config) key: String,
    pub(in crate::config) key_at: Location,
    pub(in crate::config) node: Node,
}

/// The values of an object's numbered keys, in their order. Where HOCON needs a list, an object
/// that has any is one.
pub(in crate::config) fn as_list<'k, T>(
    entries: impl Iterator<Item = (&'k str, T)>,
) -> Option<Vec<T>> {
    let numbered: BTreeMap<u32, T> =
        entries.filter_map(|(key, value)| Some((key.parse().ok()?, value))).collect();
    (!numbered.is_empty()).then(|| numbered.into_values().collect())
}

/// A value whose outermost kind is known, but whose contents are still as written.
#[derive(Clone)]
enum Outline<'a> {
    Null,
    Text(String),
    List(Vec<&'a Written>),
    /// Objects to merge, earliest first.
    Object(Vec<&'a Object>),
}

impl Outline<'_> {
    /// Makes an object with numbered keys a list.
    fn number_items(&mut self) {
        let Self::Object(layers) = self else {
            return;
        };
        let fields = layers.iter().flat_map(|layer| &layer.fields);
        let latest = fields.filter_map(|(key, field)| Some((&**key, field.definitions.last()?)));
        if let Some(items) = as_list(latest) {
            *self = Self::List(items);
        }
    }
}

pub(in crate::config) struct Resolver<'a> {
    roots: &'a [Object],
    /// The path of an object whose keys mean the same as those at the top.
    alias: &'a [&'a str],
    environment: &'a dyn Fn(&str) -> Option<String>,
    /// The definitions being outlined. A substitution that meets one sees only what came before it.
    open: Vec<&'a Written>,
    /// Each substitution is made once, so that the keys of a circle agree on their value.
    made: HashMap<*const Substitution, Option<Outline<'a>>>,
    substituted: BTreeSet<&'a [String]>,
    depth: usize,
    work: usize,
}

impl<'a> Resolver<'a> {
    pub(in crate::config) fn new(
        document: &'a Document,
        alias: &'a [&'a str],
        environment: &'a dyn Fn(&str) -> Option<String>,
    ) -> Self {
        Self {
            roots: &document.roots,
            alias,
            environment,
            open: Vec::new(),
            made: HashMap::new(),
            substituted: BTreeSet::new(),
            depth: 0,
            work: 0,
        }
    }

    /// The keys of the object at a path, with their places, or `None` if there is no such object.
    pub(in crate::config) fn keys(&mut self, path: &[&str]) -> Resolved<Option<Vec<Key<'a>>>> {
        let Some(layers) = self.object_at(path)? else {
            return Ok(None);
        };
        let fields = layers.into_iter().flat_map(|layer| &layer.fields);
        let keys = fields.map(|(key, field)| (key.as_str(), &field.key_at));
        Ok(Some(keys.collect()))
    }

    /// The wanted entries under the alias and at the top, merged. A later source wins wherever it
    /// has the key, and within one source the top does.
    pub(in crate::config) fn merged(
        &mut self,
        wanted: impl Fn(&str) -> bool,
    ) -> Resolved<Vec<Entry>> {
        let mut layers = self.object_at(self.alias)?.unwrap_or_default();
        layers.extend(self.roots);
        layers.sort_by_key(|layer| layer.rank);
        self.entries(&layers, &wanted)
    }

    /// The paths that the substitutions made so far have named.
    pub(in crate::config) fn substituted(&self) -> impl Iterator<Item = &'a [String]> {
        self.substituted.iter().copied()
    }

    fn object_at(&mut self, path: &[&str]) -> Resolved<Option<Vec<&'a Object>>> {
        Ok(match self.look_up(path.iter().copied())? {
            Some(Outline::Object(layers)) => Some(layers),
            _ => None,
        })
    }

    fn look_up<'k>(
        &mut self,
        path: impl Iterator<Item = &'k str>,
    ) -> Resolved<Option<Outline<'a>>> {
        let mut found = Some(Outline::Object(self.roots.iter().collect()));
        for key in path {
            let Some(Outline::Object(layers)) = found else {
                return Ok(None);
            };
            let fields = layers.iter().filter_map(|layer| layer.fields.get(key));
            let definitions = fields.flat_map(|field| &field.definitions);
            let is_closed = |&one: &&Written| !self.open.iter().any(|&o| std::ptr::eq(o, one));
            let earlier: Vec<&Written> = definitions.take_while(is_closed).collect();
            self.work += layers.len() + earlier.len() * (1 + self.open.len() / MAX_DEPTH);
            found = self.latest(&earlier)?.map(|(_, outline)| outline);
        }
        Ok(found)
    }

    /// The last definition that has a value. If that is an object, those just before it merge in.
    fn latest(
        &mut self,
        definitions: &[&'a Written],
    ) -> Resolved<Option<(&'a Location, Outline<'a>)>> {
        let mut last = None;
        let mut layers = Vec::new();
        for &definition in definitions.iter().rev() {
            match self.outline(definition)? {
                None => continue,
                Some(Outline::Object(more)) => layers.extend(more.into_iter().rev()),
                Some(other) if last.is_none() => return Ok(Some((&definition.at, other))),
                Some(_) => break,
            }
            last = last.or(Some(&definition.at));
        }
        layers.reverse();
        Ok(last.map(|at| (at, Outline::Object(layers))))
    }

    /// `None` is an optional substitution of nothing.
    fn outline(&mut self, written: &'a Written) -> Resolved<Option<Outline<'a>>> {
        self.enter(&written.at)?;
        self.open.push(written);
        let outline = match &written.form {
            Form::Null => Some(Outline::Null),
            Form::Text(text) | Form::Blank(text) => Some(Outline::Text(text.clone())),
            Form::List(items) => Some(Outline::List(items.iter().collect())),
            Form::Object(object) => Some(Outline::Object(vec![object])),
            Form::Substitution(substitution) => self.substitute(substitution, &written.at)?,
            Form::Concatenation(pieces) => self.concatenate(pieces)?,
        };
        self.work += match &outline {
            Some(Outline::Text(text)) => text.len() / BYTES_PER_WORK,
            Some(Outline::List(items)) => items.len(),
            Some(Outline::Object(layers)) => layers.len(),
            _ => 0,
        };
        self.open.pop();
        self.depth -= 1;
        Ok(outline)
    }

    fn enter(&mut self, at: &Location) -> Resolved<()> {
        self.depth += 1;
        self.work += 1;
        let message = if self.depth > MAX_LEVELS {
            "substitutions nest too deeply here; does this value contain itself?"
        } else if self.work > MAX_WORK {
            "substitutions make the configuration too large"
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(message).at(at.clone()))
    }

    fn substitute(
        &mut self,
        substitution: &'a Substitution,
        at: &Location,
    ) -> Resolved<Option<Outline<'a>>> {
        if let Some(found) = self.made.get(&std::ptr::from_ref(substitution)) {
            return Ok(found.clone());
        }
        let Substitution { path, base, .. } = substitution;
        let keys: Vec<&str> = path.iter().map(String::as_str).collect();
        let mut found =
            self.look_up(base.iter().map(String::as_str).chain(keys.iter().copied()))?;
        if found.is_none() && !base.is_empty() {
            found = self.look_up(keys.iter().copied())?;
        }
        if !substitution.appends {
            self.substituted.insert(path);
        } else if found.is_none() {
            // The list to be extended may stand under the key's other spelling.
            let short = keys.strip_prefix(self.alias).map(<[_]>::to_vec);
            found =
                self.look_up(short.unwrap_or_else(|| [self.alias, &keys].concat()).into_iter())?;
        }
        let name = path.join(".");
        let found = found.or_else(|| (self.environment)(&name).map(Outline::Text));
        if found.is_some() || substitution.optional {
            self.made.insert(substitution, found.clone());
            return Ok(found);
        }
        Err(Diagnostic::error(format!("{} has no value here", quote(&name)))
            .at(at.clone())
            .with_hint("it is neither a key nor an environment variable, or it depends on itself"))
    }

    fn concatenate(&mut self, pieces: &'a [Written]) -> Resolved<Option<Outline<'a>>> {
        let mut whole = None;
        // Space counts between texts, and a missing value is an empty one, so the space adds up.
        let mut space = String::new();
        for piece in pieces {
            if let Form::Blank(blank) = &piece.form {
                space += blank;
                continue;
            }
            let Some(mut next) = self.outline(piece)? else {
                continue;
            };
            if let Some(earlier @ Outline::Null) = &mut whole {
                *earlier = Outline::Text("null".to_owned());
            }
            match (&mut whole, &next) {
                (None, Outline::Null) if space.is_empty() => {}
                (_, Outline::Null) => next = Outline::Text("null".to_owned()),
                (Some(Outline::List(_)), Outline::Object(_)) => next.number_items(),
                (Some(earlier @ Outline::Object(_)), Outline::List(_)) => earlier.number_items(),
                _ => {}
            }
            let space = std::mem::take(&mut space);
            match (&mut whole, next) {
                (None, Outline::Text(text)) => whole = Some(Outline::Text(space + &text)),
                (None, first) => whole = Some(first),
                (Some(Outline::Text(text)), Outline::Text(more)) => text.extend([space, more]),
                (Some(Outline::List(items)), Outline::List(more)) => items.extend(more),
                (Some(Outline::Object(layers)), Outline::Object(more)) => layers.extend(more),
                _ => {
                    return Err(Diagnostic::error("text, lists and objects cannot be joined")
                        .at(piece.at.clone())
                        .with_hint("is a comma or a new line missing before this?"));
                }
            }
        }
        if let Some(Outline::Text(text)) = &mut whole {
            *text += &space;
        }
        Ok(whole)
    }

    fn entries(
        &mut self,
        layers: &[&'a Object],
        wanted: &dyn Fn(&str) -> bool,
    ) -> Resolved<Vec<Entry>> {
        let mut by_key: BTreeMap<&str, Vec<&Field>> = BTreeMap::new();
        for (key, field) in layers.iter().flat_map(|layer| &layer.fields) {
            self.work += field.definitions.len() + key.len() / BYTES_PER_WORK;
            if self.work > MAX_WORK {
                self.enter(&field.key_at)?;
            }
            by_key.entry(key).or_default().push(field);
        }
        let mut entries = Vec::new();
        for (key, fields) in by_key.into_iter().filter(|(key, _)| wanted(key)) {
            let definitions: Vec<_> = fields.iter().flat_map(|one| &one.definitions).collect();
            if let (Some(node), Some(field)) = (self.node(&definitions)?, fields.last()) {
                let (key, key_at) = (key.to_owned(), field.key_at.clone());
                entries.push(Entry { key, key_at, node });
            }
        }
        Ok(entries)
    }

    fn node(&mut self, definitions: &[&'a Written]) -> Resolved<Option<Node>> {
        let Some((at, outline)) = self.latest(definitions)? else {
            return Ok(None);
        };
        self.enter(at)?;
        let value = match outline {
            Outline::Null => Value::Null,
            Outline::Text(text) => Value::Text(text),
            Outline::Object(layers) => Value::Object(self.entries(&layers, &|_| true)?),
            Outline::List(items) => {
                let nodes = (items.into_iter()).filter_map(|item| self.node(&[item]).transpose());
                Value::List(nodes.collect::<Resolved<_>>()?)
            }
        };
        self.depth -= 1;
        let at = at.clone();
        Ok(Some(Node { at, value }))
    }
}
