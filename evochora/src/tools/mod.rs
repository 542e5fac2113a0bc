//! What is built on the compiler and the machine.

pub mod assay;
pub mod census;
#[cfg(feature = "checkpoints")]
pub mod checkpoint;
#[cfg(feature = "diffs")]
pub mod diff;
pub mod extract;
#[cfg(feature = "checkpoints")]
mod fingerprint;
pub mod genomes;
#[cfg(feature = "reports")]
pub mod phylogeny;
#[cfg(feature = "records")]
pub mod provenance;
#[cfg(feature = "reports")]
mod readback;
#[cfg(feature = "records")]
pub mod records;
#[cfg(feature = "reports")]
pub mod report;
#[cfg(feature = "sweeps")]
pub mod sweep;
mod timeline;
#[cfg(feature = "records")]
mod versioned;

pub use timeline::Timeline;
