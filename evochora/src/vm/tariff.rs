//! [`Thermodynamics`] in the form that the loop reads.

use super::settings::{SetupError, check_range};
use super::thermodynamics::TYPES;
use super::{Ownership, Policy, Rule, Thermodynamics};
use crate::Dialect;
use crate::Molecule;
use crate::instructions::{BY_OPCODE, Instruction, OPCODES};

const MAX_PERMILLE: i32 = 1_000_000;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Price {
    pub(super) energy: i64,
    pub(super) entropy: i64,
}

impl std::ops::Add for Price {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { energy: self.energy + other.energy, entropy: self.entropy + other.entropy }
    }
}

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
    fn new(rule: Rule, extra: Price) -> Self {
        Self {
            energy: Line::new(i64::from(rule.energy) + extra.energy, rule.energy_permille),
            entropy: Line::new(i64::from(rule.entropy) + extra.entropy, rule.entropy_permille),
        }
    }

    #[inline(always)]
    fn price(&self, molecule: Molecule) -> Price {
        Price { energy: self.energy.at(molecule), entropy: self.entropy.at(molecule) }
    }
}

/// What one instruction costs.
#[derive(Clone, Copy, Debug)]
pub(super) struct Prices {
    pub(super) base: Price,
    base_and_read: [[Rate; TYPES]; 3],
    write: [Rate; TYPES],
}

impl Prices {
    fn new(policy: &Policy) -> Result<Self, SetupError> {
        for rule in policy.read.iter().flatten().chain(&policy.write) {
            for permille in [rule.energy_permille, rule.entropy_permille] {
                check_range("a permille", permille, -MAX_PERMILLE..=MAX_PERMILLE)?;
            }
        }
        let base = Price { energy: policy.base.energy.into(), entropy: policy.base.entropy.into() };
        Ok(Self {
            base,
            base_and_read: policy.read.map(|rules| rules.map(|rule| Rate::new(rule, base))),
            write: policy.write.map(|rule| Rate::new(rule, Price::default())),
        })
    }

    /// The whole price of taking `old` out of a cell, and perhaps writing something there.
    #[inline(always)]
    pub(super) fn of_change(
        &self,
        ownership: Ownership,
        old: Molecule,
        new: Option<Molecule>,
    ) -> Price {
        let reading = self.base_and_read[ownership as usize][old.kind() as usize].price(old);
        match new {
            Some(new) => reading + self.write[new.kind() as usize].price(new),
            None => reading,
        }
    }
}

/// Prices by opcode. An opcode that names no instruction has the default policy.
#[derive(Clone, Debug)]
pub(super) struct Tariff {
    pub(super) max_energy: i64,
    pub(super) max_entropy: i64,
    pub(super) error_penalty: i64,
    /// The base cost, but nothing for the instructions that change a cell: they may lose their
    /// turn, and otherwise pay one sum.
    pub(super) up_front: [Price; OPCODES],
    pub(super) prices: Box<[Prices; OPCODES]>,
}

impl Tariff {
    pub(super) fn new(table: &Thermodynamics) -> Result<Self, SetupError> {
        let mut prices = Box::new([Prices::new(&table.default_policy)?; OPCODES]);
        for (mnemonic, policy) in &table.policies {
            let instruction = Instruction::named(mnemonic, Dialect::One)
                .ok_or_else(|| SetupError::UnknownInstruction(mnemonic.clone()))?;
            prices[instruction.molecule(Dialect::One).word() as usize] = Prices::new(policy)?;
        }
        let up_front = std::array::from_fn(|opcode| match BY_OPCODE[opcode] {
            Some(instruction) if instruction.operation.claims_a_cell() => Price::default(),
            _ => prices[opcode].base,
        });
        Ok(Self {
            max_energy: table.max_energy.into(),
            max_entropy: table.max_entropy.into(),
            error_penalty: table.error_penalty.into(),
            up_front,
            prices,
        })
    }

    /// The energy and entropy that are left after a price.
    #[inline(always)]
    pub(super) fn pay(&self, price: Price, energy: i64, entropy: i64) -> (i64, i64) {
        let cap = if price.energy < 0 { self.max_energy } else { i64::MAX };
        ((energy - price.energy).min(cap), (entropy + price.entropy).max(0))
    }

    pub(super) fn has_gains_up_front(&self) -> bool {
        self.up_front.iter().any(|price| price.energy < 0 || price.entropy < 0)
    }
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
