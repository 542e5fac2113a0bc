//! Bluecode is a game in the family of Core War: warriors, written in ten instructions, fight in a
//! ring of memory with bombs, beams and walls. This crate compiles them and runs their battles.
//!
//! ```
//! use bluecode::{Machine, Settings, Source, Status, compile};
//!
//! let gunner = compile(&Source::new("gunner", "fire: BEAM -25 \n JUMP fire"))?;
//! let target = compile(&Source::new("target", "JUMP 0"))?;
//! let mut machine = Machine::new(&[gunner, target], &Settings::default().with_seed(7))?;
//!
//! assert_eq!(machine.run(10), Status::Running);
//! assert_eq!(machine.run(u64::MAX), Status::Won(0));
//! assert_eq!(machine.died(1), Some(25));
//! assert_eq!(machine.score(0).points(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compile`] makes a [`Program`] of each warrior. A [`Machine`] plays one round at a time under
//! some [`Settings`], and [`Machine::start_round`] sets it up for another.
//!
//! | To | Use |
//! | --- | --- |
//! | Watch each step, or step back | [`Machine::run_with`], [`Timeline`] |
//! | Rank warriors | [`tournament`] |
//! | Score one warrior against a set | [`bench`](mod@bench) |
//! | Keep a standing hill | [`hill`] |
//! | Tune a warrior's constants | [`tune`] |
//! | Breed a warrior | [`evolve`] |
//! | Draw a battle | [`render`] |
//! | Build an editor | [`tokens`], [`instructions()`], [`Program::location`] |
//!
//! The feature `images` adds GIF encoding, `hills` keeps a hill in a folder, and `parallel` runs the
//! tools on rayon's threads. The default, `cli`, turns on all three and builds the `bluecode` command.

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
pub use compile::{Cell, Compiler, Program, compile, compile_within};
pub use instructions::{Mnemonic, instructions};
pub use syntax::tokens;
pub use tools::timeline::Timeline;
pub use tools::{bench, evolve, hill, tournament, tune};
pub use vm::{
    BattleSet, Beam, Direction, Event, Machine, Parameter, Process, Schedule, Score, Settings,
    SetupError, Status,
};

/// Parses without compiling, and says whether the syntax is sound. It is for the benchmarks.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::parse(source).all(|line| !matches!(line.content, Some(syntax::Content::Cell(Err(_)))))
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
