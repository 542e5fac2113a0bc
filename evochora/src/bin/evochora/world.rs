//! The flags and the configuration that describe a world and its founders.

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use common::cli::{Failure, report};
use evochora::checkpoint::{Checkpoint, is_checkpoint};
use evochora::config::{Config, ConfigError, Experiment, SourceName, system_variables};
use evochora::{Diagnostic, Diagnostics, Dialect, Loader, Shape, Source, SourceRoot};

#[derive(Debug, Args)]
#[command(next_help_heading = "The world")]
pub(super) struct World {
    /// The programs, each of which becomes one organism [default: those of --config]
    #[arg(value_name = "FILE", help_heading = None)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    habitat: Habitat,
    /// An organism's start cell, once for each FILE [default for one FILE: the origin]
    #[arg(long, value_name = "X,Y", allow_hyphen_values = true)]
    at: Vec<Point>,
    /// The chance that a written CODE or DATA molecule is changed [default: 0]
    #[arg(long, value_name = "P", value_parser = parse_chance)]
    mutation_rate: Option<f64>,
}

/// The flags that hold whoever lives in the world, and wherever they start.
#[derive(Debug, Args)]
#[command(next_help_heading = "The world")]
pub(super) struct Habitat {
    /// A HOCON file that describes the experiment; flags override it
    #[arg(long, value_name = "FILE")]
    pub(super) config: Option<PathBuf>,
    /// Override one key of the configuration, as in sources.geyser.count=100
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    /// The dialect [default: 1 if everything loads in it, and else 2 if anything shows a sign of it]
    #[arg(long, value_name = "1|2")]
    pub(super) dialect: Option<Dialect>,
    /// A folder from which dialect 2's paths start; may be repeated [default: FILE's folder]
    #[arg(long, value_name = "DIR[:PREFIX]")]
    source_root: Vec<SourceRoot>,
    /// The extents of the world, joined by x [default: 400x300, and in dialect 2 2048x1152]
    #[arg(long)]
    shape: Option<Shape>,
    /// The energy that each organism starts with [default: 100000]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=i64::from(i32::MAX)))]
    energy: Option<u32>,
    /// What adds energy to the world [default: those of --config, or none]
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    sources: Option<Vec<SourceFlag>>,
}

/// The `--seed` flag, which a sweep has no use for.
#[derive(Debug, Args)]
#[command(next_help_heading = "The world")]
pub(super) struct Seed {
    /// The seed of all randomness [default: 42]
    #[arg(long)]
    pub(super) seed: Option<u64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum SourceFlag {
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

impl World {
    /// What the flags describe, with the file of `--config` read.
    pub(super) fn config(&self, loader: &dyn Loader) -> Result<Config, Diagnostic> {
        refuse_checkpoints(&self.files)?;
        let config = self.habitat.config(loader)?.with_mutation_rate(self.mutation_rate);
        let config = self.files.iter().fold(config, Config::with_program);
        Ok(self.at.iter().fold(config, |config, Point(at)| config.with_start(at)))
    }
}

impl Habitat {
    /// What the flags describe, with the file of `--config` read.
    pub(super) fn config(&self, loader: &dyn Loader) -> Result<Config, Diagnostic> {
        let name = |flag: &SourceFlag| match flag {
            SourceFlag::Seed => Some(SourceName::Seed),
            SourceFlag::Geyser => Some(SourceName::Geyser),
            SourceFlag::Solar => Some(SourceName::Solar),
            SourceFlag::None => None,
        };
        let config = overrides(&self.set)
            .with_file(self.config.as_ref().map(|path| config_file(loader, path)).transpose()?)
            .with_dialect(self.dialect)
            .with_shape(self.shape.clone())
            .with_energy(self.energy)
            .with_sources(self.sources.as_ref().map(|all| all.iter().filter_map(name).collect()));
        Ok(self.source_root.iter().cloned().fold(config, Config::with_source_root))
    }
}

/// Reads the file of `--config`.
pub(super) fn config_file(loader: &dyn Loader, path: &Path) -> Result<Source, Diagnostic> {
    refuse_checkpoints([path])?;
    Source::load(loader, path)
}

/// A checkpoint that was read as text would give a screen of syntax errors.
pub(super) fn refuse_checkpoints(
    texts: impl IntoIterator<Item: AsRef<Path>>,
) -> Result<(), Diagnostic> {
    let Some(path) = texts.into_iter().find(|path| is_checkpoint(path)) else { return Ok(()) };
    let name = path.as_ref().display();
    Err(Diagnostic::error(format!("{name} is a checkpoint, and not a program or a configuration"))
        .with_hint(
            "`resume` carries its run on, `watch --resume` shows it, and `extract` writes an \
             organism as source",
        ))
}

/// What the arguments of `--set` describe.
pub(super) fn overrides(lines: &[String]) -> Config {
    let lines = lines.iter().map(|text| Source::new("--set", text));
    lines.fold(Config::new().with_variables(system_variables()), Config::with_override)
}

/// Loads the experiment and builds its world. Warnings are shown.
pub(super) fn start(
    config: &Config,
    loader: &dyn Loader,
) -> Result<(Experiment, Checkpoint), Failure> {
    let mut warnings = Diagnostics::new();
    let experiment = config.load(loader, &mut warnings);
    report(warnings);
    let experiment = experiment.map_err(failure)?;
    let start =
        Checkpoint::of(&experiment).map_err(|cause| Diagnostic::error(cause.to_string()))?;
    Ok((experiment, start))
}

/// The error in the words of the command line.
pub(super) fn failure(error: ConfigError) -> Failure {
    Failure::Usage(match error {
        ConfigError::Input(errors) => return errors.into(),
        ConfigError::NoOrganisms => "name a program, or a `--config` that has `organisms`".into(),
        ConfigError::StartCount => "give `--at` once for each FILE".into(),
        ConfigError::StartDimensions => "`--at` needs one coordinate for each dimension".into(),
        other => other.to_string(),
    })
}

pub(super) fn no_length() -> Failure {
    Failure::Usage("say how long to run, with `--ticks N`".to_owned())
}
