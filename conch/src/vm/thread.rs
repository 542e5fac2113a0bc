//! The state of one thread.

use std::fmt;

use common::{Diagnostic, Location, Span};

use super::fault::Fault;
use super::settings::Settings;
use crate::compile::{Line, Program};
use crate::instructions::{ARG_COUNT, ArgSet, Register};
use crate::syntax::error_at;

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
pub(super) enum Phase {
    Ready,
    /// On the SEND or LSTN at its address.
    Waiting,
    Finished,
    Stopped(Span, Fault),
}

/// One program of a run, with its own registers, number arguments and clock.
#[derive(Clone, Debug)]
pub struct Thread {
    pub(super) program: Program,
    number_args: ArgSet,
    pub(super) state: ThreadState,
}

/// All that running changes in a thread. It is apart from the program, so that a line can be
/// borrowed while it runs.
#[derive(Clone, Debug)]
pub(super) struct ThreadState {
    pub(super) number: usize,
    pub(super) phase: Phase,
    pub(super) address: usize,
    pub(super) registers: [i32; Register::ALL.len()],
    pub(super) args: [i32; ARG_COUNT],
    pub(super) clock: u64,
    pub(super) waited: u64,
    pub(super) steps: u64,
    pub(super) result: Option<i32>,
}

impl Thread {
    pub(super) fn new(
        number: usize,
        program: &Program,
        settings: &Settings,
        list_args: ArgSet,
    ) -> Self {
        let mut state = ThreadState {
            number,
            phase: if program.code().is_empty() { Phase::Finished } else { Phase::Ready },
            address: 0,
            registers: [0; Register::ALL.len()],
            args: [0; ARG_COUNT],
            clock: 0,
            waited: 0,
            steps: 0,
            result: None,
        };
        for (&(owner, register), &value) in &settings.registers {
            if owner == number {
                state.registers[register as usize] = value;
            }
        }
        for (&index, &value) in &settings.args {
            state.args[usize::from(index)] = value;
        }
        let named = program.args().without(list_args);
        Self { program: program.clone(), number_args: named.union(settings.number_args()), state }
    }

    /// Whether it is running, or how it ended.
    pub fn status(&self) -> Status {
        match self.state.phase {
            Phase::Ready | Phase::Waiting => Status::Running,
            Phase::Finished => Status::Finished,
            Phase::Stopped(_, Fault::Limit(_)) => Status::Limit,
            Phase::Stopped(_, Fault::NoListener(_) | Fault::NoSender(_)) => Status::Deadlock,
            Phase::Stopped(..) => Status::Error,
        }
    }

    /// Whether it waits for another thread on a channel.
    pub fn is_waiting(&self) -> bool {
        self.state.phase == Phase::Waiting
    }

    /// The value of a variable or a cache.
    pub fn register(&self, register: Register) -> i32 {
        self.state.registers[register as usize]
    }

    /// The index and value of each number argument that was supplied or that it names.
    pub fn args(&self) -> impl Iterator<Item = (usize, i32)> {
        self.number_args.iter().map(usize::from).map(|index| (index, self.state.args[index]))
    }

    /// Its clock: the cycles that it ran, and those that it waited.
    pub fn cycles(&self) -> u64 {
        self.state.clock
    }

    /// The cycles that it waited on channels.
    pub fn waited(&self) -> u64 {
        self.state.waited
    }

    /// The lines that it completed.
    pub fn steps(&self) -> u64 {
        self.state.steps
    }

    /// The value of its RET, if it reached one.
    pub fn result(&self) -> Option<i32> {
        self.state.result
    }

    /// The command that it runs next, or the place where it stopped; none once it has finished.
    pub fn location(&self) -> Option<Location> {
        let span = match self.state.phase {
            Phase::Finished => return None,
            Phase::Stopped(span, _) => span,
            Phase::Ready | Phase::Waiting => self.next_line()?.span,
        };
        Some(self.program.source().locate(span))
    }

    /// The run-time error, limit or deadlock that stopped it.
    pub fn error(&self) -> Option<Diagnostic> {
        let Phase::Stopped(span, cause) = self.state.phase else {
            return None;
        };
        Some(error_at(self.program.source(), span, cause.to_string()))
    }

    /// The program that it runs.
    #[inline]
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The address in its [program](Program::instructions) of the line that it runs next.
    pub fn address(&self) -> usize {
        self.state.address
    }

    #[inline]
    pub(super) fn next_line(&self) -> Option<&Line> {
        self.program.code().get(self.state.address)
    }
}
