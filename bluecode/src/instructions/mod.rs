//! The table of instructions, which the parser, the listing and the reference page all read.

pub(crate) mod foreign;

use common::InstructionInfo;

/// One row of the table.
#[derive(Debug)]
pub(crate) struct Instruction {
    pub name: &'static str,
    /// The number that the mnemonic stands for as an operand.
    pub code: i32,
    /// How its operands are written. One in brackets may be left out.
    pub operands: &'static str,
    /// The fewest operands and the most.
    pub arity: (usize, usize),
    /// What the last operand is when it is left out, if it is anything.
    pub default: Option<i32>,
    pub group: &'static str,
    pub summary: &'static str,
}

macro_rules! instructions {
    ($($variant:ident $name:literal $code:literal $operands:literal $arity:expr, $default:expr, $group:literal $summary:literal;)*) => {
        /// The name of an instruction.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Mnemonic {
            $(#[doc = concat!("`", $name, " ", $operands, "` ", $summary, ".")] $variant,)*
        }

        impl Mnemonic {
            /// Every instruction, in the order of the table.
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];
        }

        static TABLE: [Instruction; Mnemonic::ALL.len()] = [$(Instruction {
            name: $name,
            code: $code,
            operands: $operands,
            arity: $arity,
            default: $default,
            group: $group,
            summary: $summary,
        },)*];
    };
}

instructions! {
    Jump "JUMP" 0x11 "to"                    (1, 1), None,    "flow"   "goes to a cell";
    Fork "FORK" 0x22 "at"                    (1, 1), None,    "flow"   "starts another process";
    Copy "COPY" 0x33 "to from [size]"        (2, 3), Some(1), "memory" "copies cells, one a step";
    Beam "BEAM" 0x44 "power"                 (1, 1), None,    "memory" "charges, then destroys the nearest instruction on one side";
    Wait "WAIT" 0x55 "steps"                 (1, 1), None,    "flow"   "does nothing for some steps";
    Mset "MSET" 0x66 "cell operator [value]" (1, 2), None,    "memory" "changes the number in a data cell";
    Ifeq "IFEQ" 0x77 "a b"                   (2, 2), None,    "flow"   "skips a cell unless two things are equal";
    Spin "SPIN" 0x88 "a b [c]"               (2, 3), None,    "memory" "rotates its own operands";
    Flip "FLIP" 0x99 "[at]"                  (0, 1), Some(0), "flow"   "reverses the direction of a process";
    Wall "WALL" 0xBB "[thickness]"           (0, 1), Some(0), "flow"   "absorbs attacks and kills intruders";
}

/// The greatest thickness of a wall.
pub(crate) const MAX_THICKNESS: i32 = 100;

/// Every instruction, with its operands and what it does.
///
/// ```
/// let table = bluecode::instructions();
/// assert_eq!((table[2].name(), table[2].operands()), ("COPY", "to from [size]"));
/// ```
pub fn instructions() -> Vec<InstructionInfo> {
    let info =
        |row: &Instruction| InstructionInfo::new(row.name, row.operands, row.group, row.summary);
    TABLE.iter().map(info).collect()
}

impl Mnemonic {
    /// How it is written, in capitals.
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The number that it stands for as an operand, and that `IFEQ` sees in its cell.
    #[inline]
    pub fn code(self) -> i32 {
        self.row().code
    }

    /// The mnemonic with this name, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|mnemonic| mnemonic.name().eq_ignore_ascii_case(word))
    }

    pub(crate) fn names() -> impl Iterator<Item = &'static str> {
        TABLE.iter().map(|row| row.name)
    }

    /// Its row of the table.
    #[inline]
    pub(crate) fn row(self) -> &'static Instruction {
        &TABLE[self as usize]
    }
}

/// What an `MSET` does to its cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Operator {
    Assign,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Increment,
    Decrement,
}

impl Operator {
    pub(crate) const ALL: [Self; 8] = [
        Self::Assign,
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::Remainder,
        Self::Increment,
        Self::Decrement,
    ];

    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Assign => "=",
            Self::Add => "+=",
            Self::Subtract => "-=",
            Self::Multiply => "*=",
            Self::Divide => "/=",
            Self::Remainder => "%=",
            Self::Increment => "++",
            Self::Decrement => "--",
        }
    }

    pub(crate) fn takes_value(self) -> bool {
        !matches!(self, Self::Increment | Self::Decrement)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_reference_page_shows_the_table() {
        let mut table =
            "| Instruction | Code | Default | It |\n| --- | --- | --- | --- |\n".to_owned();
        for row in &TABLE {
            let default = row.default.map_or(String::new(), |value| value.to_string());
            table += &format!(
                "| `{} {}` | `0x{:X}` | {default} | {} |\n",
                row.name, row.operands, row.code, row.summary
            );
        }
        let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
        xtask::generated::check(page, "instructions", &table).unwrap();
    }
}
