//! What is built on the machine.

pub mod bench;
mod duels;
pub mod evolve;
pub mod hill;
pub(crate) mod replay;
pub(crate) mod timeline;
pub mod tournament;
pub mod tune;
