//! A world's rules as version 1 stored them. Nothing here may change.

use serde::{Deserialize, Serialize};

use super::settings::{SavedMutation, SavedRule, SavedSource, restore_rule, save_rule};
use crate::vm::settings::Settings;
use crate::vm::settings::mutation::Mutation;
use crate::vm::settings::sources::EnergySource;
use crate::vm::settings::thermodynamics::{Policy, Rule, Rules, Thermodynamics};

/// A rule for each of the four types that there were.
type Access = [SavedRule; 4];

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct PolicyV1 {
    base: SavedRule,
    read: [Access; 3],
    write: Access,
}

impl From<&Policy> for PolicyV1 {
    fn from(policy: &Policy) -> Self {
        let save = |rules: &Rules| std::array::from_fn(|kind| save_rule(rules.by_type[kind]));
        Self {
            base: save_rule(policy.base),
            read: policy.read.each_ref().map(save),
            write: save(&policy.write),
        }
    }
}

impl From<&PolicyV1> for Policy {
    fn from(saved: &PolicyV1) -> Self {
        let restore = |access: Access| Rules {
            by_type: std::array::from_fn(|kind| {
                access.get(kind).copied().map_or(Rule::default(), restore_rule)
            }),
            ..Rules::default()
        };
        Self {
            base: restore_rule(saved.base),
            read: saved.read.map(restore),
            write: restore(saved.write),
        }
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SettingsV1 {
    seed: u64,
    sources: Vec<SavedSource>,
    #[serde(with = "SavedMutation")]
    mutation: Mutation,
    max_energy: u32,
    max_entropy: u32,
    error_penalty: u32,
    default_policy: PolicyV1,
    policies: Vec<(String, PolicyV1)>,
}

/// It loses what version 1 had no room for.
impl From<&Settings> for SettingsV1 {
    fn from(settings: &Settings) -> Self {
        let table = &settings.thermodynamics;
        Self {
            seed: settings.seed,
            sources: settings.sources.iter().map(|source| SavedSource(source.0)).collect(),
            mutation: settings.mutation,
            max_energy: table.max_energy,
            max_entropy: table.max_entropy,
            error_penalty: table.error_penalty,
            default_policy: (&table.default_policy).into(),
            policies: table
                .policies
                .iter()
                .map(|(name, policy)| (name.clone(), policy.into()))
                .collect(),
        }
    }
}

impl From<&SettingsV1> for Settings {
    fn from(saved: &SettingsV1) -> Self {
        Self {
            seed: saved.seed,
            sources: saved.sources.iter().map(|source| EnergySource(source.0)).collect(),
            mutation: saved.mutation,
            thermodynamics: Thermodynamics {
                max_energy: saved.max_energy,
                max_entropy: saved.max_entropy,
                error_penalty: saved.error_penalty,
                default_policy: (&saved.default_policy).into(),
                policies: saved
                    .policies
                    .iter()
                    .map(|(name, policy)| (name.clone(), policy.into()))
                    .collect(),
            },
            ..Self::default()
        }
    }
}
