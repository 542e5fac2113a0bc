//! The three ways in which energy enters a world of dialect 1.

use super::error::{SetupError, check_range};
use super::plugins::{MAX_RADIUS, MAX_TRIES};
use crate::Molecule;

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
    pub(crate) const MAX_GEYSERS: u32 = 1_000_000;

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
                check_range("the number of geysers", count, 0..=Self::MAX_GEYSERS)?;
                check_range("the interval", interval, 1..=u32::MAX)?;
                (amount, radius)
            }
            Kind::Solar { probability, amount, radius, tries } => {
                check_range("the probability", probability, 0.0..=1.0)?;
                check_range("the number of tries in a tick", tries, 0..=MAX_TRIES)?;
                (amount, radius)
            }
        };
        check_range("the amount of energy", amount, 1..=Molecule::MAX_VALUE as u32)?;
        check_range("the safety radius", radius, 0..=MAX_RADIUS)
    }
}
