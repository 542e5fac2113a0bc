//! What a test gives to a solution.

use std::fmt;
use std::str::FromStr;

use common::text::quote;

use crate::instructions::{ListName, Operand, Register};
use crate::render::show_values;
use crate::vm::Settings;

/// A list up to this long is displayed whole.
pub(super) const MAX_WHOLE_LEN: usize = 1000;

/// A list, an argument or a register that a test gives. It displays as `DAT0 = [1, 2]` or `X = 3`.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(super) name: InputName,
    pub(super) values: &'a [i32],
}

impl<'a> Input<'a> {
    /// Its name, such as `DAT0`, `ARG1` or `1.X`.
    pub fn name(&self) -> String {
        self.name.to_string()
    }

    /// Whether it is a list, and not a number.
    pub fn is_list(&self) -> bool {
        self.name.is_list()
    }

    /// The values of a list, or the one number.
    pub fn values(&self) -> &'a [i32] {
        self.values
    }
}

impl fmt::Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.values {
            [number] if !self.is_list() => write!(f, "{} = {number}", self.name),
            values if values.len() <= MAX_WHOLE_LEN => write!(f, "{} = {values:?}", self.name),
            values => write!(f, "{} = {}", self.name, show_values(values, 0)),
        }
    }
}

/// Lists come first, since a number may depend on one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum InputName {
    List(ListName),
    Arg(u8),
    Register(usize, Register),
}

impl InputName {
    pub(super) fn is_list(self) -> bool {
        matches!(self, Self::List(_))
    }
}

impl fmt::Display for InputName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::List(name) => write!(f, "{name}"),
            Self::Arg(index) => write!(f, "{}", Operand::Arg(index)),
            Self::Register(0, register) => write!(f, "{register}"),
            Self::Register(thread, register) => write!(f, "{thread}.{register}"),
        }
    }
}

impl FromStr for InputName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (Operand::named(&text.to_ascii_uppercase()), text.parse::<RegisterKey>()) {
            (Some(Operand::List(name)), _) if name.family() != "OUT" => Ok(Self::List(name)),
            (Some(Operand::Arg(index)), _) => Ok(Self::Arg(index)),
            (_, Ok(key)) => Ok(Self::Register(key.thread, key.register)),
            _ => Err(format!("{} is not an input, such as DAT0, LIST0, ARG0 or X", quote(text))),
        }
    }
}

/// Each input of a test with its values.
pub(crate) fn inputs_of(settings: &Settings) -> impl Iterator<Item = (InputName, &[i32])> {
    let one = std::slice::from_ref;
    let lists = settings.lists.iter().map(|(&name, values)| (InputName::List(name), &values[..]));
    let args = settings.args.iter().map(move |(&index, value)| (InputName::Arg(index), one(value)));
    let registers = settings.registers.iter();
    lists.chain(args).chain(registers.map(move |(&(thread, register), value)| {
        (InputName::Register(thread, register), one(value))
    }))
}

/// A register of some thread: `X` for thread 0, or `1.X`. Make one with [`str::parse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RegisterKey {
    thread: usize,
    register: Register,
}

impl RegisterKey {
    /// The number of the thread.
    pub fn thread(self) -> usize {
        self.thread
    }

    /// The register.
    pub fn register(self) -> Register {
        self.register
    }
}

impl FromStr for RegisterKey {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (thread, name) = text.split_once('.').unwrap_or(("0", text));
        Ok(Self {
            thread: thread
                .parse()
                .map_err(|_| format!("{} is not the number of a thread", quote(thread)))?,
            register: name.parse::<Register>().map_err(|error| error.to_string())?,
        })
    }
}
