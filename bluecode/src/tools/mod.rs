//! What is built on the machine.

pub mod evolve;
pub(crate) mod replay;
pub(crate) mod timeline;
pub mod tournament;
