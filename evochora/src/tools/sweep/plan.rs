//! Which runs a sweep consists of, and which of them fall to one shard.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::str::FromStr;

use common::text::{grouped, quote};
use nom::Parser;
use nom::bytes::complete::tag;
use nom::character::complete::{char, u64 as number};
use nom::combinator::{all_consuming, opt};
use nom::multi::separated_list1;
use nom::sequence::{preceded, separated_pair};

use crate::tools::fingerprint::Fingerprint;

const MAX_RUNS: u64 = 100_000;
/// File systems allow 255 bytes.
const MAX_FOLDER_BYTES: usize = 200;

/// The seeds of a sweep. They parse from numbers and ranges that include both ends: `1,5,20..29`.
#[derive(Clone, Debug)]
pub struct Seeds(Vec<RangeInclusive<u64>>);

impl Seeds {
    /// Each seed, in the order given.
    pub fn iter(&self) -> impl Iterator<Item = u64> {
        self.0.iter().cloned().flatten()
    }
}

impl FromStr for Seeds {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = (number::<_, ()>, opt(preceded(tag(".."), number)))
            .map(|(first, last)| first..=last.unwrap_or(first));
        match all_consuming(separated_list1(char(','), range)).parse(text) {
            Ok((_, ranges)) if !ranges.iter().any(RangeInclusive::is_empty) => Ok(Self(ranges)),
            _ => Err("expected seeds and rising ranges, such as 1..10 or 1,5,20..29"),
        }
    }
}

/// A key of the configuration and the values to try. It parses from `mutation.rate=0,0.01`.
#[derive(Clone, Debug)]
pub struct Parameter {
    pub(super) key: String,
    pub(super) values: Vec<String>,
}

impl FromStr for Parameter {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const FORM: &str = "expected a key and its values, such as sources.geyser.count=100,500";
        let (key, list) = text.split_once('=').ok_or(FORM)?;
        let key = key.trim();
        let values = split_values(list);
        if key.is_empty() || values.contains(&"") {
            return Err(FORM);
        }
        if key == "seed" {
            return Err("seeds are given with `--seeds`");
        }
        Ok(Self { key: key.to_owned(), values: values.into_iter().map(str::to_owned).collect() })
    }
}

/// Splits at the commas that are outside brackets and quotes, and trims the parts.
fn split_values(text: &str) -> Vec<&str> {
    let (mut depth, mut in_quotes) = (0, false);
    let separates = |character| {
        match character {
            '"' => in_quotes = !in_quotes,
            '[' | '{' if !in_quotes => depth += 1,
            ']' | '}' if !in_quotes => depth -= 1,
            _ => {}
        }
        character == ',' && depth == 0 && !in_quotes
    };
    text.split(separates).map(str::trim).collect()
}

/// One share of a sweep's runs. It parses from `2/8`, which is the second of eight.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl Shard {
    /// Runs are dealt out in turn, so that slow parameter values are spread over the shards.
    pub(super) fn includes(self, run: usize) -> bool {
        run as u64 % self.count == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match all_consuming(separated_pair(number::<_, ()>, char('/'), number)).parse(text) {
            Ok((_, (number, count))) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/8"),
        }
    }
}

/// One run of a sweep.
#[derive(Debug)]
pub(super) struct Trial {
    /// It depends on the values and the seed alone, so a sweep can be widened later.
    pub(super) folder: String,
    /// Which of the [`Plan::treatments`].
    pub(super) treatment: usize,
    pub(super) seed: u64,
}

#[derive(Debug)]
pub(super) struct Plan {
    /// Every combination of values, with the last parameter changing fastest.
    pub(super) treatments: Vec<Vec<String>>,
    pub(super) trials: Vec<Trial>,
}

impl Plan {
    pub(super) fn new(parameters: &[Parameter], seeds: &Seeds) -> Result<Self, String> {
        check_size(parameters, seeds)?;
        let mut keys = HashSet::new();
        let mut treatments: Vec<Vec<String>> = vec![Vec::new()];
        for parameter in parameters {
            if !keys.insert(&parameter.key) {
                return Err(format!("{} is varied twice", quote(&parameter.key)));
            }
            let extend =
                |earlier: &[String], value| [earlier, std::slice::from_ref(value)].concat();
            treatments = (treatments.iter())
                .flat_map(|earlier| parameter.values.iter().map(|value| extend(earlier, value)))
                .collect();
        }
        let mut folders = HashSet::new();
        let mut trials = Vec::new();
        for (treatment, values) in treatments.iter().enumerate() {
            for seed in seeds.0.iter().cloned().flatten() {
                let folder = folder_name(parameters, values, seed);
                if !folders.insert(folder.to_lowercase()) {
                    return Err(format!("two runs would share the folder {}", quote(&folder)));
                }
                trials.push(Trial { folder, treatment, seed });
            }
        }
        Ok(Self { treatments, trials })
    }
}

fn check_size(parameters: &[Parameter], seeds: &Seeds) -> Result<(), String> {
    let lengths = (seeds.0.iter()).map(|range| (range.end() - range.start()).saturating_add(1));
    let seed_count = lengths.fold(0, u64::saturating_add);
    let counts = parameters.iter().map(|one| one.values.len() as u64);
    if counts.fold(seed_count, u64::saturating_mul) > MAX_RUNS {
        return Err(format!("a sweep may have {} runs", grouped(MAX_RUNS)));
    }
    Ok(())
}

/// `count-100_seed-3` for `sources.geyser.count = 100`, in characters that every shell takes.
fn folder_name(parameters: &[Parameter], values: &[String], seed: u64) -> String {
    let mut name = String::new();
    for (parameter, value) in parameters.iter().zip(values) {
        let key = parameter.key.rsplit('.').next().unwrap_or_default();
        name += &format!("{}-{}_", plain(key), plain(value));
    }
    if name.len() > MAX_FOLDER_BYTES {
        let mut whole = Fingerprint::EMPTY;
        whole.add(name.as_bytes());
        name = format!("{}-{:016x}_", &name[..MAX_FOLDER_BYTES], whole.hash);
    }
    format!("{name}seed-{seed}")
}

fn plain(text: &str) -> String {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '.' && c != '-');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("x")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn folders(parameters: &[&str], seeds: &str) -> Result<Vec<String>, String> {
        let parameters: Vec<Parameter> = parameters.iter().map(|p| p.parse().unwrap()).collect();
        let plan = Plan::new(&parameters, &seeds.parse().unwrap())?;
        Ok(plan.trials.into_iter().map(|trial| trial.folder).collect())
    }

    #[test]
    fn every_combination_gets_a_folder_named_for_its_values() {
        let names = folders(&["environment.shape=[8,8], [9,9]", "a.rate=0.5"], "7,1..2").unwrap();
        assert_eq!(names.len(), 6);
        assert_eq!(names[0], "shape-8x8_rate-0.5_seed-7");
        assert_eq!(names[5], "shape-9x9_rate-0.5_seed-2");
    }

    #[test]
    fn a_value_cannot_lead_out_of_the_folder() {
        assert_eq!(folders(&["a=\"../../x\""], "1").unwrap(), ["a-..x..xx_seed-1"]);
    }

    #[test]
    fn repeats_and_huge_plans_are_refused() {
        assert!(folders(&[], "1..3,2").unwrap_err().contains("share"));
        assert!(folders(&["a=1", "a=2"], "1").unwrap_err().contains("twice"));
        assert!(folders(&[], &format!("0..{}", u64::MAX)).unwrap_err().contains("100,000"));
    }

    #[test]
    fn each_run_falls_to_exactly_one_shard() {
        let shards = ["1/3", "2/3", "3/3"].map(|text| text.parse::<Shard>().unwrap());
        assert!((0..10).all(|run| shards.iter().filter(|one| one.includes(run)).count() == 1));
        assert!(["0/3", "4/3", "1/0", "1"].iter().all(|text| text.parse::<Shard>().is_err()));
    }
}
