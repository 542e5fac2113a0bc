//! `bluecode disasm`.

use std::io::Write;
use std::path::PathBuf;

use bluecode::{Cell, Mnemonic, Program, compile};
use common::cli::{Failure, print_json, stdout};
use serde_json::{Value, json};

use common::{FileLoader, Source};

const EXAMPLES: &str = "\
Examples:
  bluecode disasm examples/bomber.blue
  bluecode disasm examples/bomber.blue --json";

/// Show a warrior's cells, with labels and defaults resolved
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Disasm {
    /// A `.blue` file
    warrior: PathBuf,
    /// Print the cells as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(super) fn run(self) -> Result<(), Failure> {
        let warrior = compile(&Source::load(&FileLoader, &self.warrior)?)?;
        if self.json {
            let cells: Vec<String> = warrior.cells().iter().map(Cell::to_string).collect();
            return Ok(print_json(
                &json!({ "name": warrior.name(), "start": warrior.start(), "cells": cells, "instructions": instructions(&warrior) }),
            )?);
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
