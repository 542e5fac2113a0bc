//! A document as it was written, before substitution.

use std::collections::BTreeMap;

use common::Location;

/// How deep objects, lists, dotted keys and includes may nest.
pub(super) const MAX_DEPTH: usize = 64;

/// One part of a dotted key, and where it is written.
pub(in crate::config) type Key<'a> = (&'a str, &'a Location);

#[derive(Debug)]
pub(super) struct Written {
    pub(super) at: Location,
    pub(super) form: Form,
}

#[derive(Debug)]
pub(super) enum Form {
    Null,
    Text(String),
    /// Space between the pieces of a concatenation, which counts only in text.
    Blank(String),
    List(Vec<Written>),
    Object(Object),
    Substitution(Substitution),
    Concatenation(Vec<Written>),
}

#[derive(Debug)]
pub(super) struct Substitution {
    pub(super) path: Vec<String>,
    /// Where its file was included. The path is tried from there before the root.
    pub(super) base: Vec<String>,
    pub(super) optional: bool,
    /// Whether it stands for the earlier value in a `+=`.
    pub(super) appends: bool,
}

#[derive(Debug)]
pub(super) struct Object {
    /// Which of the document's sources has or includes it.
    pub(super) rank: usize,
    pub(super) fields: BTreeMap<String, Field>,
}

#[derive(Debug)]
pub(super) struct Field {
    pub(super) key_at: Location,
    /// Earliest first. All are kept, since a later one may refer to an earlier one or be absent.
    pub(super) definitions: Vec<Written>,
}

impl Object {
    pub(super) fn new(rank: usize) -> Self {
        Self { rank, fields: BTreeMap::new() }
    }

    /// Adds the whole path of each value that is not an object, after `outer`.
    pub(super) fn add_paths<'a>(&'a self, outer: &[Key<'a>], paths: &mut Vec<Vec<Key<'a>>>) {
        for (key, field) in &self.fields {
            let path = [outer, &[(key.as_str(), &field.key_at)]].concat();
            for definition in &field.definitions {
                match &definition.form {
                    Form::Object(inner) if !inner.fields.is_empty() => {
                        inner.add_paths(&path, paths)
                    }
                    _ => paths.push(path.clone()),
                }
            }
        }
    }

    /// Adds a definition of a dotted key.
    pub(super) fn define(&mut self, path: &[(String, Location)], mut value: Written) {
        let Some(((first, first_at), rest)) = path.split_first() else {
            return;
        };
        if let Some((_, at)) = rest.first() {
            let mut inner = Self::new(self.rank);
            inner.define(rest, value);
            value = Written { at: at.clone(), form: Form::Object(inner) };
        }
        self.push(first.clone(), first_at, value);
    }

    /// Adds the definitions of an object that was written later.
    pub(super) fn merge(&mut self, later: Self) {
        for (key, field) in later.fields {
            for value in field.definitions {
                self.push(key.clone(), &field.key_at, value);
            }
        }
    }

    fn push(&mut self, key: String, key_at: &Location, value: Written) {
        let field = self
            .fields
            .entry(key)
            .or_insert_with(|| Field { key_at: key_at.clone(), definitions: Vec::new() });
        let last = field.definitions.last_mut().map(|last| &mut last.form);
        match (last, value.form) {
            (Some(Form::Object(earlier)), Form::Object(later)) => earlier.merge(later),
            (_, form) => field.definitions.push(Written { at: value.at, form }),
        }
    }
}
