//! The verbs that only compile: `check`, `compile` and `disasm`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use common::cli::style::{FAINT, GOOD};
use common::cli::{Failure, print_check, print_json, stdout};
use common::text::{counted, printable};
use evochora::{Compiler, Diagnostics, Dialect, FileLoader, Program, Shape, SourceRoot, render};
use serde::Serialize;
use serde_json::json;

use crate::json::Streamed;
use crate::text::joined;

const DEFAULT_SHAPE: &str = "400x300";

#[derive(Debug, Args)]
struct Input {
    /// The program
    file: PathBuf,
    /// The extents of the world, joined by x
    #[arg(long, default_value = DEFAULT_SHAPE)]
    shape: Shape,
    /// The version of the language [default: 1 if the program compiles in it, else what it shows]
    #[arg(long, value_name = "1|2")]
    dialect: Option<Dialect>,
    /// A folder from which dialect 2's paths start, and in which FILE is sought; may be repeated
    #[arg(long, value_name = "DIR[:PREFIX]")]
    source_root: Vec<SourceRoot>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

impl Input {
    fn compile(&self) -> Result<Program, Diagnostics> {
        let compiler = Compiler::new(&self.shape);
        let compiler = self.dialect.into_iter().fold(compiler, Compiler::with_dialect);
        let roots = self.source_root.iter().cloned();
        roots.fold(compiler, Compiler::with_source_root).compile_file(&self.file, &FileLoader)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora check examples/forager.evo
  evochora check cube.evo --shape 32x32x32 --json")]
pub(super) struct Check {
    #[command(flatten)]
    input: Input,
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let counts = (self.input.compile()).map(|program| {
            [program.instruction_count(), program.cells().len(), program.file_count()]
        });
        if self.input.json {
            return print_check(counts.map(|[instructions, cells, files]| {
                json!({ "instructions": instructions, "cells": cells, "files": files })
            }));
        }
        let facts = counts?.into_iter().zip(["instruction", "cell", "file"]);
        let facts = joined(facts.map(|(count, noun)| counted(count as u64, noun)), ", ");
        let name = self.input.file.display().to_string();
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
        let program = self.input.compile()?;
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
        let program = self.input.compile()?;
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
