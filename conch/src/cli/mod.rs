//! The `conch` command.

mod check;
mod debug;
mod disasm;
mod inputs;
mod json;
mod observe;
mod optimize;
mod profile;
mod run;
mod source_view;
mod test;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::{Describe, Failure};

/// Conch: a puzzle language in which every line has a price in cycles
#[derive(Debug, Parser)]
#[command(
    name = "conch",
    version,
    after_help = "\
Examples:
  conch run examples/gcd/solution.conch --arg 0=84 --arg 1=36
  conch test examples/total/puzzle.json --profile
  conch optimize examples/total/puzzle.json --out faster.conch"
)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Debug, Subcommand)]
enum Verb {
    Run(run::Run),
    Test(test::Test),
    Optimize(optimize::Optimize),
    Debug(debug::Debug),
    Check(check::Check),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

impl Verb {
    fn execute(self) -> Result<(), Failure> {
        match self {
            Self::Run(verb) => verb.execute(),
            Self::Test(verb) => verb.execute(),
            Self::Optimize(verb) => verb.execute(),
            Self::Debug(verb) => verb.execute(),
            Self::Check(verb) => verb.execute(),
            Self::Disasm(verb) => verb.execute(),
            Self::Describe(verb) => verb.run::<Arguments>(),
        }
    }
}

/// Runs the command.
pub fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| arguments.verb.execute())
}
