//! What instructions cost in energy and entropy.

use std::collections::BTreeMap;

use crate::Dialect;
use crate::MoleculeType;
use crate::instructions::Instruction;

pub(super) const TYPES: usize = MoleculeType::all(Dialect::One).len();

/// Whose a cell is, as seen by the organism that reads it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ownership {
    /// The reader's.
    Own,
    /// Another organism's.
    Foreign,
    /// Nobody's, as every empty cell is.
    Unowned,
}

/// The price of reading or writing a molecule. A negative price is a gain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rule {
    pub(super) energy: i32,
    pub(super) energy_permille: i32,
    pub(super) entropy: i32,
    pub(super) entropy_permille: i32,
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

/// What an instruction costs. The rules count only for the `PEEK`, `POKE` and `PPK` forms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Policy {
    pub(super) base: Rule,
    pub(super) read: [[Rule; TYPES]; 3],
    pub(super) write: [Rule; TYPES],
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
        self.read[ownership as usize][kind as usize] = rule;
        self
    }

    /// Sets the price of writing one type.
    #[must_use]
    pub fn with_write(mut self, kind: MoleculeType, rule: Rule) -> Self {
        self.write[kind as usize] = rule;
        self
    }

    /// The standard policy of the instructions that change a cell.
    pub fn world_interaction() -> Self {
        let rule = |energy, entropy, permille: (i32, i32)| {
            Rule::new(energy, entropy).with_permille(permille.0, permille.1)
        };
        // In the order CODE, DATA, ENERGY, STRUCTURE.
        let reading =
            |information, structure| [information, information, rule(0, 0, (-1000, 0)), structure];
        let own = reading(rule(5, 0, (0, 100)), rule(0, 0, (1000, 100)));
        let foreign = reading(rule(500, 500, (0, 0)), rule(500, 500, (5000, 5000)));
        let unowned = reading(rule(5, 0, (0, 500)), rule(0, 0, (1000, 500)));
        let (information, matter) = (rule(5, 0, (0, -5000)), rule(0, 0, (1000, -5000)));
        Self {
            base: Rule::new(0, 0),
            read: [own, foreign, unowned],
            write: [information, information, matter, matter],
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
    pub(super) max_energy: u32,
    pub(super) max_entropy: u32,
    pub(super) error_penalty: u32,
    pub(super) default_policy: Policy,
    pub(super) policies: BTreeMap<String, Policy>,
}

impl Default for Thermodynamics {
    /// The standard prices: 1 and 1, or [`Policy::world_interaction`].
    fn default() -> Self {
        let claiming = Instruction::all(Dialect::One).filter(|one| one.operation.claims_a_cell());
        claiming.fold(Self::new(Policy::new(1, 1)), |table, instruction| {
            table.with_policy(instruction.mnemonic, Policy::world_interaction())
        })
    }
}

impl Thermodynamics {
    /// The standard limits, and one policy for every instruction.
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

    /// Sets the most entropy that an organism survives.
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
