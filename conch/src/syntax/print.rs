//! From the tree back to text that parses to the same tree.

use std::fmt::{self, Display, Formatter};

use super::tree::{Command, Condition, Guard, Op, Ops, Value};
use crate::instructions::Keyword;

impl Command {
    /// Its text, given the name of each label.
    pub(crate) fn to_text(self, labels: &[String]) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Ops(ops) => ops.to_string(),
            Self::If(guard) => guard.to_string(),
            Self::While(guard) => format!("{} {guard}", Keyword::Redo),
            Self::Loop(condition) => followed_by(Keyword::Loop, condition),
            Self::Redo(condition) => followed_by(Keyword::Redo, condition),
            Self::Jump(label, condition) => {
                followed_by(followed_by(Keyword::Jump, labels.get(label.id)), condition)
            }
            Self::Return(value) => followed_by(Keyword::Ret, value),
            Self::Send(channel, value) => format!("{} {channel} {value}", Keyword::Send),
            Self::Listen(channel, target) => format!("{} {channel} {target}", Keyword::Lstn),
        }
    }
}

fn followed_by(head: impl Display, tail: Option<impl Display>) -> String {
    tail.map_or_else(|| head.to_string(), |tail| format!("{head} {tail}"))
}

impl Display for Guard {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let keyword = if self.wanted { Keyword::If } else { Keyword::Ifn };
        write!(f, "{keyword} {}", self.condition)
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Compare(comparison, left, right) => {
                write!(f, "{left} {} {right}", Keyword::Compare(comparison))
            }
            Self::Nonzero(operand) => write!(f, "{operand}"),
        }
    }
}

impl Display for Ops {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let ops: Vec<String> = self.iter().rev().map(Op::to_string).collect();
        f.write_str(&ops.join(" "))
    }
}

impl Display for Op {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.swaps && self.keyword == Keyword::Set {
            write!(f, "{} ", Keyword::Swp)?;
        }
        f.write_str(&followed_by(self.keyword, self.destination))?;
        match (self.keyword, self.value) {
            (Keyword::Set, value) => write!(f, " {value}"),
            (Keyword::Binary(_), Value::Binary(_, _, last)) | (_, Value::Pop(last)) => {
                write!(f, " {last}")
            }
            (_, Value::Not(Some(source))) if Some(source) != self.destination => {
                write!(f, " {source}")
            }
            (_, Value::At(list, index)) => write!(f, " {list} {index}"),
            _ => Ok(()),
        }
    }
}

/// As it is written after `SET d`.
impl Display for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Nothing => Ok(()),
            Self::Copy(source) => write!(f, "{source}"),
            Self::Binary(operator, left, right) => {
                write!(f, "{} {left} {right}", Keyword::Binary(operator))
            }
            Self::Not(source) => f.write_str(&followed_by(Keyword::Not, source)),
            Self::Pop(list) => write!(f, "{} {list}", Keyword::Pop),
            Self::At(list, index) => write!(f, "{} {list} {index}", Keyword::At),
        }
    }
}
