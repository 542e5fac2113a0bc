//! Looking inside a game.

use super::machine::Object;
use crate::compile::Flags;

impl Object<'_> {
    /// Whether its class has the `Player` flag.
    pub fn is_player(&self) -> bool {
        self.class.flags.contains(Flags::PLAYER)
    }
}
