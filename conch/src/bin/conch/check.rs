//! `conch check`.

use std::io::Write;
use std::path::PathBuf;

use common::FileLoader;
use common::cli::style::GOOD;
use common::cli::{Failure, print_check, stdout};
use common::text::{counted, printable};
use serde_json::json;

use super::inputs::{compile, load_source};

/// Report every error in a program, without running it
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch check mine.conch
  conch check mine.conch --strict --json")]
pub(super) struct Check {
    /// The source file
    file: PathBuf,
    /// Make each comment an error, as the game does
    #[arg(long)]
    strict: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let source = load_source(&FileLoader, &self.file)?;
        let compiled = compile(&source, self.strict);
        if self.json {
            return print_check(compiled.map(|program| {
                json!({ "static_cycles": program.static_cycles(), "lines": program.lines() })
            }));
        }
        let program = compiled?;
        let lines = counted(program.lines() as u64, "line");
        let cycles = counted(program.static_cycles(), "static cycle");
        let mut out = stdout();
        writeln!(out, "{}: {GOOD}ok{GOOD:#}, {lines}, {cycles}", printable(source.name()))?;
        Ok(out.flush()?)
    }
}
