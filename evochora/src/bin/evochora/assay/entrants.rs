//! Finding the genomes of an assay, and the world in which they meet.

use std::io;
use std::path::{Path, PathBuf};

use common::cli::{Failure, report};
use evochora::checkpoint::is_checkpoint;
use evochora::config::{Config, ConfigError, Experiment};
use evochora::genomes::{Entry, Store};
use evochora::{
    Diagnostic, Diagnostics, Dialect, FileLoader, Loader, Program, Settings, Source, provenance,
};

use crate::text::usage;
use crate::world::{self, Habitat};

/// A genome, compiled for the world of the assay.
pub(super) struct Entrant {
    pub(super) name: String,
    pub(super) program: Program,
    /// Whether the user has its source, so that line numbers mean something.
    pub(super) is_file: bool,
}

pub(super) struct Entrants {
    pub(super) challenger: Entrant,
    pub(super) opponent: Option<Entrant>,
    pub(super) settings: Settings,
    /// What each founder starts with.
    pub(super) energy: u32,
}

/// A genome as the command line names it.
#[derive(Clone, Copy)]
enum Named<'a> {
    File(&'a Path),
    Stored(Entry<'a>),
}

impl Entrants {
    pub(super) fn load(
        names: &[PathBuf],
        habitat: &Habitat,
        needs_opponent: bool,
    ) -> Result<Self, Failure> {
        let (folder, names) = match names {
            [first, rest @ ..] if first.is_dir() => (Some(&**first), rest),
            [first, _, _] => return usage(&format!("{} is not a folder", first.display())),
            _ => (None, names),
        };
        match names.len() {
            0 => return usage("after the folder, name a genome: a hash, @ORGANISM or a file"),
            2 if !needs_opponent => return usage("`--knockout` takes one genome"),
            _ => {}
        }
        let is_stored = |name: &PathBuf| !name.is_file() && name.extension().is_none();
        if let Some(name) = names.iter().find(|name| is_checkpoint(name)) {
            let error = Diagnostic::error(format!("{} is a checkpoint", name.display()));
            let hint = "name the run's `--out` folder, or write a genome out with `extract`";
            return Err(error.with_hint(hint).into());
        }
        if folder.is_none() && is_stored(&names[0]) && !names[0].exists() {
            let message = format!("there is no file or folder {}", names[0].display());
            let hint = "a stored genome comes after its run's folder, as in `assay data g871f`";
            return Err(Diagnostic::error(message).with_hint(hint).into());
        }
        let store = folder.filter(|folder| names.iter().any(is_stored) || Store::exists_in(folder));
        let store = store.map(Store::open).transpose()?;
        let mut named = Vec::new();
        for name in names {
            named.push(match &store {
                Some(store) if is_stored(name) => {
                    Named::Stored(store.find(&name.to_string_lossy())?)
                }
                _ => Named::File(name),
            });
        }
        if let [Named::Stored(only)] = named[..] {
            named.extend(only.parent().filter(|_| needs_opponent).map(Named::Stored));
        }

        let config = configuration(folder, store.as_ref(), habitat)?;
        let mut loaded = load_together(&named, &config)?.into_iter();
        let (challenger, experiment) = loaded.next().expect("a genome is named");
        // The configuration's own founders give only defaults, so they need not exist.
        let config = config.with_dialect(experiment.settings().dialect());
        let own = config.load(&FileLoader, &mut Diagnostics::new());
        let energy = own.as_ref().unwrap_or(&experiment).founders()[0].energy();
        let opponent = match loaded.next() {
            None if needs_opponent => Some(first_founder(own)?),
            second => second.map(|(entrant, _)| entrant),
        };
        Ok(Self { challenger, opponent, settings: experiment.settings().clone(), energy })
    }
}

/// The flags over `--config`, or else over the folder's settings.
fn configuration(
    folder: Option<&Path>,
    store: Option<&Store>,
    habitat: &Habitat,
) -> Result<Config, Failure> {
    let mut config = habitat.config(&FileLoader)?;
    if let Some(dialect) = store.map(Store::dialect) {
        if habitat.dialect.is_some_and(|given| given != dialect) {
            return usage(&format!("the folder's run is of dialect {dialect}"));
        }
        config = config.with_dialect(dialect);
    }
    let Some(folder) = folder.filter(|_| habitat.config.is_none()) else {
        return Ok(config);
    };
    if !provenance::exists_in(folder) {
        let message = format!("{} does not record the settings of a run", folder.display());
        let hint = "name the `--out` folder of one run, or give the settings with `--config`";
        return Err(Diagnostic::error(message).with_hint(hint).into());
    }
    Ok(config.with_file(Source::load(&FileLoader, provenance::config_file(folder))?))
}

/// Loads each as the only founder of an experiment. As in a run, one of dialect 2 decides for all.
fn load_together(
    named: &[Named<'_>],
    config: &Config,
) -> Result<Vec<(Entrant, Experiment)>, Failure> {
    let load = |config: &Config| {
        let mut warnings = Diagnostics::new();
        let all: Vec<_> = named.iter().map(|one| one.load(config, &mut warnings)).collect();
        (all, warnings)
    };
    let (mut all, mut warnings) = load(config);
    if all.iter().flatten().any(|(_, one)| one.settings().dialect() == Dialect::Two) {
        (all, warnings) = load(&config.clone().with_dialect(Dialect::Two));
    }
    report(warnings);
    all.into_iter().collect::<Result<_, _>>().map_err(world::failure)
}

fn first_founder(own: Result<Experiment, ConfigError>) -> Result<Entrant, Failure> {
    match own {
        Ok(own) => {
            let program = own.founders()[0].program().clone();
            Ok(Entrant { name: "founder 1".to_owned(), program, is_file: true })
        }
        Err(ConfigError::NoOrganisms) => usage("name an opponent, or add `--knockout`"),
        Err(error) => Err(world::failure(error)),
    }
}

impl Named<'_> {
    /// Adds only the warnings that are new, since each load reads the same configuration.
    fn load(
        self,
        config: &Config,
        warnings: &mut Diagnostics,
    ) -> Result<(Entrant, Experiment), ConfigError> {
        let mut found = Diagnostics::new();
        let (name, experiment) = match self {
            Self::File(path) => {
                let config = config.clone().with_program(path);
                (path.display().to_string(), config.load(&FileLoader, &mut found))
            }
            Self::Stored(entry) => {
                let loader = WithSource { name: entry.name(), text: entry.genome()?.source() };
                let experiment =
                    config.clone().with_program(&loader.name).load(&loader, &mut found);
                (loader.name, experiment)
            }
        };
        for warning in &found {
            if !warnings.contains(warning) {
                warnings.push(warning.clone());
            }
        }
        let experiment = experiment?;
        let program = experiment.founders()[0].program().clone();
        Ok((Entrant { name, program, is_file: matches!(self, Self::File(_)) }, experiment))
    }
}

/// The file system, and one source that is not in it.
struct WithSource {
    name: String,
    text: String,
}

impl Loader for WithSource {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        match path.ends_with(&self.name) {
            true => Ok(self.text.clone().into_bytes()),
            false => FileLoader.read(path, max_bytes),
        }
    }
}
