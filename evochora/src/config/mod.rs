//! Reading an experiment from a HOCON file, such as the original's `evochora.conf`.
//!
//! A [`Config`] gathers a file, lines that override it, and settings that override both. Loading it
//! chooses the dialect, checks every key and compiles the programs, which gives an [`Experiment`].
//! [`Config::apply`] changes a machine that is under way by the same keys.
//!
//! ```
//! use evochora::config::Config;
//! use evochora::{Diagnostics, MemoryLoader, Source};
//!
//! let loader = MemoryLoader::new().with("idle.evo", "REST: JMPI REST");
//! let file = "environment.shape = [40, 30], organisms = [{ program = idle.evo }], ticks = 5";
//! let config = Config::new()
//!     .with_file(Source::new("world.conf", file))
//!     .with_override(Source::new("longer", "ticks = 20"))
//!     .with_energy(500);
//!
//! let mut warnings = Diagnostics::new();
//! let experiment = config.load(&loader, &mut warnings)?;
//! let mut machine = experiment.machine()?;
//! machine.run(experiment.ticks().unwrap_or(0));
//! assert_eq!(machine.organism(1).map(|idler| idler.energy()), Some(480));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod builder;
mod changes;
mod defaults;
mod experiment;
mod founders;
mod highlight;
mod hocon;
mod item;
mod keys;
mod options;
mod plugin_list;
mod plugins;
mod policies;
mod programs;
mod read_once;
mod rules;
mod sources;
#[cfg(test)]
mod tests;
mod variables;
pub(crate) mod write;

pub use builder::Config;
pub use experiment::{ConfigError, Experiment, Founder};
pub use highlight::tokens;
#[cfg(feature = "records")]
pub(crate) use programs::LISTING;
#[cfg(feature = "checkpoints")]
pub(crate) use programs::Programs;
pub use sources::SourceName;
pub use variables::system_variables;
