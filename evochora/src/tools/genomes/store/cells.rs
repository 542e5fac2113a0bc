//! A genome as a sorted list of cells, and the patch that turns one list into another.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::compile::LABEL_VALUES;
use crate::{Dialect, Molecule, MoleculeType};

/// Each molecule with the number of its cell on a torus whose cell 0 is the origin, in that order.
pub(super) type Cells = [(u32, Molecule)];

pub(super) fn molecule_at(cells: &Cells, cell: u32) -> Option<Molecule> {
    cells.binary_search_by_key(&cell, |&(cell, _)| cell).ok().map(|index| cells[index].1)
}

/// The cells in which two lists differ. A cell that both have comes twice.
pub(super) fn differences<'a>(one: &'a Cells, other: &'a Cells) -> impl Iterator<Item = u32> {
    let lacking = |from: &'a Cells, to: &'a Cells| {
        from.iter().filter(|&&(cell, molecule)| molecule_at(to, cell) != Some(molecule))
    };
    lacking(one, other).chain(lacking(other, one)).map(|&(cell, _)| cell)
}

/// Undoes the mask with which a child's labels were rewritten, taking it to be the one that makes the
/// most of them equal to the parent's. The genome hash stays the same.
pub(super) fn unmask(child: &mut Cells, parent: &Cells) {
    // With no label to take the mask from, the hash depends on the references as they are.
    if !child.iter().any(|(_, molecule)| molecule.kind() == MoleculeType::Label) {
        return;
    }
    let labels = |cells: &Cells| -> Vec<_> {
        cells.iter().copied().filter(|(_, molecule)| molecule.is_label_value()).collect()
    };
    let (new, old) = (labels(child), labels(parent));
    let in_place = new.iter().filter_map(|&(cell, one)| Some((one, molecule_at(&old, cell)?)));
    let mut best = commonest_mask(in_place);
    // A copy that has slipped has its labels in other cells, but from either end in the same order.
    if 2 * best.0 <= new.len() {
        let [new, old] = [&new, &old].map(|cells| cells.iter().map(|&(_, molecule)| molecule));
        let from_end = commonest_mask(new.clone().rev().zip(old.clone().rev()));
        best = best.max(from_end).max(commonest_mask(new.zip(old)));
    }
    let (_, mask) = best;
    for (_, molecule) in child.iter_mut().filter(|(_, molecule)| molecule.is_label_value()) {
        *molecule = molecule.with_value(molecule.value() ^ mask);
    }
}

/// The votes for the mask by which the most pairs differ, and that mask.
fn commonest_mask(pairs: impl Iterator<Item = (Molecule, Molecule)>) -> (usize, i32) {
    let mut votes: BTreeMap<i32, usize> = BTreeMap::new();
    for (one, other) in pairs.filter(|(one, other)| one.same_type(*other)) {
        *votes.entry(one.value() ^ other.value()).or_default() += 1;
    }
    let masks = votes.into_iter().filter(|(mask, _)| LABEL_VALUES.contains(mask));
    let counted = masks.map(|(mask, votes)| (votes, mask));
    counted.max_by_key(|&(votes, mask)| (votes, Reverse(mask))).unwrap_or_default()
}

/// The edits from one list to another. Whatever follows the last is dropped.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Patch(Vec<Splice>);

/// Passes over some of the old cells, keeps the next ones, and then adds its own.
#[derive(Debug, Default, Serialize, Deserialize)]
struct Splice {
    skip: usize,
    keep: usize,
    /// For each cell, the gap since the one before it and its molecule, packed so that the usual
    /// ones take few bytes.
    add: Vec<(u32, i32)>,
}

const TYPE_BITS: u32 = 3;

fn pack(molecule: Molecule) -> i32 {
    molecule.value() << TYPE_BITS | molecule.kind() as i32
}

fn unpack(packed: i32, dialect: Dialect) -> Option<Molecule> {
    let kind = MoleculeType::all(dialect).get((packed & ((1 << TYPE_BITS) - 1)) as usize)?;
    Some(Molecule::new(*kind, packed >> TYPE_BITS))
}

impl Patch {
    pub(super) fn between(old: &Cells, new: &Cells) -> Self {
        let (mut splices, mut open) = (Vec::new(), Splice::default());
        // The old cells that the splices so far have used up, and the cell after the last new one.
        let (mut used, mut next) = (0, 0);
        for &(cell, molecule) in new {
            let index = old.partition_point(|&(other, _)| other < cell);
            if old.get(index) == Some(&(cell, molecule)) {
                if index > used || !open.add.is_empty() {
                    let next = Splice { skip: index - used, ..Splice::default() };
                    splices.push(std::mem::replace(&mut open, next));
                }
                open.keep += 1;
                used = index + 1;
            } else {
                open.add.push((cell - next, pack(molecule)));
            }
            next = cell + 1;
        }
        splices.push(open);
        Self(splices)
    }

    /// The new list, unless the patch does not fit the old one or a world of this many cells.
    pub(super) fn apply(
        &self,
        mut old: &Cells,
        dialect: Dialect,
        cell_count: u32,
    ) -> Option<Vec<(u32, Molecule)>> {
        let mut new: Vec<(u32, Molecule)> = Vec::new();
        for Splice { skip, keep, add } in &self.0 {
            old.split_off(..*skip)?;
            new.extend(old.split_off(..*keep)?);
            for &(gap, packed) in add {
                let cell = new.last().map_or(0, |&(last, _)| last + 1).checked_add(gap);
                new.push((cell.filter(|&cell| cell < cell_count)?, unpack(packed, dialect)?));
            }
        }
        new.is_sorted_by(|one, next| one.0 < next.0).then_some(new)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn cells() -> impl Strategy<Value = Vec<(u32, Molecule)>> {
        let kinds = prop::sample::select(vec![MoleculeType::Code, MoleculeType::Register]);
        let molecule = (kinds, prop::sample::select(vec![0, -1, Molecule::MAX_VALUE]));
        let molecule = molecule.prop_map(|(kind, value)| Molecule::new(kind, value));
        prop::collection::btree_map(0..30_u32, molecule, 0..30).prop_map(Vec::from_iter)
    }

    proptest! {
        #![proptest_config(xtask::seeded(300))]

        #[test]
        fn a_patch_turns_any_list_into_any_other(old in cells(), new in cells()) {
            prop_assert_eq!(Patch::between(&old, &new).apply(&old, Dialect::Two, 30), Some(new));
        }

        #[test]
        fn a_patch_gives_another_list_order_or_nothing(lists in [cells(), cells(), cells()]) {
            let patched = Patch::between(&lists[0], &lists[1]).apply(&lists[2], Dialect::Two, 30);
            prop_assert!(patched.is_none_or(|cells| cells.is_sorted_by(|a, b| a.0 < b.0)));
        }
    }

    #[test]
    fn a_mask_is_undone_also_when_the_first_label_has_mutated_or_the_copy_has_slipped() {
        let labels = |values: [i32; 3]| {
            Vec::from_iter((0..).zip(values.map(|value| Molecule::new(MoleculeType::Label, value))))
        };
        let mut child = labels([5 ^ 900 ^ 2, 6 ^ 900, 7 ^ 900]);
        unmask(&mut child, &labels([5, 6, 7]));
        assert_eq!(child, labels([5 ^ 2, 6, 7]));
        let parent = labels([5, 600, 70]);
        let mut slipped =
            [(8, parent[1].1.with_value(600 ^ 900)), (9, parent[2].1.with_value(70 ^ 900))];
        unmask(&mut slipped, &parent);
        assert_eq!(slipped, [(8, parent[1].1), (9, parent[2].1)]);
    }
}
