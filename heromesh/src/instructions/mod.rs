//! The fixed vocabulary of the class language.

mod constants;
#[cfg(test)]
mod reference;
mod variables;
mod words;

use std::collections::HashMap;
use std::sync::LazyLock;

use common::InstructionInfo;

pub(crate) use constants::{DIRECTIONS, key_code, key_name, keys};
pub(crate) use variables::{Access, Variable};
pub(crate) use words::{Group, Role, Word};

use crate::value::Message;

/// Every word and standard variable, in the order of the reference. The operands are the stack effect of
/// the form that has no prefix.
pub fn instructions() -> Vec<InstructionInfo> {
    let words = Word::ALL.iter().map(|word| {
        let [group, stack, summary] = word.description();
        InstructionInfo::new(word.name(), stack, group, summary)
    });
    let variables = Variable::ALL.iter().map(|variable| {
        let stack = if variable.is_sided() { "side -- a" } else { "-- a" };
        InstructionInfo::new(variable.name(), stack, "Variables", variable.summary())
    });
    words.chain(variables).collect()
}

/// The `=` and `,` that may stand before a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Form {
    pub equals: bool,
    pub comma: bool,
}

impl Form {
    pub(crate) const PLAIN: Self = Self { equals: false, comma: false };

    pub(crate) fn prefix(self) -> &'static str {
        match (self.equals, self.comma) {
            (false, false) => "",
            (false, true) => ",",
            (true, false) => "=",
            (true, true) => "=,",
        }
    }
}

/// What a name without a sigil means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Word(Word),
    Variable(Variable),
    Direction(u8),
    Constant(u32),
    Message(Message),
    Sound,
}

static KEYWORDS: LazyLock<HashMap<String, Keyword>> = LazyLock::new(|| {
    let words = Word::ALL.iter().map(|&word| (word.name(), Keyword::Word(word)));
    let variables =
        Variable::ALL.iter().map(|&variable| (variable.name(), Keyword::Variable(variable)));
    let directions = DIRECTIONS.into_iter().zip((0..).map(Keyword::Direction));
    let modes = constants::ANIMATION_MODES.map(|(name, value)| (name, Keyword::Constant(value)));
    let messages = Message::standard().map(|(message, name)| (name, Keyword::Message(message)));
    let sounds = constants::SOUNDS.split_whitespace().map(|name| (name, Keyword::Sound));
    let bits = (0..32).map(|bit| (format!("bit{bit}"), Keyword::Constant(1 << bit)));
    let named = words.chain(variables).chain(directions).chain(modes).chain(messages).chain(sounds);
    named.map(|(name, keyword)| (name.to_owned(), keyword)).chain(bits).collect()
});

impl Keyword {
    pub(crate) fn named(name: &str) -> Option<Self> {
        KEYWORDS.get(name).copied()
    }

    /// Every name, in a fixed order.
    pub(crate) fn names() -> Vec<&'static str> {
        let mut names: Vec<_> = KEYWORDS.keys().map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    pub(crate) fn allows(self, form: Form) -> bool {
        let prefixes = match self {
            Self::Word(word) => word.prefixes(),
            Self::Variable(variable) if variable.is_writable() => "=,",
            Self::Variable(_) => ",",
            _ => "",
        };
        form.prefix().chars().all(|prefix| prefixes.contains(prefix))
    }
}
