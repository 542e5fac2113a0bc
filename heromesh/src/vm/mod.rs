//! The game: its world, the two ways to run code, movement and the phases of a turn.

#[cfg(test)]
mod agreement;
mod calls;
mod effects;
mod engine;
mod fast;
mod fault;
mod geometry;
mod inspect;
mod life;
mod list;
mod machine;
mod movement;
mod object;
mod operands;
#[cfg(test)]
mod oracle;
mod recording;
mod step;
mod trace;
mod triggers;
mod turn;
mod walks;
mod watcher;
mod watching;
mod words;
mod world;

pub use machine::{Event, Item, Machine, Object, Settings, Status};
pub use recording::{Delivery, Traced};
// For a tool that plays from states of its own making.
pub(crate) use {
    effects::Effects,
    engine::{Engine, Threaded},
    fast::thread,
    fault::Stop,
    geometry::Dir,
    list::Chain,
    object::{Entity, Id, WatchedCells},
    watcher::{Clues, Unknown, Walk, Watcher},
    world::{QuizOwner, SharedState, World},
};
