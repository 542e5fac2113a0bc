//! `evochora run`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, ValueEnum};
use common::cli::{Failure, stderr};

use super::program::{DEFAULT_SHAPE, compile_file};
use super::state::{Life, print_state, print_state_json, sort_by_id};
use crate::{
    Diagnostic, EnergySource, Event, Machine, Mutation, Settings, SetupError, Shape, Status,
};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora run examples/first.evo --ticks 10 --trace
  evochora run examples/ancestor.evo --sources seed,geyser,solar --ticks 100000
  evochora run a.evo b.evo --shape 128x128 --at 0,0 --at 0,64 --ticks 5000 --json")]
pub(super) struct Run {
    /// The programs, each of which becomes one organism
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The extents of the world, joined by x
    #[arg(long, default_value = DEFAULT_SHAPE)]
    shape: Shape,
    /// An organism's start cell, once for each FILE [default for one FILE: the origin]
    #[arg(long, value_name = "X,Y", value_parser = parse_point, allow_hyphen_values = true)]
    at: Vec<Point>,
    /// The energy that each organism starts with
    #[arg(long, value_name = "N", default_value_t = 100_000, value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    energy: u32,
    /// The seed of all randomness
    #[arg(long, default_value_t = 42)]
    seed: u64,
    /// What adds energy to the world
    #[arg(long, value_delimiter = ',')]
    sources: Vec<SourceName>,
    /// The chance that a written CODE or DATA molecule is changed
    #[arg(long, value_name = "P", default_value_t = 0.0)]
    mutation_rate: f64,
    /// The number of ticks to run
    #[arg(long, value_name = "N")]
    ticks: u64,
    /// Show each instruction, its cost and any failure on standard error
    #[arg(long)]
    trace: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    /// Also list the cells that are not empty
    #[arg(long)]
    cells: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum SourceName {
    Seed,
    Geyser,
    Solar,
}

#[derive(Clone, Debug)]
struct Point(Vec<i64>);

fn parse_point(text: &str) -> Result<Point, &'static str> {
    let coordinates: Result<_, _> = text.split(',').map(|part| part.trim().parse()).collect();
    coordinates
        .map(Point)
        .map_err(|_| "expected coordinates joined by commas, such as 10,20")
}

fn refusal(error: SetupError) -> Failure {
    match error {
        SetupError::OutOfMemory(_) => Diagnostic::error(error.to_string()).into(),
        _ => Failure::Usage(error.to_string()),
    }
}

impl Run {
    fn settings(&self) -> Settings {
        let mutation = Mutation::default().with_write_rate(self.mutation_rate);
        let settings = Settings::default()
            .with_seed(self.seed)
            .with_mutation(mutation);
        let sources = [
            (SourceName::Seed, EnergySource::SEED),
            (SourceName::Geyser, EnergySource::GEYSERS),
            (SourceName::Solar, EnergySource::SOLAR),
        ];
        let chosen = sources
            .into_iter()
            .filter(|(name, _)| self.sources.contains(name));
        chosen.fold(settings, |settings, (_, source)| {
            settings.with_source(source)
        })
    }

    fn machine(&self) -> Result<Machine, Failure> {
        let origin = [Point(vec![0; self.shape.dimensions()])];
        let starts = if self.at.is_empty() {
            &origin
        } else {
            self.at.as_slice()
        };
        if starts.len() != self.files.len() {
            return Err(Failure::Usage("give `--at` once for each FILE".to_owned()));
        }
        if starts
            .iter()
            .any(|Point(at)| at.len() != self.shape.dimensions())
        {
            return Err(refusal(SetupError::WrongDimensions));
        }
        let mut machine = Machine::new(&self.shape, &self.settings()).map_err(refusal)?;
        for (file, Point(at)) in self.files.iter().zip(starts) {
            let program = compile_file(file, &self.shape)?;
            machine.spawn(&program, at, self.energy).map_err(refusal)?;
        }
        Ok(machine)
    }

    pub(super) fn run(self) -> Result<(), Failure> {
        let mut machine = self.machine()?;
        let mut dead = Vec::new();
        let mut observer = |event: Event<'_>| match event {
            Event::Died(organism) if self.json => dead.push(Life::of(organism)),
            _ => {}
        };
        if self.trace {
            let (mut out, mut written) = (stderr(), Ok(()));
            while machine.tick() < self.ticks
                && machine.status() == Status::Running
                && written.is_ok()
            {
                machine.step_with(|turn| written = writeln!(out, "{turn}"), &mut observer);
            }
            written.and_then(|()| out.flush())?;
        }
        machine.run_with(self.ticks - machine.tick(), observer);
        if !self.json {
            return Ok(print_state(&machine, self.cells)?);
        }
        sort_by_id(&mut dead);
        Ok(print_state_json(&machine, dead.into_iter(), self.cells)?)
    }
}
