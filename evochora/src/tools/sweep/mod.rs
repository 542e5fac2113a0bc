//! Running an experiment over seeds and parameter values, each run in a folder of its own.
//!
//! With the `parallel` feature the runs share rayon's current pool. The results are the same either way.
//!
//! ```
//! use evochora::config::Config;
//! use evochora::sweep::Sweep;
//! use evochora::{Diagnostics, MemoryLoader};
//!
//! let loader = MemoryLoader::new().with("idle.evo", "REST: JMPI REST");
//! let config = Config::new().with_program("idle.evo").with_ticks(100);
//! let parameters = ["runtime.organism.max-entropy=50,500".parse()?];
//! let folder = tempfile::tempdir()?;
//!
//! let (seeds, mut warnings) = ("1..2".parse()?, Diagnostics::new());
//! let sweep = Sweep::new(&config, &parameters, &seeds, folder.path(), &loader, &mut warnings)?;
//! sweep.run(|_progress| true)?;
//!
//! let summary = sweep.summary()?;
//! let column = summary.heads().iter().position(|head| head == "population").ok_or("no column")?;
//! let alive: Vec<&str> = summary.rows().iter().map(|row| row[column].as_str()).collect();
//! assert_eq!(alive, ["0", "0", "1", "1"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod plan;
mod summary;
mod treatment;
mod trial;

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};

use common::parallel;
use common::text::{counted, grouped, quote};

use crate::config::{Config, ConfigError};
use crate::tools::checkpoint::Checkpoint;
use crate::tools::provenance;
use crate::{Diagnostic, Diagnostics, Loader, Source};
pub use plan::{Parameter, Seeds, Shard};
use plan::{Plan, Trial};
pub use summary::Summary;
use treatment::Treatment;
#[cfg(feature = "reports")]
pub(super) use trial::CHECKPOINT_FILE;
use trial::Job;
pub(super) use trial::STATUS_FILE;

/// The name under which the command saves a sweep's [`Summary`] in its folder.
pub const SUMMARY_FILE: &str = "summary.csv";
/// The name that diagnostics give the lines which set the parameters.
const PARAMETER_SOURCE: &str = "--vary";

/// Why a sweep cannot be set up.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SweepError {
    /// Some combination of values gives no experiment.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// The configuration does not say how long to run.
    #[error("the runs have no length")]
    NoLength,
    /// The seeds or parameters are repeated, too many, of no effect or of two dialects, or the
    /// folder is that of the branches' parent, as this says.
    #[error("{0}")]
    Plan(String),
}

/// How far [`Sweep::run`] has come with the runs that were unfinished.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    ticks: (u64, u64),
    runs: (usize, usize),
}

impl Progress {
    /// The ticks done, and those in all.
    pub fn ticks(self) -> (u64, u64) {
        self.ticks
    }

    /// The runs done, and those in all.
    pub fn runs(self) -> (usize, usize) {
        self.runs
    }
}

/// A run for every seed and every combination of parameter values.
#[derive(Debug)]
pub struct Sweep {
    folder: PathBuf,
    parameters: Vec<Parameter>,
    plan: Plan,
    treatments: Vec<Treatment>,
    keep_every: Option<NonZeroU64>,
}

impl Sweep {
    /// Loads the configuration under every combination, so that a mistake costs no running time.
    pub fn new(
        config: &Config,
        parameters: &[Parameter],
        seeds: &Seeds,
        folder: impl Into<PathBuf>,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, SweepError> {
        Self::plan(config, parameters, seeds, folder.into(), warnings, |config, warnings| {
            let experiment = config.load(loader, warnings)?;
            let ticks = experiment.ticks().ok_or(SweepError::NoLength)?;
            Ok(Treatment::new(experiment, ticks))
        })
    }

    /// A sweep whose runs are [branches](Checkpoint::branch) of one checkpoint. The ticks of
    /// `changes` are those that each runs from there.
    pub fn from_checkpoint(
        parent: Checkpoint,
        changes: &Config,
        parameters: &[Parameter],
        seeds: &Seeds,
        folder: impl Into<PathBuf>,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Self, SweepError> {
        let (parent, folder) = (Arc::new(parent), folder.into());
        check_parent(&parent, &folder)?;
        Self::plan(changes, parameters, seeds, folder, warnings, |changes, warnings| {
            let (settings, _) = changes.read_over(parent.machine(), loader, warnings)?;
            let sample_every = changes.sample_every.unwrap_or(parent.sample_every);
            let ticks = changes.ticks.ok_or(SweepError::NoLength)?;
            Ok(Treatment::branch(parent.clone(), settings, sample_every, ticks))
        })
    }

    fn plan(
        config: &Config,
        parameters: &[Parameter],
        seeds: &Seeds,
        folder: PathBuf,
        warnings: &mut Diagnostics,
        load: impl Fn(&Config, &mut Diagnostics) -> Result<Treatment, SweepError>,
    ) -> Result<Self, SweepError> {
        let plan = Plan::new(parameters, seeds).map_err(SweepError::Plan)?;
        // Each run sets its own seed, so treatments that differ only in theirs must compare alike.
        let config = config.clone().with_seed(0);
        let mut treatments = Vec::new();
        for values in &plan.treatments {
            let lines = (parameters.iter().zip(values))
                .map(|(one, value)| Source::new(PARAMETER_SOURCE, format!("{}={value}", one.key)));
            let mut found = Diagnostics::new();
            let loaded = load(&lines.fold(config.clone(), Config::with_override), &mut found);
            for warning in &found {
                if warning.location().is_some_and(|at| at.source().name() == PARAMETER_SOURCE) {
                    return Err(SweepError::Plan(format!("varying {}", warning.message())));
                } else if !warnings.contains(warning) {
                    warnings.push(warning.clone());
                }
            }
            treatments.push(loaded?);
        }
        if treatments.iter().any(|one| one.settings.dialect() != treatments[0].settings.dialect()) {
            let message =
                "some values make the experiment one of dialect 2; choose one dialect for all";
            return Err(SweepError::Plan(message.to_owned()));
        }
        check_effects(parameters, &treatments)?;
        Ok(Self { folder, parameters: parameters.to_vec(), plan, treatments, keep_every: None })
    }

    /// Keeps a [numbered](crate::checkpoint::numbered) checkpoint of each run at every multiple of
    /// this many ticks.
    #[must_use]
    pub fn with_keep_every(self, ticks: NonZeroU64) -> Self {
        Self { keep_every: Some(ticks), ..self }
    }

    /// Keeps only one share of the runs.
    #[must_use]
    pub fn with_shard(mut self, shard: Shard) -> Self {
        let mut indices = 0..;
        self.plan.trials.retain(|_| indices.next().is_some_and(|index| shard.includes(index)));
        self
    }

    /// The number of runs.
    pub fn run_count(&self) -> usize {
        self.plan.trials.len()
    }

    /// The number of runs that are not finished. A folder that holds another run is an error.
    pub fn unfinished_count(&self) -> Result<usize, Diagnostic> {
        Ok(self.unfinished()?.len())
    }

    /// The files that the runs write.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.plan.trials.iter().flat_map(|trial| self.job(trial).files())
    }

    fn job(&self, trial: &Trial) -> Job<'_> {
        let (folder, treatment) =
            (self.folder.join(&trial.folder), &self.treatments[trial.treatment]);
        Job { folder, treatment, seed: trial.seed, keep_every: self.keep_every }
    }

    fn unfinished(&self) -> Result<Vec<Job<'_>>, Diagnostic> {
        let mut jobs = Vec::new();
        for job in self.plan.trials.iter().map(|trial| self.job(trial)) {
            jobs.extend(job.outcome()?.is_none().then_some(job));
        }
        Ok(jobs)
    }

    /// Carries on the unfinished runs, and gives the number that it finished. `go_on` is asked about
    /// a hundred times a second in each run; once it says no, the runs are saved and stop.
    pub fn run(&self, go_on: impl Fn(Progress) -> bool + Sync) -> Result<usize, Diagnostics> {
        let jobs = self.unfinished()?;
        let lengths = jobs.iter().map(|job| job.treatment.end - job.treatment.first_tick());
        let all_ticks = lengths.fold(0, u64::saturating_add);
        let (ticks, finished) = (AtomicU64::new(0), AtomicUsize::new(0));
        let (next, stopped) = (AtomicUsize::new(0), AtomicBool::new(false));
        let report = |more: u64| {
            let ticks = (ticks.fetch_add(more, Relaxed).saturating_add(more), all_ticks);
            let stop = !go_on(Progress { ticks, runs: (finished.load(Relaxed), jobs.len()) });
            !(stopped.fetch_or(stop, Relaxed) || stop)
        };
        // Each thread takes one run at a time, which suits runs of unequal length.
        let work = |_| {
            while let Some(job) = jobs.get(next.fetch_add(1, Relaxed)).filter(|_| report(0)) {
                let ended = job.run(report).inspect_err(|_| stopped.store(true, Relaxed))?;
                finished.fetch_add(ended.into(), Relaxed);
            }
            Ok(())
        };
        let errors =
            parallel::map(0..parallel::threads(), work).into_iter().filter_map(Result::err);
        Diagnostics::from_iter(errors).into_result(finished.into_inner())
    }

    /// The table of all runs, if all are finished.
    pub fn summary(&self) -> Result<Summary, Diagnostic> {
        let mut runs = Vec::new();
        for trial in &self.plan.trials {
            runs.extend(self.job(trial).outcome()?.map(|outcome| (trial, outcome)));
        }
        if runs.len() < self.run_count() {
            let (done, all) = (grouped(runs.len() as u64), counted(self.run_count() as u64, "run"));
            let message = format!("{done} of {all} finished in {}", self.folder.display());
            return Err(Diagnostic::error(message)
                .with_hint("the same sweep, run again, goes on where it stopped"));
        }
        Ok(Summary::new(&self.parameters, &self.plan.treatments, &runs))
    }
}

/// Keeps branches out of their parent's folder, and out of the sweep that it is a run of.
fn check_parent(parent: &Checkpoint, folder: &Path) -> Result<(), SweepError> {
    let runs = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut folders = runs.filter(|run| run.join(STATUS_FILE).exists()).chain([folder.to_owned()]);
    match folders.find(|folder| provenance::is_folder_of(parent, folder)) {
        None => Ok(()),
        Some(taken) => Err(SweepError::Plan(format!(
            "{} belongs to the run that these branch from; choose another folder",
            taken.display()
        ))),
    }
}

/// Refuses a parameter whose value never matters, whatever the others' are.
fn check_effects(parameters: &[Parameter], treatments: &[Treatment]) -> Result<(), SweepError> {
    // Treatments that differ only in one parameter lie `stride` apart.
    let mut stride = treatments.len();
    for Parameter { key, values } in parameters {
        stride /= values.len();
        let under_first_value = |index: usize| index - index / stride % values.len() * stride;
        let is_idle = (treatments.iter().enumerate())
            .all(|(index, one)| one.is_like(&treatments[under_first_value(index)]));
        if is_idle && values.len() > 1 {
            let key = quote(key);
            return Err(SweepError::Plan(format!(
                "every value of {key} gives the same experiment; does something override it?"
            )));
        }
    }
    Ok(())
}
