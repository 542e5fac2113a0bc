//! What can stop a thread short of its end.

use std::fmt;

use common::text::{counted, grouped};

use crate::instructions::{ListName, Operand};
use crate::syntax::Channel;

/// Why a thread did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fault {
    PopIntoLiteral,
    NotWithoutSource,
    NotAList(Operand),
    ReadOnly(ListName),
    Full(ListName, usize),
    WriteToListArg(Operand),
    Limit(u64),
    NoListener(Channel),
    NoSender(Channel),
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::PopIntoLiteral => write!(f, "POP cannot write to a literal"),
            Self::NotWithoutSource => write!(f, "NOT has no source"),
            Self::NotAList(operand) => write!(f, "`{operand}` is not a list"),
            Self::ReadOnly(name) => write!(f, "{name} is read-only"),
            Self::Full(name, len) => {
                write!(f, "{name} is full: it holds at most {}", counted(len as u64, "value"))
            }
            Self::WriteToListArg(arg) => {
                write!(f, "{arg} is a list here, and only SET writes to a list")
            }
            Self::Limit(limit) => {
                write!(f, "the thread passed the cycle limit of {}", grouped(limit))
            }
            Self::NoListener(channel) => {
                write!(f, "deadlock: no thread listens on channel {channel}")
            }
            Self::NoSender(channel) => write!(f, "deadlock: no thread sends on channel {channel}"),
        }
    }
}
