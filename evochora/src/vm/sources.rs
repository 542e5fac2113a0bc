//! The three ways in which energy enters a world.

use common::Rng;

use super::geometry::Geometry;
use super::grid::{Grid, NOBODY};
use super::settings::{SetupError, check_range};
use crate::{Molecule, MoleculeType};

const GEYSER_MARK: Molecule = Molecule::new(MoleculeType::Structure, -1);
const GEYSER_TRIES: usize = 1000;
const NEVER: u64 = u64::MAX;

/// Something that puts unowned ENERGY on empty cells.
///
/// A cell is *clear* if nobody owns a cell of the cube of the source's radius around it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EnergySource(pub(crate) Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Seed { fraction: f64, amount: u32, variance: f64 },
    Geysers { count: u32, interval: u32, amount: u32, radius: u32 },
    Solar { probability: f64, amount: u32, radius: u32, tries: u32 },
}

impl EnergySource {
    /// The standard [`seed`](Self::seed).
    pub const SEED: Self = Self::seed(0.002, 100_000, 0.2);
    /// The standard [`geysers`](Self::geysers).
    pub const GEYSERS: Self = Self::geysers(500, 100, 100_000, 3);
    /// The standard [`solar`](Self::solar).
    pub const SOLAR: Self = Self::solar(0.001, 100_000, 1, 1);

    /// In tick 0, this fraction of the empty cells gets `amount × (1 ± variance)`.
    pub const fn seed(fraction: f64, amount: u32, variance: f64) -> Self {
        Self(Kind::Seed { fraction, amount, variance })
    }

    /// Fixed springs, each of which fills one clear neighbour every `interval` ticks.
    pub const fn geysers(count: u32, interval: u32, amount: u32, radius: u32) -> Self {
        Self(Kind::Geysers { count, interval, amount, radius })
    }

    /// In each tick, `tries` times and with this probability, a random cell is filled if clear.
    pub const fn solar(probability: f64, amount: u32, radius: u32, tries: u32) -> Self {
        Self(Kind::Solar { probability, amount, radius, tries })
    }

    pub(crate) fn check(self) -> Result<(), SetupError> {
        let (amount, radius) = match self.0 {
            Kind::Seed { fraction, amount, variance } => {
                check_range("the seeded fraction", fraction, 0.0..=1.0)?;
                check_range("the variance", variance, 0.0..=1.0)?;
                (amount, 0)
            }
            Kind::Geysers { count, interval, amount, radius } => {
                check_range("the number of geysers", count, 0..=1_000_000)?;
                check_range("the interval", interval, 1..=u32::MAX)?;
                (amount, radius)
            }
            Kind::Solar { probability, amount, radius, tries } => {
                check_range("the probability", probability, 0.0..=1.0)?;
                check_range("the number of tries in a tick", tries, 0..=1_000_000)?;
                (amount, radius)
            }
        };
        check_range("the amount of energy", amount, 1..=Molecule::MAX_VALUE as u32)?;
        check_range("the safety radius", radius, 0..=100)
    }
}

/// A neighbour of a geyser.
#[derive(Clone, Copy, Debug)]
struct Vent {
    cell: u32,
    /// The owned cell that last kept it from being clear, and most likely still does.
    blocker: u32,
}

/// A source at work.
#[derive(Clone, Debug)]
pub(super) struct Spring {
    pub(super) kind: Kind,
    pub(super) rng: Rng,
    pub(super) geysers: Vec<u32>,
    /// The neighbours of each geyser in turn.
    vents: Vec<Vent>,
    /// The next tick with something to do. For the sun, the next try that succeeds, counting the
    /// tries of all ticks through.
    pub(super) next: u64,
}

impl Spring {
    pub(super) fn new(source: EnergySource, mut rng: Rng) -> Self {
        let next = match source.0 {
            Kind::Solar { probability, .. } => failures_before_success(probability, &mut rng),
            _ => 0,
        };
        Self { kind: source.0, rng, geysers: Vec::new(), vents: Vec::new(), next }
    }

    /// No tick before this one needs anything done.
    #[inline]
    pub(super) fn due(&self) -> u64 {
        match self.kind {
            Kind::Solar { tries, .. } if self.next != NEVER => {
                self.next.checked_div(tries.into()).unwrap_or(NEVER)
            }
            _ => self.next,
        }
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
    pub(super) fn flow(&mut self, tick: u64, grid: &mut Grid, geometry: &Geometry) {
        self.next = match self.kind {
            Kind::Seed { fraction, amount, variance } => {
                self.scatter(fraction, amount, variance, grid);
                NEVER
            }
            Kind::Geysers { count, interval, amount, radius } => {
                match tick {
                    0 => self.drill(count, radius, grid, geometry),
                    _ => self.erupt(amount, radius, grid, geometry),
                }
                tick.saturating_add(interval.into())
            }
            Kind::Solar { probability, amount, radius, .. } => {
                if let Some(cell) = self.random_clear_cell(radius, grid, geometry) {
                    grid.set(cell, energy(amount), NOBODY, 0);
                }
                (self.next + 1).saturating_add(failures_before_success(probability, &mut self.rng))
            }
        };
    }

    fn scatter(&mut self, fraction: f64, amount: u32, variance: f64, grid: &mut Grid) {
        let mut left = u64::from(grid.cell_count()) - grid.occupied().count() as u64;
        let mut wanted = (left as f64 * fraction) as u64;
        for cell in 0..grid.cell_count() {
            if wanted == 0 || !grid.molecule(cell).is_empty() {
                continue;
            }
            // Selection sampling: every set of `wanted` cells is as likely as any other.
            if self.rng.below(left) < wanted {
                let factor = 1.0 + (2.0 * self.rng.fraction() - 1.0) * variance;
                grid.set(cell, energy((f64::from(amount) * factor) as u32), NOBODY, 0);
                wanted -= 1;
            }
            left -= 1;
        }
    }

    fn random_clear_cell(&mut self, radius: u32, grid: &Grid, geometry: &Geometry) -> Option<u32> {
        let cell = self.rng.below(grid.cell_count().into()) as u32;
        (grid.molecule(cell).is_empty() && owned_near(cell, radius, grid, geometry).is_none())
            .then_some(cell)
    }

    fn drill(&mut self, count: u32, radius: u32, grid: &mut Grid, geometry: &Geometry) {
        for _ in 0..count {
            if let Some(cell) =
                (0..GEYSER_TRIES).find_map(|_| self.random_clear_cell(radius, grid, geometry))
            {
                grid.set(cell, GEYSER_MARK, NOBODY, 0);
                self.add_geyser(cell, geometry);
            }
        }
    }

    pub(super) fn add_geyser(&mut self, cell: u32, geometry: &Geometry) {
        self.geysers.push(cell);
        let neighbours = geometry.directions().map(|direction| geometry.neighbour(cell, direction));
        self.vents.extend(neighbours.map(|cell| Vent { cell, blocker: cell }));
    }

    fn erupt(&mut self, amount: u32, radius: u32, grid: &mut Grid, geometry: &Geometry) {
        let mut open = Vec::new();
        for vents in self.vents.chunks_mut(2 * geometry.dimensions()) {
            if vents.iter().fold(true, |full, vent| full & (grid.word(vent.cell) != 0)) {
                continue;
            }
            open.clear();
            for vent in vents {
                if grid.molecule(vent.cell).is_empty() && grid.owner(vent.blocker) == NOBODY {
                    match owned_near(vent.cell, radius, grid, geometry) {
                        Some(blocker) => vent.blocker = blocker,
                        None => open.push(vent.cell),
                    }
                }
            }
            if !open.is_empty() {
                grid.set(open[self.rng.index(open.len())], energy(amount), NOBODY, 0);
            }
        }
    }
}

/// A draw from the geometric distribution, by binary search: unlike a logarithm, multiplication
/// gives the same result on every platform.
fn failures_before_success(probability: f64, rng: &mut Rng) -> u64 {
    let threshold = 1.0 - rng.fraction();
    let mut chance = 1.0 - probability;
    // The chances of 1, 2, 4, ... failures in a row.
    let streaks: [f64; u64::BITS as usize] = std::array::from_fn(|_| {
        let current = chance;
        chance *= chance;
        current
    });
    let (mut failures, mut all_fail) = (0, 1.0);
    for (bit, streak) in streaks.into_iter().enumerate().rev() {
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

fn owned_near(cell: u32, radius: u32, grid: &Grid, geometry: &Geometry) -> Option<u32> {
    geometry.find_in_cube(cell, radius, &|cell| grid.owner(cell) != NOBODY)
}
