//! What is built on the machine.

pub(crate) mod evolve;
pub(crate) mod film;
mod font;
mod mutate;
pub(crate) mod replay;
pub(crate) mod scene;
pub(crate) mod tournament;
