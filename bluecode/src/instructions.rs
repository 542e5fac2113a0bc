//! The table of instructions, which the parser, the listing and the reference page all read.

/// The name of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mnemonic {
    Jump,
    Fork,
    Copy,
    Beam,
    Wait,
    Mset,
    Ifeq,
    Spin,
    Flip,
    Wall,
}

/// One row of the table.
#[derive(Debug)]
pub(crate) struct Instruction {
    pub mnemonic: Mnemonic,
    pub name: &'static str,
    /// The number that the mnemonic stands for as an operand.
    pub code: i32,
    /// How it is written. An operand in brackets may be left out.
    pub usage: &'static str,
    /// The fewest operands and the most.
    pub operands: (usize, usize),
    /// What the last operand is when it is left out, if it is anything.
    pub default: Option<i32>,
    pub summary: &'static str,
}

/// Every instruction, in the order of [`Mnemonic`].
pub(crate) const INSTRUCTIONS: [Instruction; 10] = [
    Instruction {
        mnemonic: Mnemonic::Jump,
        name: "JUMP",
        code: 0x11,
        usage: "JUMP to",
        operands: (1, 1),
        default: None,
        summary: "goes to a cell",
    },
    Instruction {
        mnemonic: Mnemonic::Fork,
        name: "FORK",
        code: 0x22,
        usage: "FORK at",
        operands: (1, 1),
        default: None,
        summary: "starts another process",
    },
    Instruction {
        mnemonic: Mnemonic::Copy,
        name: "COPY",
        code: 0x33,
        usage: "COPY to from [size]",
        operands: (2, 3),
        default: Some(1),
        summary: "copies cells, one a step",
    },
    Instruction {
        mnemonic: Mnemonic::Beam,
        name: "BEAM",
        code: 0x44,
        usage: "BEAM power",
        operands: (1, 1),
        default: None,
        summary: "charges, then destroys the nearest instruction on one side",
    },
    Instruction {
        mnemonic: Mnemonic::Wait,
        name: "WAIT",
        code: 0x55,
        usage: "WAIT steps",
        operands: (1, 1),
        default: None,
        summary: "does nothing for some steps",
    },
    Instruction {
        mnemonic: Mnemonic::Mset,
        name: "MSET",
        code: 0x66,
        usage: "MSET cell operator [value]",
        operands: (1, 2),
        default: None,
        summary: "changes the number in a data cell",
    },
    Instruction {
        mnemonic: Mnemonic::Ifeq,
        name: "IFEQ",
        code: 0x77,
        usage: "IFEQ a b",
        operands: (2, 2),
        default: None,
        summary: "skips a cell unless two things are equal",
    },
    Instruction {
        mnemonic: Mnemonic::Spin,
        name: "SPIN",
        code: 0x88,
        usage: "SPIN a b [c]",
        operands: (2, 3),
        default: None,
        summary: "rotates its own operands",
    },
    Instruction {
        mnemonic: Mnemonic::Flip,
        name: "FLIP",
        code: 0x99,
        usage: "FLIP [at]",
        operands: (0, 1),
        default: Some(0),
        summary: "reverses the direction of a process",
    },
    Instruction {
        mnemonic: Mnemonic::Wall,
        name: "WALL",
        code: 0xBB,
        usage: "WALL [thickness]",
        operands: (0, 1),
        default: Some(0),
        summary: "absorbs attacks and kills intruders",
    },
];

/// The greatest thickness of a wall.
pub(crate) const MAX_THICKNESS: i32 = 100;

/// Words from drafts of the language, each with advice on doing without it.
const RETIRED: [(&str, &str); 4] = [
    ("OPER", "`MSET` replaces it"),
    ("EVAL", "`IFEQ` replaces it"),
    ("KILL", "a data cell such as `0` replaces it"),
    ("OPEX", "nothing replaces it"),
];

/// What to write instead of a word that is no longer in the language.
pub(crate) fn replacement_of(word: &str) -> Option<&'static str> {
    let mut retired = RETIRED.iter();
    let (_, advice) = retired.find(|(name, _)| name.eq_ignore_ascii_case(word))?;
    Some(advice)
}

impl Mnemonic {
    /// The mnemonic with this name, in any letter case.
    pub(crate) fn named(word: &str) -> Option<Self> {
        let mut rows = INSTRUCTIONS.iter();
        Some(rows.find(|row| row.name.eq_ignore_ascii_case(word))?.mnemonic)
    }

    /// Its row of the table.
    #[inline]
    pub(crate) fn row(self) -> &'static Instruction {
        &INSTRUCTIONS[self as usize]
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
    fn each_mnemonic_finds_its_own_row() {
        for row in &INSTRUCTIONS {
            assert_eq!(row.mnemonic.row().name, row.name);
        }
    }

    #[test]
    fn the_reference_page_shows_the_table() {
        let mut table =
            "| Instruction | Code | Default | It |\n| --- | --- | --- | --- |\n".to_owned();
        for row in &INSTRUCTIONS {
            let default = row.default.map_or(String::new(), |value| value.to_string());
            table += &format!(
                "| `{}` | `0x{:X}` | {default} | {} |\n",
                row.usage, row.code, row.summary
            );
        }
        let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
        xtask::generated::check(page, "instructions", &table).unwrap();
    }
}
