//! Dialect 1's sources of energy at work.

use common::Rng;

use super::geysers::Geysers;
use crate::vm::settings::sources::{EnergySource, Kind};
use crate::vm::space::grid::NOBODY;
use crate::vm::world::World;
use crate::{Molecule, MoleculeType};

const GEYSER_MARK: Molecule = Molecule::new(MoleculeType::Structure, -1);
const GEYSER_TRIES: usize = 1000;
const NEVER: u64 = u64::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) kind: Kind,
    pub(crate) rng: Rng,
    pub(crate) geysers: Geysers,
    /// The next tick with something to do. For the sun, the next try that succeeds, counting the
    /// tries of all ticks through.
    pub(crate) next: u64,
}

impl Source {
    pub(super) fn new(source: EnergySource, mut rng: Rng) -> Self {
        let next = match source.0 {
            Kind::Solar { probability, .. } => failures_before_success(probability, &mut rng),
            _ => 0,
        };
        Self { kind: source.0, rng, geysers: Geysers::default(), next }
    }

    /// No tick before this one needs anything done.
    #[inline]
    pub(crate) fn due(&self) -> u64 {
        match self.kind {
            Kind::Solar { tries, .. } if tries != 1 && self.next != NEVER => {
                self.next.checked_div(tries.into()).unwrap_or(NEVER)
            }
            _ => self.next,
        }
    }

    pub(super) fn is_sun(&self) -> bool {
        matches!(self.kind, Kind::Solar { .. })
    }

    /// Sources run in the order seed, geyser, solar.
    pub(super) fn order(source: &EnergySource) -> u8 {
        match source.0 {
            Kind::Seed { .. } => 0,
            Kind::Geysers { .. } => 1,
            Kind::Solar { .. } => 2,
        }
    }

    /// Does the next thing that is due.
    pub(super) fn run(&mut self, world: &mut World) {
        self.next = match self.kind {
            Kind::Seed { fraction, amount, variance } => {
                self.scatter(fraction, amount, variance, world);
                NEVER
            }
            Kind::Geysers { count, interval, amount, radius } => {
                match world.tick {
                    0 => self.place_geysers(count, radius, world),
                    _ => self.geysers.erupt(world, radius, energy(amount), |open| {
                        open[self.rng.index(open.len())]
                    }),
                }
                world.tick.saturating_add(interval.into())
            }
            Kind::Solar { probability, amount, radius, .. } => {
                if let Some(cell) = self.random_clear_cell(radius, world) {
                    world.shine_on(cell, energy(amount));
                }
                (self.next + 1).saturating_add(failures_before_success(probability, &mut self.rng))
            }
        };
    }

    fn scatter(&mut self, fraction: f64, amount: u32, variance: f64, world: &mut World) {
        let filled = world.grid.used().filter(|(_, content)| !content.molecule().is_empty());
        let mut left = u64::from(world.grid.cell_count()) - filled.count() as u64;
        let mut wanted = (left as f64 * fraction) as u64;
        for cell in 0..world.grid.cell_count() {
            if wanted == 0 || !world.grid.glance(cell).is_empty() {
                continue;
            }
            // Selection sampling: every set of `wanted` cells is as likely as any other.
            if self.rng.below(left) < wanted {
                let factor = 1.0 + (2.0 * self.rng.fraction() - 1.0) * variance;
                world.set(cell, energy((f64::from(amount) * factor) as u32), NOBODY, 0);
                wanted -= 1;
            }
            left -= 1;
        }
    }

    fn random_clear_cell(&mut self, radius: u32, world: &mut World) -> Option<u32> {
        let cell = self.rng.below(world.grid.cell_count().into()) as u32;
        world.is_clear(cell, radius).then_some(cell)
    }

    fn place_geysers(&mut self, count: u32, radius: u32, world: &mut World) {
        for _ in 0..count {
            if let Some(cell) =
                (0..GEYSER_TRIES).find_map(|_| self.random_clear_cell(radius, world))
            {
                world.set(cell, GEYSER_MARK, NOBODY, 0);
                self.geysers.add(cell, world);
            }
        }
    }
}

/// A draw from the geometric distribution, by binary search: unlike a logarithm, multiplication
/// gives the same result on every platform.
fn failures_before_success(probability: f64, rng: &mut Rng) -> u64 {
    let threshold = 1.0 - rng.fraction();
    let mut chance = 1.0 - probability;
    // The chances of 1, 2, 4, ... failures in a row, as far as they can reach the threshold.
    let (mut streaks, mut count) = ([0.0; u64::BITS as usize], 0);
    while count < streaks.len() && chance >= threshold {
        (streaks[count], count, chance) = (chance, count + 1, chance * chance);
    }
    let (mut failures, mut all_fail) = (0, 1.0);
    for (bit, streak) in streaks[..count].iter().enumerate().rev() {
        if all_fail * streak >= threshold {
            all_fail *= streak;
            failures |= 1 << bit;
        }
    }
    failures
}

fn energy(amount: u32) -> Molecule {
    Molecule::new(MoleculeType::Energy, amount.clamp(1, Molecule::MAX_VALUE as u32) as i32)
}
