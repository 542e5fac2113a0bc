//! The values of class code.

use std::fmt;

/// A class, by the number that level files know it by. Number 0 is no class.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ClassId(pub u16);

impl ClassId {
    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }
}

/// A message: the standard ones, then from [`Message::FIRST_USER`] those with a `#`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Message(pub u16);

macro_rules! standard_messages {
    ($($name:ident $number:literal)*) => {
        impl Message {
            $(pub(crate) const $name: Self = Self($number);)*

            pub(crate) fn standard() -> impl Iterator<Item = (Self, &'static str)> {
                [$((Self::$name, stringify!($name))),*].into_iter()
            }
        }
    };
}

// Level files store these numbers.
standard_messages! {
    INIT 0  CREATE 1  DESTROY 2  BEGIN_TURN 3  ARRIVED 4  DEPARTED 5  LASTIMAGE 6  MOVED 7  JUMPED 8
    KEY 9  MOVING 10  SUNK 11  FLOATED 12  PLAYERMOVING 13  HIT 14  HITBY 15  DESTROYED 16
    CREATED 17  POSTINIT 18  END_TURN 19  CONFLICT 20  COLLIDEBY 21  COLLIDE 22  COLLIDING 23
    BLOCKED 24  CONNECT 25  NEXTWARP 26  CLICK 27  XCREATE 28  WARPED 29
}

impl Message {
    /// In the order in which an object gets them.
    pub(crate) const TRIGGERS: [Self; 3] = [Self::MOVED, Self::DEPARTED, Self::ARRIVED];
    pub(crate) const FIRST_USER: u16 = 32;
    const FIRST_USER_IN_FILES: u16 = 256;

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.into()
    }

    pub(crate) fn from_file_number(number: u16) -> Option<Self> {
        match number.checked_sub(Self::FIRST_USER_IN_FILES) {
            Some(user) => Some(Self(Self::FIRST_USER + user)),
            None => (number <= Self::WARPED.0).then_some(Self(number)),
        }
    }

    pub(crate) fn file_number(self) -> u16 {
        self.0.checked_sub(Self::FIRST_USER).map_or(self.0, |user| Self::FIRST_USER_IN_FILES + user)
    }
}

/// The type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Number,
    Class,
    Message,
    /// An index into the level's strings.
    LevelString,
    /// An index into the program's strings.
    String,
    Sound,
    Mark,
    Array,
    /// An address in the code.
    Link,
    /// An object's serial number.
    Object,
    /// What a `for` loop remembers, in a global that has no name.
    Loop,
    /// Stands in a variable whose value has been left out. Reading it tells the engine's watcher.
    Forgotten,
}

/// A [`Kind`] in the high half and 32 bits in the low, so that a number is its own bits.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Value(u64);

impl Value {
    pub(crate) const ZERO: Self = Self(0);
    pub(crate) const MARK: Self = Self::new(Kind::Mark, 0);
    pub(crate) const SOUND: Self = Self::new(Kind::Sound, 0);
    pub(crate) const FORGOTTEN: Self = Self::new(Kind::Forgotten, 0);

    #[inline(always)]
    pub(crate) const fn new(kind: Kind, bits: u32) -> Self {
        Self((kind as u64) << 32 | bits as u64)
    }

    /// The value with a kind's number and these bits.
    #[inline(always)]
    pub(crate) fn from_parts(kind: u32, bits: u32) -> Self {
        Self(u64::from(kind) << 32 | u64::from(bits))
    }

    /// The bits of both, if both are numbers.
    #[inline(always)]
    pub(crate) fn numbers(self, other: Self) -> Option<(u32, u32)> {
        ((self.0 | other.0) >> 32 == 0).then_some((self.bits(), other.bits()))
    }

    #[inline(always)]
    pub(crate) fn three_numbers(a: Self, b: Self, c: Self) -> Option<(u32, u32, u32)> {
        ((a.0 | b.0 | c.0) >> 32 == 0).then_some((a.bits(), b.bits(), c.bits()))
    }

    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub(crate) fn is(self, kind: Kind) -> bool {
        self.0 >> 32 == kind as u64
    }

    /// The bits, if it is of this kind.
    #[inline(always)]
    pub(crate) fn of(self, kind: Kind) -> Option<u32> {
        self.is(kind).then_some(self.bits())
    }

    pub(crate) fn kind(self) -> Kind {
        use Kind::*;
        const KINDS: [Kind; 12] = [
            Number,
            Class,
            Message,
            LevelString,
            String,
            Sound,
            Mark,
            Array,
            Link,
            Object,
            Loop,
            Forgotten,
        ];
        KINDS[(self.0 >> 32) as usize]
    }

    #[inline(always)]
    pub(crate) fn as_class(self) -> Option<ClassId> {
        self.of(Kind::Class).map(|bits| ClassId(bits as u16))
    }

    #[inline(always)]
    pub(crate) fn as_message(self) -> Option<Message> {
        self.of(Kind::Message).map(|bits| Message(bits as u16))
    }

    #[inline]
    pub(crate) fn is_string(self) -> bool {
        self.is(Kind::String) || self.is(Kind::LevelString)
    }
}

macro_rules! numbers_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            #[inline(always)]
            fn from(number: $type) -> Self {
                Self::new(Kind::Number, number as u32)
            }
        }
    )*};
}

numbers_from!(bool, u8, u16, u32, i32);

impl From<ClassId> for Value {
    #[inline(always)]
    fn from(class: ClassId) -> Self {
        Self::new(Kind::Class, class.0.into())
    }
}

impl From<Message> for Value {
    #[inline(always)]
    fn from(message: Message) -> Self {
        Self::new(Kind::Message, message.0.into())
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({})", self.kind(), self.bits())
    }
}

/// A rectangle of cells in the memory that all arrays share.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Array {
    pub start: usize,
    pub columns: usize,
    pub rows: usize,
}

impl Array {
    pub(crate) const MAX_COLUMNS: usize = 64;
    pub(crate) const MAX_ROWS: usize = 1024;
    pub(crate) const MAX_CELLS: usize = 65534;

    #[inline(always)]
    pub(crate) fn of(value: Value) -> Option<Self> {
        let bits = value.of(Kind::Array)? as usize;
        Some(Self {
            start: bits & 0xffff,
            rows: (bits >> 16) % Self::MAX_ROWS + 1,
            columns: (bits >> 26) + 1,
        })
    }

    pub(crate) fn cells(self) -> std::ops::Range<usize> {
        self.start..self.start + self.columns * self.rows
    }
}

impl From<Array> for Value {
    fn from(array: Array) -> Self {
        let bits = array.start | (array.rows - 1) << 16 | (array.columns - 1) << 26;
        Self::new(Kind::Array, bits as u32)
    }
}
