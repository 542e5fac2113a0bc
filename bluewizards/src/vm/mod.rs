//! The machine. `step` takes one tick at a time and defines the language; `fast` takes many at
//! once, and must never differ from it. Both work on a `Kingdom`, which is the state of a run.

#[cfg(test)]
mod agreement;
mod arithmetic;
mod calendar;
mod fast;
mod kingdom;
mod machine;
mod nearby;
mod observer;
mod output;
mod owl;
mod settings;
mod status;
mod step;
mod wizard;
mod world;

pub use machine::Machine;
pub use observer::Observation;
pub use owl::Owl;
pub use settings::Settings;
pub use status::Status;
pub use wizard::{ArrayCall, Cause, Fate, Wizard};
