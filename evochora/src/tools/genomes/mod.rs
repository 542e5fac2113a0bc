//! Genomes: the bodies that organisms are born with, and the store in which a run keeps them.
//!
//! ```
//! use evochora::genomes::Genome;
//! use evochora::{Compiler, MemoryLoader, Source};
//!
//! let compiler = Compiler::new(&"32x32".parse()?);
//! let source = Source::new("count.evo", "UP: ADDI %DR0 DATA:1\nSYNC\nJMPI UP");
//! let genome = Genome::of_program(&compiler.compile(&source, &MemoryLoader::new())?);
//!
//! let instructions = genome.instructions();
//! assert_eq!((instructions[1].at(), instructions[1].text()), (&[3, 0][..], "SYNC"));
//! assert_eq!(genome.program(&compiler)?.instruction_count(), 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With the feature `records`, a `Store` reads the genomes of a run from its folder.

mod dialect_1;
mod dialect_2;
mod genome;
pub(super) mod place;
mod seams;
#[cfg(feature = "records")]
pub(super) mod store;

pub use genome::{Genome, Instruction};
#[cfg(all(fuzzing, feature = "records", feature = "diffs"))]
pub use store::fuzz;
#[cfg(feature = "records")]
pub use store::{Cause, Entry, Store};
