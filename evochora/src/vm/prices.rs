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

/// Taking a molecule from a cell of some ownership, or writing one.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    Read(Ownership),
    Write,
}

/// One more than there are types, so that a molecule's type bits index a table unchecked.
const TYPE_SLOTS: usize = TYPES + 1;
const MOVES: usize = 4;

/// The read and write rules of an instruction that changes a cell.
#[derive(Clone, Debug)]
pub(super) struct Access {
    by_type: [[Rate; TYPE_SLOTS]; MOVES],
    /// The rules for single molecules, each with its move's number.
    by_molecule: Box<[((usize, u32), Rate)]>,
}

impl Access {
    fn new(policy: &Policy) -> Self {
        let [own, foreign, unowned] = &policy.read;
        let moves = [own, foreign, unowned, &policy.write];
        let by_type = |rules: &Rules| {
            std::array::from_fn(|kind| {
                Rate::new(rules.by_type.get(kind).copied().unwrap_or_default())
            })
        };
        let by_molecule = moves.iter().enumerate().flat_map(|(number, rules)| {
            rules.by_molecule.iter().map(move |(&word, &rule)| ((number, word), Rate::new(rule)))
        });
        Self { by_type: moves.map(by_type), by_molecule: by_molecule.collect() }
    }

    #[inline(always)]
    pub(super) fn price(&self, movement: Move, molecule: Molecule) -> Price {
        let number = match movement {
            Move::Read(ownership) => ownership as usize,
            Move::Write => MOVES - 1,
        };
        let kind = (molecule.word() >> VALUE_BITS) as usize % TYPE_SLOTS;
        let mut rate = &self.by_type[number][kind];
        if !self.by_molecule.is_empty() {
            std::hint::cold_path();
            let own = self.by_molecule.iter().find(|(key, _)| *key == (number, molecule.word()));
            rate = own.map_or(rate, |(_, rate)| rate);
        }
        Price { energy: rate.energy.at(molecule), entropy: rate.entropy.at(molecule) }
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
        let access = |change| Access::new(policies[Kind::FIRST_CHANGE.index() + change]);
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
