//! The `bluewizards` command.

mod check;
mod console;
mod disasm;
mod driver;
mod explain;
mod json;
mod monitor;
mod options;
mod prompt;
mod repl;
mod run;
mod watch;

use std::process::ExitCode;

use common::cli::Describe;

/// Blue Wizards: agents that walk a 3-D grid of code
#[derive(Debug, clap::Parser)]
#[command(
    name = "bluewizards",
    version,
    after_help = "\
Examples:
  bluewizards run -e '6 7 ALCHEMY_MUL PROPHECY_NUM'
  bluewizards watch examples/maze.bw
  bluewizards explain RITUAL_CYCLE
  bluewizards repl"
)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Debug, clap::Subcommand)]
enum Verb {
    Run(run::Run),
    Check(check::Check),
    Disasm(disasm::Disasm),
    Watch(watch::Watch),
    Explain(explain::Explain),
    Repl(repl::Repl),
    #[command(flatten)]
    Describe(Describe),
}

fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Run(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Explain(verb) => verb.run(),
        Verb::Repl(verb) => verb.run(),
        Verb::Watch(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}
