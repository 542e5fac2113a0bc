//! `bluewizards check`.

use std::io::Write;

use bluewizards::Program;
use common::cli::style::GOOD;
use common::cli::{Failure, print_check, stdout};
use common::text::{counted, printable};
use serde_json::json;

use crate::options::Input;

/// Report a program's errors without running it
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards check examples/maze.bw
  bluewizards check examples/maze.bw --json")]
pub(crate) struct Check {
    #[command(flatten)]
    input: Input,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let outcome = self.input.compile();
        if self.json {
            return print_check(outcome.map(|program| {
                let [cells, tiles, wizards] = counts(&program);
                json!({ "shape": program.shape(), "cells": cells, "tiles": tiles, "wizards": wizards })
            }));
        }
        let program = outcome?;
        let [cells, tiles, wizards] = counts(&program);
        let [layers, rows, columns] = program.shape();
        let mut out = stdout();
        writeln!(
            out,
            "{}: {GOOD}ok{GOOD:#}, {}, {} and {} in a world of {layers} x {rows} x {columns}",
            printable(program.source().name()),
            counted(cells, "cell"),
            counted(tiles, "tile"),
            counted(wizards, "wizard"),
        )?;
        Ok(out.flush()?)
    }
}

fn counts(program: &Program) -> [u64; 3] {
    [program.cells().count(), program.tiles().count(), program.spawns().len()]
        .map(|count| count as u64)
}
