//! Registers, arguments and lists, and the operands that name them.

use std::fmt;
use std::str::FromStr;

use common::text::quote;

/// How many arguments there are, and how many lists in each numbered family.
pub(crate) const ARG_COUNT: usize = 100;

/// A text that names no [`Register`] or no [`ListName`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not {expected}", quote(.text))]
pub struct NameError {
    text: String,
    expected: &'static str,
}

/// One of a thread's three variables, or its cache.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Register {
    /// The first variable.
    X,
    /// What `X` held before its last write.
    XC,
    /// The second variable.
    Y,
    /// What `Y` held before its last write.
    YC,
    /// The third variable.
    Z,
    /// What `Z` held before its last write.
    ZC,
}

impl Register {
    /// Each variable, followed by its cache.
    pub const ALL: [Self; 6] = [Self::X, Self::XC, Self::Y, Self::YC, Self::Z, Self::ZC];
    pub(crate) const NAMES: [&str; 6] = ["X", "XC", "Y", "YC", "Z", "ZC"];

    fn named(word: &str) -> Option<Self> {
        let index = Self::NAMES.iter().position(|&name| name == word)?;
        Some(Self::ALL[index])
    }

    /// The variable itself, or the one whose cache this is.
    #[inline]
    pub(crate) fn variable(self) -> Self {
        Self::ALL[self as usize & !1]
    }

    /// The cache of this variable. A cache is its own.
    #[inline]
    #[must_use]
    pub fn cache(self) -> Self {
        Self::ALL[self as usize | 1]
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize])
    }
}

/// Reads a name in any case.
impl FromStr for Register {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        Self::named(&text.to_ascii_uppercase()).ok_or_else(|| NameError {
            text: text.to_owned(),
            expected: "a register: X, Y, Z, XC, YC or ZC",
        })
    }
}

/// The name of a list, such as `LIST0`, `LISTX`, `DAT1` or `OUT0`. Make one with [`str::parse`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ListName(u16);

impl ListName {
    /// The names are numbered family by family, with the lettered lists last.
    const FAMILIES: [&str; 3] = ["DAT", "OUT", "LIST"];
    const FIRST_LIST: usize = 2 * ARG_COUNT;
    const FIRST_LETTERED: usize = 3 * ARG_COUNT;
    pub(crate) const LETTERED: [&str; 3] = ["LISTX", "LISTY", "LISTZ"];
    pub(crate) const COUNT: usize = Self::FIRST_LETTERED + Self::LETTERED.len();

    /// `LISTn`, for an index below [`ARG_COUNT`].
    #[inline]
    pub(crate) fn numbered(index: u8) -> Self {
        Self(Self::FIRST_LIST as u16 + u16::from(index))
    }

    pub(crate) fn named(word: &str) -> Option<Self> {
        let lettered = Self::LETTERED.iter().position(|&name| name == word);
        let id = lettered.map(|letter| Self::FIRST_LETTERED + letter).or_else(|| {
            Self::FAMILIES.iter().enumerate().find_map(|(family, prefix)| {
                let index = parse_index(word.strip_prefix(prefix)?)?;
                Some(family * ARG_COUNT + usize::from(index))
            })
        })?;
        Some(Self(id as u16))
    }

    /// A number below [`Self::COUNT`] that no other name has.
    #[inline]
    pub(crate) fn id(self) -> usize {
        usize::from(self.0)
    }

    /// `DAT`, `OUT` or `LIST`.
    pub(crate) fn family(self) -> &'static str {
        Self::FAMILIES[self.id().min(Self::FIRST_LIST) / ARG_COUNT]
    }

    #[inline]
    pub(crate) fn is_read_only(self) -> bool {
        self.id() < ARG_COUNT
    }

    /// The `n` of `LISTn`, which `ARGn` may stand for.
    pub(crate) fn arg_index(self) -> Option<u8> {
        let index = self.id().checked_sub(Self::FIRST_LIST)?;
        (index < ARG_COUNT).then_some(index as u8)
    }
}

impl fmt::Display for ListName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.id().checked_sub(Self::FIRST_LETTERED) {
            Some(letter) => f.pad(Self::LETTERED[letter]),
            None => f.pad(&format!("{}{}", self.family(), self.id() % ARG_COUNT)),
        }
    }
}

impl fmt::Debug for ListName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads a name in any case.
impl FromStr for ListName {
    type Err = NameError;

    fn from_str(text: &str) -> Result<Self, NameError> {
        Self::named(&text.to_ascii_uppercase()).ok_or_else(|| NameError {
            text: text.to_owned(),
            expected: "a list: LISTX, LISTY, LISTZ, or LIST, DAT or OUT with a number from 0 to 99",
        })
    }
}

/// The number in a name such as `ARG7`: 0 to 99, without leading zeros.
fn parse_index(digits: &str) -> Option<u8> {
    let well_formed = matches!(digits.as_bytes(), [b'0'..=b'9'] | [b'1'..=b'9', b'0'..=b'9']);
    digits.parse().ok().filter(|_| well_formed)
}

/// A set of argument numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ArgSet(u128);

impl ArgSet {
    pub(crate) const ALL: Self = Self((1 << ARG_COUNT) - 1);

    pub(crate) fn insert(&mut self, index: u8) {
        self.0 |= 1 << index;
    }

    #[inline]
    pub(crate) fn contains(self, index: u8) -> bool {
        (self.0 >> index) & 1 == 1
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn count_below(self, index: u8) -> usize {
        Self(self.0 & ((1 << index) - 1)).len()
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(crate) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = u8> {
        let mut left = self.0;
        std::iter::from_fn(move || {
            let lowest = left.trailing_zeros() as u8;
            left &= left.checked_sub(1)?;
            Some(lowest)
        })
    }
}

impl FromIterator<u8> for ArgSet {
    fn from_iter<I: IntoIterator<Item = u8>>(indices: I) -> Self {
        let mut set = Self::default();
        indices.into_iter().for_each(|index| set.insert(index));
        set
    }
}

/// Something that a command reads or writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Operand {
    Literal(i32),
    Register(Register),
    /// A number or a list: only the settings of a run tell which.
    Arg(u8),
    List(ListName),
}

impl Operand {
    /// The register, argument or list with this name.
    pub(crate) fn named(word: &str) -> Option<Self> {
        (Register::named(word).map(Self::Register))
            .or_else(|| word.strip_prefix("ARG").and_then(parse_index).map(Self::Arg))
            .or_else(|| ListName::named(word).map(Self::List))
    }

    /// The register, if this is X, Y or Z.
    pub(crate) fn as_variable(self) -> Option<Register> {
        match self {
            Self::Register(register) if register == register.variable() => Some(register),
            _ => None,
        }
    }

    /// Whether any op may write it, and not just SET.
    pub(crate) fn is_writable(self) -> bool {
        self.as_variable().is_some() || matches!(self, Self::Arg(_))
    }
}

impl fmt::Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(value) => write!(f, "{value}"),
            Self::Register(register) => write!(f, "{register}"),
            Self::Arg(index) => write!(f, "ARG{index}"),
            Self::List(name) => write!(f, "{name}"),
        }
    }
}
