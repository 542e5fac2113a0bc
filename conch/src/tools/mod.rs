//! What is built on the machine.

pub mod optimize;
pub mod profile;
pub mod puzzle;
mod timeline;

pub use timeline::Timeline;
