//! [`Thermodynamics`] in the form that the engine reads.

use super::kind::Kind;
use super::meter::Price;
use super::settings::error::{SetupError, check_range};
use super::settings::thermodynamics::{Ownership, Policy, Rule, Rules, TYPES, Thermodynamics};
use crate::instructions::Instruction;
use crate::molecule::VALUE_BITS;
use crate::{Dialect, Molecule};

const MAX_PERMILLE: i32 = 1_000_000;

/// `fixed + size * permille / 1000`, rounded toward zero, in fixed point to spare the division.
#[derive(Clone, Copy, Debug)]
struct Line {
    slope: i64,
    intercept: i64,
}

impl Line {
    /// With this many, the slope's rounding adds less than a thousandth at any molecule's size.
    const FRACTION_BITS: u32 = 30;

    fn new(fixed: i64, permille: i32) -> Self {
        let steepness = (u64::from(permille.unsigned_abs()) << Self::FRACTION_BITS).div_ceil(1000);
        let toward_zero = if permille < 0 { (1 << Self::FRACTION_BITS) - 1 } else { 0 };
        Self {
            slope: steepness as i64 * i64::from(permille.signum()),
            intercept: (fixed << Self::FRACTION_BITS) + toward_zero,
        }
    }

    #[inline(always)]
    fn at(self, molecule: Molecule) -> i64 {
        (self.intercept + self.slope * i64::from(molecule.value().unsigned_abs()))
            >> Self::FRACTION_BITS
    }
}

#[derive(Clone, Copy, Debug)]
struct Rate {
    energy: Line,
    entropy: Line,
}

impl Rate {
    fn new(rule: Rule) -> Self {
        Self {
            energy: Line::new(rule.energy.into(), rule.energy_permille),
            entropy: Line::new(rule.entropy.into(), rule.entropy_permille),
        }
    }
}

/// The price of one kind of access, for each molecule.
#[derive(Clone, Debug)]
pub(super) struct Rates {
    /// One more than there are types, so that a molecule's type bits index it unchecked.
    by_type: [Rate; TYPES + 1],
    by_molecule: Box<[(u32, Rate)]>,
}

impl Rates {
    fn new(rules: &Rules) -> Self {
        let by_molecule = rules.by_molecule.iter().map(|(&word, &rule)| (word, Rate::new(rule)));
        Self {
            by_type: std::array::from_fn(|kind| {
                Rate::new(rules.by_type.get(kind).copied().unwrap_or_default())
            }),
            by_molecule: by_molecule.collect(),
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, molecule: Molecule) -> Price {
        let mut rate = &self.by_type[(molecule.word() >> VALUE_BITS) as usize % (TYPES + 1)];
        if !self.by_molecule.is_empty() {
            std::hint::cold_path();
            let own = self.by_molecule.iter().find(|&&(word, _)| word == molecule.word());
            rate = own.map_or(rate, |(_, rate)| rate);
        }
        Price { energy: rate.energy.at(molecule), entropy: rate.entropy.at(molecule) }
    }
}

/// The read and write rules of an instruction that changes a cell.
#[derive(Clone, Debug)]
pub(super) struct Access {
    read: [Rates; 3],
    pub(super) write: Rates,
}

impl Access {
    #[inline(always)]
    pub(super) fn read(&self, ownership: Ownership) -> &Rates {
        &self.read[ownership as usize]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Prices {
    pub(super) max_energy: i64,
    pub(super) max_entropy: i64,
    /// The most entropy that an organism lives with, which is where the dialects' limits differ.
    pub(super) bearable_entropy: i64,
    pub(super) error_penalty: i64,
    base: [Price; Kind::SLOTS],
    access: [Access; Kind::CHANGES],
}

impl Prices {
    pub(super) fn new(table: &Thermodynamics, dialect: Dialect) -> Result<Self, SetupError> {
        check(&table.default_policy)?;
        let mut policies = [&table.default_policy; Kind::SLOTS];
        for (mnemonic, policy) in &table.policies {
            let instruction = Instruction::named(mnemonic, dialect)
                .ok_or_else(|| SetupError::UnknownInstruction(mnemonic.clone()))?;
            check(policy)?;
            policies[Kind::of(instruction).index()] = policy;
        }
        let access = |change| {
            let policy: &Policy = policies[Kind::FIRST_CHANGE.index() + change];
            Access {
                read: policy.read.each_ref().map(Rates::new),
                write: Rates::new(&policy.write),
            }
        };
        let base = |Policy { base, .. }: &Policy| Price {
            energy: base.energy.into(),
            entropy: base.entropy.into(),
        };
        Ok(Self {
            max_energy: table.max_energy.into(),
            max_entropy: table.max_entropy.into(),
            bearable_entropy: i64::from(table.max_entropy) - i64::from(dialect == Dialect::Two),
            error_penalty: table.error_penalty.into(),
            base: policies.map(base),
            access: std::array::from_fn(access),
        })
    }

    #[inline(always)]
    pub(super) fn base(&self, kind: Kind) -> Price {
        self.base[kind.index()]
    }

    /// The rules of a `PEEK`, `POKE` or `PPK` form.
    #[inline(always)]
    pub(super) fn access(&self, kind: Kind) -> &Access {
        &self.access[kind.index() - Kind::FIRST_CHANGE.index()]
    }
}

fn check(policy: &Policy) -> Result<(), SetupError> {
    let tables = policy.read.iter().chain([&policy.write]);
    let rules = tables.flat_map(|rules| rules.by_type.iter().chain(rules.by_molecule.values()));
    (rules.flat_map(|rule| [rule.energy_permille, rule.entropy_permille]))
        .try_for_each(|permille| check_range("a permille", permille, -MAX_PERMILLE..=MAX_PERMILLE))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(xtask::seeded(5000))]

        #[test]
        fn fixed_point_prices_are_exact(
            fixed in any::<i32>(),
            permille in prop_oneof![-2000..2000, -MAX_PERMILLE..=MAX_PERMILLE],
            value in -524_288..=Molecule::MAX_VALUE,
        ) {
            let exact = i64::from(fixed) + i64::from(value.abs()) * i64::from(permille) / 1000;
            prop_assert_eq!(Line::new(fixed.into(), permille).at(Molecule::data(value)), exact);
        }
    }
}
