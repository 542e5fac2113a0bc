//! `bluecode disasm`.

use std::io::Write;
use std::path::PathBuf;

use common::cli::{Failure, print_json, stdout};
use serde_json::json;

use super::files;
use crate::Cell;
use crate::compile::MAX_CELLS;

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
        let warrior = files::load(&self.warrior, MAX_CELLS)?;
        if self.json {
            let cells: Vec<String> = warrior.cells().iter().map(Cell::to_string).collect();
            return Ok(print_json(
                &json!({ "name": warrior.name(), "start": warrior.start(), "cells": cells }),
            )?);
        }
        let mut out = stdout();
        out.write_all(warrior.listing().as_bytes())?;
        Ok(out.flush()?)
    }
}
