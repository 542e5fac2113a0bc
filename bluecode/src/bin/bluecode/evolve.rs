//! `bluecode evolve`.

use std::io::Write;
use std::path::PathBuf;

use bluecode::evolve::{Breeder, Rated};
use bluecode::{Program, Settings, SetupError};
use clap::value_parser;
use common::cli::{Failure, FileGuard, Jobs, print_json, replace_file, stdout};
use common::text::{counted, printable};
use serde_json::json;

use super::battle::{Parameters, refusal};
use super::files;
use super::search::Limits;

const EXAMPLES: &str = "\
Examples:
  bluecode evolve --against examples --seed 1 --out bred.blue
  bluecode evolve --against examples --seconds 600 --out bred.blue

Ctrl-C stops after the generation in hand, and writes the best warrior so far.
A second Ctrl-C stops at once, and writes nothing.";

/// Breed a warrior against a hill
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Evolve {
    /// The hill: `.blue` files, or folders of them
    #[arg(long, value_name = "DIR|FILE", required = true, num_args = 1..)]
    against: Vec<PathBuf>,
    /// Where to write the warrior
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    limits: Limits,
    /// Warriors in a generation
    #[arg(long, value_name = "N", default_value_t = 100, value_parser = value_parser!(u32).range(2..=100_000))]
    population: u32,
    #[command(flatten)]
    jobs: Jobs,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    parameters: Parameters,
}

impl Evolve {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let settings = self.parameters.settings(2, &guard)?;
        let (hill, errors) = files::load_all(
            &guard,
            &files::gather(&self.against)?,
            settings.compiler().with_warriors(2),
        );
        let hill = errors.into_result(hill)?;
        guard.check_outputs([&self.out])?;

        let (opponents, seed) = (counted(hill.len() as u64, "warrior"), settings.seed());
        let (generations, champion) =
            self.jobs.install(|| self.breed(hill, settings))?.map_err(refusal)?;
        let (warrior, points_per_round) = (champion.warrior(), champion.points_per_round());
        let bred = counted(generations.into(), "generation");
        replace_file(&self.out, |file| {
            writeln!(
                file,
                "; Bred against {opponents} for {bred} of {}, from seed {seed}.",
                self.population
            )?;
            warrior.cells().iter().try_for_each(|cell| writeln!(file, "{cell}"))
        })?;

        let (file, cells) = (self.out.display().to_string(), warrior.cells().len());
        if self.json {
            let result = json!({ "file": file, "cells": cells, "generations": generations, "points_per_round": points_per_round });
            return Ok(print_json(&result)?);
        }
        let (mut out, cells) = (stdout(), counted(cells as u64, "cell"));
        writeln!(
            out,
            "{}: {cells} after {bred}, {points_per_round:.2} points a round against {opponents}",
            printable(&file)
        )?;
        Ok(out.flush()?)
    }

    /// Gives the number of generations, and their champion.
    fn breed(&self, hill: Vec<Program>, settings: Settings) -> Result<(u32, Rated), SetupError> {
        let start = || Breeder::new(hill, settings, self.population as usize);
        let breeder = self.limits.search(start, |breeder| {
            breeder.advance();
            breeder.leader().points_per_round()
        })?;
        Ok((breeder.generation(), breeder.champion()))
    }
}
