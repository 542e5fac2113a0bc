//! The command line.

mod battle;
mod check;
mod disasm;
mod evolve;
mod files;
mod run;
mod table;
mod tournament;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::Diagnostic;
use common::cli::{Describe, Jobs};
use common::text::printable;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Direction, Machine, Status};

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
    Watch(watch::Watch),
    Tournament(tournament::Tournament),
    Evolve(evolve::Evolve),
    Check(check::Check),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

/// Runs the `bluecode` command.
pub fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Run(verb) => verb.run(),
        Verb::Watch(verb) => verb.run(),
        Verb::Tournament(verb) => verb.run(),
        Verb::Evolve(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}

fn thread_pool(jobs: Jobs) -> Result<ThreadPool, Diagnostic> {
    let pool = ThreadPoolBuilder::new().num_threads(jobs.threads()).build();
    pool.map_err(|cause| Diagnostic::error(format!("cannot start the threads: {cause}")))
}

/// How traces and screens show the way that a process runs.
fn arrow(direction: Direction) -> char {
    match direction {
        Direction::Forward => '>',
        Direction::Backward => '<',
    }
}

/// How a round stands, in a few words.
fn outcome(machine: &Machine) -> String {
    let name = |warrior: usize| printable(machine.warriors()[warrior].name());
    match machine.status() {
        Status::Running => "no result".to_owned(),
        Status::Won(winner) => format!("{} wins", name(winner)),
        Status::Drawn => "a draw".to_owned(),
        Status::Lost => format!("{} dies", name(0)),
    }
}
