//! From a project's files to warriors and settings.

use bluecode::{Compiler, Parameter, Program, Schedule, Settings, SetupError};
use common::{Diagnostic, Diagnostics};
use serde::Deserialize;
use tsify::Tsify;

use crate::project::{Project, ProjectFile};

pub(super) const PARAMETERS: &str = ".params";
const MEMORY_MAP: &str = ".map";

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct BattleOptions {
    /// From 0.
    pub round: u64,
    pub shares_steps: bool,
}

pub(super) fn settings(project: &Project<BattleOptions>) -> Result<Settings, Diagnostics> {
    let schedule = if project.options.shares_steps { Schedule::Shared } else { Schedule::Parallel };
    let mut settings = Settings::default().with_seed(project.seed()?).with_schedule(schedule);
    let ending = |end| project.files.iter().filter(move |file| file.name.ends_with(end));
    for file in ending(PARAMETERS) {
        settings = settings.with_params(&file.source()?)?;
    }
    for file in ending(MEMORY_MAP) {
        settings = settings.with_memory_map(&file.source()?)?;
    }
    Ok(settings)
}

pub(super) fn warrior_files(project: &Project<BattleOptions>) -> Vec<&ProjectFile> {
    let is_warrior = |name: &str| !name.ends_with(PARAMETERS) && !name.ends_with(MEMORY_MAP);
    project.files.iter().filter(|file| is_warrior(&file.name)).collect()
}

/// Compiles every file, so that the errors of all of them are reported.
pub(super) fn compile(
    files: &[&ProjectFile],
    compiler: Compiler,
) -> Result<Vec<Program>, Diagnostics> {
    let (mut warriors, mut errors) = (Vec::new(), Diagnostics::new());
    for file in files {
        match compiler.compile(&file.source()?) {
            Ok(warrior) => warriors.push(warrior),
            Err(found) => errors.append(found),
        }
    }
    errors.into_result(warriors)
}

pub(super) fn refusal(error: SetupError) -> Diagnostic {
    let diagnostic = Diagnostic::error(error.to_string());
    match error {
        SetupError::NoMap => {
            diagnostic.with_hint(format!("add a file whose name ends in {MEMORY_MAP}"))
        }
        _ => diagnostic,
    }
}

/// A parameter file that states the standard values.
pub(super) fn standard_parameters() -> String {
    let standard = Settings::default();
    let values = [
        (Parameter::BATTLE_SIZE, standard.battle_size().into()),
        (Parameter::MIN_SPAWN_SEP, standard.min_spawn_sep().into()),
        (Parameter::MAX_CYCLES, standard.max_cycles()),
        (Parameter::MAX_WARLOC, standard.max_warloc().into()),
        (Parameter::MAX_FORK, standard.max_fork().into()),
        (Parameter::BEAM_SEED, standard.beam_seed()),
    ];
    values.map(|(parameter, value)| format!("{}: {value}\n", parameter.name())).concat()
}
