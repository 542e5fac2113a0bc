//! The `conch` command.

mod check;
mod debug;
mod disasm;
mod inputs;
mod json;
mod observe;
mod optimize;
mod profile;
mod progress;
mod puzzles;
mod run;
mod start;
mod test;
mod text;
mod verdict;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::Describe;

/// Conch: a puzzle language in which every line has a price in cycles
#[derive(Debug, Parser)]
#[command(
    name = "conch",
    version,
    after_help = "\
Examples:
  conch puzzles
  conch start total
  conch test total --profile
  conch optimize total --out faster.conch
  conch run gcd.conch --arg 0=84 --arg 1=36"
)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Debug, Subcommand)]
enum Verb {
    Puzzles(puzzles::Puzzles),
    Start(start::Start),
    Run(run::Run),
    Test(test::Test),
    Optimize(optimize::Optimize),
    Debug(debug::Debug),
    Check(check::Check),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Puzzles(verb) => verb.run(),
        Verb::Start(verb) => verb.run(),
        Verb::Run(verb) => verb.run(),
        Verb::Test(verb) => verb.run(),
        Verb::Optimize(verb) => verb.run(),
        Verb::Debug(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}
