//! The registers, and the numbers by which code names them.

use crate::Dialect;
use crate::molecule::{Molecule, MoleculeType, VALUE_MASK};

/// The location registers in each bank that has any.
pub(crate) const LOCATION_REGISTERS: usize = 4;

/// In dialect 2 each bank starts at a multiple of this, with its location registers half way.
const BANK_STRIDE: u32 = 512;
const FIRST_LOCATION: u32 = BANK_STRIDE / 2;

/// What `CALL` and `RET` do with a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    /// They leave it alone.
    Data,
    /// `CALL` saves it and `RET` restores it.
    Local,
    /// Like `Local`, but the compiler puts parameters there.
    Parameter,
    /// They switch to the set of another procedure. Only dialect 2 has these.
    Static,
}

impl Bank {
    pub(crate) const SIZE: usize = 8;
    const ALL: [Self; 4] = [Self::Data, Self::Local, Self::Parameter, Self::Static];

    /// The letters before `DR` or `LR` in dialect 2.
    fn initial(self) -> &'static str {
        match self {
            Self::Data => "",
            Self::Local => "P",
            Self::Parameter => "F",
            Self::Static => "S",
        }
    }
}

/// The bank and index that a number of dialect 2 names, counted through banks of `size`.
#[inline(always)]
fn banked_slot(number: u32, first: u32, size: usize) -> Option<u32> {
    let (bank, index) = (number / BANK_STRIDE, (number % BANK_STRIDE).wrapping_sub(first));
    (bank < Bank::ALL.len() as u32 && index < size as u32).then(|| bank * size as u32 + index)
}

/// A register that holds a scalar or a vector, counted through the banks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Register(u32);

impl Register {
    /// An array of this length can be indexed by [`slot`](Self::slot) without a bounds check.
    pub(crate) const SLOTS: usize = 32;

    /// Each register's number in dialect 1. A slot without a register has another slot's number.
    const NUMBERS: [u32; Self::SLOTS] = {
        let mut numbers = [0; Self::SLOTS];
        let mut slot = 0;
        while slot < Self::count(Dialect::One) {
            numbers[slot] = (slot / Bank::SIZE * 1000 + slot % Bank::SIZE) as u32;
            slot += 1;
        }
        numbers
    };

    pub(crate) const fn count(dialect: Dialect) -> usize {
        match dialect {
            Dialect::One => 3 * Bank::SIZE,
            Dialect::Two => Self::SLOTS,
        }
    }

    pub(crate) fn new(bank: Bank, index: usize) -> Option<Self> {
        (index < Bank::SIZE).then(|| Self((bank as usize * Bank::SIZE + index) as u32))
    }

    pub(crate) fn all(dialect: Dialect) -> impl Iterator<Item = Self> {
        (0..Self::count(dialect) as u32).map(Self)
    }

    /// The register that the value in a cell's word names, whatever its type.
    #[inline(always)]
    pub(crate) fn in_word(word: u32, dialect: Dialect) -> Option<Self> {
        match dialect {
            Dialect::One => {
                // 1000 and 2000 leave 8 and 16 when divided by 32, so the low bits are the slot.
                let slot = word as usize % Self::SLOTS;
                (word & VALUE_MASK == Self::NUMBERS[slot]).then_some(Self(slot as u32))
            }
            Dialect::Two => banked_slot(word & VALUE_MASK, 0, Bank::SIZE).map(Self),
        }
    }

    #[inline(always)]
    pub(crate) fn slot(self) -> usize {
        self.0 as usize % Self::SLOTS
    }

    pub(crate) fn bank(self) -> Bank {
        Bank::ALL[self.slot() / Bank::SIZE]
    }

    pub(crate) fn index(self) -> usize {
        self.slot() % Bank::SIZE
    }

    /// The operand cell that the compiler writes for it.
    pub(crate) fn molecule(self, dialect: Dialect) -> Molecule {
        match dialect {
            Dialect::One => Molecule::data(Self::NUMBERS[self.slot()] as i32),
            Dialect::Two => {
                let number = self.bank() as u32 * BANK_STRIDE + self.index() as u32;
                Molecule::new(MoleculeType::Register, number as i32)
            }
        }
    }

    /// The name without its `%`.
    pub(crate) fn name(self, dialect: Dialect) -> String {
        match (dialect, self.bank()) {
            (Dialect::One, Bank::Local) => format!("PR{}", self.index()),
            (Dialect::One, Bank::Parameter) => format!("FPR{}", self.index()),
            (_, bank) => format!("{}DR{}", bank.initial(), self.index()),
        }
    }
}

/// A register that holds a location, counted through the banks. Dialect 1 has the first bank only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct LocationRegister(u32);

impl LocationRegister {
    /// An array of this length can be indexed by [`slot`](Self::slot) without a bounds check.
    pub(crate) const SLOTS: usize = Bank::ALL.len() * LOCATION_REGISTERS;

    pub(crate) const fn count(dialect: Dialect) -> usize {
        match dialect {
            Dialect::One => LOCATION_REGISTERS,
            Dialect::Two => Self::SLOTS,
        }
    }

    pub(crate) fn new(bank: Bank, index: usize) -> Option<Self> {
        let slot = bank as usize * LOCATION_REGISTERS + index;
        (index < LOCATION_REGISTERS).then_some(Self(slot as u32))
    }

    pub(crate) fn all(dialect: Dialect) -> impl Iterator<Item = Self> {
        (0..Self::count(dialect) as u32).map(Self)
    }

    /// The register that the value in a cell's word names, whatever its type.
    #[inline(always)]
    pub(crate) fn in_word(word: u32, dialect: Dialect) -> Option<Self> {
        let number = word & VALUE_MASK;
        match dialect {
            Dialect::One => Self::new(Bank::Data, number as usize),
            Dialect::Two => banked_slot(number, FIRST_LOCATION, LOCATION_REGISTERS).map(Self),
        }
    }

    #[inline(always)]
    pub(crate) fn slot(self) -> usize {
        self.0 as usize % Self::SLOTS
    }

    pub(crate) fn bank(self) -> Bank {
        Bank::ALL[self.slot() / LOCATION_REGISTERS]
    }

    pub(crate) fn index(self) -> usize {
        self.slot() % LOCATION_REGISTERS
    }

    /// The operand cell that the compiler writes for it.
    pub(crate) fn molecule(self, dialect: Dialect) -> Molecule {
        match dialect {
            Dialect::One => Molecule::data(self.index() as i32),
            Dialect::Two => {
                let first = self.bank() as u32 * BANK_STRIDE + FIRST_LOCATION;
                Molecule::new(MoleculeType::Register, (first + self.index() as u32) as i32)
            }
        }
    }

    /// The name without its `%`.
    pub(crate) fn name(self) -> String {
        format!("{}LR{}", self.bank().initial(), self.index())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_register_is_found_by_its_number_and_by_no_other() {
        for dialect in [Dialect::One, Dialect::Two] {
            let values = (0..=VALUE_MASK).filter_map(|number| {
                Register::in_word(number, dialect).map(|one| (one, number as i32))
            });
            let numbered = Register::all(dialect).map(|one| (one, one.molecule(dialect).value()));
            assert!(values.eq(numbered));

            let locations = (0..=VALUE_MASK).filter_map(|number| {
                LocationRegister::in_word(number, dialect).map(|one| (one, number as i32))
            });
            let all = LocationRegister::all(dialect);
            assert!(locations.eq(all.map(|one| (one, one.molecule(dialect).value()))));
        }
    }

    #[test]
    fn dialect_2_numbers_its_banks_512_apart() {
        let register = Register::in_word(1539, Dialect::Two).unwrap();
        assert_eq!(register.name(Dialect::Two), "SDR3");
        assert_eq!(LocationRegister::in_word(1281, Dialect::Two).unwrap().name(), "FLR1");
    }
}
