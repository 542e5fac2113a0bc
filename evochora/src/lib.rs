//! Evochora: an assembly language for organisms that live, feed and breed in a grid, and its machine.
//!
//! ```
//! use evochora::{Machine, MemoryLoader, Settings, Source, Status, compile};
//!
//! let source = Source::new("count.evo", "SETI %DR0 DATA:0\nUP: ADDI %DR0 DATA:1\nJMPI UP");
//! let shape = "64x64".parse()?;
//! let program = compile(&source, &shape, &MemoryLoader::new())?;
//!
//! let mut machine = Machine::new(&shape, &Settings::default())?;
//! machine.spawn(&program, &[0, 0], 100)?;
//! assert_eq!(machine.run(11), Status::Running);
//!
//! let counter = machine.organism(1).and_then(|organism| organism.register("DR0"));
//! assert_eq!(counter.map(|value| value.to_string()).as_deref(), Some("DATA:5"));
//! assert_eq!(machine.run(1000), Status::Extinct);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`compile`] makes a [`Program`] for a world of some [`Shape`]. A [`Machine`] is such a world under
//! some [`Settings`]; each program spawned in it is an [`Organism`]. A [`Compiler`] takes either
//! [`Dialect`], and a [`Timeline`] steps a machine back.
//!
//! The tools are modules, each with an example:
//!
//! | Module | Does | Feature |
//! | --- | --- | --- |
//! | [`config`] | Reads an experiment from HOCON | |
//! | [`census`] | Measures a population | |
//! | [`extract`] | Writes an organism out as source | |
//! | [`assay`] | Competes two genomes, and knocks out instructions | `parallel` for threads |
//! | [`genomes`] | Lists a genome, and reads those of a run | `records` for the store |
//! | [`render`] | Turns a world into pixels or letters | `images` for PNG and GIF |
//! | `diff` | Compares two genomes | `diffs` |
//! | `checkpoint` | Saves a run and carries it on | `checkpoints` |
//! | `provenance` | Reads how a run's folder was made, to repeat it | `records` |
//! | `records` | Writes CSV files and genomes as a run goes | `records` |
//! | `sweep` | Runs over seeds and parameter values | `sweeps`, and `parallel` for threads |
//! | `phylogeny` | Writes a run's family tree | `reports` |
//! | `report` | Plots a run or a sweep | `reports` |

mod compile;
pub mod config;
mod dialect;
mod instructions;
mod molecule;
pub mod render;
mod shape;
mod syntax;
mod tools;
mod vm;

pub use common::{
    Diagnostic, Diagnostics, FileLoader, InstructionInfo, Loader, Location, MemoryLoader, Note,
    Severity, Source, Span, Token, TokenKind,
};
pub use compile::{Compiler, Entry, Program, SourceRoot, SourceRootError, compile};
pub use dialect::{Dialect, DialectError};
pub use instructions::instructions;
pub use molecule::{Molecule, MoleculeType};
pub use shape::{Shape, ShapeError, Topology};
pub use syntax::tokens;
#[cfg(feature = "checkpoints")]
pub use tools::checkpoint;
#[cfg(feature = "diffs")]
pub use tools::diff;
#[cfg(feature = "reports")]
pub use tools::phylogeny;
#[cfg(feature = "records")]
pub use tools::provenance;
#[cfg(feature = "records")]
pub use tools::records;
#[cfg(feature = "reports")]
pub use tools::report;
#[cfg(feature = "sweeps")]
pub use tools::sweep;
pub use tools::{Timeline, assay, census, extract, genomes};
pub use vm::{
    Cell, Death, EnergySource, Event, Fault, Insertion, LabelMatching, Machine, Mutation, Organism,
    Ownership, Plugin, Policy, Rule, Settings, SetupError, Status, Substitution, Thermodynamics,
    Totals, Trace, Value,
};

/// Parses without compiling, for the benchmarks. True if there was no syntax error.
#[doc(hidden)]
pub fn bench_parse(source: &Source) -> bool {
    syntax::parse(source, 0, Dialect::One).all(|statement| statement.is_ok())
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
