//! Making some or all of a set's levels exactly those of a text.

use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::Hash;

use common::Diagnostic;

use super::levels::{Placed, too_many_levels};
use crate::formats::Solution;
use crate::level::Level;
use crate::tools::set::PuzzleSet;

/// What became of each new level and of each old one.
pub(super) struct Arrangement {
    /// For each new level, its number now, how it was placed, and the number that it had before.
    pub placed: Vec<(usize, Placed, Option<usize>)>,
    /// The old numbers of the levels that have no successor.
    pub removed: Vec<usize>,
}

/// Pairs each new level with the old one that it continues.
struct Pairing {
    /// The old number for each new level.
    predecessors: Vec<Option<usize>>,
    unpaired: BTreeSet<usize>,
}

impl Pairing {
    /// Pairs the levels that are still single and have equal keys, in order.
    fn pair_by<K: Hash + Eq>(
        &mut self,
        old_key: impl Fn(usize) -> Option<K>,
        new_key: impl Fn(usize) -> K,
    ) {
        let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
        for (key, number) in self.unpaired.iter().filter_map(|&old| Some((old_key(old)?, old))) {
            waiting.entry(key).or_default().push_back(number);
        }
        for (index, predecessor) in self.predecessors.iter_mut().enumerate() {
            if predecessor.is_none()
                && let Some(number) = waiting.get_mut(&new_key(index)).and_then(VecDeque::pop_front)
            {
                *predecessor = Some(number);
                self.unpaired.remove(&number);
            }
        }
    }
}

impl PuzzleSet {
    /// Puts `levels` in place of those with the `old` numbers, where the first of them stood.
    pub(super) fn arrange(
        &mut self,
        old: &BTreeSet<usize>,
        levels: &[Level],
    ) -> Result<Arrangement, Diagnostic> {
        if self.level_count() - old.len() + levels.len() > usize::from(u16::MAX) {
            return Err(too_many_levels());
        }
        let Pairing { predecessors, unpaired } = self.pairing(old, levels);
        let start = old.first().map_or(self.level_count(), |first| first - 1);
        let (mut spare_ids, mut used_ids) = (self.spare_ids().into_iter(), HashSet::new());
        let (mut ids, mut placed) = (Vec::new(), Vec::new());
        for ((number, level), predecessor) in (start + 1..).zip(levels).zip(predecessors) {
            // A set may list one level twice, and then only one of the two can keep its id.
            let id = predecessor.map(|old| self.level_id(old)).transpose()?;
            let (id, how) = match predecessor.zip(id.filter(|&id| used_ids.insert(id))) {
                Some((old, id)) => (id, self.replace_level(old, level.clone())?),
                None => {
                    let id = spare_ids.next().ok_or_else(too_many_levels)?;
                    self.levels.put(id, level);
                    (id, Placed::Added)
                }
            };
            ids.push(id);
            placed.push((number, how, predecessor));
        }
        let others = (1..).zip(&self.levels.ids).filter(|(number, _)| !old.contains(number));
        let mut order: Vec<u16> = others.map(|(_, &id)| id).collect();
        order.splice(start..start, ids);
        self.delete(&unpaired, &order);
        self.levels.reorder(order);
        Ok(Arrangement { placed, removed: unpaired.into_iter().collect() })
    }

    /// A level is known first by its title and its board together, then by its board, as after a
    /// change of title, and last by its title. No title says nothing.
    fn pairing(&self, old: &BTreeSet<usize>, levels: &[Level]) -> Pairing {
        let board = |level: &Level| (level.width, level.height, level.placements.clone());
        let boards: HashMap<usize, _> =
            old.iter().filter_map(|&old| Some((old, board(&self.drawing(old).ok()?)))).collect();
        let mut pairing = Pairing { predecessors: vec![None; levels.len()], unpaired: old.clone() };
        pairing.pair_by(
            |old| self.title(old).zip(boards.get(&old).cloned()),
            |new| (levels[new].title_key(), board(&levels[new])),
        );
        pairing.pair_by(|old| boards.get(&old).cloned(), |new| board(&levels[new]));
        pairing.pair_by(
            |old| self.title(old).filter(|title| !title.is_empty()),
            |new| levels[new].title_key(),
        );
        pairing
    }

    /// Deletes levels and their solutions. A damaged one, of which no copy can be made, stays in the
    /// archive and only drops out of the order.
    fn delete(&mut self, numbers: &BTreeSet<usize>, order: &[u16]) {
        let kept: HashSet<&u16> = order.iter().collect();
        let sound = numbers.iter().filter(|&&number| self.drawing(number).is_ok());
        let ids = sound.map(|number| self.levels.ids[number - 1]);
        let ids: Vec<u16> = ids.filter(|id| !kept.contains(id)).collect();
        self.levels.delete(&ids);
        Solution::delete(&mut self.solutions, &ids);
    }
}
