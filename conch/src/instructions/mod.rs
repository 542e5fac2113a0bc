//! The words of the language: commands, operators and the names of things.

mod names;
mod table;

#[cfg(feature = "cli")]
pub(crate) use names::parse_index;
pub(crate) use names::{ARG_COUNT, ArgSet, Operand};
pub use names::{ListName, NameError, Register};
pub(crate) use table::INSTRUCTIONS;

/// The cycles that a command pays for each distinct thread variable it touches.
pub(crate) const VARIABLE_CYCLES: u32 = 3;
/// The most ops that share a line.
pub(crate) const MAX_OPS_PER_LINE: usize = 3;

/// A word that starts a command or a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Set,
    Swp,
    Binary(Operator),
    Incr,
    Decr,
    Not,
    Pop,
    At,
    Noop,
    If,
    Ifn,
    Loop,
    Redo,
    Jump,
    Ret,
    Send,
    Lstn,
    Compare(Comparison),
}

impl Keyword {
    pub(crate) fn named(word: &str) -> Option<Self> {
        let entry = INSTRUCTIONS.iter().find(|entry| entry.name == word)?;
        Some(entry.keyword)
    }

    /// Whether it starts an op, which may share its line or stand as an operand.
    pub(crate) fn is_op(self) -> bool {
        use Keyword::{At, Binary, Decr, Incr, Noop, Not, Pop, Set, Swp};
        matches!(self, Set | Swp | Binary(_) | Incr | Decr | Not | Pop | At | Noop)
    }
}

impl std::fmt::Display for Keyword {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.entry().map_or("", |entry| entry.name))
    }
}

/// An operation on two numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    And,
    Or,
    Xor,
}

impl Operator {
    pub(crate) const ALL: [Self; 7] =
        [Self::Add, Self::Sub, Self::Mul, Self::Div, Self::And, Self::Or, Self::Xor];

    #[inline(always)]
    pub(crate) fn apply(self, left: i32, right: i32) -> i32 {
        match self {
            Self::Add => left.wrapping_add(right),
            Self::Sub => left.wrapping_sub(right),
            Self::Mul => left.wrapping_mul(right),
            Self::Div if right == 0 => 0,
            Self::Div => left.wrapping_div(right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
        }
    }
}

/// A signed comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    Greater,
    Less,
}

impl Comparison {
    pub(crate) const ALL: [Self; 3] = [Self::Equal, Self::Greater, Self::Less];

    #[inline(always)]
    pub(crate) fn holds(self, left: i32, right: i32) -> bool {
        match self {
            Self::Equal => left == right,
            Self::Greater => left > right,
            Self::Less => left < right,
        }
    }
}
