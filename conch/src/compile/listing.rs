//! The compiled code as others may see it.

use std::fmt;

use common::Location;

use super::program::{Action, Line, Program};
use crate::instructions::{Keyword, Operand};
use crate::syntax::Op;

const ACTION_WIDTH: usize = 26;
/// What stands for the source of a hidden line.
pub(crate) const HIDDEN_TEXT: &str = "(REDO IF tests again)";

/// A line of compiled code, which a thread runs in one step. It displays as its action, with the
/// jump resolved and the ops in the order in which they run.
#[derive(Clone, Copy)]
pub struct Instruction<'a> {
    program: &'a Program,
    address: usize,
}

impl Program {
    /// Its code, in order of address.
    pub fn instructions(&self) -> impl ExactSizeIterator<Item = Instruction<'_>> {
        (0..self.code().len()).map(|address| Instruction { program: self, address })
    }

    /// The line of code at an address.
    pub fn instruction(&self, address: usize) -> Option<Instruction<'_>> {
        (address < self.code().len()).then_some(Instruction { program: self, address })
    }

    /// The first word of the command at an address.
    pub fn location(&self, address: usize) -> Option<Location> {
        self.instruction(address).map(Instruction::location)
    }

    /// The compiled code as text: for each step its address, source line, price and action, with
    /// jumps resolved and the ops of a line in the order in which they run.
    pub fn listing(&self) -> String {
        let mut listing = format!("address   line  cycles  {:ACTION_WIDTH$}  why\n", "action");
        for (address, line) in self.instructions().enumerate() {
            let (number, cycles) = (line.location().line(), line.cycles());
            let (action, why) = (line.to_string(), line.explain_price());
            listing +=
                &format!("{address:>7} {number:>6} {cycles:>7}  {action:ACTION_WIDTH$}  {why}\n");
        }
        listing
    }
}

impl<'a> Instruction<'a> {
    fn line(self) -> &'a Line {
        &self.program.code()[self.address]
    }

    /// Its index in the code.
    pub fn address(self) -> usize {
        self.address
    }

    /// The first word of its command. A hidden line has that of its `REDO IF`.
    pub fn location(self) -> Location {
        self.program.source().locate(self.line().span)
    }

    /// Whether it closes a `REDO IF` block, and so has no source line of its own.
    pub fn is_hidden(self) -> bool {
        self.line().is_hidden
    }

    /// Its price.
    pub fn cycles(self) -> u32 {
        self.line().cycles
    }

    /// Its price as a sum, such as `1 base + 3 X`, with its ops in the order written.
    pub fn explain_price(self) -> String {
        self.line().explain_price()
    }

    /// The address that it may jump to.
    pub fn target(self) -> Option<usize> {
        self.line().action.target()
    }

    /// Its command as it was written, without the label or the comment.
    pub fn command(self) -> String {
        if self.is_hidden() {
            return HIDDEN_TEXT.to_owned();
        }
        let rest = &self.program.source().text()[self.line().span.range().start..];
        let command = rest.split(['\n', '/']).next().unwrap_or(rest);
        command.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

impl fmt::Debug for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "@{} {self}", self.address)
    }
}

impl fmt::Display for Instruction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.line().action.fmt(f)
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
