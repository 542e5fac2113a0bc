//! The `bluewizards` command.

mod check;
mod console;
mod disasm;
mod driver;
mod ending;
mod explain;
mod json;
mod monitor;
mod options;
mod prompt;
mod repl;
mod run;
mod watch;
mod words;

use std::process::ExitCode;

use common::cli::Describe;

/// Blue Wizards: agents that walk a 3-D grid of code
#[derive(Debug, clap::Parser)]
#[command(
    name = "bluewizards",
    version,
    after_help = "\
Examples:
  bluewizards run -e '5 3 ALCHEMY_ADD PROPHECY_NUM'
  bluewizards watch examples/maze.bw
  bluewizards explain RITUAL_CYCLE
  bluewizards repl"
)]
enum Command {
    Run(run::Run),
    Check(check::Check),
    Disasm(disasm::Disasm),
    Watch(watch::Watch),
    Explain(explain::Explain),
    Repl(repl::Repl),
    #[command(flatten)]
    Describe(Describe),
}

/// Runs the command line.
pub fn main() -> ExitCode {
    common::cli::main(|command| match command {
        Command::Run(verb) => verb.run(),
        Command::Check(verb) => verb.run(),
        Command::Disasm(verb) => verb.run(),
        Command::Explain(verb) => verb.run(),
        Command::Repl(verb) => verb.run(),
        Command::Watch(verb) => verb.run(),
        Command::Describe(verb) => verb.run::<Command>(),
    })
}
