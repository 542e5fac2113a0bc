#![doc = include_str!("../README.md")]

#[cfg(feature = "cli")]
pub mod cli;
mod diagnostic;
mod editor;
#[cfg(feature = "files")]
pub mod files;
mod history;
pub mod parallel;
mod random;
mod source;
pub mod text;
pub mod torus;

pub use diagnostic::{Diagnostic, Diagnostics, Note, Severity};
pub use editor::{InstructionInfo, Token, TokenKind};
pub use history::{History, Rewind};
pub use random::Rng;
pub use source::{
    FileLoader, Loader, Location, MAX_SOURCE_BYTES, MemoryLoader, Source, Span, without_dots,
};
