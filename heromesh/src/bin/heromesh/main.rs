//! The `heromesh` command.

mod arguments;
mod check;
mod disasm;
mod export;
mod import;
mod messages;
mod new;
mod play;
mod render;
mod run;
mod solve;
mod verify;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use common::cli::Describe;

/// Play, check and solve Free Hero Mesh puzzle sets
#[derive(Parser)]
#[command(
    name = "heromesh",
    version,
    after_help = "Examples:
  heromesh play examples/sokoban
  heromesh solve examples/sokoban --level 3
  heromesh new my-game"
)]
struct Arguments {
    #[command(subcommand)]
    verb: Verb,
}

#[derive(Subcommand)]
enum Verb {
    Play(play::Play),
    Run(run::Run),
    Check(check::Check),
    Verify(verify::Verify),
    Solve(solve::Solve),
    New(new::New),
    Import(import::Import),
    Export(export::Export),
    Render(render::Render),
    Disasm(disasm::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

fn main() -> ExitCode {
    common::cli::main(|arguments: Arguments| match arguments.verb {
        Verb::Play(verb) => verb.run(),
        Verb::Run(verb) => verb.run(),
        Verb::Check(verb) => verb.run(),
        Verb::Verify(verb) => verb.run(),
        Verb::Solve(verb) => verb.run(),
        Verb::New(verb) => verb.run(),
        Verb::Import(verb) => verb.run(),
        Verb::Export(verb) => verb.run(),
        Verb::Render(verb) => verb.run(),
        Verb::Disasm(verb) => verb.run(),
        Verb::Describe(verb) => verb.run::<Arguments>(),
    })
}
