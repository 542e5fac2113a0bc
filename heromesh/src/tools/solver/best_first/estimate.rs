//! Estimating how far a state is from a win, from easier games that have only a few of its things.

use super::regions::Regions;

/// The distance of a state from which an easier game cannot be won.
pub(super) const NEVER: u16 = u16::MAX;
/// Estimates count in these parts of a change, since they are averages.
const PARTS: u64 = 16;
/// The most selections of things that one estimate looks up in one table.
const MAX_SELECTIONS: u64 = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Estimate {
    Near(u32),
    /// Some of its things cannot win even by themselves. That is no proof, since the others may help.
    Doubtful,
}

impl Estimate {
    /// The estimate in whole changes of scenery.
    pub(super) fn changes(self) -> Option<u64> {
        if let Self::Near(parts) = self { Some(u64::from(parts) / PARTS) } else { None }
    }
}

/// How many changes of scenery it takes to win with only so many things.
pub(super) struct Distances {
    pub regions: Regions,
    pub by_region: Vec<u16>,
    /// Stands in for a state that the easier games never reach.
    pub longest: u16,
}

/// Whether there are few enough ways to select `size` of `count` things.
pub(super) fn is_affordable(count: usize, size: usize) -> bool {
    let ways = (0..size.min(count)).fold(1_u64, |ways, taken| {
        ways.saturating_mul((count - taken) as u64) / (taken as u64 + 1)
    });
    size == 1 || ways <= MAX_SELECTIONS
}

/// Visits the sum of each selection of `size` things, until a visit gives `None`.
fn each_selection(
    things: &[u64],
    size: usize,
    sum: u64,
    visit: &mut impl FnMut(u64) -> Option<()>,
) -> Option<()> {
    things.iter().enumerate().try_for_each(|(index, thing)| match sum.wrapping_add(*thing) {
        sum if size == 1 => visit(sum),
        sum => each_selection(&things[index + 1..], size - 1, sum, visit),
    })
}

/// The distances for one thing, for two, and so on.
#[derive(Default)]
pub(super) struct Estimator(pub Vec<Distances>);

impl Estimator {
    /// The distance for each thing in the largest selections that there is a table for, times the number
    /// of things. Larger selections see more of how things get in each other's way. `place` is the player's.
    pub(super) fn estimate(&self, things: &[u64], place: usize) -> Estimate {
        let mut estimate = 0;
        let sizes = (1..=things.len()).take_while(|&size| is_affordable(things.len(), size));
        for (size, distances) in sizes.zip(&self.0) {
            let (mut total, mut selections) = (0, 0);
            let all_win = each_selection(things, size, 0, &mut |sum| {
                let region = distances.regions.find(sum, place);
                let distance =
                    region.map_or(distances.longest, |it| distances.by_region[it as usize]);
                (total, selections) = (total + u64::from(distance), selections + 1);
                (distance != NEVER).then_some(())
            });
            if all_win.is_none() {
                return Estimate::Doubtful;
            }
            estimate = total * PARTS * things.len() as u64 / (selections * size as u64);
        }
        Estimate::Near(estimate.try_into().unwrap_or(u32::MAX))
    }

    pub(super) fn bytes(&self) -> usize {
        self.0.iter().map(|it| it.regions.bytes() + size_of_val(&*it.by_region)).sum()
    }
}
