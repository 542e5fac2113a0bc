//! The language's vocabulary: opcodes and named constants.

pub(crate) mod constants;
mod table;

pub use constants::{Event, Role};
pub use table::Opcode;

/// Builds [`Opcode`] from rows of `Variant = number, name, glyph, effect, summary, example;`.
macro_rules! opcodes {
    ($($group:literal { $(
        $variant:ident = $number:literal, $name:literal, $glyph:literal, $effect:literal,
        $summary:literal, $example:literal;
    )* })*) => {
        /// An instruction. It displays as its name in source text.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Opcode {
            $($(#[doc = concat!("`", $name, "`: `", $effect, "`. ", $summary)] $variant = $number,)*)*
        }

        impl Opcode {
            pub(crate) const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its name in source text, such as `ALCHEMY_ADD`.
            pub fn name(self) -> &'static str {
                match self { $($(Self::$variant => $name,)*)* }
            }

            pub(crate) fn named(name: &str) -> Option<Self> {
                match name { $($($name => Some(Self::$variant),)*)* _ => None }
            }

            /// The opcode that reads as `value`.
            pub(crate) fn reading_as(value: i64) -> Option<Self> {
                match value.wrapping_neg() { $($($number => Some(Self::$variant),)*)* _ => None }
            }

            /// The stack before and after, with the top on the right.
            pub(crate) fn effect(self) -> &'static str {
                match self { $($(Self::$variant => $effect,)*)* }
            }
        }

        #[cfg(feature = "cli")]
        impl Opcode {
            pub(crate) fn group(self) -> &'static str {
                match self { $($(Self::$variant)|* => $group,)* }
            }

            /// At most four characters, for the grid on screen.
            pub(crate) fn glyph(self) -> &'static str {
                match self { $($(Self::$variant => $glyph,)*)* }
            }

            pub(crate) fn summary(self) -> &'static str {
                match self { $($(Self::$variant => $summary,)*)* }
            }

            /// A whole program whose stack or output shows the opcode at work.
            pub(crate) fn example(self) -> &'static str {
                match self { $($(Self::$variant => $example,)*)* }
            }
        }
    };
}
use opcodes;

impl Opcode {
    /// Its number. A cell that holds the opcode reads as this number negated.
    pub fn number(self) -> u8 {
        self as u8
    }

    pub(crate) fn reads_as(self) -> i64 {
        -i64::from(self.number())
    }
}

impl std::fmt::Display for Opcode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
