//! `bluecode check`.

use std::io::Write;
use std::path::PathBuf;

use bluecode::Program;
use common::Diagnostics;
use common::cli::style::GOOD;
use common::cli::{Failure, FileGuard, print_check, stdout};
use common::text::{counted, printable};
use serde_json::json;

use super::battle::Parameters;
use super::files;
use super::wording::{credits, with_credits};

const EXAMPLES: &str = "\
Examples:
  bluecode check mine.blue
  bluecode check examples --json";

/// Report every error in some warriors
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Check {
    /// `.blue` files, or folders of them
    #[arg(value_name = "DIR|FILE", required = true)]
    warriors: Vec<PathBuf>,
    /// Refuse what the manual lacks: constants, expressions, blocks, parameters, `;name` and `;author`
    #[arg(long)]
    strict: bool,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    parameters: Parameters,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (warriors, errors) = match self.load() {
            Err(Failure::Input(errors)) => (Vec::new(), errors),
            loaded => loaded?,
        };
        if self.json {
            let facts = warriors.iter().map(|warrior| {
                let facts = json!({ "file": warrior.file(), "name": warrior.name(), "cells": warrior.cells().len() });
                with_credits(facts, warrior)
            });
            return print_check(
                errors.into_result(json!({ "warriors": facts.collect::<Vec<_>>() })),
            );
        }
        let printed = print_sound(&warriors);
        errors.into_result(())?;
        Ok(printed?)
    }

    fn load(&self) -> Result<(Vec<Program>, Diagnostics), Failure> {
        let guard = FileGuard::default();
        let compiler = self.parameters.read(&guard)?.compiler().with_strict(self.strict);
        Ok(files::load_all(&guard, &files::gather(&self.warriors)?, compiler))
    }
}

fn print_sound(warriors: &[Program]) -> std::io::Result<()> {
    let mut out = stdout();
    for warrior in warriors {
        let cells = counted(warrior.cells().len() as u64, "cell");
        let credits = printable(&credits(warrior)).into_owned();
        writeln!(out, "{}: {GOOD}ok{GOOD:#}, {cells}{credits}", printable(warrior.file()))?;
    }
    out.flush()
}
