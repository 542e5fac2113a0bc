//! The `bluecode` command.

mod battle;
mod bench;
mod check;
mod disasm;
mod evolve;
mod files;
mod hill;
mod run;
mod search;
mod standings;
mod table;
mod tournament;
mod tune;
mod watch;
mod wording;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::Describe;

const EXAMPLES: &str = "\
Examples:
  bluecode run examples/beamer.blue examples/crawler.blue --rounds 100
  bluecode watch examples/replicator.blue examples/scanner.blue
  bluecode bench mine.blue examples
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
    Watch(watch::Watch),
    Tournament(tournament::Tournament),
    Bench(bench::Bench),
    #[command(subcommand)]
    Hill(hill::HillVerb),
    Tune(tune::Tune),
    Evolve(evolve::Evolve),
    Check(check::Check),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Run(verb) => verb.run(),
        Verb::Watch(verb) => verb.run(),
        Verb::Tournament(verb) => verb.run(),
        Verb::Bench(verb) => verb.run(),
        Verb::Hill(verb) => verb.run(),
        Verb::Tune(verb) => verb.run(),
        Verb::Evolve(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}
