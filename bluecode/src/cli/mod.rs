//! The command line.

mod battle;
mod check;
mod disasm;
mod files;
mod run;
mod table;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::Describe;

const EXAMPLES: &str = "\
Examples:
  bluecode run examples/beamer.blue examples/crawler.blue --rounds 100
  bluecode watch examples/replicator.blue examples/scanner.blue
  bluecode tournament examples mine.blue
  bluecode evolve --against examples --out bred.blue";

/// Warriors fight in a ring of memory, with bombs, beams and walls
#[derive(Debug, Parser)]
#[command(name = "bluecode", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Debug, Subcommand)]
enum Verb {
    Run(run::Run),
    Check(check::Check),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

/// Runs the `bluecode` command.
pub fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Run(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}

/// How traces and screens show the way that a process runs.
fn arrow(direction: crate::Direction) -> char {
    match direction {
        crate::Direction::Forward => '>',
        crate::Direction::Backward => '<',
    }
}

/// How a round stands, in a few words.
fn outcome(machine: &crate::Machine) -> String {
    use crate::Status;

    let name = |warrior: usize| common::text::printable(machine.warriors()[warrior].name());
    match machine.status() {
        Status::Running => "no result".to_owned(),
        Status::Won(winner) => format!("{} wins", name(winner)),
        Status::Drawn => "a draw".to_owned(),
        Status::Lost => format!("{} dies", name(0)),
    }
}
