//! What a test expects, and how a run differs from it.

use std::fmt;

use common::text::counted;

use super::input::InputName;
use crate::instructions::{ListName, Register};
use crate::render::show_values;
use crate::vm::{List, Machine, Settings, Thread};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Expectation {
    /// `None` stands for a thread that does not exist.
    Register(usize, Register, Option<i32>),
    Values(ListName, Vec<i32>),
    Length(ListName, usize),
    Result(Option<i32>),
}

/// An expectation that a run did not meet. It displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    subject: String,
    expected: String,
    actual: String,
}

impl Mismatch {
    /// What was looked at, such as `OUT0`.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// What it should be, for people. A long list is cut to the part that differs.
    pub fn expected(&self) -> &str {
        &self.expected
    }

    /// What it is, likewise.
    pub fn actual(&self) -> &str {
        &self.actual
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: expected {}, got {}", self.subject, self.expected, self.actual)
    }
}

impl Expectation {
    pub(crate) fn holds(&self, machine: &Machine) -> bool {
        match self {
            Self::Values(name, values) => values_of(machine, *name) == values,
            Self::Length(name, len) => values_of(machine, *name).len() == *len,
            _ => self.as_found_in(machine) == *self,
        }
    }

    /// Whether two runs agree on its subject.
    pub(crate) fn is_alike_in(&self, one: &Machine, other: &Machine) -> bool {
        match *self {
            Self::Values(name, _) | Self::Length(name, _) => {
                values_of(one, name) == values_of(other, name)
            }
            _ => self.as_found_in(one) == self.as_found_in(other),
        }
    }

    /// The expectation on the same subject that this run meets.
    pub(crate) fn as_found_in(&self, machine: &Machine) -> Self {
        let thread = |number| machine.threads().get(number);
        match *self {
            Self::Register(number, register, _) => Self::Register(
                number,
                register,
                thread(number).map(|thread: &Thread| thread.register(register)),
            ),
            Self::Values(name, _) | Self::Length(name, _) => {
                Self::Values(name, values_of(machine, name).to_vec())
            }
            Self::Result(_) => Self::Result(thread(0).and_then(Thread::result)),
        }
    }

    pub(super) fn mismatch(&self, machine: &Machine) -> Mismatch {
        let (found, mut focus) = (self.as_found_in(machine), 0);
        if let (Self::Values(_, expected), Self::Values(_, actual)) = (self, &found) {
            focus = expected.iter().zip(actual).take_while(|(a, b)| a == b).count();
        }
        Mismatch { subject: self.subject(), expected: self.show(focus), actual: found.show(focus) }
    }

    fn subject(&self) -> String {
        match *self {
            Self::Register(thread, register, _) => {
                InputName::Register(thread, register).to_string()
            }
            Self::Values(name, _) | Self::Length(name, _) => name.to_string(),
            Self::Result(_) => "the result".to_owned(),
        }
    }

    fn show(&self, focus: usize) -> String {
        match self {
            Self::Register(.., Some(value)) | Self::Result(Some(value)) => value.to_string(),
            Self::Register(.., None) => "no such thread".to_owned(),
            Self::Result(None) => "none, since no RET was reached".to_owned(),
            Self::Values(_, values) => show_values(values, focus),
            Self::Length(_, len) => counted(*len as u64, "value"),
        }
    }
}

impl fmt::Display for Expectation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Values(name, values) => write!(f, "{name} = {values:?}"),
            _ => write!(f, "{} = {}", self.subject(), self.show(0)),
        }
    }
}

/// One expectation for each thing that any of these looks at.
pub(crate) fn subjects<'a>(
    expectations: impl Iterator<Item = &'a Expectation>,
) -> Vec<Expectation> {
    // Filled in from one machine, expectations on one subject become equal.
    let blank = Machine::new(&[], &Settings::default());
    let mut subjects = Vec::new();
    for subject in expectations.map(|expectation| expectation.as_found_in(&blank)) {
        if !subjects.contains(&subject) {
            subjects.push(subject);
        }
    }
    subjects
}

fn values_of(machine: &Machine, name: ListName) -> &[i32] {
    machine.list(name).map_or(&[], List::values)
}
