//! From a project's files to a world at tick 0.

use common::text::grouped;
use common::{Diagnostic, Diagnostics};
use evochora::config::{Config, ConfigError, Experiment};
use evochora::{Dialect, Machine};
use serde::Deserialize;
use tsify::Tsify;

use crate::project::Project;

/// A larger world, with the snapshots for stepping back, would not fit in a page's memory.
const MAX_CELLS: u64 = 1 << 24;

#[derive(Debug, Default, Deserialize, Tsify)]
pub(crate) struct WorldOptions {
    /// Without one, the files decide.
    #[tsify(optional, type = "1 | 2")]
    dialect: Option<u8>,
}

pub(super) fn is_config(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".conf")
}

/// The first configuration decides what runs. Without one, the first file runs alone.
fn config(project: &Project<WorldOptions>) -> Result<Config, Diagnostic> {
    let seed = (!project.seed.is_empty()).then(|| project.seed()).transpose()?;
    let is_asked = |dialect: &Dialect| Some(dialect.number()) == project.options.dialect;
    let dialect = [Dialect::One, Dialect::Two].into_iter().find(is_asked);
    let config = Config::new().with_seed(seed).with_dialect(dialect);
    Ok(match (project.files.iter().find(|file| is_config(&file.name)), project.files.first()) {
        (Some(file), _) => config.with_file(file.source()?),
        (None, Some(program)) => config.with_program(&program.name),
        (None, None) => config,
    })
}

/// The experiment, its machine and the warnings. Those also follow any errors, as one may name the cause.
pub(super) fn start(
    project: &Project<WorldOptions>,
) -> Result<(Experiment, Machine, Diagnostics), Diagnostics> {
    let mut warnings = Diagnostics::new();
    let experiment = config(project)?.load(&project.loader(), &mut warnings).map_err(|error| {
        let mut errors = match error {
            ConfigError::Input(errors) => errors,
            ConfigError::NoOrganisms => Diagnostic::error(error.to_string())
                .with_hint("name one in the configuration: `organisms = [{ program = a.evo }]`")
                .into(),
            other => Diagnostic::error(other.to_string()).into(),
        };
        errors.append(warnings.clone());
        errors
    })?;
    let shape = experiment.shape();
    if shape.extents().iter().copied().map(u64::from).product::<u64>() > MAX_CELLS {
        let most = grouped(MAX_CELLS);
        let error = Diagnostic::error(format!("a world of {shape} is too large for the page"));
        return Err(error.with_hint(format!("it takes {most} cells, and the command more")).into());
    }
    let machine = experiment.machine().map_err(|cause| Diagnostic::error(cause.to_string()))?;
    Ok((experiment, machine, warnings))
}
