//! The stored form of a world's rules.

use serde::{Deserialize, Serialize};

use crate::vm::sources::Kind;
use crate::vm::{EnergySource, Mutation, Policy, Rule, Settings, Thermodynamics};

#[derive(Serialize, Deserialize)]
#[serde(remote = "Mutation")]
struct SavedMutation {
    write_rate: f64,
    substitution: f64,
    insertion: f64,
    deletion: f64,
    duplication: f64,
    cosmic_rays: f64,
    decay: Option<u32>,
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Kind")]
enum SavedKind {
    Seed { fraction: f64, amount: u32, variance: f64 },
    Geysers { count: u32, interval: u32, amount: u32, radius: u32 },
    Solar { probability: f64, amount: u32, radius: u32, tries: u32 },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedSource(#[serde(with = "SavedKind")] Kind);

/// Energy and entropy, then the same in thousandths.
type SavedRule = [i32; 4];

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedPolicy {
    base: SavedRule,
    read: [[SavedRule; 4]; 3],
    write: [SavedRule; 4],
}

impl SavedPolicy {
    fn of(policy: &Policy) -> Self {
        let save =
            |rule: Rule| [rule.energy, rule.entropy, rule.energy_permille, rule.entropy_permille];
        Self {
            base: save(policy.base),
            read: policy.read.map(|rules| rules.map(save)),
            write: policy.write.map(save),
        }
    }

    fn restore(self) -> Policy {
        let rule = |[energy, entropy, energy_permille, entropy_permille]: SavedRule| Rule {
            energy,
            energy_permille,
            entropy,
            entropy_permille,
        };
        Policy {
            base: rule(self.base),
            read: self.read.map(|rules| rules.map(rule)),
            write: self.write.map(rule),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SavedSettings {
    seed: u64,
    sources: Vec<SavedSource>,
    #[serde(with = "SavedMutation")]
    mutation: Mutation,
    max_energy: u32,
    max_entropy: u32,
    error_penalty: u32,
    default_policy: SavedPolicy,
    policies: Vec<(String, SavedPolicy)>,
}

impl SavedSettings {
    pub(crate) fn of(settings: &Settings) -> Self {
        let table = &settings.thermodynamics;
        let policies =
            table.policies.iter().map(|(name, policy)| (name.clone(), SavedPolicy::of(policy)));
        Self {
            seed: settings.seed,
            sources: settings.sources.iter().map(|source| SavedSource(source.0)).collect(),
            mutation: settings.mutation,
            max_energy: table.max_energy,
            max_entropy: table.max_entropy,
            error_penalty: table.error_penalty,
            default_policy: SavedPolicy::of(&table.default_policy),
            policies: policies.collect(),
        }
    }

    pub(super) fn restore(self) -> Settings {
        let policies = self.policies.into_iter().map(|(name, policy)| (name, policy.restore()));
        Settings {
            seed: self.seed,
            sources: self.sources.into_iter().map(|source| EnergySource(source.0)).collect(),
            mutation: self.mutation,
            thermodynamics: Thermodynamics {
                max_energy: self.max_energy,
                max_entropy: self.max_entropy,
                error_penalty: self.error_penalty,
                default_policy: self.default_policy.restore(),
                policies: policies.collect(),
            },
        }
    }
}
