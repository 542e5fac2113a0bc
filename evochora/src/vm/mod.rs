//! The machine: a world, its organisms, and the ticks that move them.
//!
//! `docs/internals.md` explains how the parts work together.

#[cfg(test)]
mod agreement;
mod code;
mod execute;
mod fast;
mod fault;
mod hash;
mod kind;
mod life;
mod machine;
mod meter;
mod nature;
#[cfg(test)]
mod oracle;
mod plugins;
mod prices;
#[cfg(feature = "records")]
mod probe;
mod random;
mod settings;
mod snapshot;
mod space;
mod state;
mod step;
mod thread;
mod trace;
mod view;
mod world;

pub use fault::{Death, Fault, Totals};
pub use machine::{Machine, Status};
#[cfg(feature = "records")]
pub(crate) use probe::Composition;
pub(crate) use settings::Change;
pub use settings::error::SetupError;
pub use settings::mutation::Mutation;
pub(crate) use settings::plugins as plugin_settings;
pub use settings::plugins::{Insertion, Plugin, Substitution};
pub use settings::sources::EnergySource;
pub(crate) use settings::sources::Kind as SourceKind;
pub(crate) use settings::thermodynamics::Rules;
pub use settings::thermodynamics::{Ownership, Policy, Rule, Thermodynamics};
pub use settings::{LabelMatching, Settings};
pub(crate) use snapshot::Snapshot;
#[cfg(feature = "checkpoints")]
pub(crate) use snapshot::fingerprint::SavedSettings;
#[cfg(feature = "checkpoints")]
pub(crate) use snapshot::version_1::SnapshotV1;
pub use trace::Trace;
pub use view::{Cell, Event, Organism, Value};
#[cfg(feature = "records")]
pub(crate) use world::edits::Operator;
