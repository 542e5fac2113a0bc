//! Reading JSON files. Values are checked as they are read, so that each fault has a place.

use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;

use common::{Diagnostic, Source, Span};
use serde::de::value::MapAccessDeserializer;
use serde::de::{DeserializeOwned, Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::syntax::error_at;

/// Reads a file that is one object. An error calls the file `what`.
pub(super) fn read<T: DeserializeOwned + Check>(
    source: &Source,
    what: &str,
) -> Result<T, Diagnostic> {
    match serde_json::from_str(source.text()) {
        Ok(Checked(object)) => Ok(object),
        Err(error) => Err(diagnose(source, what, &error)),
    }
}

fn diagnose(source: &Source, what: &str, error: &serde_json::Error) -> Diagnostic {
    let line = source.span_of(source.line(error.line().max(1))).range();
    let offset = (line.start + error.column().saturating_sub(1)).min(line.end);
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause);
    let cause = cause
        .replace("type: sequence", "type: array")
        .replace("type: map", "type: object")
        .replace("a sequence", "an array")
        .replace("i32", "a 32-bit integer")
        .replace("usize", "a count")
        .replace("u64", "a count");
    let kind = if error.is_data() { format!("faulty {what}") } else { "not valid JSON".to_owned() };
    error_at(source, Span::new(offset, offset + 1), format!("{kind}: {cause}"))
}

/// A JSON object with rules beyond the types of its keys.
pub(super) trait Check {
    fn check(&self) -> Result<(), String> {
        Ok(())
    }
}

/// Takes only an object, where a derived reader would also take an array, and checks it.
#[derive(Clone, Debug)]
pub(super) struct Checked<T>(pub(super) T);

impl<'de, T: Deserialize<'de> + Check> Deserialize<'de> for Checked<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ObjectVisitor(PhantomData))
    }
}

struct ObjectVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de> + Check> Visitor<'de> for ObjectVisitor<T> {
    type Value = Checked<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Checked<T>, A::Error> {
        let object = T::deserialize(MapAccessDeserializer::new(map))?;
        object.check().map_err(A::Error::custom)?;
        Ok(Checked(object))
    }
}

/// A name, read from a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Named<T>(pub(super) T);

impl<'de, T: FromStr<Err: fmt::Display>> Deserialize<'de> for Named<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map(Self).map_err(D::Error::custom)
    }
}
