//! Dialect 2's labels: an index of them all, and the choice of one for a key.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use crate::molecule::VALUE_BITS;
use crate::vm::hash::NumberMap;
use crate::vm::random::Draws;
use crate::vm::settings::LabelMatching;
use crate::vm::space::geometry::{Axis, Geometry};
use crate::vm::space::grid::{Content, Grid, NOBODY, Tag};
use crate::{Molecule, MoleculeType};

const MAX_TOLERANCE: u32 = 3;
/// Up to so many labels of one value, scoring each is quicker than searching by distance.
const FEW: usize = 16;
/// Up to so many remembered keys, testing each is quicker than looking up all that match a value.
const FEW_KEYS: usize = 256;
/// So many keys' lists of near values are kept at most.
const MAX_REMEMBERED: usize = 1 << 16;

#[inline(always)]
pub(crate) fn is_label(content: Content) -> bool {
    content.molecule().same_type(Molecule::new(MoleculeType::Label, 0))
}

/// The organism for which a cell is an *own* label: its owner, if it has no marker.
#[inline]
pub(crate) fn own_label_of(content: Content) -> Option<Tag> {
    (is_label(content) && content.marker() == 0 && content.owner() != NOBODY)
        .then(|| content.owner())
}

#[derive(Clone, Debug)]
pub(crate) struct Labels {
    matching: LabelMatching,
    /// The cells of all labels, by value. No set is empty.
    by_value: NumberMap<BTreeSet<u32>>,
    /// The cells of the own labels, by tag and then by value, each list sorted by coordinate.
    own: Vec<NumberMap<Vec<u32>>>,
    /// For keys that have been sought, the values in `by_value` that are within the tolerance.
    near: NumberMap<Vec<u32>>,
}

/// Who seeks a label, and from where.
pub(crate) struct Seeker<'a> {
    pub(crate) tag: Tag,
    pub(crate) from: u32,
    pub(crate) geometry: &'a Geometry,
    pub(crate) grid: &'a Grid,
    /// The id for each tag.
    pub(crate) ids: &'a [u64],
}

impl Labels {
    pub(crate) fn new(matching: LabelMatching) -> Self {
        Self {
            matching,
            by_value: NumberMap::default(),
            own: Vec::new(),
            near: NumberMap::default(),
        }
    }

    /// Notes that a cell has changed, where the old or the new content is a label.
    #[inline(never)]
    pub(crate) fn replace(&mut self, cell: u32, old: Content, new: Content, geometry: &Geometry) {
        let (old_value, new_value) = (old.molecule().bits(), new.molecule().bits());
        if let Some(tag) = own_label_of(old)
            && let Entry::Occupied(mut cells) = self.own[tag as usize].entry(old_value)
        {
            cells.get_mut().retain(|&other| other != cell);
            if cells.get().is_empty() {
                cells.remove();
            }
        }
        if let Some(tag) = own_label_of(new) {
            self.own.resize_with(self.own.len().max(tag as usize + 1), NumberMap::default);
            let cells = self.own[tag as usize].entry(new_value).or_default();
            let rank = geometry.shape.rank(cell);
            cells.insert(cells.partition_point(|&other| geometry.shape.rank(other) < rank), cell);
        }
        if old.molecule() == new.molecule() {
            return;
        }
        if is_label(old)
            && let Entry::Occupied(mut cells) = self.by_value.entry(old_value)
        {
            cells.get_mut().remove(&cell);
            if cells.get().is_empty() {
                cells.remove();
                self.forget_keys_near(old_value);
            }
        }
        if is_label(new) {
            let cells = self.by_value.entry(new_value).or_default();
            cells.insert(cell);
            if cells.len() == 1 {
                self.forget_keys_near(new_value);
            }
        }
    }

    /// Forgets what was found for the keys that match a value which has come or gone.
    fn forget_keys_near(&mut self, value: u32) {
        let tolerance = self.matching.tolerance.min(MAX_TOLERANCE);
        if self.near.capacity() <= FEW_KEYS {
            self.near.retain(|key, _| (key ^ value).count_ones() > tolerance);
        } else {
            for_each_near(value, 0, tolerance, &mut |key| _ = self.near.remove(&key));
        }
    }

    /// An organism's own labels that equal the key, sorted by coordinate.
    #[inline]
    pub(crate) fn own(&self, tag: Tag, key: u32) -> &[u32] {
        self.own.get(tag as usize).and_then(|own| own.get(&key)).map_or(&[], Vec::as_slice)
    }

    /// Whether a label of this value is within the tolerance of a key.
    pub(crate) fn matches(&self, key: u32, value: u32) -> bool {
        (key ^ value).count_ones() <= self.matching.tolerance
    }

    /// The cell of the label that a key stands for.
    pub(crate) fn find(
        &mut self,
        key: u32,
        seeker: &Seeker<'_>,
        draws: impl FnOnce() -> Draws,
    ) -> Option<u32> {
        match self.own(seeker.tag, key) {
            [] => self.best_match(key, seeker),
            &[only] => Some(only),
            several => self.choose_own(several, seeker, draws()),
        }
    }

    fn choose_own(&self, cells: &[u32], seeker: &Seeker<'_>, mut draws: Draws) -> Option<u32> {
        let distance = |cell| u64::from(seeker.geometry.distance(seeker.from, cell));
        let spread = u64::from(self.matching.selection_spread);
        if spread == 0 {
            return cells.iter().copied().min_by_key(|&cell| distance(cell));
        }
        let (mut total, mut choice) = (0, None);
        for &cell in cells {
            let weight = (10_000 * spread / (distance(cell) + spread)).max(1);
            total += weight;
            if draws.wide(total) < weight {
                choice = Some(cell);
            }
        }
        choice
    }

    fn best_match(&mut self, key: u32, seeker: &Seeker<'_>) -> Option<u32> {
        if !self.near.contains_key(&key) {
            let mut values = Vec::new();
            for_each_near(key, 0, self.matching.tolerance.min(MAX_TOLERANCE), &mut |value| {
                values.extend(self.by_value.contains_key(&value).then_some(value));
            });
            // The closest come first, for the best score so far cuts the search among the others.
            values.sort_by_key(|value| (value ^ key).count_ones());
            if self.near.len() >= MAX_REMEMBERED {
                self.near = NumberMap::default();
            }
            self.near.insert(key, values);
        }
        let mut search = Search { seeker, matching: self.matching, difference: 0, best: None };
        for &value in &self.near[&key] {
            let cells = &self.by_value[&value];
            search.difference = value ^ key;
            if cells.len() <= FEW {
                cells.iter().for_each(|&cell| search.consider(cell));
            } else {
                self.own(seeker.tag, value).iter().for_each(|&cell| search.consider(cell));
                let least = search.bit_score() + u64::from(self.matching.foreign_penalty);
                search.sweep(cells, seeker.geometry.axes(), 0, least);
            }
        }
        search.best.map(|best| best.cell)
    }
}

/// Visits the values that differ from this one in at most `flips` bits, from bit `lowest` up.
fn for_each_near(value: u32, lowest: u32, flips: u32, visit: &mut impl FnMut(u32)) {
    visit(value);
    if flips > 0 {
        (lowest..VALUE_BITS)
            .for_each(|bit| for_each_near(value ^ 1 << bit, bit + 1, flips - 1, visit));
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    score: u64,
    cell: u32,
    /// The bits in which it differs from the key.
    difference: u32,
}

struct Search<'a> {
    seeker: &'a Seeker<'a>,
    matching: LabelMatching,
    /// How the labels that are being considered differ from the key.
    difference: u32,
    best: Option<Candidate>,
}

impl Search<'_> {
    fn bit_score(&self) -> u64 {
        u64::from(self.matching.hamming_weight) * u64::from(self.difference.count_ones())
    }

    fn consider(&mut self, cell: u32) {
        let Seeker { tag, from, geometry, grid, ids } = *self.seeker;
        let is_own = own_label_of(grid.content(cell)) == Some(tag);
        let penalty = if is_own { 0 } else { self.matching.foreign_penalty };
        let score =
            u64::from(geometry.distance(from, cell)) + self.bit_score() + u64::from(penalty);
        let candidate = Candidate { score, cell, difference: self.difference };
        // Of two ascending lists of bits, the smaller has the lowest bit that only one has.
        let tie_break = |Candidate { cell, difference, .. }| {
            let bits = (difference.count_ones(), Reverse(difference.reverse_bits()));
            (ids[grid.owner(cell) as usize], bits, geometry.shape.rank(cell))
        };
        let beats = |best: Candidate| {
            score < best.score || score == best.score && tie_break(candidate) < tie_break(best)
        };
        if self.best.is_none_or(beats) {
            self.best = Some(candidate);
        }
    }

    /// Considers the labels in the slab that starts at cell `first` and extends along `axes`, where
    /// none scores below `least`. Cells are stored slab by slab, so the set leads straight from one
    /// occupied coordinate to the next, outward from the seeker until no label there could win.
    fn sweep(&mut self, cells: &BTreeSet<u32>, axes: &[Axis], first: u32, least: u64) {
        let Some((&axis, inner)) = axes.split_last() else {
            return self.consider(first);
        };
        let Axis { extent, stride, .. } = axis;
        let (from, end) = (axis.coordinate(self.seeker.from), first + extent * stride);
        for is_upward in [true, false] {
            // Each half of the axis is reached the shorter way round.
            let (mut steps, most) = if is_upward { (0, extent / 2) } else { (1, (extent - 1) / 2) };
            while steps <= most {
                let found = if is_upward {
                    let start = first + (from + steps) % extent * stride;
                    cells.range(start..end).next().or_else(|| cells.range(first..start).next())
                } else {
                    let stop = first + ((from + extent - steps) % extent + 1) * stride;
                    cells
                        .range(first..stop)
                        .next_back()
                        .or_else(|| cells.range(stop..end).next_back())
                };
                let Some(at) = found.map(|&cell| axis.coordinate(cell)) else { return };
                let apart =
                    if is_upward { at + extent - from } else { from + extent - at } % extent;
                let score = least + u64::from(apart);
                if !(steps..=most).contains(&apart)
                    || self.best.is_some_and(|best| score > best.score)
                {
                    break;
                }
                self.sweep(cells, inner, first + at * stride, score);
                steps = apart + 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::Shape;

    proptest! {
        #![proptest_config(xtask::seeded(100))]

        #[test]
        fn searching_by_distance_finds_what_scoring_every_label_does(
            extents in prop::collection::vec(1..40u32, 1..4),
            placed in prop::collection::vec((any::<u32>(), 0..4i32, 0..4u32), 40..150),
            from: u32,
        ) {
            const KEY: u32 = 4;
            let shape = Shape::new(&extents).unwrap();
            let (geometry, mut grid) = (Geometry::new(&shape, false), Grid::new(shape.cell_count()).unwrap());
            let matching = LabelMatching::default().with_hamming_weight(2).with_foreign_penalty(3);
            let mut labels = Labels::new(matching);
            for (cell, value, owner) in placed {
                let cell = cell % shape.cell_count();
                let new = Content::new(Molecule::new(MoleculeType::Label, value), owner, 0);
                labels.replace(cell, grid.content(cell), new, &geometry);
                grid.store(cell, new);
            }
            let from = from % shape.cell_count();
            let seeker = Seeker { tag: 1, from, geometry: &geometry, grid: &grid, ids: &[0, 9, 5, 7] };
            let mut everything = Search { seeker: &seeker, matching, difference: 0, best: None };
            for (cell, content) in grid.used() {
                everything.difference = content.molecule().bits() ^ KEY;
                if everything.difference.count_ones() <= matching.tolerance {
                    everything.consider(cell);
                }
            }
            prop_assert_eq!(labels.best_match(KEY, &seeker), everything.best.map(|best| best.cell));
        }
    }
}
