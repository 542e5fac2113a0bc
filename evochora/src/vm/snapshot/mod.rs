//! A machine between two ticks, as plain data.
//!
//! These types are the stored format, and mirror the machine's so that it is free to change. Their
//! fields are written by position: a change here needs a new checkpoint version.

mod change;
mod check;
#[cfg(feature = "checkpoints")]
pub(super) mod fingerprint;
mod organism;
mod settings;
#[cfg(feature = "checkpoints")]
mod settings_1;
#[cfg(feature = "checkpoints")]
pub(super) mod version_1;
mod whole;

pub(crate) use whole::Snapshot;
