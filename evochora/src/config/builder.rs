//! The parts that describe an experiment, and which of them overrides which.

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::path::PathBuf;
use std::sync::Arc;

use common::{Diagnostic, Diagnostics, Loader, Location, Source};

use super::experiment::{ConfigError, Experiment};
use super::founders::{self, FounderEntry};
use super::keys::Inputs;
use super::options::{self, Options, RuleFlags};
use super::read_once::ReadOnce;
use super::sources::SourceName;
use crate::tools::census::DEFAULT_SAMPLE_EVERY;
use crate::{Dialect, Machine, Settings, SetupError, Shape, SourceRoot};

const DEFAULT_EXTENTS: [u32; 2] = [400, 300];

/// The description of an experiment.
///
/// An override beats the file and earlier overrides. The other `with_` methods are the command's
/// flags, and beat both; `None` leaves the choice to them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Config {
    file: Option<Source>,
    overrides: Vec<Source>,
    variables: BTreeMap<String, String>,
    dialect: Option<Dialect>,
    roots: Vec<SourceRoot>,
    programs: Vec<PathBuf>,
    starts: Vec<Vec<i64>>,
    energy: Option<u32>,
    shape: Option<Shape>,
    sources: Option<Vec<SourceName>>,
    mutation_rate: Option<f64>,
    seed: Option<u64>,
    pub(crate) ticks: Option<u64>,
    pub(crate) sample_every: Option<NonZeroU64>,
}

impl Config {
    /// The standard world, with no organisms yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the HOCON file. Its name is the path from which its includes and programs are sought.
    pub fn with_file(self, file: impl Into<Option<Source>>) -> Self {
        Self { file: file.into(), ..self }
    }

    /// Adds a line of HOCON, such as `mutation.rate = 0.01`. Unlike a file, it may hold no key
    /// that is of no use.
    pub fn with_override(mut self, line: Source) -> Self {
        self.overrides.push(line);
        self
    }

    /// Adds values for the substitutions that name no key, such as the
    /// [`system_variables`](super::system_variables).
    pub fn with_variables(mut self, variables: impl IntoIterator<Item = (String, String)>) -> Self {
        self.variables.extend(variables);
        self
    }

    /// Sets the dialect. Left to itself, an experiment is of dialect 1 if it loads as such, and else of
    /// dialect 2 if the configuration or a program shows a sign of that.
    pub fn with_dialect(self, dialect: impl Into<Option<Dialect>>) -> Self {
        Self { dialect: dialect.into(), ..self }
    }

    /// Adds a folder from which dialect 2's paths start. Those added replace the file's.
    pub fn with_source_root(mut self, root: SourceRoot) -> Self {
        self.roots.push(root);
        self
    }

    /// Adds an organism. Those added replace the file's organisms and source roots. In dialect 1 they
    /// keep the places and energies of the file's, if they are as many.
    pub fn with_program(mut self, path: impl Into<PathBuf>) -> Self {
        self.programs.push(path.into());
        self
    }

    /// Adds the start cell of the next organism. Either each has one, or none has.
    pub fn with_start(mut self, at: &[i64]) -> Self {
        self.starts.push(at.to_vec());
        self
    }

    /// Sets the energy that each organism starts with.
    pub fn with_energy(self, energy: impl Into<Option<u32>>) -> Self {
        Self { energy: energy.into(), ..self }
    }

    /// Sets the shape of the world.
    pub fn with_shape(self, shape: impl Into<Option<Shape>>) -> Self {
        Self { shape: shape.into(), ..self }
    }

    /// Chooses the energy sources. Each keeps the options that the file gives it.
    pub fn with_sources(self, sources: impl Into<Option<Vec<SourceName>>>) -> Self {
        Self { sources: sources.into(), ..self }
    }

    /// Sets the chance that a written CODE or DATA molecule is changed.
    pub fn with_mutation_rate(self, rate: impl Into<Option<f64>>) -> Self {
        Self { mutation_rate: rate.into(), ..self }
    }

    /// Sets the seed.
    pub fn with_seed(self, seed: impl Into<Option<u64>>) -> Self {
        Self { seed: seed.into(), ..self }
    }

    /// Sets the length of a run.
    pub fn with_ticks(self, ticks: impl Into<Option<u64>>) -> Self {
        Self { ticks: ticks.into(), ..self }
    }

    /// Sets the ticks between the rows of a run's time series.
    pub fn with_sample_every(self, ticks: impl Into<Option<NonZeroU64>>) -> Self {
        Self { sample_every: ticks.into(), ..self }
    }

    /// Reads the includes, checks every key and compiles the programs. Warnings are added also when
    /// it fails, since one may name the cause.
    pub fn load(
        &self,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Experiment, ConfigError> {
        let loader = &ReadOnce::new(loader);
        let mut inputs = Inputs {
            file: self.file.as_ref(),
            overrides: &self.overrides,
            variables: &self.variables,
            fixed: &[],
            sign: None,
        };
        if let Some(dialect) = self.dialect.or((!self.roots.is_empty()).then_some(Dialect::Two)) {
            return self.load_as(dialect, &inputs, loader, warnings);
        }
        // Signs are not looked for first, since dialect 1 allows dialect 2's words as names.
        let mut first_warnings = Diagnostics::new();
        let first = self.load_as(Dialect::One, &inputs, loader, &mut first_warnings);
        if first.is_err()
            && let Some(sign) = self.sign_of_dialect_two(&inputs, loader)
        {
            inputs.sign = Some(sign);
            return self.load_as(Dialect::Two, &inputs, loader, warnings);
        }
        warnings.append(first_warnings);
        first
    }

    /// Changes a machine that is under way, by the overrides, the sources and the mutation rate. A
    /// seed gives it [new chance](Machine::reseed). A key that cannot change is an error, and so
    /// are a file, programs and all else that makes a world.
    ///
    /// ```
    /// use evochora::config::Config;
    /// use evochora::{Diagnostics, Machine, MemoryLoader, Settings, Source};
    ///
    /// let mut machine = Machine::new(&"32x32".parse()?, &Settings::default())?;
    /// let dawn = "schedule = [{ at = 90, sources.solar.probability = 1 }]";
    /// let config = Config::new().with_override(Source::new("dawn", dawn));
    /// config.apply(&mut machine, &MemoryLoader::new(), &mut Diagnostics::new())?;
    /// machine.run(91);
    /// assert_eq!(machine.cells().count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn apply(
        &self,
        machine: &mut Machine,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<(), ConfigError> {
        let (settings, seed) = self.read_over(machine, loader, warnings)?;
        Ok(machine.branch(&settings, seed).map_err(|cause| Diagnostic::error(cause.to_string()))?)
    }

    /// The settings that [`apply`](Self::apply) gives a machine, and the seed of its new chance.
    pub(crate) fn read_over(
        &self,
        machine: &Machine,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<(Settings, Option<u64>), ConfigError> {
        let given = [
            (self.file.is_some(), "the configuration's file"),
            (self.dialect.is_some_and(|dialect| dialect != machine.dialect()), "the dialect"),
            (self.shape.as_ref().is_some_and(|shape| shape != machine.shape()), "the shape"),
            (!self.programs.is_empty() || !self.roots.is_empty(), "the programs"),
            (!self.starts.is_empty() || self.energy.is_some(), "the founders"),
        ];
        if let Some((_, what)) = given.into_iter().find(|&(is_given, _)| is_given) {
            return Err(Diagnostic::error(SetupError::Fixed(what).to_string()).into());
        }
        // These two are refused, with or without their flags.
        let mut fixed = self.fixed_keys(false);
        fixed.retain(|key| !matches!(key[..], ["ticks" | "sample-every"]));
        let (overrides, variables) = (&self.overrides, &self.variables);
        let inputs = Inputs { file: None, overrides, variables, fixed: &fixed, sign: None };
        let (settings, seed) =
            options::read_over(machine, &inputs, self.rule_flags(), loader, warnings)?;
        Ok((settings, self.seed.or(seed)))
    }

    fn rule_flags(&self) -> RuleFlags<'_> {
        RuleFlags { sources: self.sources.as_deref(), mutation_rate: self.mutation_rate }
    }

    fn sign_of_dialect_two(&self, inputs: &Inputs, loader: &dyn Loader) -> Option<Location> {
        let (sign, entries) = options::survey(inputs, loader);
        let mut sources =
            self.own_programs_over(entries, Dialect::Two).into_iter().map(|one| one.source(loader));
        sign.or_else(|| sources.find_map(|one| Dialect::Two.sign_in(&one.ok()?)))
    }

    fn load_as(
        &self,
        dialect: Dialect,
        inputs: &Inputs,
        loader: &dyn Loader,
        warnings: &mut Diagnostics,
    ) -> Result<Experiment, ConfigError> {
        let fixed = &self.fixed_keys(self.replaces_organisms(dialect, inputs, loader));
        let inputs = &Inputs { fixed, ..inputs.clone() };
        let options = Options::read(inputs, dialect, self.rule_flags(), loader, warnings)?;
        let shape = self.shape.clone().or(options.shape).unwrap_or_else(|| {
            Shape::new(&DEFAULT_EXTENTS).expect("the standard world is within the limits")
        });
        let mut settings = options.settings;
        settings.seed = self.seed.unwrap_or(settings.seed);
        let entries = self.placed(self.own_programs_over(options.founders, dialect), &shape)?;
        let has_own_roots = !self.roots.is_empty() || !self.programs.is_empty();
        let roots = if has_own_roots { &self.roots } else { &options.roots };
        let (founders, programs) = founders::load(&entries, &shape, &settings, roots, loader)?;
        Ok(Experiment {
            founders,
            programs: Arc::new(programs),
            shape,
            settings,
            ticks: self.ticks.or(options.ticks),
            sample_every: (self.sample_every.or(options.sample_every))
                .unwrap_or(DEFAULT_SAMPLE_EVERY),
        })
    }

    /// Whether the programs that were added leave nothing of an overridden `organisms`.
    fn replaces_organisms(&self, dialect: Dialect, inputs: &Inputs, loader: &dyn Loader) -> bool {
        let is_blank = |entry: &FounderEntry| entry.start.is_none() && entry.energy.is_none();
        let kept = || self.own_programs_over(options::survey(inputs, loader).1, dialect);
        !self.programs.is_empty() && (self.overrides.is_empty() || kept().iter().all(is_blank))
    }

    /// The keys that a flag overrides.
    fn fixed_keys(&self, replaces_organisms: bool) -> Vec<Vec<&'static str>> {
        let flags: [(&[&str], bool); 7] = [
            (&["seed"], self.seed.is_some()),
            (&["ticks"], self.ticks.is_some()),
            (&["sample-every"], self.sample_every.is_some()),
            (&["environment", "shape"], self.shape.is_some()),
            (&["mutation", "rate"], self.mutation_rate.is_some()),
            (&["organisms"], replaces_organisms),
            (&["compiler"], !self.programs.is_empty() || !self.roots.is_empty()),
        ];
        let given = flags.into_iter().filter(|&(_, given)| given).map(|(key, _)| key.to_vec());
        let is_off = |name: &_| self.sources.as_ref().is_some_and(|chosen| !chosen.contains(name));
        let off = SourceName::ALL.into_iter().filter(is_off);
        let keys = |name: SourceName| [["sources", name.key()], ["plugin-options", name.class()]];
        given.chain(off.flat_map(keys).map(Vec::from)).collect()
    }

    fn own_programs_over(
        &self,
        mut entries: Vec<FounderEntry>,
        dialect: Dialect,
    ) -> Vec<FounderEntry> {
        let keeps_places = dialect == Dialect::One && self.programs.len() == entries.len();
        if !self.programs.is_empty() && !keeps_places {
            entries = vec![FounderEntry::default(); self.programs.len()];
        }
        for (entry, path) in entries.iter_mut().zip(&self.programs) {
            (entry.program, entry.named_at) = (path.clone(), None);
        }
        entries
    }

    fn placed(
        &self,
        mut entries: Vec<FounderEntry>,
        shape: &Shape,
    ) -> Result<Vec<FounderEntry>, ConfigError> {
        if entries.is_empty() {
            return Err(ConfigError::NoOrganisms);
        }
        let lacks_place = |entry: &FounderEntry| entry.start.is_none() && entry.named_at.is_none();
        let needs_places = entries.len() > 1 && entries.iter().any(lacks_place);
        if (needs_places || !self.starts.is_empty()) && self.starts.len() != entries.len() {
            return Err(ConfigError::StartCount);
        }
        for (entry, at) in entries.iter_mut().zip(&self.starts) {
            if at.len() != shape.dimensions() {
                return Err(ConfigError::StartDimensions);
            }
            entry.start = Some(at.clone());
        }
        for entry in &mut entries {
            entry.energy = self.energy.or(entry.energy);
        }
        Ok(entries)
    }
}
