//! The flags and the configuration that describe a world and its founders.

use std::collections::HashMap;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use common::cli::{Failure, report};
use common::text::counted;

use super::program::DEFAULT_SHAPE;
use crate::config::{Config, Founder, MAX_ENERGY};
use crate::{
    Diagnostic, Diagnostics, EnergySource, FileLoader, Machine, Program, Settings, SetupError,
    Shape, Source, compile,
};

const DEFAULT_ENERGY: u32 = 100_000;
const DEFAULT_SAMPLE_EVERY: NonZeroU64 = NonZeroU64::new(1000).unwrap();

#[derive(Debug, Args)]
#[command(next_help_heading = "The world")]
pub(super) struct World {
    /// The programs, each of which becomes one organism [default: those of --config]
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    /// A HOCON file that describes the experiment; flags override it
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Override one key of the configuration, as in sources.geyser.count=100
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The extents of the world, joined by x [default: 400x300]
    #[arg(long)]
    shape: Option<Shape>,
    /// An organism's start cell, once for each FILE [default for one FILE: the origin]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: Vec<Point>,
    /// The energy that each organism starts with [default: 100000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_ENERGY)))]
    energy: Option<u32>,
    /// What adds energy to the world [default: none]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    sources: Option<Vec<SourceName>>,
    /// The chance that a written CODE or DATA molecule is changed [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_chance)]
    mutation_rate: Option<f64>,
}

/// The `--seed` flag, which a sweep has no use for.
#[derive(Debug, Args)]
#[command(next_help_heading = "The world")]
pub(super) struct Seed {
    /// The seed of all randomness [default: 42]
    #[arg(long)]
    seed: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum SourceName {
    Seed,
    Geyser,
    Solar,
    None,
}

#[derive(Clone, Debug)]
pub(super) struct Point(pub(super) Vec<i64>);

impl std::str::FromStr for Point {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let coordinates: Result<_, _> = text.split(',').map(|part| part.trim().parse()).collect();
        coordinates.map(Self).map_err(|_| "expected coordinates joined by commas, such as 10,20")
    }
}

fn parse_chance(text: &str) -> Result<f64, &'static str> {
    let chance = text.parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
    chance.ok_or("expected a chance from 0 to 1, such as 0.001")
}

/// All that decides how a run goes, with its programs compiled.
#[derive(Clone, Debug)]
pub(super) struct Experiment {
    pub(super) shape: Shape,
    pub(super) settings: Settings,
    /// Each with its start cell and its energy.
    pub(super) founders: Vec<(Program, Vec<i64>, u32)>,
    pub(super) ticks: Option<u64>,
    pub(super) sample_every: NonZeroU64,
    pub(super) warnings: Diagnostics,
}

impl Experiment {
    pub(super) fn machine(&self) -> Result<Machine, Diagnostic> {
        let refusal = |error: SetupError| Diagnostic::error(error.to_string());
        let mut machine = Machine::new(&self.shape, &self.settings).map_err(refusal)?;
        for (program, at, energy) in &self.founders {
            machine.spawn(program, at, *energy).map_err(refusal)?;
        }
        Ok(machine)
    }

    /// The length of the run: that of the flag, or else of the configuration.
    pub(super) fn ticks(&self, flag: Option<u64>) -> Result<u64, Failure> {
        let missing = || Failure::Usage("say how long to run, with `--ticks N`".to_owned());
        flag.or(self.ticks).ok_or_else(missing)
    }
}

impl World {
    /// The experiment with one seed. Warnings about its configuration are shown.
    pub(super) fn seeded(&self, seed: &Seed) -> Result<Experiment, Failure> {
        let mut experiment = self.experiment(&[])?;
        experiment.settings.seed = seed.seed.unwrap_or(experiment.settings.seed);
        report(std::mem::take(&mut experiment.warnings));
        Ok(experiment)
    }

    /// The flag that would override this key of the configuration, if it was given.
    pub(super) fn flag_over(&self, key: &str) -> Option<&'static str> {
        let flags = [
            ("environment.shape", "--shape", self.shape.is_some()),
            ("mutation.rate", "--mutation-rate", self.mutation_rate.is_some()),
            ("organisms", "FILE", !self.files.is_empty()),
        ];
        let found = flags.into_iter().find(|&(over, _, given)| given && over == key);
        found.map(|(_, flag, _)| flag)
    }

    /// The experiment, with `changes` read after the configuration and every `--set`.
    pub(super) fn experiment(&self, changes: &[Source]) -> Result<Experiment, Failure> {
        let file = self.config.as_ref().map(|path| Source::load(&FileLoader, path));
        let mut sources = Vec::from_iter(file.transpose()?);
        sources.extend(self.set.iter().map(|text| Source::new("--set", text)));
        sources.extend_from_slice(changes);
        let config = Config::read(&sources, &FileLoader, &|name| std::env::var(name).ok())?;
        let shape = match self.shape.clone().or(config.shape) {
            Some(shape) => shape,
            None => (DEFAULT_SHAPE.parse::<Shape>())
                .map_err(|error| Failure::Usage(error.to_string()))?,
        };
        Ok(Experiment {
            founders: load_founders(&self.founders(config.founders, &shape)?, &shape)?,
            settings: self.settings(config.settings),
            shape,
            ticks: config.ticks,
            sample_every: (config.sample_every.and_then(NonZeroU64::new))
                .unwrap_or(DEFAULT_SAMPLE_EVERY),
            warnings: config.warnings,
        })
    }

    fn settings(&self, mut settings: Settings) -> Settings {
        settings.mutation.write_rate = self.mutation_rate.unwrap_or(settings.mutation.write_rate);
        let Some(chosen) = &self.sources else {
            return settings;
        };
        // A chosen source keeps the options that the configuration gave it.
        for (name, standard) in [
            (SourceName::Seed, EnergySource::SEED),
            (SourceName::Geyser, EnergySource::GEYSERS),
            (SourceName::Solar, EnergySource::SOLAR),
        ] {
            if !chosen.contains(&name) {
                settings.sources.retain(|source| !source.is_like(standard));
            } else if !settings.sources.iter().any(|source| source.is_like(standard)) {
                settings.sources.push(standard);
            }
        }
        settings
    }

    fn founders(&self, mut founders: Vec<Founder>, shape: &Shape) -> Result<Vec<Founder>, Failure> {
        let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
        if !self.files.is_empty() {
            // As many FILEs as the configuration has organisms take their places and energies.
            if self.files.len() != founders.len() {
                founders = vec![Founder::default(); self.files.len()];
            }
            for (founder, file) in founders.iter_mut().zip(&self.files) {
                (founder.program, founder.named_at) = (file.clone(), None);
            }
        }
        if founders.is_empty() {
            return usage("name a program, or a `--config` that has `organisms`");
        }
        let lacks_place = |founder: &Founder| founder.start.is_none() && founder.named_at.is_none();
        let needs_places = founders.len() > 1 && founders.iter().any(lacks_place);
        if (needs_places || !self.at.is_empty()) && self.at.len() != founders.len() {
            return usage("give `--at` once for each FILE");
        }
        for (founder, Point(at)) in founders.iter_mut().zip(&self.at) {
            if at.len() != shape.dimensions() {
                return usage("`--at` needs one coordinate for each dimension");
            }
            founder.start = Some(at.clone());
        }
        for founder in &mut founders {
            founder.energy = self.energy.or(founder.energy);
        }
        Ok(founders)
    }
}

fn load_founders(
    founders: &[Founder],
    shape: &Shape,
) -> Result<Vec<(Program, Vec<i64>, u32)>, Diagnostics> {
    let mut programs: HashMap<PathBuf, Program> = HashMap::new();
    let mut loaded = Vec::new();
    for founder in founders {
        let start = founder.start.clone().unwrap_or_else(|| vec![0; shape.dimensions()]);
        if let Some(at) = founder.start_at.clone().filter(|_| start.len() != shape.dimensions()) {
            let given = counted(start.len() as u64, "coordinate");
            let message = format!("this has {given}, but the world is {shape}");
            return Err(Diagnostic::error(message).at(at).into());
        }
        let path = program_path(founder);
        if !programs.contains_key(&path) {
            let source =
                Source::load(&FileLoader, &path).map_err(|error| match &founder.named_at {
                    Some(at) => error.at(at.clone()),
                    None => error,
                })?;
            programs.insert(path.clone(), compile(&source, shape, &FileLoader)?);
        }
        loaded.push((programs[&path].clone(), start, founder.energy.unwrap_or(DEFAULT_ENERGY)));
    }
    Ok(loaded)
}

/// A program is sought beside the file that names it, and then from the current folder, as the
/// original does.
fn program_path(founder: &Founder) -> PathBuf {
    let naming_file = founder.named_at.as_ref().map(|at| Path::new(at.source().name()));
    let beside = naming_file.map(|file| file.with_file_name(&founder.program));
    let beside = beside.filter(|beside| beside.exists() || !founder.program.exists());
    beside.unwrap_or_else(|| founder.program.clone())
}
