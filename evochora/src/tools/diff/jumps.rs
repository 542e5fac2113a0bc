//! Following dialect 1's jumps, which hold coordinates, across a shift of the code.

use std::collections::HashSet;

use super::align::Pairs;
use super::items::Item;
use crate::tools::genomes::place::Place;

fn target(item: &Item) -> Option<Vec<i64>> {
    Some(item.key[item.jump()?].iter().map(|&(_, value)| value).collect())
}

/// Gives each new jump the coordinates that its target had in the old genome, if a jump led there.
pub(super) fn translate(old: &[Item], new: &mut [Item], pairs: &Pairs) {
    let old_targets: HashSet<Vec<i64>> = old.iter().filter_map(target).collect();
    for index in 0..new.len() {
        let Some((cells, at)) = new[index].jump().zip(target(&new[index])) else { continue };
        let former = former_places(&at, old, new, pairs).find(|one| old_targets.contains(one));
        for (cell, value) in cells.zip(former.unwrap_or(at)) {
            new[index].key[cell].1 = value;
        }
    }
}

/// Where a place of the new genome may have been in the old, the likeliest first.
fn former_places(
    at: &[i64],
    old: &[Item],
    new: &[Item],
    pairs: &Pairs,
) -> impl Iterator<Item = Vec<i64>> {
    // A jump into a gap runs on to the next item of its row.
    let place = Place::new(at.iter().copied());
    let next = new.partition_point(|item| item.place < place);
    let gap = new.get(next).and_then(|item| place.distance_to(&item.place));
    // An item that was added, removed or replaced hands its label on within its stretch of changes.
    let after = pairs.partition_point(|&(_, to)| to < next);
    let first = after.checked_sub(1).map_or(0, |before| pairs[before].0 + 1);
    let end = pairs.get(after).map_or(old.len(), |&(from, _)| from + 1);
    let partner = pairs.get(after).filter(|&&(_, to)| to == next).map(|&(from, _)| from);
    partner.into_iter().chain(first..end).filter_map(move |index| {
        let mut former = old[index].place.coordinates();
        former[0] -= gap? as i64;
        Some(former)
    })
}
