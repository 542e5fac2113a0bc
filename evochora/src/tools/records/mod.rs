//! Running a machine while writing its CSV files, its genomes and its checkpoints.
//!
//! ```
//! use evochora::checkpoint::Checkpoint;
//! use evochora::records::{Recorder, SERIES_FILE};
//! use evochora::{Machine, Settings};
//!
//! let folder = tempfile::tempdir()?;
//! let machine = Machine::new(&"32x32".parse()?, &Settings::default())?;
//! let mut recorder = Recorder::new(Checkpoint::new(machine));
//! recorder.record_into(folder.path())?;
//! while recorder.machine().tick() < 2500 {
//!     recorder.advance(2500)?;
//! }
//! recorder.save(folder.path().join("run.ckpt"))?;
//! recorder.finish()?;
//!
//! let series = std::fs::read_to_string(folder.path().join(SERIES_FILE))?;
//! let ticks: Vec<_> = series.lines().filter_map(|row| row.split(',').next()).collect();
//! assert_eq!(ticks, ["tick", "0", "1000", "2000", "2500"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod genomes;
mod lives;
mod recorder;
mod samples;
mod stream;
mod tables;

pub use super::genomes::store::GENOMES_FILE;
pub use lives::read_dead;
pub use recorder::Recorder;
#[cfg(feature = "sweeps")]
pub(super) use tables::exist_in;
pub use tables::{ORGANISMS_FILE, SERIES_FILE, files};
