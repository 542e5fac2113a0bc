//! A compiled program, as the library's users see it.

use std::sync::{Arc, OnceLock};

use common::Location;

use super::listing::{Instruction, listing};
use super::registers::{Reads, RegisterCode, lower};
use super::rules::Rules;
use crate::value::Message;

/// The compiled rules of a puzzle set. Cloning it is cheap.
#[derive(Clone)]
pub struct Program(Arc<Compiled>);

struct Compiled {
    rules: Rules,
    /// It is made when a game first needs it.
    register_code: OnceLock<RegisterCode>,
}

impl Program {
    pub(super) fn new(rules: Rules) -> Self {
        Self(Arc::new(Compiled { rules, register_code: OnceLock::new() }))
    }

    /// The names of the classes that can have objects, without their `$`.
    pub fn classes(&self) -> impl Iterator<Item = &str> {
        self.rules().concrete_classes().map(|(_, class)| class.name.as_str())
    }

    /// The names of all messages: the standard ones, and then the program's own with their `#`.
    pub fn messages(&self) -> impl Iterator<Item = String> {
        let own = self.rules().messages.iter().filter(|name| !name.is_empty());
        let standard = Message::standard().map(|(_, name)| name.to_owned());
        standard.chain(own.map(|name| format!("#{name}")))
    }

    /// Whether a click on a cell is a move, as `(InputXY)` makes it.
    pub fn takes_clicks(&self) -> bool {
        self.rules().options.allows_clicks
    }

    /// The instructions of the code, in order.
    pub fn instructions(&self) -> impl ExactSizeIterator<Item = Instruction<'_>> {
        Instruction::all(self.rules())
    }

    /// Where the instruction at an address was written.
    pub fn location(&self, address: usize) -> Option<Location> {
        let place = self.rules().origins.get(address).filter(|_| address > 0)?;
        Some(self.rules().places.locate(*place))
    }

    /// The code, for people to read. Its layout may change.
    pub fn listing(&self) -> String {
        listing(self.rules())
    }

    #[inline]
    pub(crate) fn rules(&self) -> &Rules {
        &self.0.rules
    }

    pub(crate) fn register_code(&self) -> &RegisterCode {
        self.0.register_code.get_or_init(|| lower(self.rules(), Reads::Unchecked))
    }
}

impl std::fmt::Debug for Program {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_tuple("Program").field(&self.classes().collect::<Vec<_>>()).finish()
    }
}
