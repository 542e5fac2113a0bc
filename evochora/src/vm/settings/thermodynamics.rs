//! What instructions cost in energy and entropy.

use std::collections::BTreeMap;

use crate::instructions::Instruction;
use crate::{Dialect, Molecule, MoleculeType};

pub(crate) const TYPES: usize = MoleculeType::all(Dialect::Two).len();

/// Whose a cell is, as seen by the organism that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ownership {
    /// The reader's.
    Own,
    /// Another organism's.
    Foreign,
    /// Nobody's.
    Unowned,
}

/// The price of reading or writing a molecule. A negative price is a gain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub(crate) energy: i32,
    pub(crate) energy_permille: i32,
    pub(crate) entropy: i32,
    pub(crate) entropy_permille: i32,
}

impl Rule {
    /// A fixed price.
    pub const fn new(energy: i32, entropy: i32) -> Self {
        Self { energy, energy_permille: 0, entropy, entropy_permille: 0 }
    }

    /// Adds so many thousandths of the molecule's absolute value, at most a million either way.
    #[must_use]
    pub const fn with_permille(self, energy: i32, entropy: i32) -> Self {
        Self { energy_permille: energy, entropy_permille: entropy, ..self }
    }
}

/// The rules for one kind of access, such as reading a foreign cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rules {
    pub(crate) by_type: [Rule; TYPES],
    /// By the molecule's word. Such a rule replaces that of its type.
    pub(crate) by_molecule: BTreeMap<u32, Rule>,
}

/// What an instruction costs. The rules count only for the `PEEK`, `POKE` and `PPK` forms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    pub(crate) base: Rule,
    /// By ownership.
    pub(crate) read: [Rules; 3],
    pub(crate) write: Rules,
}

impl Policy {
    /// A policy with this base cost, under which reading and writing are free.
    pub fn new(energy: i32, entropy: i32) -> Self {
        let base = Rule::new(energy, entropy);
        Self { base, read: Default::default(), write: Default::default() }
    }

    /// Sets the price of reading one type from one kind of cell.
    #[must_use]
    pub fn with_read(mut self, ownership: Ownership, kind: MoleculeType, rule: Rule) -> Self {
        self.read[ownership as usize].by_type[kind as usize] = rule;
        self
    }

    /// Sets the price of reading one molecule, in place of its type's.
    #[must_use]
    pub fn with_read_of(mut self, ownership: Ownership, molecule: Molecule, rule: Rule) -> Self {
        self.read[ownership as usize].by_molecule.insert(molecule.word(), rule);
        self
    }

    /// Sets the price of writing one type.
    #[must_use]
    pub fn with_write(mut self, kind: MoleculeType, rule: Rule) -> Self {
        self.write.by_type[kind as usize] = rule;
        self
    }

    /// Sets the price of writing one molecule, in place of its type's.
    #[must_use]
    pub fn with_write_of(mut self, molecule: Molecule, rule: Rule) -> Self {
        self.write.by_molecule.insert(molecule.word(), rule);
        self
    }

    /// Dialect 1's standard policy of the instructions that change a cell.
    pub fn world_interaction() -> Self {
        Self::standard_world_interaction(Dialect::One)
    }

    /// A dialect's standard policy of the instructions that change a cell.
    pub fn standard_world_interaction(dialect: Dialect) -> Self {
        use MoleculeType::{Energy, Structure};
        // A row has the rules for reading an own, a foreign and an unowned cell, and for writing.
        // A rule is the fixed energy and entropy, and then their thousandths of the value.
        const FOOD: [i32; 4] = [0, 0, -1000, 0];
        let row = |kind| match (dialect, kind) {
            (Dialect::One, Energy) => [FOOD, FOOD, FOOD, [0, 0, 1000, -5000]],
            (Dialect::One, Structure) => {
                [[0, 0, 1000, 100], [500, 500, 5000, 5000], [0, 0, 1000, 500], [0, 0, 1000, -5000]]
            }
            (Dialect::One, _) => {
                [[5, 0, 0, 100], [500, 500, 0, 0], [5, 0, 0, 500], [5, 0, 0, -5000]]
            }
            (Dialect::Two, Energy) => [FOOD, FOOD, FOOD, [0, -500, 1000, 0]],
            (Dialect::Two, Structure) => {
                [[0, 1, 1000, 0], [0, 0, 10_000, 10_000], [0, 5, 1000, 0], [0, -500, 1000, 0]]
            }
            (Dialect::Two, _) => [[1, 1, 0, 0], [500, 500, 0, 0], [5, 5, 0, 0], [5, -500, 0, 0]],
        };
        let mut policy = Self::new(0, 0);
        for &kind in MoleculeType::all(dialect) {
            let tables = policy.read.iter_mut().chain([&mut policy.write]);
            for (rules, [energy, entropy, energy_permille, entropy_permille]) in
                tables.zip(row(kind))
            {
                rules.by_type[kind as usize] =
                    Rule { energy, energy_permille, entropy, entropy_permille };
            }
        }
        match dialect {
            Dialect::One => policy,
            Dialect::Two => policy
                .with_read_of(Ownership::Unowned, Molecule::EMPTY, Rule::default())
                .with_write_of(Molecule::EMPTY, Rule::default()),
        }
    }
}

/// The limits on energy and entropy, and the policy of each instruction.
///
/// ```
/// use evochora::{Policy, Settings, Thermodynamics};
///
/// let free_nops = Thermodynamics::default().with_policy("NOP", Policy::new(0, 0));
/// let settings = Settings::default().with_thermodynamics(free_nops.with_error_penalty(10));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Thermodynamics {
    pub(crate) max_energy: u32,
    pub(crate) max_entropy: u32,
    pub(crate) error_penalty: u32,
    pub(crate) default_policy: Policy,
    pub(crate) policies: BTreeMap<String, Policy>,
}

impl Default for Thermodynamics {
    /// Dialect 1's [`standard`](Self::standard).
    fn default() -> Self {
        Self::standard(Dialect::One)
    }
}

impl Thermodynamics {
    /// A dialect's standard limits and prices: 1 and 1, or [`Policy::standard_world_interaction`].
    pub fn standard(dialect: Dialect) -> Self {
        let limits = match dialect {
            Dialect::One => Self::new(Policy::new(1, 1)),
            Dialect::Two => {
                Self::new(Policy::new(1, 1)).with_max_energy(150_000).with_max_entropy(10_000)
            }
        };
        let claiming = Instruction::all(dialect).filter(|one| one.operation.claims_a_cell());
        claiming.fold(limits, |table, instruction| {
            table.with_policy(instruction.mnemonic, Policy::standard_world_interaction(dialect))
        })
    }

    /// Dialect 1's standard limits, and one policy for every instruction.
    pub fn new(default_policy: Policy) -> Self {
        Self {
            max_energy: 524_287,
            max_entropy: 32_767,
            error_penalty: 100,
            default_policy,
            policies: BTreeMap::new(),
        }
    }

    /// Gives one instruction its own policy. An unknown mnemonic is refused by `Machine::new`.
    #[must_use]
    pub fn with_policy(mut self, mnemonic: &str, policy: Policy) -> Self {
        self.policies.insert(mnemonic.to_ascii_uppercase(), policy);
        self
    }

    /// Sets the policy of the instructions that have none of their own.
    #[must_use]
    pub fn with_default_policy(self, default_policy: Policy) -> Self {
        Self { default_policy, ..self }
    }

    /// Sets the most energy that a gain can leave an organism with.
    #[must_use]
    pub fn with_max_energy(self, max_energy: u32) -> Self {
        Self { max_energy, ..self }
    }

    /// Sets the limit of entropy. Passing it kills in dialect 1, and reaching it in dialect 2.
    #[must_use]
    pub fn with_max_entropy(self, max_entropy: u32) -> Self {
        Self { max_entropy, ..self }
    }

    /// Sets the energy that a failed instruction costs on top of its base cost.
    #[must_use]
    pub fn with_error_penalty(self, error_penalty: u32) -> Self {
        Self { error_penalty, ..self }
    }
}
