//! Matching and naming dialect 2's labels, whose cells hold only a value.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::align::Pairs;
use super::items::Item;
use crate::MoleculeType;

/// A value that is no more than this many bits from a label's is named after that label.
const NEAR_BITS: u32 = 3;
/// No molecule has this bit, so it marks a new value that must not be taken for an old one.
const UNMATCHED: i64 = 1 << 32;

/// Gives each new label the old value that stands in its places most often, one to one.
pub(super) fn translate(old: &[Item], new: &mut [Item], pairs: &Pairs) {
    // For each old and new value, how often they are paired, and whether as the labels themselves.
    let mut votes: BTreeMap<(i64, i64), (usize, bool)> = BTreeMap::new();
    for (old, new) in pairs.iter().map(|&(from, to)| (&old[from], &new[to])) {
        for index in old.labels() {
            let vote = votes.entry((old.key[index].1, new.key[index].1)).or_default();
            *vote = (vote.0 + 1, vote.1 || old.cells[index].kind() == MoleculeType::Label);
        }
    }
    // Relatives' labels differ by one mask, which settles ties and places the mutated ones.
    let mut masks: BTreeMap<i64, usize> = BTreeMap::new();
    votes.keys().for_each(|(old, new)| *masks.entry(old ^ new).or_default() += 1);
    let shared = masks.into_iter().filter(|&(_, labels)| labels > 1);
    let mask = shared.max_by_key(|&(mask, labels)| (labels, Reverse(mask))).map_or(0, |one| one.0);

    let mut votes = Vec::from_iter(votes);
    votes.sort_by_key(|&((old, new), (count, is_label))| {
        Reverse((count, old ^ new == mask, is_label))
    });
    let (mut former, mut taken) = (HashMap::new(), HashSet::new());
    for ((old, new), _) in votes {
        if !former.contains_key(&new) && taken.insert(old) {
            former.insert(new, old);
        }
    }
    for item in new {
        for index in Vec::from_iter(item.labels()) {
            let value = &mut item.key[index].1;
            *value = match former.get(value) {
                Some(&old) => old,
                None if taken.contains(&(*value ^ mask)) => *value ^ mask ^ UNMATCHED,
                None => *value ^ mask,
            };
        }
    }
}

/// The values of the labels, whose places in the list are their names.
pub(super) struct Names {
    values: Vec<i64>,
    numbers: HashMap<i64, usize>,
}

impl Names {
    pub(super) fn new(old: &[Item], new: &[Item]) -> Self {
        let mut names = Self { values: Vec::new(), numbers: HashMap::new() };
        for (index, item) in old.iter().chain(new).enumerate() {
            let value = item.key[0].1;
            let is_mutant = || index >= old.len() && names.near(value).is_some();
            let is_label = item.cells[0].kind() == MoleculeType::Label;
            if is_label && !names.numbers.contains_key(&value) && !is_mutant() {
                names.values.push(value);
                names.numbers.insert(value, names.values.len());
            }
        }
        names
    }

    /// The nearest label, and the bits in which the value differs from it.
    fn near(&self, value: i64) -> Option<(usize, i64)> {
        let flips = (1..).zip(self.values.iter().map(|label| label ^ value));
        let near =
            flips.filter(|&(_, bits)| bits & UNMATCHED == 0 && bits.count_ones() <= NEAR_BITS);
        near.min_by_key(|&(_, bits)| bits.count_ones())
    }

    pub(super) fn of(&self, value: i64) -> String {
        let exact = self.numbers.get(&value).map(|number| format!("L{number}"));
        let near = || self.near(value).map(|(number, bits)| format!("L{number}^{bits}"));
        exact.or_else(near).unwrap_or_else(|| (value as i32).to_string())
    }
}
