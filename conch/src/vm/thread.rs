//! The state of one thread.

use std::fmt;

use common::text::{counted, grouped};
use common::{Diagnostic, Location, Span};

use super::Settings;
use crate::compile::{Line, Program};
use crate::instructions::{ARG_COUNT, ArgSet, ListName, Operand, Register};
use crate::syntax::{Channel, error_at};

/// How a run or a thread stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has more to do. A thread may be waiting on a channel.
    Running,
    /// It reached a RET or ran off its last line.
    Finished,
    /// It waits on a channel, and no thread can run.
    Deadlock,
    /// Its clock passed the cycle limit.
    Limit,
    /// It met a run-time error.
    Error,
}

/// In lower case, as in JSON.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Running => "running",
            Self::Finished => "finished",
            Self::Deadlock => "deadlock",
            Self::Limit => "limit",
            Self::Error => "error",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Ready,
    /// On the SEND or LSTN at its address. The lowest ticket has waited longest.
    Waiting {
        ticket: u64,
    },
    Finished,
    Stopped(Span, Cause),
}

/// Why a thread did not finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cause {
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

impl fmt::Display for Cause {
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

/// One program of a run, with its own registers, number arguments and clock.
#[derive(Clone, Debug)]
pub struct Thread {
    program: Program,
    pub(super) state: State,
    /// The index of its next line.
    pub(super) address: usize,
    pub(super) registers: [i32; Register::ALL.len()],
    pub(super) args: [i32; ARG_COUNT],
    pub(super) number_args: ArgSet,
    pub(super) clock: u64,
    pub(super) waited: u64,
    pub(super) steps: u64,
    pub(super) result: Option<i32>,
}

impl Thread {
    pub(super) fn new(number: usize, program: &Program, settings: &Settings) -> Self {
        let mut thread = Self {
            program: program.clone(),
            state: if program.code().is_empty() { State::Finished } else { State::Ready },
            address: 0,
            registers: [0; Register::ALL.len()],
            args: [0; ARG_COUNT],
            number_args: program.args().without(settings.list_args()).union(settings.number_args()),
            clock: 0,
            waited: 0,
            steps: 0,
            result: None,
        };
        for (&(owner, register), &value) in &settings.registers {
            if owner == number {
                thread.registers[register as usize] = value;
            }
        }
        for (&index, &value) in &settings.args {
            thread.args[usize::from(index)] = value;
        }
        thread
    }

    /// Whether it is running, or how it ended.
    pub fn status(&self) -> Status {
        match self.state {
            State::Ready | State::Waiting { .. } => Status::Running,
            State::Finished => Status::Finished,
            State::Stopped(_, Cause::Limit(_)) => Status::Limit,
            State::Stopped(_, Cause::NoListener(_) | Cause::NoSender(_)) => Status::Deadlock,
            State::Stopped(..) => Status::Error,
        }
    }

    /// Whether it waits for another thread on a channel.
    pub fn is_waiting(&self) -> bool {
        matches!(self.state, State::Waiting { .. })
    }

    /// The value of a variable or a cache.
    pub fn register(&self, register: Register) -> i32 {
        self.registers[register as usize]
    }

    /// The index and value of each number argument that was supplied or that it names.
    pub fn args(&self) -> impl Iterator<Item = (usize, i32)> {
        self.number_args.iter().map(usize::from).map(|index| (index, self.args[index]))
    }

    /// Its clock: the cycles that it ran, and those that it waited.
    pub fn cycles(&self) -> u64 {
        self.clock
    }

    /// The cycles that it waited on channels.
    pub fn waited(&self) -> u64 {
        self.waited
    }

    /// The lines that it completed.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The value of its RET, if it reached one.
    pub fn result(&self) -> Option<i32> {
        self.result
    }

    /// The command that it runs next, or the place where it stopped; none once it has finished.
    pub fn location(&self) -> Option<Location> {
        let span = match self.state {
            State::Finished => return None,
            State::Stopped(span, _) => span,
            State::Ready | State::Waiting { .. } => self.next_line()?.span,
        };
        Some(self.program.source().locate(span))
    }

    /// The run-time error, limit or deadlock that stopped it.
    pub fn error(&self) -> Option<Diagnostic> {
        let State::Stopped(span, cause) = self.state else {
            return None;
        };
        Some(error_at(self.program.source(), span, cause.to_string()))
    }

    /// The program that it runs.
    #[inline]
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The index in its code of the line that it runs next.
    #[cfg(feature = "cli")]
    pub(crate) fn address(&self) -> usize {
        self.address
    }

    #[inline]
    pub(super) fn next_line(&self) -> Option<&Line> {
        self.program.code().get(self.address)
    }
}
