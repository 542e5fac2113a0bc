//! `bluecode disasm`.

use std::io::Write;
use std::path::PathBuf;

use bluecode::{Cell, Mnemonic, Program};
use common::Source;
use common::cli::{Failure, FileGuard, print_json, stdout};
use serde_json::{Value, json};

use super::battle::Parameters;
use super::wording::with_credits;

const EXAMPLES: &str = "\
Examples:
  bluecode disasm examples/bomber.blue
  bluecode disasm examples/bomber.blue --json";

/// Show a warrior's cells as plain Bluecode, with every name and default resolved
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Disasm {
    /// A `.blue` file
    warrior: PathBuf,
    /// Print the cells as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    parameters: Parameters,
}

impl Disasm {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let compiler = self.parameters.read(&guard)?.compiler().with_any_length();
        let warrior = compiler.compile(&Source::load(&guard, &self.warrior)?)?;
        if self.json {
            let cells: Vec<String> = warrior.cells().iter().map(Cell::to_string).collect();
            let listing = json!({ "name": warrior.name(), "start": warrior.start(), "cells": cells, "instructions": instructions(&warrior) });
            return Ok(print_json(&with_credits(listing, &warrior))?);
        }
        let mut out = stdout();
        out.write_all(warrior.listing().as_bytes())?;
        Ok(out.flush()?)
    }
}

/// An object for each cell, data too.
fn instructions(warrior: &Program) -> Vec<Value> {
    let describe = |(index, cell): (usize, &Cell)| {
        json!({
            "address": index,
            "line": warrior.location(index).map(|location| location.line()),
            "mnemonic": cell.mnemonic().map(Mnemonic::name),
            "text": cell.to_string(),
        })
    };
    warrior.cells().iter().enumerate().map(describe).collect()
}
