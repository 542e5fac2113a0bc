//! What the commands build on the machine.

pub mod ending;
pub mod explain;
pub mod repl;
mod timeline;

pub use timeline::Timeline;
