//! The one table of instructions, read by the parser, the listing and the reference page.

use std::fmt;

use common::InstructionInfo;

use super::keyword::{Comparison, Keyword, Operator};

/// A keyword with its spelling and its forms.
pub(crate) struct Entry {
    pub(crate) name: &'static str,
    pub(crate) keyword: Keyword,
    /// Each way to write it: the syntax, the effect and the cycles.
    pub(crate) forms: &'static [[&'static str; 3]],
}

const fn row(name: &'static str, keyword: Keyword, forms: &'static [[&'static str; 3]]) -> Entry {
    Entry { name, keyword, forms }
}

#[rustfmt::skip]
pub(crate) const INSTRUCTIONS: &[Entry] = &[
    row("SET", Keyword::Set, &[
        ["SET d v", "d = v, or append v if d is a list", "1 + T"],
        ["SET d ADD a b", "inline: the same with a + b, or any other binary op", "1 + T"],
        ["SET d NOT v", "inline: the same with v inverted", "1 + T"],
        ["SET d POP list", "inline: the same with the list's next value", "1 + T"],
        ["SET d AT list i", "inline: the same with value i; `list` may be left out for LIST0", "1 + T"],
    ]),
    row("SWP", Keyword::Swp, &[
        ["SWP X", "exchange a variable and its cache", "4"],
        ["SWP SET X ...", "inline: any SET, then the exchange", "1 + T"],
    ]),
    row("ADD", Keyword::Binary(Operator::Add), &[["ADD d v", "d = d + v", "1 + T"]]),
    row("SUB", Keyword::Binary(Operator::Sub), &[["SUB d v", "d = d - v", "1 + T"]]),
    row("MUL", Keyword::Binary(Operator::Mul), &[["MUL d v", "d = d * v", "1 + T"]]),
    row("MULT", Keyword::Binary(Operator::Mul), &[["MULT d v", "the same as MUL", "1 + T"]]),
    row("DIV", Keyword::Binary(Operator::Div), &[["DIV d v", "d = d / v, toward zero; 0 if v is 0", "1 + T"]]),
    row("AND", Keyword::Binary(Operator::And), &[["AND d v", "bitwise and", "1 + T"]]),
    row("OR", Keyword::Binary(Operator::Or), &[["OR d v", "bitwise or", "1 + T"]]),
    row("XOR", Keyword::Binary(Operator::Xor), &[["XOR d v", "bitwise exclusive or", "1 + T"]]),
    row("INCR", Keyword::Incr, &[["INCR d", "d = d + 1", "1 + T"]]),
    row("DECR", Keyword::Decr, &[["DECR d", "d = d - 1", "1 + T"]]),
    row("NOT", Keyword::Not, &[
        ["NOT d", "invert the bits of d", "1 + T"],
        ["NOT d v", "d = v with its bits inverted", "1 + T"],
    ]),
    row("POP", Keyword::Pop, &[
        ["POP d list", "d = the list's next value, or 0 past its end", "1 + T"],
        ["POP list", "fetch it as the list's current value only", "1"],
    ]),
    row("AT", Keyword::At, &[
        ["AT d list i", "d = value i of the list, from 0, or 0 if there is none", "1 + T"],
        ["AT list i", "fetch it as the list's current value only", "1"],
        ["AT i", "the same as `AT LIST0 i`", "1"],
    ]),
    row("NOOP", Keyword::Noop, &[["NOOP", "nothing", "1"]]),
    row("IF", Keyword::If, &[["IF c", "run the block if c is true", "1 + C"]]),
    row("IFN", Keyword::Ifn, &[["IFN c", "run the block if c is false", "1 + C"]]),
    row("LOOP", Keyword::Loop, &[
        ["LOOP", "start a loop", "0"],
        ["LOOP c", "start a loop, or leave it if c is false", "C"],
    ]),
    row("REDO", Keyword::Redo, &[
        ["REDO", "go back to the LOOP line", "1"],
        ["REDO d", "d = d - 1, and go back unless it is now 0", "1 + T"],
        ["REDO c", "go back if c, a comparison or a list, is true", "1 + T"],
        ["REDO IF c", "repeat the block while c is true; `REDO IFN c`, while false", "C, and 1 + T at the end of the block"],
    ]),
    row("JUMP", Keyword::Jump, &[
        ["JUMP label", "go to the label", "1"],
        ["JUMP label c", "go there if c is true; also `JUMP GTR a b label`", "1 + C"],
    ]),
    row("RET", Keyword::Ret, &[
        ["RET", "end the thread with the result 0", "1"],
        ["RET v", "end the thread with the result v", "1"],
    ]),
    row("SEND", Keyword::Send, &[["SEND channel v", "wait for a listener, and hand it v", "1 + T"]]),
    row("LSTN", Keyword::Lstn, &[["LSTN channel d", "wait for a sender; d = its value", "1"]]),
    row("EQL", Keyword::Compare(Comparison::Equal), &[["a EQL b", "condition: a = b; also `EQL a b`", "C = 1 + T"]]),
    row("GTR", Keyword::Compare(Comparison::Greater), &[["a GTR b", "condition: a > b; also `GTR a b`", "C = 1 + T"]]),
    row("LSR", Keyword::Compare(Comparison::Less), &[["a LSR b", "condition: a < b; also `LSR a b`", "C = 1 + T"]]),
];

/// Every command and comparison. Where one has several forms, its operands are those of each form
/// with ` | ` between them, and its description has a line for each. In prices, T is 3 for each
/// variable that is touched, and C is the price of the condition.
pub fn instructions() -> Vec<InstructionInfo> {
    let describe = |entry: &Entry| {
        let operands = entry.forms.iter().map(|[syntax, ..]| {
            let words: Vec<&str> = syntax.split(' ').filter(|&word| word != entry.name).collect();
            words.join(" ")
        });
        let lines = entry.forms.iter();
        let lines =
            lines.map(|[syntax, effect, cycles]| format!("`{syntax}`: {effect}. Cycles: {cycles}"));
        let operands = operands.collect::<Vec<_>>().join(" | ");
        let description = lines.collect::<Vec<_>>().join("\n");
        InstructionInfo::new(entry.name, operands.trim(), entry.keyword.group(), description)
    };
    INSTRUCTIONS.iter().map(describe).collect()
}

impl fmt::Display for Keyword {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.entry().map_or("", |entry| entry.name))
    }
}

impl Keyword {
    pub(crate) fn named(word: &str) -> Option<Self> {
        let entry = INSTRUCTIONS.iter().find(|entry| entry.name == word)?;
        Some(entry.keyword)
    }

    fn group(self) -> &'static str {
        match self {
            Self::Set | Self::Swp => "Assignment",
            Self::Binary(_) | Self::Incr | Self::Decr | Self::Not => "Arithmetic and logic",
            Self::Pop | Self::At => "Lists",
            Self::Noop
            | Self::If
            | Self::Ifn
            | Self::Loop
            | Self::Redo
            | Self::Jump
            | Self::Ret => "Flow",
            Self::Send | Self::Lstn => "Channels",
            Self::Compare(_) => "Comparisons",
        }
    }

    fn entry(self) -> Option<&'static Entry> {
        INSTRUCTIONS.iter().find(|entry| entry.keyword == self)
    }

    /// The ways to write it, for a hint.
    pub(crate) fn usage(self) -> String {
        let forms = self.entry().into_iter().flat_map(|entry| entry.forms);
        let forms: Vec<String> = forms.map(|[syntax, ..]| format!("`{syntax}`")).collect();
        forms.join(" or ")
    }
}

#[cfg(test)]
mod tests {
    use super::INSTRUCTIONS;

    #[test]
    fn the_reference_page_shows_the_table() {
        let mut table = String::new();
        for group in INSTRUCTIONS.chunk_by(|a, b| a.keyword.group() == b.keyword.group()) {
            let gap = if table.is_empty() { "" } else { "\n" };
            table += &format!("{gap}## {}\n\n", group[0].keyword.group());
            table += "| Form | Effect | Cycles |\n| --- | --- | --- |\n";
            for [syntax, effect, cycles] in group.iter().flat_map(|entry| entry.forms) {
                table += &format!("| `{syntax}` | {effect} | {cycles} |\n");
            }
        }
        let page = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
        xtask::generated::check(page, "instructions", &table).unwrap();
    }
}
