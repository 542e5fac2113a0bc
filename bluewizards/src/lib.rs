//! Blue Wizards: a language of agents that walk a 3-D grid of code.
//!
//! ```
//! use bluewizards::{Machine, Settings, Source, Status, compile};
//!
//! let source = Source::new("sum.bw", "5 3 ALCHEMY_ADD INV_CLONE PROPHECY_NUM");
//! let mut machine = Machine::new(&compile(&source)?, &Settings::default());
//!
//! assert_eq!(machine.run(3), Status::Running);
//! assert_eq!(machine.wizards()[0].stack(), [8]);
//!
//! assert_eq!(machine.run(100), Status::Finished);
//! assert_eq!(machine.output(), "8");
//! # Ok::<(), bluewizards::Diagnostics>(())
//! ```
//!
//! [`compile`] turns a [`Source`] into a [`Program`], and a [`Machine`] runs it under some
//! [`Settings`]. Positions and directions are `[layer, row, column]`.
//!
//! The default `cli` feature builds the `bluewizards` command. A library needs none of it.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod compile;
mod instructions;
mod space;
mod syntax;
#[cfg(feature = "cli")]
mod tools;
mod vm;

pub use common::{Diagnostic, Diagnostics, Location, Note, Severity, Source, Span};
pub use compile::{Program, compile};
pub use instructions::{Event, Opcode, Role};
pub use space::Cell;
pub use vm::{Fate, Machine, Owl, Settings, Status, Wizard};

/// Parses without compiling, for the benchmarks. Tells whether every token could be read.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::Tokens::new(source.text()).all(|token| token.is_ok())
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
