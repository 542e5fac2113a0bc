//! `conch disasm`.

use std::io::Write;
use std::path::PathBuf;

use common::FileLoader;
use common::cli::{Failure, print_json, stdout};
use serde_json::{Value, json};

use super::inputs::load_source;

/// List the compiled code, with each line's price and where it jumps
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  conch disasm mine.conch
  conch disasm mine.conch --json")]
pub(super) struct Disasm {
    /// The source file
    file: PathBuf,
    /// Print the listing as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(super) fn run(self) -> Result<(), Failure> {
        let program = conch::compile(&load_source(&FileLoader, &self.file)?)?;
        if !self.json {
            let mut out = stdout();
            out.write_all(program.listing().as_bytes())?;
            return Ok(out.flush()?);
        }
        let instructions = program.instructions().map(|line| {
            json!({
                "address": line.address(),
                "line": line.location().line(),
                "hidden": line.is_hidden(),
                "cycles": line.cycles(),
                "text": line.to_string(),
                "target": line.target(),
            })
        });
        Ok(print_json(&json!({ "instructions": instructions.collect::<Value>() }))?)
    }
}
