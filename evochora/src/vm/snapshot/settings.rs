//! The stored form of a world's rules.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::check::{RestoreError, ensure};
use crate::vm::settings::mutation::Mutation;
use crate::vm::settings::plugins::{Kind as PluginKind, Plugin};
use crate::vm::settings::sources::{EnergySource, Kind};
use crate::vm::settings::thermodynamics::{Policy, Rule, Rules, TYPES, Thermodynamics};
use crate::vm::settings::{Change, LabelMatching, Settings};
use crate::{Dialect, Topology};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mutation")]
pub(super) struct SavedMutation {
    write_rate: f64,
    substitution: f64,
    insertion: f64,
    deletion: f64,
    duplication: f64,
    cosmic_rays: f64,
    decay: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "LabelMatching")]
struct SavedLabelMatching {
    tolerance: u32,
    hamming_weight: u32,
    foreign_penalty: u32,
    selection_spread: u32,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Kind")]
enum SavedKind {
    Seed { fraction: f64, amount: u32, variance: f64 },
    Geysers { count: u32, interval: u32, amount: u32, radius: u32 },
    Solar { probability: f64, amount: u32, radius: u32, tries: u32 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct SavedSource(#[serde(with = "SavedKind")] pub(super) Kind);

/// Energy and entropy, then the same in thousandths.
pub(super) type SavedRule = [i32; 4];

pub(super) fn save_rule(rule: Rule) -> SavedRule {
    [rule.energy, rule.entropy, rule.energy_permille, rule.entropy_permille]
}

pub(super) fn restore_rule(
    [energy, entropy, energy_permille, entropy_permille]: SavedRule,
) -> Rule {
    Rule { energy, energy_permille, entropy, entropy_permille }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedAccess {
    by_type: [SavedRule; TYPES],
    by_molecule: BTreeMap<u32, SavedRule>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedPolicy {
    base: SavedRule,
    read: [SavedAccess; 3],
    write: SavedAccess,
}

impl SavedPolicy {
    fn of(policy: &Policy) -> Self {
        let save = |rules: &Rules| SavedAccess {
            by_type: rules.by_type.map(save_rule),
            by_molecule: rules
                .by_molecule
                .iter()
                .map(|(&word, &rule)| (word, save_rule(rule)))
                .collect(),
        };
        Self {
            base: save_rule(policy.base),
            read: policy.read.each_ref().map(save),
            write: save(&policy.write),
        }
    }

    fn restore(self) -> Policy {
        let restore = |saved: SavedAccess| Rules {
            by_type: saved.by_type.map(restore_rule),
            by_molecule: saved
                .by_molecule
                .into_iter()
                .map(|(word, rule)| (word, restore_rule(rule)))
                .collect(),
        };
        Policy {
            base: restore_rule(self.base),
            read: self.read.map(restore),
            write: restore(self.write),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedRules {
    dialect: u8,
    seed: u64,
    is_bounded: bool,
    sources: Vec<SavedSource>,
    plugins: Vec<PluginKind>,
    #[serde(with = "SavedMutation")]
    mutation: Mutation,
    max_energy: u32,
    max_entropy: u32,
    error_penalty: u32,
    default_policy: SavedPolicy,
    policies: Vec<(String, SavedPolicy)>,
    max_skips: u32,
    #[serde(with = "SavedLabelMatching")]
    label_matching: LabelMatching,
}

impl SavedRules {
    pub(super) fn of(settings: &Settings) -> Self {
        let table = &settings.thermodynamics;
        let policies =
            table.policies.iter().map(|(name, policy)| (name.clone(), SavedPolicy::of(policy)));
        Self {
            dialect: settings.dialect.number(),
            seed: settings.seed,
            is_bounded: settings.topology == Topology::Bounded,
            sources: settings.sources.iter().map(|source| SavedSource(source.0)).collect(),
            plugins: settings.plugins.iter().map(|plugin| plugin.0.clone()).collect(),
            mutation: settings.mutation,
            max_energy: table.max_energy,
            max_entropy: table.max_entropy,
            error_penalty: table.error_penalty,
            default_policy: SavedPolicy::of(&table.default_policy),
            policies: policies.collect(),
            max_skips: settings.max_skips,
            label_matching: settings.label_matching,
        }
    }

    pub(super) fn restore(self) -> Result<Settings, RestoreError> {
        ensure(matches!(self.dialect, 1 | 2), "dialect")?;
        let policies = self.policies.into_iter().map(|(name, policy)| (name, policy.restore()));
        Ok(Settings {
            dialect: if self.dialect == 1 { Dialect::One } else { Dialect::Two },
            seed: self.seed,
            topology: if self.is_bounded { Topology::Bounded } else { Topology::Torus },
            sources: self.sources.into_iter().map(|source| EnergySource(source.0)).collect(),
            plugins: self.plugins.into_iter().map(Plugin).collect(),
            mutation: self.mutation,
            thermodynamics: Thermodynamics {
                max_energy: self.max_energy,
                max_entropy: self.max_entropy,
                error_penalty: self.error_penalty,
                default_policy: self.default_policy.restore(),
                policies: policies.collect(),
            },
            max_skips: self.max_skips,
            label_matching: self.label_matching,
            ..Settings::default()
        })
    }
}

/// The rules of one stretch of a run, with what is switched off in it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedStage {
    rules: SavedRules,
    resting_sources: Vec<SavedSource>,
    resting_plugins: Vec<PluginKind>,
}

impl SavedStage {
    fn of(settings: &Settings) -> Self {
        Self {
            rules: SavedRules::of(settings),
            resting_sources: settings
                .resting_sources
                .iter()
                .map(|one| SavedSource(one.0))
                .collect(),
            resting_plugins: settings.resting_plugins.iter().map(|one| one.0.clone()).collect(),
        }
    }

    fn restore(self) -> Result<Settings, RestoreError> {
        Ok(Settings {
            resting_sources: self.resting_sources.iter().map(|one| EnergySource(one.0)).collect(),
            resting_plugins: self.resting_plugins.into_iter().map(Plugin).collect(),
            ..self.rules.restore()?
        })
    }
}

/// The present rules, and the schedule.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedPlan {
    now: SavedStage,
    later: Vec<(u64, String, SavedStage)>,
}

impl SavedPlan {
    pub(super) fn of(settings: &Settings) -> Self {
        let save = |one: &Change| (one.tick, one.text.clone(), SavedStage::of(&one.settings));
        Self { now: SavedStage::of(settings), later: settings.schedule.iter().map(save).collect() }
    }

    pub(super) fn restore(self) -> Result<Settings, RestoreError> {
        ensure(self.later.is_sorted_by_key(|&(tick, ..)| tick), "schedule")?;
        let mut settings = self.now.restore()?;
        for (tick, text, stage) in self.later {
            settings.schedule.push(Change { tick, text, settings: stage.restore()? });
        }
        Ok(settings)
    }
}
