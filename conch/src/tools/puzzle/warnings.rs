//! Slips in a puzzle that is sound. The format ignores unknown keys, so a misspelt one would
//! otherwise let a wrong solution pass.

use std::borrow::Cow;
use std::fmt;

use common::text::{closest, quote};
use common::{Diagnostic, Diagnostics, Source};
use serde::de::{Error, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::test::Test;

/// The keys of each kind of object. Of the alternatives in one entry, the first present is used.
type Keys = &'static [&'static [&'static str]];
const PUZZLE_KEYS: Keys = &[
    &["title"],
    &["description"],
    &["starter", "starterCode", "naiveSolution"],
    &["history"],
    &["scoring"],
    &["threads"],
    &["maxCycles"],
    &["seededTests"],
    &["tests"],
];
const TEST_KEYS: Keys = &[
    &["name"],
    &["registers"],
    &["expectedRegisters"],
    &["lists"],
    &["expectedLists"],
    &["dat", "inputs"],
    &["out"],
    &["expectedOut", "expectedOutputs"],
    &["args"],
    &["expectedReturn"],
];
const LIST_KEYS: Keys = &[&["index"], &["name"], &["values"], &["expectedSize", "size"]];
const EXPECTATIONS: &str = "a test may have `expectedReturn`, `expectedRegisters`, `expectedOut` \
                            and `expectedLists`";

pub(super) fn find(source: &Source, tests: &[Test]) -> Diagnostics {
    let mut finder = Finder { source, warnings: Diagnostics::new() };
    let puzzle: Outline<'_> = serde_json::from_str(source.text()).unwrap_or_default();
    finder.check_keys(&puzzle, PUZZLE_KEYS, false);
    let outlines = puzzle.entries.iter().filter(|(key, _)| key.0 == "tests");
    for (number, (test, outline)) in
        (1..).zip(tests.iter().zip(outlines.flat_map(|(_, it)| &it.objects)))
    {
        finder.check_test(number, test, outline);
    }
    finder.warnings
}

struct Finder<'a> {
    source: &'a Source,
    warnings: Diagnostics,
}

impl Finder<'_> {
    fn check_test(&mut self, number: usize, test: &Test, outline: &Outline<'_>) {
        let expects_nothing = test.expectations.is_empty();
        self.check_keys(outline, TEST_KEYS, expects_nothing);
        let known =
            outline.entries.iter().filter(|(key, _)| alternatives(TEST_KEYS, key).is_some());
        for list in known.flat_map(|(_, lists)| &lists.objects) {
            self.check_keys(list, LIST_KEYS, false);
        }
        if expects_nothing {
            let message =
                format!("test {number} expects nothing, so any program that ends passes it");
            let key = outline.entries.first().map(|(key, _)| key);
            self.warn(key, message, |warning| warning.with_hint(EXPECTATIONS));
        }
    }

    /// Other keys may be there on purpose, so they are reported only with `is_suspect`.
    fn check_keys(&mut self, object: &Outline<'_>, keys: Keys, is_suspect: bool) {
        for (key, value) in &object.entries {
            let name = &*key.0;
            let Some(alternatives) = alternatives(keys, key) else {
                let known = || keys.iter().copied().flatten();
                let meant = closest(&name.replace(['_', '-', ' '], ""), known());
                let is_expectation = name.to_ascii_lowercase().starts_with("expect");
                if meant.is_some() || is_expectation || is_suspect {
                    let message =
                        format!("the key {} is unknown here, and is ignored", quote(name));
                    self.warn(Some(key), message, |warning| match meant {
                        Some(meant) => warning.with_hint(format!("did you mean `{meant}`?")),
                        None if is_expectation => warning.with_hint(EXPECTATIONS),
                        None => warning,
                    });
                }
                continue;
            };
            let is_present = |wanted: &&&str| {
                object.entries.iter().any(|(other, value)| other.0 == **wanted && !value.is_null)
            };
            let mut earlier = alternatives.iter().take_while(|&&other| other != name);
            if let Some(used) = earlier.find(is_present).filter(|_| !value.is_null) {
                let message = format!("the key `{name}` is ignored, since `{used}` is there too");
                self.warn(Some(key), message, |warning| warning);
            }
        }
    }

    fn warn(
        &mut self,
        key: Option<&Key<'_>>,
        message: String,
        advise: impl FnOnce(Diagnostic) -> Diagnostic,
    ) {
        self.warnings.push_with(|| {
            advise(match key {
                Some(Key(Cow::Borrowed(text))) => {
                    Diagnostic::warning(message).at(self.source.locate(self.source.span_of(text)))
                }
                _ => Diagnostic::warning(format!("{}: {message}", self.source.name())),
            })
        });
    }
}

fn alternatives(keys: Keys, key: &Key<'_>) -> Option<&'static [&'static str]> {
    keys.iter().copied().find(|alternatives| alternatives.contains(&&*key.0))
}

/// A key, which is a slice of the source unless it has an escape.
#[derive(Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

/// A JSON value with its keys, but without its numbers and strings.
#[derive(Default)]
struct Outline<'a> {
    entries: Vec<(Key<'a>, Outline<'a>)>,
    /// The objects in an array.
    objects: Vec<Outline<'a>>,
    is_object: bool,
    is_null: bool,
}

impl<'de> Deserialize<'de> for Outline<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self::default())
    }
}

impl<'de> Visitor<'de> for Outline<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(entry) = map.next_entry()? {
            self.entries.push(entry);
        }
        Ok(Self { is_object: true, ..self })
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<Self, A::Error> {
        while let Some(item) = items.next_element::<Self>()? {
            self.objects.extend(item.is_object.then_some(item));
        }
        Ok(self)
    }

    fn visit_unit<E: Error>(self) -> Result<Self, E> {
        Ok(Self { is_null: true, ..self })
    }

    fn visit_bool<E: Error>(self, _: bool) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_i64<E: Error>(self, _: i64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_u64<E: Error>(self, _: u64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_f64<E: Error>(self, _: f64) -> Result<Self, E> {
        Ok(self)
    }

    fn visit_str<E: Error>(self, _: &str) -> Result<Self, E> {
        Ok(self)
    }
}
