//! `bluecode check`.

use std::io::Write;
use std::path::PathBuf;

use bluecode::Parameter;
use bluecode::{Program, Settings};
use common::cli::style::GOOD;
use common::cli::{Failure, print_check, stdout};
use common::text::{counted, printable};
use common::{Diagnostics, FileLoader, Source};
use serde_json::json;

use super::battle::within;
use super::files;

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
    /// Most cells in a warrior [default: 100]
    #[arg(long, value_name = "N", value_parser = within(Parameter::MAX_WARLOC))]
    max_warloc: Option<u32>,
    /// Take MAX_WARLOC from a parameter file
    #[arg(long, value_name = "FILE")]
    params: Option<PathBuf>,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (warriors, errors) = self.load().unwrap_or_else(|errors| (Vec::new(), errors));
        if self.json {
            let facts = warriors.iter().map(|warrior| {
                json!({ "file": warrior.file(), "name": warrior.name(), "cells": warrior.cells().len() })
            });
            return print_check(
                errors.into_result(json!({ "warriors": facts.collect::<Vec<_>>() })),
            );
        }
        let printed = print_sound(&warriors);
        errors.into_result(())?;
        Ok(printed?)
    }

    fn load(&self) -> Result<(Vec<Program>, Diagnostics), Diagnostics> {
        let mut settings = Settings::default();
        if let Some(path) = &self.params {
            settings = settings.with_params(&Source::load(&FileLoader, path)?)?;
        }
        let max_warloc = self.max_warloc.unwrap_or(settings.max_warloc());
        Ok(files::load_all(&FileLoader, &files::gather(&self.warriors)?, max_warloc))
    }
}

fn print_sound(warriors: &[Program]) -> std::io::Result<()> {
    let mut out = stdout();
    for warrior in warriors {
        let cells = counted(warrior.cells().len() as u64, "cell");
        writeln!(out, "{}: {GOOD}ok{GOOD:#}, {cells}", printable(warrior.file()))?;
    }
    out.flush()
}
