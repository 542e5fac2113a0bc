//! What a run may vary.

pub(super) mod error;
pub(super) mod mutation;
pub(crate) mod plugins;
pub(super) mod sources;
pub(super) mod thermodynamics;

use crate::{Dialect, Topology};
use error::{SetupError, check_range};
use mutation::Mutation;
use plugins::Plugin;
use sources::EnergySource;
use thermodynamics::Thermodynamics;

/// How dialect 2 chooses the label that a key stands for.
///
/// An organism's own labels that equal the key come first. Failing those, the label with the lowest
/// score wins: its distance, plus a weight for each bit that differs, plus a penalty unless it is
/// the organism's own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LabelMatching {
    pub(crate) tolerance: u32,
    pub(crate) hamming_weight: u32,
    pub(crate) foreign_penalty: u32,
    pub(crate) selection_spread: u32,
}

impl Default for LabelMatching {
    fn default() -> Self {
        Self { tolerance: 2, hamming_weight: 50, foreign_penalty: 100, selection_spread: 50 }
    }
}

impl LabelMatching {
    /// Sets how many bits may differ, 2 by default. More than 3 acts as 3.
    #[must_use]
    pub fn with_tolerance(self, tolerance: u32) -> Self {
        Self { tolerance, ..self }
    }

    /// Sets what each differing bit adds to a score, 50 by default.
    #[must_use]
    pub fn with_hamming_weight(self, hamming_weight: u32) -> Self {
        Self { hamming_weight, ..self }
    }

    /// Sets what a label that is not the organism's own adds to a score, 100 by default.
    #[must_use]
    pub fn with_foreign_penalty(self, foreign_penalty: u32) -> Self {
        Self { foreign_penalty, ..self }
    }

    /// Sets the distance, 50 by default, at which one of several equal own labels is half as likely
    /// to be drawn as one at distance 0. With 0 the nearest is always taken.
    #[must_use]
    pub fn with_selection_spread(self, selection_spread: u32) -> Self {
        Self { selection_spread, ..self }
    }
}

/// The rules of a world. By default they are dialect 1's, nothing adds energy and nothing mutates.
///
/// Those of a [configuration](crate::config) may have a schedule, which a machine follows as it
/// runs. Each of its changes sets all the rules, whatever the `with_` methods have made of them.
#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub(crate) dialect: Dialect,
    pub(crate) seed: u64,
    pub(crate) topology: Topology,
    pub(crate) sources: Vec<EnergySource>,
    pub(crate) plugins: Vec<Plugin>,
    pub(crate) thermodynamics: Thermodynamics,
    pub(crate) mutation: Mutation,
    pub(crate) max_skips: u32,
    pub(crate) label_matching: LabelMatching,
    /// The changes that are still to come, in order.
    pub(crate) schedule: Vec<Change>,
    /// What a change has switched off, with the options that it gets back when it is switched on.
    pub(crate) resting_sources: Vec<EnergySource>,
    pub(crate) resting_plugins: Vec<Plugin>,
}

/// An entry of a schedule.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Change {
    /// The first tick under the new rules.
    pub(crate) tick: u64,
    /// The entry as HOCON. A branch reads it again, over its own settings.
    pub(crate) text: String,
    /// All the rules from then on. Their dialect, seed, topology and schedule do not count.
    pub(crate) settings: Settings,
}

impl Default for Settings {
    fn default() -> Self {
        Self::new(Dialect::One)
    }
}

impl Settings {
    /// The longest scan. Each costs time in proportion, so a longer one would look like a hang.
    pub(crate) const MAX_SKIPS: u32 = 1_000_000;

    /// A dialect's standard rules, under which nothing adds energy and nothing mutates.
    pub fn new(dialect: Dialect) -> Self {
        Self {
            dialect,
            seed: 42,
            topology: Topology::Torus,
            sources: Vec::new(),
            plugins: Vec::new(),
            thermodynamics: Thermodynamics::standard(dialect),
            mutation: Mutation::default(),
            max_skips: 100,
            label_matching: LabelMatching::default(),
            schedule: Vec::new(),
            resting_sources: Vec::new(),
            resting_plugins: Vec::new(),
        }
    }

    /// The dialect.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// The seed of all randomness.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// What lies past the edges.
    pub fn topology(&self) -> Topology {
        self.topology
    }

    /// Sets the seed of all randomness, which is 42 by default.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets what lies past the edges.
    #[must_use]
    pub fn with_topology(self, topology: Topology) -> Self {
        Self { topology, ..self }
    }

    /// Adds a source of energy.
    #[must_use]
    pub fn with_source(mut self, source: EnergySource) -> Self {
        self.sources.push(source);
        self
    }

    /// Adds a plugin after the others. Only dialect 2 has plugins.
    #[must_use]
    pub fn with_plugin(mut self, plugin: Plugin) -> Self {
        self.plugins.push(plugin);
        self
    }

    /// Sets the costs and limits.
    #[must_use]
    pub fn with_thermodynamics(self, thermodynamics: Thermodynamics) -> Self {
        Self { thermodynamics, ..self }
    }

    /// Sets the rates of mutation.
    #[must_use]
    pub fn with_mutation(self, mutation: Mutation) -> Self {
        Self { mutation, ..self }
    }

    /// Sets how many cells dialect 2 looks at for the next instruction, 100 by default.
    #[must_use]
    pub fn with_max_skips(self, max_skips: u32) -> Self {
        Self { max_skips, ..self }
    }

    /// Sets how dialect 2 finds labels.
    #[must_use]
    pub fn with_label_matching(self, label_matching: LabelMatching) -> Self {
        Self { label_matching, ..self }
    }

    /// Drops the changes that are scheduled.
    #[must_use]
    pub fn without_schedule(self) -> Self {
        Self { schedule: Vec::new(), ..self }
    }

    /// The rules that a change gives, with no schedule.
    pub(crate) fn after(&self, change: &Change) -> Self {
        let Self { dialect, seed, topology, .. } = *self;
        Self { dialect, seed, topology, ..change.settings.clone() }.without_schedule()
    }

    /// What they have become once so many ticks have run.
    #[cfg(feature = "sweeps")]
    pub(crate) fn at(&self, tick: u64) -> Self {
        let made = self.schedule.iter().take_while(|change| change.tick < tick).count();
        let (past, future) = self.schedule.split_at(made);
        let rules = past.last().map_or_else(|| self.clone(), |last| self.after(last));
        Self { schedule: future.to_vec(), ..rules }
    }

    pub(super) fn check(&self) -> Result<(), SetupError> {
        if (self.dialect, self.topology) == (Dialect::One, Topology::Bounded) {
            return Err(SetupError::NeedsDialect2("a bounded world"));
        }
        if self.dialect == Dialect::One && !self.plugins.is_empty() {
            return Err(SetupError::NeedsDialect2("a plugin"));
        }
        self.plugins.iter().try_for_each(Plugin::check)?;
        self.sources.iter().try_for_each(|source| source.check())?;
        self.mutation.check()?;
        check_range("the number of skips in a tick", self.max_skips, 0..=Self::MAX_SKIPS)
    }
}
