//! Generating inputs of the same kind as a puzzle's tests.
//!
//! The kind is what all tests agree on: the sign of each input, and which lengths are tied to one
//! another. All else varies, well past what the tests show: size, length, order and duplicates.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use common::Rng;

use crate::instructions::ListName;
use crate::tools::puzzle::{InputName, Puzzle, Test, inputs_of};
use crate::vm::{MAX_LIST_LEN, Settings};

/// Lists are kept about this short, however long the tests' are, so that checks stay quick.
const USUAL_MAX_LEN: i64 = 400;
const EXTREMES: [i32; 8] =
    [i32::MAX, i32::MAX - 1, 1 << 30, 1 << 16, i32::MIN, i32::MIN + 1, -1, 0];

/// The values that an input has in the tests, and those that it may be given.
#[derive(Debug)]
pub(super) struct Domain {
    seen: RangeInclusive<i64>,
    pub(super) allowed: RangeInclusive<i64>,
    longest: i64,
    /// A list whose length this number, or this list's length, equals in every test.
    pub(super) tied_to: Option<ListName>,
}

/// How the values of one generated input are drawn.
#[derive(Clone, Copy, Debug)]
enum Style {
    AsSeen,
    /// From so few values that there are many duplicates.
    Tiny,
    /// At or beside a number from the tests or the program.
    Landmarks,
    Wider,
    AnyMagnitude,
    Extremes,
}

impl Style {
    fn draw(rng: &mut Rng) -> Self {
        match rng.below(100) {
            0..30 => Self::AsSeen,
            30..45 => Self::Tiny,
            45..60 => Self::Landmarks,
            60..78 => Self::Wider,
            78..90 => Self::AnyMagnitude,
            _ => Self::Extremes,
        }
    }
}

pub(super) struct InputModel<'a> {
    pub(super) templates: Vec<&'a Settings>,
    pub(super) domains: BTreeMap<InputName, Domain>,
    landmarks: Vec<i32>,
}

impl Domain {
    /// `samples` has the input's values in each test that gives it.
    fn new(input: InputName, samples: &[(&Settings, &[i32])]) -> Self {
        let values =
            || samples.iter().flat_map(|(_, values)| values.iter().copied().map(i64::from));
        let (low, high) = (values().min().unwrap_or(-9), values().max().unwrap_or(9));
        let floor = if low >= 0 { low.min(1) } else { i32::MIN.into() };
        let ceiling = if high < 0 { -1 } else { i32::MAX.into() };
        let longest = samples.iter().map(|(_, values)| values.len() as i64).max().unwrap_or(0);
        Self {
            seen: low..=high,
            allowed: floor..=ceiling,
            longest,
            tied_to: find_tie(input, samples),
        }
    }

    fn clamp(&self, value: i64) -> i32 {
        value.clamp(*self.allowed.start(), *self.allowed.end()) as i32
    }

    /// Uniform over the allowed values within `reach` of zero.
    fn within(&self, reach: i64, rng: &mut Rng) -> i64 {
        rng.between(self.clamp(-reach).into(), self.clamp(reach).into())
    }

    fn draw_len(&self, rng: &mut Rng) -> usize {
        let usual = self.longest.min(USUAL_MAX_LEN);
        let len = match rng.below(200) {
            0 => rng.between(self.longest, 2 * self.longest),
            1..8 => rng.between(usual, 4 * usual + 64),
            8..60 => rng.between(0, 3),
            60..130 => rng.between(1, usual),
            _ => rng.between(1, 2 * usual + 4),
        };
        (len as usize).min(MAX_LIST_LEN)
    }
}

/// A tie needs tests of different lengths, or it could be chance.
fn find_tie(input: InputName, samples: &[(&Settings, &[i32])]) -> Option<ListName> {
    let measure = |values: &[i32]| match (input, values) {
        (InputName::Arg(_) | InputName::Register(..), &[number]) => i64::from(number),
        _ => values.len() as i64,
    };
    let &(first_test, first_values) = samples.first()?;
    if samples.iter().all(|(_, values)| measure(values) == measure(first_values)) {
        return None;
    }
    let is_tied = |name: &ListName| {
        let len_in = |test: &Settings| test.lists.get(name).map(|list| list.len() as i64);
        InputName::List(*name) < input
            && samples.iter().all(|(test, values)| len_in(test) == Some(measure(values)))
    };
    first_test.lists.keys().copied().find(is_tied)
}

impl<'a> InputModel<'a> {
    pub(super) fn new(puzzle: &'a Puzzle, literals: &[i32]) -> Self {
        let templates: Vec<&Settings> = puzzle.tests().iter().map(Test::settings).collect();
        let mut samples: BTreeMap<InputName, Vec<(&Settings, &[i32])>> = BTreeMap::new();
        let mut landmarks = literals.to_vec();
        for &template in &templates {
            for (input, values) in inputs_of(template) {
                samples.entry(input).or_default().push((template, values));
                landmarks.extend(values.iter().take(literals.len()));
            }
        }
        let domains = samples.iter().map(|(&input, samples)| (input, Domain::new(input, samples)));
        Self { templates, domains: domains.collect(), landmarks }
    }

    pub(super) fn generate(&self, rng: &mut Rng) -> Settings {
        let template = self.templates[rng.index(self.templates.len())];
        let style = Style::draw(rng);
        // A small change to a test keeps any structure that the model cannot see.
        let stays_close = rng.chance(0.1);
        let mut made = Settings::default();
        for (input, given) in inputs_of(template) {
            let domain = &self.domains[&input];
            let tied_len = domain.tied_to.and_then(|name| made.lists.get(&name)).map(Vec::len);
            let number = |rng: &mut Rng| match (tied_len, given) {
                (Some(len), _) => len as i32,
                (None, &[value]) if stays_close && rng.chance(0.6) => value,
                _ => self.draw_number(domain, style, &made, rng),
            };
            made = match input {
                InputName::Arg(index) => {
                    let value = number(rng);
                    made.with_arg(index.into(), value)
                }
                InputName::Register(thread, register) => {
                    let value = number(rng);
                    made.with_register(thread, register, value)
                }
                InputName::List(name) if stays_close => {
                    made.with_list(name, self.vary(given.to_vec(), domain, style, rng))
                }
                InputName::List(name) => {
                    let len = tied_len.unwrap_or_else(|| domain.draw_len(rng));
                    let values = self.draw_list(len, domain, style, &made, rng);
                    made.with_list(name, values)
                }
            };
        }
        made
    }

    fn draw_value(&self, domain: &Domain, style: Style, rng: &mut Rng) -> i32 {
        let (low, high) = (*domain.seen.start(), *domain.seen.end());
        let pick =
            |rng: &mut Rng, values: &[i32]| i64::from(rng.pick(values).copied().unwrap_or(0));
        domain.clamp(match style {
            Style::Tiny => domain.within(3, rng),
            Style::Landmarks => pick(rng, &self.landmarks) + rng.between(-1, 1),
            Style::Wider => domain.within(10 * low.abs().max(high) + 10, rng),
            Style::AnyMagnitude => domain.within(2 << rng.below(31), rng),
            Style::Extremes if rng.chance(0.6) => pick(rng, &EXTREMES),
            Style::AsSeen | Style::Extremes => rng.between(low, high),
        })
    }

    /// A lone number is often a key, an index or a count for a list, or related to another number.
    fn draw_number(&self, domain: &Domain, style: Style, made: &Settings, rng: &mut Rng) -> i32 {
        let others: Vec<&[i32]> = inputs_of(made).map(|(_, values)| values).collect();
        let other = rng.pick(&others).copied().unwrap_or_default();
        match (rng.below(10), rng.pick(other)) {
            (0..2, Some(&member)) => domain.clamp(member.into()),
            (2, Some(_)) => domain.clamp(rng.between(0, other.len() as i64 + 1)),
            (..6, _) => self.draw_value(domain, style, rng),
            _ => self.draw_value(domain, Style::draw(rng), rng),
        }
    }

    fn draw_list(
        &self,
        len: usize,
        domain: &Domain,
        style: Style,
        made: &Settings,
        rng: &mut Rng,
    ) -> Vec<i32> {
        let mut values: Vec<i32> = (0..len).map(|_| self.draw_value(domain, style, rng)).collect();
        match rng.below(20) {
            0..4 => values.sort_unstable(),
            4..6 => values.sort_unstable_by(|a, b| b.cmp(a)),
            6 => (1..len).for_each(|index| values[index] = values[0]),
            7 => (0..len / 2).for_each(|index| values[len - 1 - index] = values[index]),
            8 | 9 => {
                let earlier = made.lists.values().next().into_iter().flatten();
                values
                    .iter_mut()
                    .zip(earlier)
                    .for_each(|(value, &copied)| *value = domain.clamp(copied.into()));
            }
            _ => return values,
        }
        if rng.chance(0.2) { self.vary(values, domain, style, rng) } else { values }
    }

    /// Changes one value.
    fn vary(&self, mut values: Vec<i32>, domain: &Domain, style: Style, rng: &mut Rng) -> Vec<i32> {
        let index = rng.index(values.len());
        if let Some(value) = values.get_mut(index) {
            *value = self.draw_value(domain, style, rng);
        }
        values
    }
}
