//! The machine: a world, its organisms, and the ticks that move them.

mod body;
mod execute;
mod fault;
mod geometry;
mod grid;
mod machine;
mod memory;
mod mutation;
#[cfg(test)]
mod plain;
mod quick;
mod settings;
mod snapshot;
mod sources;
mod state;
mod tariff;
mod thermodynamics;
mod trace;
mod turn;
mod view;
mod world;

pub use fault::{Death, Fault, Totals};
pub use machine::{Event, Machine, Status};
pub use mutation::Mutation;
pub use settings::{Settings, SetupError};
pub(crate) use snapshot::{SavedSettings, Snapshot};
pub use sources::EnergySource;
pub(crate) use sources::Kind as SourceKind;
pub use thermodynamics::{Ownership, Policy, Rule, Thermodynamics};
pub use trace::Trace;
pub use view::{Cell, Organism, Value};

/// The most organisms that can be alive at once. Past it, `FORK` fails.
pub(crate) const MAX_POPULATION: usize = 4_000_000;
