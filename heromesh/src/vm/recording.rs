//! What a game keeps for its author: traces, and the messages sent.

use std::fmt;

/// A value as `Trace` saw it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Traced {
    /// A number.
    Number(i32),
    /// Anything else, spelled out: `$Box`, `#open`, `"text"`, `<Box 3 4>`.
    Other(String),
}

impl fmt::Display for Traced {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Other(text) => text.fmt(f),
        }
    }
}

/// A message that ran some code.
#[derive(Clone, Debug)]
pub struct Delivery {
    pub(super) depth: usize,
    pub(super) message: String,
    pub(super) class: String,
    pub(super) to: Traced,
    pub(super) from: Option<Traced>,
    pub(super) arguments: [Traced; 3],
    pub(super) answer: Option<Traced>,
}

impl Delivery {
    /// How many other messages were being handled when it was sent.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The message's name, with its `#` if it has one.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The class of its receiver, without the `$`.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// Its receiver.
    pub fn to(&self) -> &Traced {
        &self.to
    }

    /// Its sender, if it has one.
    pub fn from(&self) -> Option<&Traced> {
        self.from.as_ref()
    }

    /// Arg1 to Arg3.
    pub fn arguments(&self) -> &[Traced; 3] {
        &self.arguments
    }

    /// Its answer, unless the game ended first.
    pub fn answer(&self) -> Option<&Traced> {
        self.answer.as_ref()
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Recording {
    pub traces: Option<Vec<[Traced; 3]>>,
    pub deliveries: Option<Vec<Delivery>>,
    /// For each address, whether its instruction has run. It is kept only along with the deliveries.
    pub visited: Option<Vec<bool>>,
    pub traced_bytes: usize,
    /// How many deliveries are in progress.
    pub depth: usize,
}
