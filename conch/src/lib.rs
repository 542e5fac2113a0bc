//! Conch is a small language for programming puzzles, in which every line has a price in cycles.
//!
//! ```
//! use conch::{Machine, Settings, Source, Status};
//!
//! let source = Source::new("sum.conch", "LOOP DAT0\n  ADD X POP Y DAT0\nREDO\nRET X\n");
//! let program = conch::compile(&source)?;
//! let settings = Settings::default().with_list("DAT0".parse()?, [10, 20, 12]);
//! let mut machine = Machine::new(&[program], &settings);
//!
//! assert_eq!(machine.run(4), Status::Running);
//! assert_eq!(machine.run(u64::MAX), Status::Finished);
//! assert_eq!(machine.threads()[0].result(), Some(42));
//! assert_eq!(machine.cycles(), 37);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compile()`] gives parse errors as [`Diagnostics`], and [`Thread::error`] gives a run-time error
//! as a [`Diagnostic`]. A [`Timeline`] steps back, and [`tokens`] and [`instructions()`] serve an
//! editor. The tools are [`puzzle`], [`campaign`], [`profile`], [`optimize`] and [`render`].

mod compile;
mod instructions;
pub mod render;
mod syntax;
mod tools;
mod vm;

pub use common::{
    Diagnostic, Diagnostics, InstructionInfo, Location, Note, Severity, Source, Span, Token,
    TokenKind,
};
pub use compile::{Instruction, Program, compile, compile_strict};
pub use instructions::{ListName, NameError, Register, instructions};
pub use syntax::{MAX_LINES, tokens};
pub use tools::puzzle::{Mismatch, Puzzle, Test};
pub use tools::{Timeline, campaign, optimize, profile, puzzle};
pub use vm::{Event, List, MAX_THREADS, Machine, Settings, Status, Thread};

/// Whether a source parses, for the benchmarks.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::parse(source, syntax::Rules::LENIENT).errors.is_empty()
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
