//! The `evochora` command.

mod program;
mod run;
mod state;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::{Describe, Failure};

/// Compile and run Evochora organisms, and experiment with their evolution
#[derive(Debug, Parser)]
#[command(name = "evochora", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

const EXAMPLES: &str = "Examples:
  evochora run examples/first.evo --ticks 100
  evochora run examples/ancestor.evo --sources seed,geyser,solar --ticks 100000
  evochora compile examples/ancestor.evo --draw";

#[derive(Debug, Subcommand)]
enum Verb {
    /// Run organisms in a world
    Run(run::Run),
    /// Report a program's errors without running it
    Check(program::Check),
    /// Show the cells that a program fills, or draw them
    Compile(program::Compile),
    /// List a program's instructions with their coordinates, molecules and source lines
    Disasm(program::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

/// Runs the command.
pub fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| -> Result<(), Failure> {
        match arguments.verb {
            Verb::Run(verb) => verb.run(),
            Verb::Check(verb) => verb.run(),
            Verb::Compile(verb) => verb.run(),
            Verb::Disasm(verb) => verb.run(),
            Verb::Describe(verb) => verb.run::<Arguments>(),
        }
    })
}
