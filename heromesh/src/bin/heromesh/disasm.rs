//! `disasm`.

use std::io::Write;

use common::cli::{Failure, print_json, stdout};
use heromesh::Instruction;
use serde_json::{Value, json};

use crate::arguments::SetPath;

/// List the code that a set's class file compiles to
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  heromesh disasm examples/sokoban")]
pub(crate) struct Disasm {
    #[command(flatten)]
    set: SetPath,
    /// Print the listing as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let program = self.set.program()?;
        let listing = program.listing();
        if self.json {
            let lines: Vec<_> = listing.lines().collect();
            let instructions: Vec<_> = program.instructions().map(describe).collect();
            return Ok(print_json(&json!({ "listing": lines, "instructions": instructions }))?);
        }
        let mut out = stdout();
        out.write_all(listing.as_bytes())?;
        Ok(out.flush()?)
    }
}

fn describe(instruction: Instruction<'_>) -> Value {
    let location = instruction.location();
    json!({
        "address": instruction.address(),
        "file": location.source().name(),
        "line": location.line(),
        "class": instruction.class(),
        "block": instruction.block(),
        "text": instruction.text(),
        "target": instruction.target(),
    })
}
