//! The `heromesh` command.

mod board;
mod check;
mod export;
#[cfg(fuzzing)]
pub mod fuzz;
mod import;
mod new;
mod play;
mod render;
mod run;
mod solve;
mod verify;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use common::FileLoader;
use common::cli::{Describe, Failure};

use crate::compile::KnownNames;
use crate::formats::{Part, SetFiles};
use crate::syntax::TextFile;
use crate::{Input, Level, Program, PuzzleSet};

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
    Disasm(check::Disasm),
    #[command(flatten)]
    Describe(Describe),
}

/// Runs the command.
pub fn main() -> ExitCode {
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

/// The `SET` argument.
#[derive(Args)]
struct SetPath {
    /// The set: its files' path without the ending, a folder made by `new`, or a .fhm file
    #[arg(value_name = "SET")]
    path: PathBuf,
}

impl SetPath {
    fn files(&self) -> Result<SetFiles<'static>, common::Diagnostic> {
        SetFiles::open(&FileLoader, &self.path)
    }

    fn load(&self) -> Result<PuzzleSet, common::Diagnostics> {
        PuzzleSet::load(&FileLoader, &self.path)
    }

    /// Refuses to write over one of the set's own files.
    fn check_output(&self, output: &Path) -> Result<(), Failure> {
        let files = self.files()?;
        let mut own = Part::ALL.iter().map(|&part| files.path_of(part)).chain([files.path.clone()]);
        match output.canonicalize() {
            Ok(target) if own.any(|path| path.canonicalize().is_ok_and(|path| path == target)) => {
                Err(Failure::Usage(format!("{} is part of the set", output.display())))
            }
            _ => Ok(()),
        }
    }

    /// Compiles the class file, without reading any levels.
    fn program(&self) -> Result<Program, common::Diagnostics> {
        self.files()?.compile(&KnownNames::default())
    }
}

/// The flags that choose one level.
#[derive(Args)]
#[group(required = true, multiple = false)]
struct LevelChoice {
    /// The level's number, from 1
    #[arg(long, value_name = "N")]
    level: Option<usize>,
    /// A level in Free Hero Mesh's text format
    #[arg(long, value_name = "FILE")]
    level_file: Option<PathBuf>,
}

impl LevelChoice {
    fn load(&self, set: &SetPath) -> Result<Level, Failure> {
        Ok(match &self.level_file {
            Some(path) => Level::parse_file(&set.program()?, &TextFile::load(&FileLoader, path)?)?,
            None => set.load()?.level(self.level.unwrap_or(1))?,
        })
    }
}

/// The value of a `--keys` flag.
#[derive(Clone, Default)]
struct Keys(Vec<Input>);

impl std::str::FromStr for Keys {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Input::parse_all(text).map(Self).map_err(|error| {
            common::text::lookalike_hint(text).unwrap_or_else(|| error.to_string())
        })
    }
}

/// Inputs as `--keys` takes them.
fn spell_keys(inputs: &[Input]) -> String {
    inputs.iter().map(Input::to_string).collect::<Vec<_>>().join(" ")
}

/// Every level's number, or just the one that was asked for.
fn level_numbers(set: &PuzzleSet, chosen: Option<usize>) -> Result<Vec<usize>, Failure> {
    Ok(match chosen {
        Some(number) => set.level_id(number).map(|_| vec![number])?,
        None => (1..=set.level_count()).collect(),
    })
}
