//! All small inputs, in order of size. Random draws miss the rare one on which a shortcut is wrong.

use std::collections::{BTreeMap, BTreeSet};

use super::inputs::InputModel;
use crate::tools::puzzle::{InputName, inputs_of};
use crate::vm::Settings;

/// The most values that the lists of a small input have in all, tied lists counting once.
const MAX_VALUES: usize = 8;
/// With many lists there are more shapes than this, and the shortest are kept.
const MAX_SHAPES: usize = 64;

/// The inputs whose lists have given lengths. Each number in them is a cell.
#[derive(Debug)]
pub(super) struct Shape {
    /// It has the lists at their lengths, and the numbers that are tied to those.
    blank: Settings,
    cells: Vec<Cell>,
}

#[derive(Clone, Copy, Debug)]
struct Cell {
    input: InputName,
    /// Its index, if the input is a list.
    index: usize,
    lowest: i64,
    highest: i64,
}

/// One input of a shape. It is the `number`th of those in which the cell `first` is the first to
/// have its `rank`th value, and no cell has a later one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Index {
    rank: u64,
    first: usize,
    number: u64,
}

impl Cell {
    /// Its values go outward from zero, on the sides that the tests allow.
    fn value(self, rank: u64) -> i32 {
        let rank = rank as i64;
        (match (self.lowest, self.highest) {
            (lowest @ 0.., _) => lowest + rank,
            (_, highest @ ..0) => highest - rank,
            _ if rank % 2 == 1 => (rank + 1) / 2,
            _ => -rank / 2,
        }) as i32
    }
}

impl Index {
    /// How many values a cell may have.
    fn choices(self, cell: usize) -> u64 {
        if cell == self.first { 1 } else { self.rank + u64::from(cell > self.first) }
    }
}

impl Shape {
    /// The shapes for each set of inputs that some test gives, the shortest first.
    pub(super) fn all(model: &InputModel<'_>) -> Vec<Self> {
        let names = |test: &&Settings| inputs_of(test).map(|(input, _)| input).collect();
        let kinds: BTreeSet<Vec<InputName>> = model.templates.iter().map(names).collect();
        let is_free_list = |input: &&InputName| {
            matches!(input, InputName::List(_)) && model.domains[input].tied_to.is_none()
        };
        let mut shapes = Vec::new();
        for total in 0..=MAX_VALUES {
            for inputs in &kinds {
                let lists = inputs.iter().filter(is_free_list).count();
                let all = splits(total, lists, MAX_SHAPES - shapes.len());
                shapes.extend(all.into_iter().map(|lengths| Self::new(model, inputs, lengths)));
            }
        }
        shapes
    }

    /// `lengths` has those of the lists that are tied to no other.
    fn new(model: &InputModel<'_>, inputs: &[InputName], mut lengths: Vec<usize>) -> Self {
        let (mut shape, mut known) =
            (Self { blank: Settings::default(), cells: Vec::new() }, BTreeMap::new());
        for &input in inputs {
            let domain = &model.domains[&input];
            let tied_len = domain.tied_to.and_then(|name| known.get(&name).copied());
            let cells = match (input, tied_len) {
                (InputName::List(name), _) => {
                    let len = tied_len.or_else(|| lengths.pop()).unwrap_or(0);
                    known.insert(name, len);
                    shape.blank.lists.insert(name, vec![0; len]);
                    len
                }
                (_, Some(len)) => {
                    set(&mut shape.blank, input, 0, len as i32);
                    0
                }
                (_, None) => 1,
            };
            let (&lowest, &highest) = (domain.allowed.start(), domain.allowed.end());
            shape.cells.extend((0..cells).map(|index| Cell { input, index, lowest, highest }));
        }
        shape
    }

    /// Settings for [`Self::fill`] to complete.
    pub(super) fn settings(&self) -> Settings {
        self.blank.clone()
    }

    /// Every input once, without end unless there are no cells. All those whose cells are below
    /// some size come before any other.
    pub(super) fn inputs(&self) -> impl Iterator<Item = Index> {
        let cells = self.cells.len();
        let ranks = 0..if cells == 0 { 1 } else { u64::MAX };
        ranks.flat_map(move |rank| {
            (0..cells.max(1)).flat_map(move |first| {
                let index = Index { rank, first, number: 0 };
                let count = (0..cells).map(|cell| index.choices(cell)).fold(1, u64::saturating_mul);
                (0..count).map(move |number| Index { number, ..index })
            })
        })
    }

    pub(super) fn fill(&self, settings: &mut Settings, index: Index) {
        let mut digits = index.number;
        for (position, cell) in self.cells.iter().enumerate() {
            let choices = index.choices(position);
            let rank = if position == index.first { index.rank } else { digits % choices };
            digits /= choices;
            set(settings, cell.input, cell.index, cell.value(rank));
        }
    }
}

fn set(settings: &mut Settings, input: InputName, index: usize, value: i32) {
    match input {
        InputName::List(name) => settings.lists.entry(name).or_default()[index] = value,
        InputName::Arg(number) => _ = settings.args.insert(number, value),
        InputName::Register(thread, register) => {
            _ = settings.registers.insert((thread, register), value)
        }
    }
}

/// Up to `most` of the ways to write `total` as a sum of `parts` numbers.
fn splits(total: usize, parts: usize, most: usize) -> Vec<Vec<usize>> {
    if parts == 0 || most == 0 {
        return vec![Vec::new(); usize::from(total == 0).min(most)];
    }
    let mut all = Vec::new();
    for last in 0..=total {
        for mut split in splits(total - last, parts - 1, most - all.len()) {
            split.push(last);
            all.push(split);
        }
    }
    all
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use common::Source;

    use super::{InputModel, Settings, Shape};
    use crate::tools::puzzle::Puzzle;

    fn first_inputs(json: &str, shape: usize, count: usize) -> HashSet<Settings> {
        let puzzle = Puzzle::parse(&Source::new("p.json", json)).unwrap();
        let shape = &Shape::all(&InputModel::new(&puzzle, &[]))[shape];
        let filled = shape.inputs().take(count).map(|index| {
            let mut settings = shape.settings();
            shape.fill(&mut settings, index);
            settings
        });
        filled.collect()
    }

    #[test]
    fn each_small_input_comes_once_and_keeps_the_signs_of_the_tests() {
        let mut expected = HashSet::new();
        for (a, b, c) in (0..125).map(|n| (n % 5, n / 5 % 5, n / 25)) {
            let settings = Settings::default().with_arg(0, a - 2).with_arg(1, -1 - b);
            expected.insert(settings.with_list("LIST2".parse().unwrap(), [1 + c]));
        }
        let json = r#"{"tests": [{"args": [-7, -7, [3]]}, {"args": [7, -2, [9]]}]}"#;
        assert_eq!(first_inputs(json, 1, 125), expected);
    }

    #[test]
    fn a_number_that_is_a_length_stays_one() {
        let json = r#"{"tests": [{"args": [[5], 1]}, {"args": [[5, 6], 2]}]}"#;
        let inputs = first_inputs(json, 3, 50);
        assert!(inputs.len() == 50 && inputs.iter().all(|settings| settings.args[&1] == 3));
        assert_eq!(first_inputs(json, 0, 50).len(), 1);
    }
}
