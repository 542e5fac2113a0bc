//! The game: its world, the interpreter, movement and the phases of a turn.

mod engine;
mod fault;
mod geometry;
mod inspect;
mod interpreter;
mod life;
mod list;
mod machine;
mod movement;
mod needs;
mod object;
mod pattern;
mod piece;
#[cfg(test)]
mod plain;
mod snapshot;
mod trace;
mod triggers;
mod turn;
mod variables;
mod words;
mod world;

pub use machine::{Item, Machine, Object, Settings, Status};
pub(crate) use needs::Need;
pub(crate) use snapshot::{Explorer, Library, Successor};
pub use trace::{Delivery, Traced};
