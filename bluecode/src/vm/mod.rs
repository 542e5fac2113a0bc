//! The battle engine.

mod arrivals;
mod execute;
mod field;
mod machine;
mod memory;
mod modulus;
mod occupancy;
mod params;
mod placement;
#[cfg(test)]
mod plain;
mod population;
mod score;
mod settings;
mod sprint;
#[cfg(test)]
mod tests;
mod world;

pub use machine::{Machine, Status};
pub use population::{Direction, Process};
pub use score::Score;
pub use settings::{BattleSet, Schedule, Settings, SetupError};
#[cfg(feature = "cli")]
pub(crate) use {machine::observe::Beam, settings::Parameter};

/// The most warriors in one battle.
pub(crate) const MAX_WARRIORS: usize = 36;
