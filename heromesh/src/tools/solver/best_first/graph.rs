//! The regions of the easier games with the moves between them, and the distances that follow.

use std::collections::{BTreeMap, VecDeque};

use super::estimate::{Distances, NEVER};
use super::regions::{RegionId, Regions};

/// What the easier games aim for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    Win,
    /// The rules ask for more things than there are, so the next best is a tally as unusual as can be.
    HighTally,
    LowTally,
}

pub(super) struct Region {
    /// The sum of its things.
    pub things: u64,
    /// The tally of a turn that ended in it.
    pub tally: Option<u32>,
    pub has_won: bool,
}

#[derive(Default)]
pub(super) struct Graph {
    pub states: Regions,
    pub regions: Vec<Region>,
    /// Each move, as the region that it leads to and the region that it is made from.
    pub moves: Vec<(RegionId, RegionId)>,
}

impl Graph {
    /// Includes room for working out the distances.
    pub(super) fn bytes(&self) -> usize {
        self.states.peak_bytes() + size_of_val(&*self.regions) + size_of_val(&*self.moves)
    }

    /// A win if there is one, or else the end of the tallies that is rarer.
    pub(super) fn aim(&self) -> Option<Aim> {
        if self.regions.iter().any(|region| region.has_won) {
            return Some(Aim::Win);
        }
        let mut counts = BTreeMap::<u32, usize>::new();
        for tally in self.regions.iter().filter_map(|region| region.tally) {
            *counts.entry(tally).or_default() += 1;
        }
        let mut counts = counts.into_values();
        let (lowest, highest) = (counts.next()?, counts.next_back()?);
        Some(if highest <= lowest { Aim::HighTally } else { Aim::LowTally })
    }

    /// Searches back from the regions that meet an aim. Only a move that changes the things counts.
    pub(super) fn distances(mut self, aim: Aim) -> Distances {
        let tallies = self.regions.iter().filter_map(|region| region.tally);
        let best = if aim == Aim::HighTally { tallies.max() } else { tallies.min() };
        let best = best.filter(|_| aim != Aim::Win);
        let meets_aim = |it: &Region| it.has_won || (best.is_some() && it.tally == best);
        let mut distances: Vec<u16> =
            self.regions.iter().map(|region| if meets_aim(region) { 0 } else { NEVER }).collect();
        let mut waiting: VecDeque<usize> =
            (0..self.regions.len()).filter(|&region| distances[region] == 0).collect();
        self.moves.sort_unstable_by_key(|&(to, _)| to);
        while let Some(to) = waiting.pop_front() {
            let first = self.moves.partition_point(|it| (it.0 as usize) < to);
            let arrivals = self.moves[first..].iter().take_while(|it| it.0 as usize == to);
            for from in arrivals.map(|it| it.1 as usize) {
                let is_change = self.regions[from].things != self.regions[to].things;
                let distance = (distances[to] + u16::from(is_change)).min(NEVER - 1);
                if distance < distances[from] {
                    distances[from] = distance;
                    if is_change { waiting.push_back(from) } else { waiting.push_front(from) }
                }
            }
        }
        let longest = distances.iter().copied().filter(|&distance| distance != NEVER).max();
        Distances { regions: self.states, by_region: distances, longest: longest.unwrap_or(NEVER) }
    }
}
