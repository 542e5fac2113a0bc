//! The disassembly.

use std::fmt;

use super::{Action, Program};
use crate::instructions::{Keyword, Operand};
use crate::syntax::Op;

const ACTION_WIDTH: usize = 26;

impl Program {
    /// The compiled code as text: for each step its address, source line, price and action, with
    /// jumps resolved and the ops of a line in the order in which they run.
    pub fn listing(&self) -> String {
        let mut listing = format!("address   line  cycles  {:ACTION_WIDTH$}  why\n", "action");
        for (address, line) in self.code().iter().enumerate() {
            let (number, cycles) = (self.line_number(line), line.cycles);
            let (action, why) = (line.action.to_string(), line.explain_price());
            listing +=
                &format!("{address:>7} {number:>6} {cycles:>7}  {action:ACTION_WIDTH$}  {why}\n");
        }
        listing
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Ops(ops) => {
                f.write_str(&ops.iter().map(Op::to_string).collect::<Vec<_>>().join("; "))
            }
            Self::Pass => write!(f, "{}", Keyword::Loop),
            Self::Goto(target) => write!(f, "{} @{target}", Keyword::Jump),
            Self::Branch(guard, target) => write!(f, "{} @{target} {guard}", Keyword::Jump),
            Self::CountDown(list @ Operand::List(_), target) => {
                write!(f, "{} @{target} {} {list}", Keyword::Jump, Keyword::If)
            }
            Self::CountDown(counter, target) => write!(f, "{} @{target} {counter}", Keyword::Redo),
            Self::Return(value) => write!(f, "{} {value}", Keyword::Ret),
            Self::Send(channel, value) => write!(f, "{} {channel} {value}", Keyword::Send),
            Self::Listen(channel, target) => write!(f, "{} {channel} {target}", Keyword::Lstn),
        }
    }
}

#[cfg(feature = "cli")]
impl Program {
    /// A line's command as it was written, without its label or comment.
    pub(crate) fn command_text(&self, line: &super::Line) -> String {
        if line.is_hidden {
            return "(REDO IF tests again)".to_owned();
        }
        let rest = &self.source().text()[line.span.range().start..];
        let command = rest.split(['\n', '/']).next().unwrap_or(rest);
        command.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}
