//! What is built on the machine.

pub mod campaign;
mod json;
pub mod optimize;
pub mod profile;
pub mod puzzle;
mod timeline;

pub use timeline::Timeline;
