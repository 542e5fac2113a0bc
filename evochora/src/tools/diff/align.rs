//! Finding the items that two genomes share.

use std::hash::Hash;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffOp, capture_diff_slices_deadline};

use super::items::Item;

/// Two huge bodies with little in common get a rougher alignment, and not a search of hours.
const PATIENCE: Duration = Duration::from_secs(5);

/// Indices into the old items and the new, rising in both.
pub(super) type Pairs = Vec<(usize, usize)>;

/// Mutations leave the rest of a body in place, so items are paired by place unless a shift pairs
/// more. Of two equal neighbours, that names the one which was really removed.
pub(super) fn align<Key: Hash + Ord>(
    old: &[Item],
    new: &[Item],
    key: impl Fn(&Item) -> Key,
) -> Pairs {
    let [old_keys, new_keys] = [old, new].map(|items| Vec::from_iter(items.iter().map(&key)));
    let same_place = |(from, item): (usize, &Item)| {
        let to = new.binary_search_by(|other| other.place.cmp(&item.place)).ok()?;
        (old_keys[from] == new_keys[to]).then_some((from, to))
    };
    let in_place: Pairs = old.iter().enumerate().filter_map(same_place).collect();
    let deadline = Instant::now().checked_add(PATIENCE);
    let steps = capture_diff_slices_deadline(Algorithm::Myers, &old_keys, &new_keys, deadline);
    let equal = steps.iter().filter(|step| matches!(step, DiffOp::Equal { .. }));
    let shifted: Pairs = equal.flat_map(|step| step.old_range().zip(step.new_range())).collect();
    if shifted.len() > in_place.len() { shifted } else { in_place }
}
