//! The flags that describe a battle, which most verbs share.

use std::path::PathBuf;

use bluecode::{BattleSet, Machine, Parameter, Schedule, Settings, SetupError};
use clap::{Args, ValueEnum, value_parser};
use common::cli::{Failure, FileGuard, report};
use common::text::counted;
use common::{Diagnostic, Source};

use super::files;

/// The manual's parameters, the schedule and the seed.
#[derive(Debug, Args)]
#[command(next_help_heading = "Battle parameters")]
pub(super) struct Parameters {
    /// Read `NAME: value` lines from a file; flags win over it
    #[arg(long, value_name = "FILE")]
    params: Option<PathBuf>,
    /// Cells in memory [default: 10000]
    #[arg(long, value_name = "N", value_parser = within(Parameter::BATTLE_SIZE))]
    battle_size: Option<u32>,
    /// What memory starts with [default: zero]
    #[arg(long, value_name = "SET", ignore_case = true)]
    battle_set: Option<SetName>,
    /// Bluecode source to load from cell 0; implies `--battle-set provided`
    #[arg(long, value_name = "FILE")]
    memory_map: Option<PathBuf>,
    /// Least number of free cells between warriors [default: 1000]
    #[arg(long, value_name = "N", value_parser = within(Parameter::MIN_SPAWN_SEP))]
    min_spawn_sep: Option<u32>,
    /// Cycles before a round is drawn [default: 100000]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    max_cycles: Option<u64>,
    /// Most cells in a warrior [default: 100]
    #[arg(long, value_name = "N", value_parser = within(Parameter::MAX_WARLOC))]
    max_warloc: Option<u32>,
    /// Most processes of a warrior, besides one [default: 1000]
    #[arg(long, value_name = "N", value_parser = within(Parameter::MAX_FORK))]
    max_fork: Option<u32>,
    /// With 0 beams leave data 0, with any other seed 0 or 1 [default: 0]
    #[arg(long, value_name = "SEED")]
    beam_seed: Option<u64>,
    /// Steps in a turn: one for each process (parallel), or one (shared)
    #[arg(long, ignore_case = true, default_value = "parallel")]
    schedule: ScheduleName,
    /// Seed of the warriors' places and of random memory
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum SetName {
    Zero,
    Random,
    Provided,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum ScheduleName {
    Parallel,
    Shared,
}

fn within(parameter: Parameter) -> clap::builder::RangedU64ValueParser<u32> {
    clap::builder::RangedU64ValueParser::new().range(parameter.range())
}

impl Parameters {
    /// The settings for battles between so many warriors.
    pub(super) fn settings(&self, warriors: usize, guard: &FileGuard) -> Result<Settings, Failure> {
        let settings = self.read(guard)?;
        if let (Some(path), Some(stated)) = (&self.params, settings.stated_warriors())
            && stated != warriors
        {
            let fighting = counted(warriors as u64, "warrior");
            report(Diagnostic::warning(format!(
                "{} says WARRIORS: {stated}, but each round here has {fighting}",
                path.display()
            )));
        }
        Ok(settings)
    }

    /// The standard set, as the parameter file and then the flags change it.
    pub(super) fn read(&self, guard: &FileGuard) -> Result<Settings, Failure> {
        let stated = match &self.params {
            Some(path) => Settings::default().with_params(&Source::load(guard, path)?)?,
            None => Settings::default(),
        };
        let settings = stated
            .clone()
            .with_battle_size(self.battle_size.unwrap_or(stated.battle_size()))
            .with_min_spawn_sep(self.min_spawn_sep.unwrap_or(stated.min_spawn_sep()))
            .with_max_cycles(self.max_cycles.unwrap_or(stated.max_cycles()))
            .with_max_warloc(self.max_warloc.unwrap_or(stated.max_warloc()))
            .with_max_fork(self.max_fork.unwrap_or(stated.max_fork()))
            .with_beam_seed(self.beam_seed.unwrap_or(stated.beam_seed()))
            .with_seed(self.seed)
            .with_schedule(match self.schedule {
                ScheduleName::Parallel => Schedule::Parallel,
                ScheduleName::Shared => Schedule::Shared,
            });
        Ok(match (self.battle_set, &self.memory_map) {
            (None | Some(SetName::Provided), Some(map)) => {
                settings.with_memory_map(&Source::load(guard, map)?)?
            }
            (Some(_), Some(_)) => {
                return Err(Failure::Usage(
                    "--memory-map goes only with --battle-set provided".to_owned(),
                ));
            }
            (Some(SetName::Zero), None) => settings.with_battle_set(BattleSet::Zero),
            (Some(SetName::Random), None) => settings.with_battle_set(BattleSet::Random),
            (Some(SetName::Provided), None) => settings.with_battle_set(BattleSet::Provided),
            (None, None) => settings,
        })
    }
}

/// The warriors of one battle, with their places and its parameters.
#[derive(Debug, Args)]
pub(super) struct Battle {
    /// From 1 to 36 `.blue` files, or folders of them
    #[arg(value_name = "WARRIOR", required = true)]
    warriors: Vec<PathBuf>,
    /// Fix the address of each warrior, for every round
    #[arg(long, value_name = "A,B", value_delimiter = ',', allow_hyphen_values = true)]
    at: Option<Vec<i64>>,
    #[command(flatten)]
    parameters: Parameters,
}

impl Battle {
    pub(super) fn machine(&self, guard: &FileGuard) -> Result<Machine, Failure> {
        let paths = files::expand(&self.warriors)?;
        let (count, most) = (paths.len(), *Parameter::WARRIORS.range().end());
        if count as u64 > most {
            return Err(Failure::Usage(format!(
                "a battle has at most {most} warriors, not {count}"
            )));
        }
        let mut settings = self.parameters.settings(count, guard)?;
        if let Some(places) = &self.at {
            let size = settings.battle_size();
            settings =
                settings.with_places(places.iter().map(|&place| common::torus::wrap(place, size)));
        }
        let (warriors, errors) =
            files::load_all(guard, &paths, settings.compiler().with_warriors(count));
        Machine::new(&errors.into_result(warriors)?, &settings).map_err(refusal)
    }
}

/// Why a battle cannot be set up, with the flags that would mend it.
pub(super) fn refusal(error: SetupError) -> Failure {
    let diagnostic = Diagnostic::error(error.to_string());
    Failure::from(match error {
        SetupError::PlaceCount => {
            return Failure::Usage("--at needs one address for each warrior".to_owned());
        }
        SetupError::NoRoom { .. } => {
            diagnostic.with_hint("raise --battle-size or lower --min-spawn-sep")
        }
        SetupError::NoMap => diagnostic.with_hint("give one with --memory-map FILE"),
        _ => diagnostic,
    })
}
