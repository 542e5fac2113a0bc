//! Free Hero Mesh: an engine for turn-based grid puzzles, the language that their rules are written
//! in, and a solver.
//!
//! ```
//! use heromesh::{Input, Level, Machine, MemoryLoader, Settings, Source, Status, compile};
//!
//! let rules = "($Floor (Density 1))
//!              ($Hero Player Input (Rook Move))
//!              ($Exit (Arrivals InPlace) (ARRIVED WinLevel))";
//! let program = compile(&Source::new("walk.class", rules), &MemoryLoader::new())?;
//! let level = "D 3 1\nF $Floor\n1 1 $Hero 0 0 0 0 0\n3 1 $Exit 0 0 0 0 0";
//! let level = Level::parse(&program, &Source::new("level.txt", level))?;
//!
//! let mut game = Machine::new(&level, &Settings::default());
//! assert_eq!(game.step("RIGHT".parse()?), Status::Running);
//! assert_eq!(game.run(&Input::parse_all("UP RIGHT")?), Status::Won);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`PuzzleSet`] loads the files of a whole set, [`Timeline`] takes moves back, and [`Solver`] finds
//! solutions. The modules hold the other tools.
//!
//! | Feature | Gives |
//! | --- | --- |
//! | `files` | Saving a set to disk, in [`edit`] and [`resume`] |
//! | `images` | PNG and GIF files, in [`render`] and [`import`] |
//! | `parallel` | Many threads for [`verify`] |
//! | `slc` | Sokoban collections in XML, in [`import`] |
//! | `cli` | All of these, and the command. It is the default |

mod compile;
mod formats;
mod input;
mod instructions;
mod level;
pub mod render;
mod syntax;
mod text;
mod tools;
mod value;
mod vm;

pub use common::{
    Diagnostic, Diagnostics, FileLoader, InstructionInfo, Loader, Location, MemoryLoader, Note,
    Severity, Source, Span, Token, TokenKind,
};
pub use compile::{Instruction, Program, compile};
pub use formats::{Part, SetFiles};
pub use input::{Input, UnknownInput};
pub use instructions::instructions;
pub use level::Level;
pub use syntax::tokens;
pub use tools::{Finding, Progress, PuzzleSet, Solver, Timeline, Verdict};
pub use tools::{edit, export, hint, import, resume, solver, verify, workspace};
pub use vm::{Delivery, Event, Item, Machine, Object, Settings, Status, Traced};

/// Expands and parses class source without compiling it, and tells whether it is well formed.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::parse(source.clone().into(), &MemoryLoader::new()).is_ok()
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
