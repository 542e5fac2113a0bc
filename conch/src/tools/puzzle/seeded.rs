//! The description of a puzzle's inputs, and the drawing of inputs from it.

use std::collections::{BTreeMap, BTreeSet};

use common::Rng;
use common::text::grouped;
use serde::Deserialize;

use super::input::{InputName, MAX_WHOLE_LEN};
use crate::instructions::ListName;
use crate::tools::json::{Check, Checked, Named};
use crate::vm::Settings;

/// How many seeded tests a puzzle has if it describes its inputs.
pub const SEEDED_TESTS: usize = 100;
const VERSION: u64 = 1;
/// Lists grow up to this test, so that the first failure tends to be a short one.
const GROWING_TESTS: usize = 50;

/// The key `seededTests` of a puzzle.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct SeededTests {
    version: Option<u64>,
    #[serde(default)]
    seed: u64,
    inputs: BTreeMap<Named<InputName>, Checked<Description>>,
    /// The source lines of the reference solution, unless that is the starter.
    pub(super) reference: Option<Vec<String>>,
}

/// What one input may be.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Description {
    values: Option<[i32; 2]>,
    length: Option<[usize; 2]>,
    /// The list whose length this number is, or this list has.
    length_of: Option<Named<ListName>>,
    order: Option<Order>,
    #[serde(default)]
    distinct: bool,
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
enum Order {
    Rising,
    Falling,
}

/// How the values of one test are drawn. Uniform draws alone would seldom repeat a value or reach
/// the end of a range, which is where solutions go wrong.
#[derive(Clone, Copy)]
enum Style {
    Lowest,
    Highest,
    Uniform,
    /// Close together, at this fraction of the range.
    Near(f64),
    /// Often at the ends of the range, or beside zero.
    Edges,
    /// Often a value that the test already has.
    Repeats,
}

impl Check for Description {
    fn check(&self) -> Result<(), String> {
        match (self.values, self.length) {
            (Some([low, high]), _) if low > high => {
                Err("`values` must be [least, greatest]".to_owned())
            }
            (_, Some([low, high])) if low > high => {
                Err("`length` must be [shortest, longest]".to_owned())
            }
            (_, Some([_, high])) if high > MAX_WHOLE_LEN => {
                Err(format!("`length` may be at most {}", grouped(MAX_WHOLE_LEN as u64)))
            }
            _ => Ok(()),
        }
    }
}

impl Check for SeededTests {
    fn check(&self) -> Result<(), String> {
        if let Some(version) = self.version.filter(|&version| version != VERSION) {
            return Err(format!(
                "`seededTests` has version {version}, and only {VERSION} can be read"
            ));
        }
        self.inputs().try_for_each(|(name, input)| {
            self.check_input(name, input)
                .map_err(|fault| format!("in `seededTests`, {name} {fault}"))
        })
    }
}

impl SeededTests {
    fn inputs(&self) -> impl Iterator<Item = (InputName, &Description)> {
        self.inputs.iter().map(|(Named(name), Checked(input))| (*name, input))
    }

    pub(super) fn describes(&self, name: InputName) -> bool {
        self.inputs.contains_key(&Named(name))
    }

    fn check_input(&self, name: InputName, input: &Description) -> Result<(), &'static str> {
        let length = match input.length_of {
            Some(Named(list)) => self
                .inputs
                .get(&Named(InputName::List(list)))
                .and_then(|Checked(list)| list.length)
                .map(Some)
                .ok_or("has a `lengthOf` that names no list with a `length`")?,
            None => input.length,
        };
        let is_tied = input.length_of.is_some();
        if !name.is_list() {
            return match (input.values, input.length, input.order, input.distinct) {
                (values, None, None, false) if values.is_some() != is_tied => Ok(()),
                _ => Err("is a number, so it takes `values` or `lengthOf`, and nothing else"),
            };
        }
        match (input.values, length) {
            (Some([low, high]), Some([_, longest])) if input.length.is_some() != is_tied => {
                let is_too_long =
                    input.distinct && longest as u64 > u64::from(high.abs_diff(low)) + 1;
                if is_too_long { Err("is too long for its values to be distinct") } else { Ok(()) }
            }
            _ => Err("is a list, so it needs `values`, and one of `length` and `lengthOf`"),
        }
    }

    /// The inputs of a test, counted from 0. They depend on nothing but the description.
    pub(super) fn draw(&self, number: usize) -> Settings {
        let rng = &mut Rng::new(self.seed, number as u64);
        let style = Style::of_test(number, rng);
        let lengths: BTreeMap<InputName, usize> = self
            .inputs()
            .filter_map(|(name, input)| Some((name, draw_length(input.length?, number, rng))))
            .collect();
        let (mut settings, mut drawn) = (Settings::default(), Vec::new());
        for (name, input) in self.inputs() {
            let list = input.length_of.map_or(name, |Named(list)| InputName::List(list));
            let length = lengths.get(&list).copied().unwrap_or(1);
            let values = match input.values {
                Some(range) => input.draw(range, length, style, &mut drawn, rng),
                None => vec![length as i32],
            };
            settings = match name {
                InputName::List(name) => settings.with_list(name, values),
                InputName::Arg(index) => settings.with_arg(index.into(), values[0]),
                InputName::Register(thread, register) => {
                    settings.with_register(thread, register, values[0])
                }
            };
        }
        settings
    }

    /// Each input in words.
    pub(super) fn descriptions(&self) -> impl Iterator<Item = String> {
        self.inputs().map(|(name, input)| {
            let range = input.values.map(|[low, high]| format!("from {low} to {high}"));
            let length = match (input.length, input.length_of) {
                (Some([low, high]), _) => Some(format!("{low} to {high} values")),
                (_, Some(Named(list))) if name.is_list() => Some(format!("as long as {list}")),
                (_, Some(Named(list))) => Some(format!("the length of {list}")),
                _ => None,
            };
            let order = input.order.map(|order| match order {
                Order::Rising => "in rising order",
                Order::Falling => "in falling order",
            });
            let parts = [
                length.as_deref(),
                range.as_deref(),
                input.distinct.then_some("all different"),
                order,
            ];
            format!("{name}: {}", parts.into_iter().flatten().collect::<Vec<_>>().join(", "))
        })
    }
}

/// The first test has the shortest lists, and every tenth the longest so far allowed.
fn draw_length([shortest, longest]: [usize; 2], number: usize, rng: &mut Rng) -> usize {
    let room = ((longest - shortest) * number.min(GROWING_TESTS)).div_ceil(GROWING_TESTS);
    shortest + if number <= 2 || number.is_multiple_of(10) { room } else { rng.index(room + 1) }
}

impl Description {
    /// `drawn` has the values of the test so far.
    fn draw(
        &self,
        range: [i32; 2],
        length: usize,
        style: Style,
        drawn: &mut Vec<i32>,
        rng: &mut Rng,
    ) -> Vec<i32> {
        let (start, mut seen) = (drawn.len(), BTreeSet::new());
        for _ in 0..length {
            let mut value = style.draw(range, drawn, rng);
            while self.distinct && !seen.insert(value) {
                value = Style::Uniform.draw(range, drawn, rng);
            }
            drawn.push(value);
        }
        let mut values = drawn[start..].to_vec();
        match self.order {
            Some(Order::Rising) => values.sort_unstable(),
            Some(Order::Falling) => values.sort_unstable_by(|a, b| b.cmp(a)),
            None => {}
        }
        values
    }
}

impl Style {
    fn of_test(number: usize, rng: &mut Rng) -> Self {
        match (number, rng.below(10)) {
            (0 | 1, _) => Self::Lowest,
            (2, _) => Self::Highest,
            (_, 0) => Self::Near(rng.fraction()),
            (_, 1 | 2) => Self::Edges,
            (_, 3..6) => Self::Repeats,
            _ => Self::Uniform,
        }
    }

    fn draw(self, range: [i32; 2], drawn: &[i32], rng: &mut Rng) -> i32 {
        let [low, high] = range.map(i64::from);
        let favoured = match self {
            Self::Lowest => Some(low),
            Self::Highest => Some(high),
            Self::Near(place) => {
                Some(low + ((high - low) as f64 * place) as i64 + rng.between(-2, 2))
            }
            Self::Edges if rng.chance(0.5) => {
                rng.pick(&[low, low + 1, -1, 0, 1, high - 1, high]).copied()
            }
            Self::Repeats if rng.chance(0.5) => rng.pick(drawn).copied().map(i64::from),
            Self::Uniform | Self::Edges | Self::Repeats => None,
        };
        favoured.unwrap_or_else(|| rng.between(low, high)).clamp(low, high) as i32
    }
}
