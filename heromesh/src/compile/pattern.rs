//! Patterns: a small backtracking language that walks the field.

use super::op::Address;
use crate::instructions::{Form, Variable, Word};
use crate::value::{ClassId, Message};

/// A `^flag`: a bit of Misc4 to Misc7, or of CollisionLayers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct UserFlag {
    pub variable: Variable,
    pub bit: u8,
}

impl UserFlag {
    /// Which of Misc4 to Misc7 holds it, from 0.
    pub(crate) fn misc_index(self) -> Option<usize> {
        self.variable.misc_index().map(|index| index - 3)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    This,
    Other,
    Anywhere,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gather {
    First,
    All,
    Count,
}

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    pub origin: Origin,
    pub gather: Gather,
    pub steps: Vec<Step>,
}

impl Pattern {
    /// The functions that it calls.
    pub(crate) fn calls(&self) -> impl Iterator<Item = Address> {
        self.steps
            .iter()
            .filter_map(|step| if let Step::Call(to) = *step { Some(to) } else { None })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    Go(u8),
    Class(ClassId),
    Flag {
        flag: UserFlag,
        wanted: bool,
    },
    Ask(Message),
    Call(Address),
    /// Tests whether the cell is no higher than a limit, which is by default the origin's Climb.
    Climbable {
        limit: Option<u16>,
        wanted: bool,
    },
    /// Tries these directions in turn.
    Turn(&'static [u8]),
    /// Goes on, and later comes back to try from this step.
    Choice(usize),
    /// Goes back to a step, and later comes back to try what follows.
    Loop(usize),
    Jump(usize),
    Word(Word, Form),
    Dir(Form),
    Image(Form),
    Nothing,
}
