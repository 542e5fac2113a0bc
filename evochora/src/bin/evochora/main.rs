//! The `evochora` command.

mod assay;
mod diff;
mod extract;
mod folder;
mod init;
mod json;
mod meter;
mod outputs;
mod phylogeny;
mod pictures;
mod program;
mod repeat;
mod report;
mod run;
mod state;
mod sweep;
mod text;
mod watch;
mod world;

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
  evochora compile examples/ancestor.evo --draw
  evochora init my-experiment";

#[derive(Debug, Subcommand)]
enum Verb {
    /// Run organisms in a world
    Run(run::Run),
    /// Carry a run on from its checkpoint, or branch from it
    Resume(run::Resume),
    /// Run again what a folder has recorded
    Repeat(repeat::Repeat),
    /// Watch a world in the terminal, and step through it
    Watch(watch::Watch),
    /// Start an experiment: a configuration and an ancestor
    Init(init::Init),
    /// Run an experiment over seeds and parameter values, and gather one table
    Sweep(sweep::Sweep),
    /// Plot the data of a run or a sweep on one HTML page
    Report(report::Report),
    /// Write an organism of a checkpoint, or a genome of a run, out as source
    Extract(extract::Extract),
    /// Compare two genomes instruction by instruction, or walk a line of descent
    Diff(diff::Diff),
    /// Print a run's family tree, of organisms or of genomes
    Phylogeny(phylogeny::Phylogeny),
    /// Compete two genomes, or knock out each instruction of one
    Assay(assay::Assay),
    /// Report a program's errors without running it
    Check(program::Check),
    /// Show the cells that a program fills, or draw them
    Compile(program::Compile),
    /// List a program's instructions with their coordinates, molecules and source lines
    Disasm(program::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| -> Result<(), Failure> {
        match arguments.verb {
            Verb::Run(verb) => verb.run(),
            Verb::Resume(verb) => verb.run(),
            Verb::Repeat(verb) => verb.run(),
            Verb::Watch(verb) => verb.run(),
            Verb::Init(verb) => verb.run(),
            Verb::Sweep(verb) => verb.run(),
            Verb::Report(verb) => verb.run(),
            Verb::Extract(verb) => verb.run(),
            Verb::Diff(verb) => verb.run(),
            Verb::Phylogeny(verb) => verb.run(),
            Verb::Assay(verb) => verb.run(),
            Verb::Check(verb) => verb.run(),
            Verb::Compile(verb) => verb.run(),
            Verb::Disasm(verb) => verb.run(),
            Verb::Describe(verb) => verb.run::<Arguments>(),
        }
    })
}
