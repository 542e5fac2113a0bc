//! Merging definitions and making substitutions.

use std::collections::{BTreeMap, BTreeSet};

use common::text::quote;
use common::{Diagnostic, Location};

use super::tree::{Field, Form, Object, Substitution, Written};
use super::{Document, Entry, MAX_DEPTH, Node, Value};

/// The most values, and words of text, that substitutions may copy or look through.
const MAX_WORK: usize = 2_000_000;
const BYTES_PER_WORK: usize = 16;
/// Each `+=` on a key takes two levels.
const MAX_LEVELS: usize = 8 * MAX_DEPTH;

type Resolved<T> = Result<T, Diagnostic>;

/// A value whose outermost kind is known, but whose contents are still as written.
enum Outline<'a> {
    Null,
    Text(String),
    List(Vec<&'a Written>),
    /// Objects to merge, earliest first.
    Object(Vec<&'a Object>),
}

pub(in crate::config) struct Resolver<'a> {
    root: &'a Object,
    environment: &'a dyn Fn(&str) -> Option<String>,
    /// The definitions being outlined. A substitution that meets one sees only what came before it.
    open: Vec<&'a Written>,
    /// The top-level keys that substitutions have named.
    variables: BTreeSet<&'a str>,
    depth: usize,
    work: usize,
}

impl<'a> Resolver<'a> {
    pub(in crate::config) fn new(
        document: &'a Document,
        environment: &'a dyn Fn(&str) -> Option<String>,
    ) -> Self {
        Self {
            root: &document.root,
            environment,
            open: Vec::new(),
            variables: BTreeSet::new(),
            depth: 0,
            work: 0,
        }
    }

    /// The keys of the object at a path, with their places, or `None` if there is no such object.
    pub(in crate::config) fn keys(
        &mut self,
        path: &[&str],
    ) -> Resolved<Option<Vec<(&'a str, &'a Location)>>> {
        let Some(layers) = self.object_at(path)? else {
            return Ok(None);
        };
        let fields = layers.into_iter().flat_map(|layer| &layer.fields);
        let keys = fields.map(|(key, field)| (key.as_str(), &field.key_at));
        Ok(Some(keys.collect()))
    }

    /// The wanted entries of the objects at some paths, merged so that later paths win.
    pub(in crate::config) fn merged(
        &mut self,
        paths: &[&[&str]],
        wanted: impl Fn(&str) -> bool,
    ) -> Resolved<Vec<Entry>> {
        let mut layers = Vec::new();
        for path in paths {
            layers.extend(self.object_at(path)?.unwrap_or_default());
        }
        self.entries(&layers, &wanted)
    }

    /// Whether a substitution made so far has named this top-level key.
    pub(in crate::config) fn is_variable(&self, key: &str) -> bool {
        self.variables.contains(key)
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
        let mut found = Some(Outline::Object(vec![self.root]));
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
        let Substitution { path, base, .. } = substitution;
        self.variables.extend(path.first().map(String::as_str));
        let mut found = self.look_up(base.iter().chain(path).map(String::as_str))?;
        if found.is_none() && !base.is_empty() {
            found = self.look_up(path.iter().map(String::as_str))?;
        }
        let name = path.join(".");
        let found = found.or_else(|| (self.environment)(&name).map(Outline::Text));
        if found.is_some() || substitution.optional {
            return Ok(found);
        }
        Err(Diagnostic::error(format!("{} has no value here", quote(&name)))
            .at(at.clone())
            .with_hint("it is neither a key nor an environment variable, or it depends on itself"))
    }

    fn concatenate(&mut self, pieces: &'a [Written]) -> Resolved<Option<Outline<'a>>> {
        let mut whole = None;
        let mut space = "";
        for piece in pieces {
            if let Form::Blank(blank) = &piece.form {
                space = blank;
                continue;
            }
            let next = self.outline(piece)?.map(|next| match next {
                Outline::Null => Outline::Text("null".to_owned()),
                other => other,
            });
            match (&mut whole, next) {
                (_, None) => {}
                (None, first) => whole = first,
                (Some(Outline::Text(text)), Some(Outline::Text(more))) => {
                    text.extend([space, &more]);
                }
                (Some(Outline::List(items)), Some(Outline::List(more))) => items.extend(more),
                (Some(Outline::Object(layers)), Some(Outline::Object(more))) => layers.extend(more),
                _ => {
                    return Err(Diagnostic::error("text, lists and objects cannot be joined")
                        .at(piece.at.clone())
                        .with_hint("is a comma or a new line missing before this?"));
                }
            }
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
