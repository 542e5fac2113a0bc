//! What a program tells the tools that are built on it.

use super::Program;
use crate::value::Message;

impl Program {
    /// The names of all messages: the standard ones, and then the program's own with their `#`.
    pub fn messages(&self) -> impl Iterator<Item = String> {
        let own = self.rules().messages.iter().filter(|name| !name.is_empty());
        let standard = Message::standard().map(|(_, name)| name.to_owned());
        standard.chain(own.map(|name| format!("#{name}")))
    }

    /// How many instructions the code has.
    pub fn instruction_count(&self) -> usize {
        // Address 0 holds a return that no source asked for.
        self.rules().code.len() - 1
    }

    /// Whether a click on a cell is a move, as `(InputXY)` makes it.
    pub fn takes_clicks(&self) -> bool {
        self.rules().options.allows_clicks
    }
}
