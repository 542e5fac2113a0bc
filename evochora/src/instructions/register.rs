//! The registers, and the numbers by which code names them.

use std::fmt;

use crate::molecule::{Molecule, VALUE_MASK};

pub(crate) const LOCATION_REGISTERS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bank {
    Data,
    Local,
    Parameter,
}

impl Bank {
    pub(crate) const SIZE: usize = 8;
    const ALL: [Self; 3] = [Self::Data, Self::Local, Self::Parameter];

    pub(crate) fn prefix(self) -> &'static str {
        match self {
            Self::Data => "DR",
            Self::Local => "PR",
            Self::Parameter => "FPR",
        }
    }
}

/// A register that holds a scalar or a vector: `%DR0` to `%FPR7`, counted through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Register(u32);

impl Register {
    pub(crate) const COUNT: usize = Bank::ALL.len() * Bank::SIZE;
    /// An array of this length can be indexed by [`slot`](Self::slot) without a bounds check.
    pub(crate) const SLOTS: usize = 32;

    /// Each register's number in code. A slot without a register has another slot's number.
    const NUMBERS: [u32; Self::SLOTS] = {
        let mut numbers = [0; Self::SLOTS];
        let mut slot = 0;
        while slot < Self::COUNT {
            numbers[slot] = (slot / Bank::SIZE * 1000 + slot % Bank::SIZE) as u32;
            slot += 1;
        }
        numbers
    };

    pub(crate) fn new(bank: Bank, index: usize) -> Option<Self> {
        (index < Bank::SIZE).then(|| Self((bank as usize * Bank::SIZE + index) as u32))
    }

    pub(crate) fn all() -> impl Iterator<Item = Self> {
        (0..Self::COUNT as u32).map(Self)
    }

    /// The register that the value in a cell's word names, whatever its type.
    #[inline(always)]
    pub(crate) fn in_word(word: u32) -> Option<Self> {
        // 1000 and 2000 leave 8 and 16 when divided by 32, so the low bits are the slot.
        let slot = word as usize % Self::SLOTS;
        (word & VALUE_MASK == Self::NUMBERS[slot]).then_some(Self(slot as u32))
    }

    #[inline(always)]
    pub(crate) fn slot(self) -> usize {
        self.0 as usize % Self::SLOTS
    }

    pub(crate) fn molecule(self) -> Molecule {
        Molecule::data(Self::NUMBERS[self.slot()] as i32)
    }

    pub(crate) fn bank(self) -> Bank {
        Bank::ALL[self.slot() / Bank::SIZE]
    }

    /// The name without its `%`.
    pub(crate) fn name(self) -> String {
        format!("{}{}", self.bank().prefix(), self.slot() % Bank::SIZE)
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.name())
    }
}
