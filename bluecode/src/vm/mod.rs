//! The battle engine. `docs/internals.md` explains its design.

#[cfg(test)]
mod agreement;
mod fast;
mod machine;
mod memory;
#[cfg(test)]
mod oracle;
mod params;
mod placement;
mod process;
mod queues;
mod score;
mod settings;
mod state;
mod step;

pub use machine::observe::{Beam, Event};
pub(crate) use machine::verdicts::Verdicts;
pub use machine::{Machine, Status};
pub use process::{Direction, Process};
pub use score::Score;
pub use settings::{BattleSet, Parameter, Schedule, Settings, SetupError};
