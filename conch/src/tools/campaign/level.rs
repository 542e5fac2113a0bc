//! The puzzles that are built in.

use common::Source;
use common::text::grouped;

use crate::tools::puzzle::{Puzzle, SEEDED_TESTS};

macro_rules! examples {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../examples/", $name, "/puzzle.json")))),*]
    };
}

/// The name and the file of each, from easy to hard.
const LEVELS: &[(&str, &str)] = examples![
    "swap",
    "distance",
    "total",
    "median",
    "evens",
    "dot",
    "digits",
    "fibonacci",
    "tally",
    "balance",
    "gcd",
    "runs",
    "streak",
    "extremes",
    "search",
    "merge",
    "power",
    "guests",
    "primes",
    "divisors",
    "sort",
    "bits",
    "roots",
    "hailstones",
];

/// A built-in puzzle.
#[derive(Clone, Debug)]
pub struct Level {
    name: &'static str,
    puzzle: Puzzle,
}

impl Level {
    /// All of them, from easy to hard.
    pub fn all() -> impl Iterator<Item = Self> {
        LEVELS.iter().map(Self::read)
    }

    /// The one with this name, in any case.
    pub fn named(name: &str) -> Option<Self> {
        LEVELS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)).map(Self::read)
    }

    fn read(&(name, json): &(&'static str, &str)) -> Self {
        let puzzle = Puzzle::parse(&Source::new(name, json)).expect("a built-in puzzle is sound");
        Self { name, puzzle }
    }

    /// Its short name, such as `total`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The puzzle itself.
    pub fn puzzle(&self) -> &Puzzle {
        &self.puzzle
    }

    /// The score to match: that of the best known solution that does not unroll its loops.
    pub fn par(&self) -> u64 {
        self.puzzle.best().map_or(0, |best| best.unsigned_abs().into())
    }

    /// What it asks, with its inputs and its shown tests, in Markdown.
    pub fn task(&self) -> String {
        let puzzle = &self.puzzle;
        let threads = match puzzle.max_threads() {
            1 => "one thread".to_owned(),
            most => format!("up to {most} threads"),
        };
        let mut text = format!(
            "# {}\n\n{}\n\nThe par is {} cycles, with {threads}.\n\n## Tests\n\n\
             The score is the sum of the cycles on these.\n\n| Test | Given | Expected |\n| --- | --- | --- |\n",
            puzzle.title(),
            puzzle.description(),
            grouped(self.par()),
        );
        for test in puzzle.tests() {
            let (given, expected) = (joined(test.inputs()), joined(test.expectations.iter()));
            text += &format!("| {} | {given} | {expected} |\n", test.name());
        }
        text += &format!(
            "\nA solution must also pass {SEEDED_TESTS} seeded tests, with these inputs:\n\n"
        );
        text.extend(puzzle.input_descriptions().map(|input| format!("- {input}\n")));
        text
    }
}

fn joined(items: impl Iterator<Item: ToString>) -> String {
    items.map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
