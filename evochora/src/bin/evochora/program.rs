//! The verbs that only compile: `check`, `compile` and `disasm`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::style::{FAINT, GOOD};
use common::cli::{Failure, print_check, print_json, report, stdout};
use common::text::{counted, printable};
use evochora::config::{Config, ConfigError, system_variables};
use evochora::{Diagnostics, Dialect, FileLoader, Program, Shape, SourceRoot, render};
use serde::Serialize;
use serde_json::json;

use crate::json::Streamed;
use crate::text::joined;
use crate::world::{config_file, failure, refuse_checkpoints};

#[derive(Debug, Args)]
struct Input {
    /// The program [default: the first organism's of --config]
    #[arg(required_unless_present_any = ["config", "named_file"])]
    file: Option<PathBuf>,
    /// FILE, as the original's command takes it
    #[arg(long = "file", hide = true, conflicts_with = "file")]
    named_file: Option<PathBuf>,
    /// The extents of the world, joined by x [default: 400x300, and in dialect 2 2048x1152]
    #[arg(long)]
    shape: Option<Shape>,
    /// The dialect [default: 1 if the program compiles in it, and else 2 if it shows a sign of it]
    #[arg(long, value_name = "1|2")]
    dialect: Option<Dialect>,
    /// A folder from which dialect 2's paths start; may be repeated [default: FILE's folder]
    #[arg(long, value_name = "DIR[:PREFIX]")]
    source_root: Vec<SourceRoot>,
    /// An experiment that gives the shape, the program and its roots; flags override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Input {
    /// The program, compiled just as a run with these flags would compile it.
    fn compile(&self) -> Result<Program, ConfigError> {
        let programs = self.file.iter().chain(&self.named_file);
        refuse_checkpoints(programs.clone())?;
        let file = self.config.as_ref().map(|path| config_file(&FileLoader, path)).transpose()?;
        let config = Config::new()
            .with_file(file)
            .with_variables(system_variables())
            .with_dialect(self.dialect)
            .with_shape(self.shape.clone());
        let config = self.source_root.iter().cloned().fold(config, Config::with_source_root);
        let config = programs.fold(config, Config::with_program);
        let mut warnings = Diagnostics::new();
        let experiment = config.load(&FileLoader, &mut warnings);
        report(warnings);
        Ok(experiment?.founders()[0].program().clone())
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora check examples/forager.evo
  evochora check cube.evo --shape 32x32x32 --json
  evochora check --config examples/dialect-2/evochora.conf")]
pub(super) struct Check {
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let counts = |program: &Program| {
            [program.instruction_count(), program.cells().len(), program.file_count()]
        };
        let program = match self.input.compile() {
            Ok(program) => Ok(program),
            Err(ConfigError::Input(errors)) => Err(errors),
            Err(other) => return Err(failure(other)),
        };
        if self.input.json {
            return print_check(program.map(|program| {
                let ([instructions, cells, files], dialect) = (counts(&program), program.dialect().number());
                json!({ "instructions": instructions, "cells": cells, "files": files, "dialect": dialect })
            }));
        }
        let program = program?;
        let facts = counts(&program).into_iter().zip(["instruction", "cell", "file"]);
        let mut facts = joined(facts.map(|(count, noun)| counted(count as u64, noun)), ", ");
        if program.dialect() != Dialect::One {
            facts += &format!(", dialect {}", program.dialect());
        }
        let Input { file, named_file, config, .. } = self.input;
        let name = file.or(named_file).or(config).unwrap_or_default().display().to_string();
        let mut out = stdout();
        writeln!(out, "{}: {GOOD}ok{GOOD:#}, {facts}", printable(&name))?;
        Ok(out.flush()?)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora compile examples/ancestor.evo --draw
  evochora compile examples/first.evo --shape 64x64 --json")]
pub(super) struct Compile {
    #[command(flatten)]
    input: Input,
    /// Draw the layout of a two-dimensional program
    #[arg(long, conflicts_with = "json")]
    draw: bool,
}

#[derive(Serialize)]
struct CompiledJson<'a, Cells> {
    shape: &'a [u32],
    cells: Cells,
}

#[derive(Serialize)]
struct CellJson {
    at: Vec<u32>,
    molecule: String,
}

impl Compile {
    pub(super) fn run(self) -> Result<(), Failure> {
        let program = self.input.compile().map_err(failure)?;
        let mut out = stdout();
        if self.input.json {
            let cells = program
                .cells()
                .map(|(at, molecule)| CellJson { at, molecule: molecule.to_string() });
            let shape = program.shape().extents();
            print_json(&CompiledJson { shape, cells: Streamed::new(cells) })?;
        } else if self.draw {
            let drawing =
                render::draw(&program).map_err(|error| Failure::Usage(error.to_string()))?;
            writeln!(out, "{drawing}\n{FAINT}{}{FAINT:#}", render::LEGEND)?;
        } else {
            let cells = program.cells();
            writeln!(
                out,
                "{} in a world of {}",
                counted(cells.len() as u64, "cell"),
                program.shape()
            )?;
            let width = program.shape().to_string().len();
            for (at, molecule) in cells {
                writeln!(out, "  {:>width$}  {molecule}", joined(at, "|"))?;
            }
        }
        Ok(out.flush()?)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora disasm examples/modular/main.evo
  evochora disasm examples/first.evo --json")]
pub(super) struct Disasm {
    #[command(flatten)]
    input: Input,
}

#[derive(Serialize)]
struct ListingJson<'a, Entries> {
    shape: &'a [u32],
    instructions: Entries,
}

#[derive(Serialize)]
struct EntryJson<'a> {
    at: Vec<i64>,
    labels: &'a [String],
    molecules: Vec<String>,
    text: String,
    file: &'a str,
    line: usize,
}

impl Disasm {
    pub(super) fn run(self) -> Result<(), Failure> {
        let program = self.input.compile().map_err(failure)?;
        if !self.input.json {
            let mut out = stdout();
            out.write_all(program.listing().as_bytes())?;
            return Ok(out.flush()?);
        }
        let entries = program.entries().map(|entry| EntryJson {
            at: entry.at().to_vec(),
            labels: entry.labels(),
            molecules: entry.molecules().iter().map(ToString::to_string).collect(),
            text: entry.text().to_owned(),
            file: entry.location().source().name(),
            line: entry.location().line(),
        });
        let shape = program.shape().extents();
        Ok(print_json(&ListingJson { shape, instructions: Streamed::new(entries) })?)
    }
}
