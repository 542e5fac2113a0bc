//! What a cell holds: a type and a 20-bit value.

use std::fmt;

use crate::Dialect;

pub(crate) const VALUE_BITS: u32 = 20;
pub(crate) const VALUE_MASK: u32 = (1 << VALUE_BITS) - 1;
const TYPE_MASK: u32 = 7 << VALUE_BITS;
pub(crate) const MOLECULE_MASK: u32 = TYPE_MASK | VALUE_MASK;

/// The type of a [`Molecule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MoleculeType {
    /// An instruction.
    Code,
    /// A number, or an instruction's operand.
    Data,
    /// Food.
    Energy,
    /// Matter that is costly to take from its owner.
    Structure,
    /// A place that jumps seek by its value. Only dialect 2 has it.
    Label,
    /// An operand that names a label. Only dialect 2 has it.
    LabelRef,
    /// An operand that names a register. Only dialect 2 has it.
    Register,
}

impl MoleculeType {
    /// The types of a dialect, in the order of their numbers.
    pub(crate) const fn all(dialect: Dialect) -> &'static [Self] {
        use MoleculeType::*;
        match dialect {
            Dialect::One => &[Code, Data, Energy, Structure],
            Dialect::Two => &[Code, Data, Energy, Structure, Label, LabelRef, Register],
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Code => "CODE",
            Self::Data => "DATA",
            Self::Energy => "ENERGY",
            Self::Structure => "STRUCTURE",
            Self::Label => "LABEL",
            Self::LabelRef => "LABELREF",
            Self::Register => "REGISTER",
        }
    }

    pub(crate) fn named(name: &str, dialect: Dialect) -> Option<Self> {
        Self::all(dialect).iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }
}

/// A typed 20-bit number. It displays as in source: `DATA:-5`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Molecule(u32);

impl Molecule {
    /// `CODE:0`, which is both the empty cell and `NOP`.
    pub const EMPTY: Self = Self(0);
    pub(crate) const MAX_VALUE: i32 = (1 << (VALUE_BITS - 1)) - 1;

    /// A molecule whose value is `value` wrapped to 20 bits.
    #[inline]
    pub const fn new(kind: MoleculeType, value: i32) -> Self {
        Self((kind as u32) << VALUE_BITS | value as u32 & VALUE_MASK)
    }

    /// The type.
    #[inline]
    pub const fn kind(self) -> MoleculeType {
        match (self.0 & TYPE_MASK) >> VALUE_BITS {
            0 => MoleculeType::Code,
            1 => MoleculeType::Data,
            2 => MoleculeType::Energy,
            3 => MoleculeType::Structure,
            4 => MoleculeType::Label,
            5 => MoleculeType::LabelRef,
            _ => MoleculeType::Register,
        }
    }

    /// The value, from -524,288 to 524,287.
    #[inline]
    pub const fn value(self) -> i32 {
        const SPARE_BITS: u32 = u32::BITS - VALUE_BITS;
        (self.0 << SPARE_BITS) as i32 >> SPARE_BITS
    }

    /// Whether this is [`EMPTY`](Self::EMPTY).
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub(crate) const fn data(value: i32) -> Self {
        Self::new(MoleculeType::Data, value)
    }

    /// The molecule in the low bits of a word.
    #[inline]
    pub(crate) const fn from_word(word: u32) -> Self {
        Self(word & MOLECULE_MASK)
    }

    #[inline]
    pub(crate) const fn word(self) -> u32 {
        self.0
    }

    /// The value without its sign extended.
    #[inline]
    pub(crate) const fn bits(self) -> u32 {
        self.0 & VALUE_MASK
    }

    #[inline]
    pub(crate) const fn with_value(self, value: i32) -> Self {
        Self(self.0 & TYPE_MASK | value as u32 & VALUE_MASK)
    }

    /// Whether it is CODE other than `NOP`, which is what dialect 2 looks for after an instruction.
    #[inline]
    pub(crate) const fn ends_a_scan(self) -> bool {
        self.0 != 0 && self.0 <= VALUE_MASK
    }

    /// Whether it is a LABEL or a LABELREF, whose values the rewriting of labels masks.
    #[inline]
    pub(crate) const fn is_label_value(self) -> bool {
        matches!(self.kind(), MoleculeType::Label | MoleculeType::LabelRef)
    }

    #[inline]
    pub(crate) const fn same_type(self, other: Self) -> bool {
        (self.0 ^ other.0) & TYPE_MASK == 0
    }
}

impl fmt::Display for Molecule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.kind().name(), self.value())
    }
}

impl fmt::Debug for Molecule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
