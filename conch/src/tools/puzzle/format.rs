//! The JSON of a puzzle.

use std::collections::BTreeMap;
use std::fmt;

use common::text::grouped;
use common::{Diagnostic, Source};
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};

use super::expectation::Expectation;
use super::input::{InputName, RegisterKey, inputs_of};
use super::seeded::SeededTests;
use super::test::Test;
use crate::instructions::{ARG_COUNT, ListName};
use crate::tools::json::{self, Check, Checked, Named};
use crate::vm::{MAX_LIST_LEN, MAX_THREADS, Settings};

const MAX_TESTS: usize = 10_000;

#[derive(Clone, Debug)]
pub(super) struct Contents {
    pub(super) title: String,
    pub(super) description: String,
    pub(super) starter: Source,
    /// The solution that answers the seeded tests, unless that is the starter.
    pub(super) reference: Option<Source>,
    pub(super) best: Option<i32>,
    pub(super) has_static_records: Option<bool>,
    pub(super) max_threads: usize,
    pub(super) tests: Vec<Test>,
    pub(super) seeded: Option<SeededTests>,
}

pub(super) fn parse(source: &Source) -> Result<Contents, Diagnostic> {
    let file: PuzzleFile = json::read(source, "puzzle")?;
    let starter = file
        .starter
        .or(file.starter_code)
        .or(file.naive_solution)
        .filter(|lines| !lines.is_empty());
    let mut settings = Settings::default();
    if let Some(max_cycles) = file.max_cycles {
        settings = settings.with_max_cycles(max_cycles);
    }
    let is_function = |test: &TestFile| !test.args.is_empty() || test.expected_return.is_some();
    let is_ours = file.threads.is_some()
        || file.max_cycles.is_some()
        || file.seeded_tests.is_some()
        || file.tests.iter().any(is_function);
    let tests: Vec<Test> =
        file.tests.into_iter().map(|test| test.into_test(settings.clone())).collect();
    let seeded = file.seeded_tests.map(|Checked(seeded)| seeded);
    if let Some(name) = seeded.as_ref().and_then(|seeded| undescribed_input(seeded, &tests)) {
        let message = format!(
            "{}: faulty puzzle: every test gives {name}, but `seededTests` does not describe it",
            source.name()
        );
        return Err(Diagnostic::error(message));
    }
    let program = |role: &str, lines: &[String]| {
        Source::new(format!("{} ({role})", source.name()), lines.join("\n") + "\n")
    };
    Ok(Contents {
        has_static_records: match file.scoring.as_str() {
            Some("run") => Some(false),
            Some("static") => Some(true),
            _ => is_ours.then_some(false),
        },
        title: file.title.unwrap_or_else(|| "Untitled Puzzle".to_owned()),
        description: file.description,
        starter: program("starter", &starter.unwrap_or_else(|| vec!["RET".to_owned()])),
        reference: seeded
            .as_ref()
            .and_then(|seeded| Some(program("reference", seeded.reference.as_ref()?))),
        best: file.history.iter().filter_map(|Checked(record)| record.cycles).min(),
        max_threads: file.threads.unwrap_or(1),
        tests,
        seeded,
    })
}

/// An input that a solution may count on, and that the seeded tests would leave out.
fn undescribed_input(seeded: &SeededTests, tests: &[Test]) -> Option<InputName> {
    let names = |test| inputs_of(Test::settings(test)).map(|(name, _)| name);
    let is_always_given = |name| tests.iter().all(|test| names(test).any(|given| given == name));
    names(tests.first()?).find(|&name| !seeded.describes(name) && is_always_given(name))
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct PuzzleFile {
    title: Option<String>,
    #[serde(default)]
    description: String,
    starter: Option<Vec<String>>,
    starter_code: Option<Vec<String>>,
    naive_solution: Option<Vec<String>>,
    #[serde(default)]
    history: Vec<Checked<Record>>,
    /// Any other value is ignored, as in a file that has this key for a purpose of its own.
    #[serde(default)]
    scoring: serde_json::Value,
    threads: Option<usize>,
    max_cycles: Option<u64>,
    seeded_tests: Option<Checked<SeededTests>>,
    #[serde(deserialize_with = "read_tests")]
    tests: Vec<TestFile>,
}

impl Check for PuzzleFile {
    fn check(&self) -> Result<(), String> {
        if self.threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(format!("`threads` must be from 1 to {MAX_THREADS}"));
        }
        Ok(())
    }
}

/// Stops at the limit, since a test takes far more memory than its text.
fn read_tests<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<TestFile>, D::Error> {
    deserializer.deserialize_seq(TestsVisitor)
}

struct TestsVisitor;

impl<'de> Visitor<'de> for TestsVisitor {
    type Value = Vec<TestFile>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of tests")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<Self::Value, A::Error> {
        let mut tests = Vec::new();
        while tests.len() <= MAX_TESTS
            && let Some(Checked(test)) = entries.next_element()?
        {
            tests.push(test);
        }
        if (1..=MAX_TESTS).contains(&tests.len()) {
            return Ok(tests);
        }
        let most = grouped(MAX_TESTS as u64);
        Err(A::Error::custom(format!("`tests` must hold from 1 to {most} tests")))
    }
}

#[derive(Deserialize)]
struct Record {
    cycles: Option<i32>,
}

impl Check for Record {}

/// An entry of `lists`, `dat`, `out` or their expectations.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct ListEntry {
    index: Option<usize>,
    name: Option<Named<ListName>>,
    #[serde(default)]
    values: Vec<i32>,
    expected_size: Option<usize>,
    size: Option<usize>,
}

type ListEntries = Option<Vec<Checked<ListEntry>>>;

impl ListEntry {
    fn list(&self) -> ListName {
        match (self.index, self.name) {
            (None, Some(Named(name))) => name,
            (index, _) => ListName::numbered(index.unwrap_or(0) as u8),
        }
    }
}

impl Check for ListEntry {
    fn check(&self) -> Result<(), String> {
        match self.index {
            None if self.name.is_none() => Err("this list needs a `name`".to_owned()),
            Some(ARG_COUNT..) => Err(format!("a list's `index` must be below {ARG_COUNT}")),
            _ => check_len(self.values.len().max(self.expected_size.or(self.size).unwrap_or(0))),
        }
    }
}

fn check_len(len: usize) -> Result<(), String> {
    if len > MAX_LIST_LEN {
        return Err(format!("a list holds at most {} values", grouped(MAX_LIST_LEN as u64)));
    }
    Ok(())
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "an argument must be a 32-bit integer, or an array of them")]
enum Argument {
    Number(i32),
    List(Vec<i32>),
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct TestFile {
    name: Option<String>,
    registers: BTreeMap<Named<RegisterKey>, i32>,
    expected_registers: BTreeMap<Named<RegisterKey>, i32>,
    lists: ListEntries,
    expected_lists: ListEntries,
    dat: ListEntries,
    inputs: ListEntries,
    out: ListEntries,
    expected_out: ListEntries,
    expected_outputs: ListEntries,
    args: Vec<Argument>,
    expected_return: Option<i32>,
}

impl Check for TestFile {
    fn check(&self) -> Result<(), String> {
        let families = [
            ("lists", "LIST", &self.lists),
            ("expectedLists", "LIST", &self.expected_lists),
            ("dat", "DAT", &self.dat),
            ("inputs", "DAT", &self.inputs),
            ("out", "OUT", &self.out),
            ("expectedOut", "OUT", &self.expected_out),
            ("expectedOutputs", "OUT", &self.expected_outputs),
        ];
        for (key, family, entries) in families {
            let mut names = entries.iter().flatten().map(|Checked(entry)| entry.list());
            if let Some(stray) = names.find(|name| name.family() != family) {
                return Err(format!("`{key}` in this test takes {family} lists, not {stray}"));
            }
        }
        if self.args.len() > ARG_COUNT {
            return Err(format!("a test has at most {ARG_COUNT} `args`"));
        }
        self.args.iter().try_for_each(|argument| match argument {
            Argument::Number(_) => Ok(()),
            Argument::List(values) => check_len(values.len()),
        })
    }
}

impl TestFile {
    fn into_test(self, mut settings: Settings) -> Test {
        let entries = |given: ListEntries| {
            given.into_iter().flatten().map(|Checked(entry)| (entry.list(), entry))
        };
        for (Named(key), value) in self.registers {
            settings = settings.with_register(key.thread(), key.register(), value);
        }
        for (name, entry) in entries(self.lists).chain(entries(self.dat.or(self.inputs))) {
            settings = settings.with_list(name, entry.values);
        }
        for (index, argument) in self.args.into_iter().enumerate() {
            settings = match argument {
                Argument::Number(value) => settings.with_arg(index, value),
                Argument::List(values) => {
                    settings.with_list(ListName::numbered(index as u8), values)
                }
            };
        }

        let mut expectations = Vec::new();
        for (Named(key), value) in self.expected_registers {
            expectations.push(Expectation::Register(key.thread(), key.register(), Some(value)));
        }
        let mut expected_lens = BTreeMap::new();
        for (name, entry) in
            entries(self.expected_lists).chain(entries(self.expected_out.or(self.expected_outputs)))
        {
            expected_lens.insert(name, entry.values.len());
            expectations.push(Expectation::Values(name, entry.values));
        }
        for (name, entry) in entries(self.out) {
            let size = entry.expected_size.or(entry.size);
            settings.capacities.insert(name, size.unwrap_or(MAX_LIST_LEN));
            // A size that the expected values imply would only report each failure twice.
            if let Some(size) = size
                && expected_lens.get(&name) != Some(&size)
            {
                expectations.push(Expectation::Length(name, size));
            }
        }
        expectations.extend(self.expected_return.map(|value| Expectation::Result(Some(value))));
        Test {
            name: self.name.unwrap_or_else(|| "Unnamed Test".to_owned()),
            settings,
            expectations,
        }
    }
}
