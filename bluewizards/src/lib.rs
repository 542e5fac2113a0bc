//! Blue Wizards: a language of agents that walk a 3-D grid of code.
//!
//! ```
//! use bluewizards::{Machine, Settings, Source, Status, compile};
//!
//! let source = Source::new("sum.bw", "40 2 ALCHEMY_ADD INV_CLONE PROPHECY_NUM");
//! let mut machine = Machine::new(&compile(&source)?, &Settings::default());
//!
//! assert_eq!(machine.run(3), Status::Running);
//! assert_eq!(machine.wizards()[0].stack(), [42]);
//!
//! assert_eq!(machine.run(100), Status::Finished);
//! assert_eq!(machine.output(), "42");
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```
//!
//! [`compile`] turns a [`Source`] into a [`Program`], and a [`Machine`] runs it under some
//! [`Settings`]. A [`Timeline`] also steps back. Positions and directions are `[layer, row, column]`.
//!
//! The tools are [`ending`], [`explain`], [`render`] and [`repl`]; an editor needs [`tokens`] and
//! [`instructions()`]. The default `cli` feature builds the `bluewizards` command, and adds nothing
//! to the library.

mod compile;
mod instructions;
pub mod render;
mod space;
mod syntax;
mod tools;
mod vm;

pub use common::{
    Diagnostic, Diagnostics, FileLoader, InstructionInfo, Loader, Location, MemoryLoader, Note,
    Severity, Source, Span, Token, TokenKind,
};
pub use compile::{Program, Spawn, compile};
pub use instructions::{Event, IMMORTAL, Opcode, Role, instructions};
pub use space::Cell;
pub use syntax::tokens;
pub use tools::{Timeline, ending, explain, repl};
pub use vm::{ArrayCall, Cause, Fate, Machine, Observation, Owl, Settings, Status, Wizard};

/// Parses without compiling, for the benchmarks. Tells whether every token could be read.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::Words::new(source.text()).all(|word| word.is_ok())
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
