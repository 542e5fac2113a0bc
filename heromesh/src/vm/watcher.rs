//! What the engine reports to a tool that plays from incomplete states, as the solver does.
//!
//! Such a state may lack some values, and may have like objects in another order on the execution
//! list. The engine says when a turn could depend on either. Ordinary play has no watcher.

use std::any::Any;

use super::effects::Effects;
use super::list::Chain;
use super::world::World;
use crate::compile::Flags;
use crate::value::{ClassId, Message};

/// A value that a state can lack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unknown {
    /// One of the `_FORGOTTEN` flags.
    Detail(ClassId, Flags),
    Local(ClassId, u16),
    Global(u16),
    MoveNumber,
}

/// Something that is done to objects in the order of the execution list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Walk {
    /// Sending a message to each object of a chain.
    Message(Chain, Message),
    /// The same, until one gives the answer that decides a question.
    Poll(Chain, Message),
    /// Sending END_TURN, which also looks at whether each object is restless when its time comes.
    EndTurn,
    /// Delivering the latched triggers.
    Triggers,
    /// Dropping the triggers of bizarro objects, as far as the first object that is due.
    Bizarro,
}

/// What turns show of the way to a win, for a tool that steers by it. Play never depends on it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Clues {
    /// The answers that broadcasts have added up, with 1 for each true answer to the other kinds.
    pub tally: u32,
    /// Whether `WinLevel` has run.
    pub has_won: bool,
}

pub(crate) trait Watcher: Any + Send {
    /// The turn has read a value that its state lacks, and goes on with 0.
    fn read(&mut self, unknown: Unknown);

    /// Walks nest, and each that begins also ends.
    fn walk_begins(&mut self, world: &World, walk: Walk);

    /// The effects are those of this walk alone.
    fn walk_ends(&mut self, world: &World, walk: Walk, effects: Effects);

    /// Whether a poll that has been decided is to ask the rest of its chain all the same. If that has
    /// any effect, the turn is no longer the game's.
    fn polls_everyone(&self, chain: Chain) -> bool;
}
