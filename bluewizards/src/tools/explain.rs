//! Looking up opcodes and constants.
//!
//! ```
//! use bluewizards::{Opcode, explain};
//!
//! let found = explain::search("dup")?;
//! assert_eq!(found.opcodes(), [Opcode::InvClone]);
//! assert_eq!(explain::outcome(Opcode::InvClone), "leaves [9 9]");
//! # Ok::<(), bluewizards::Diagnostic>(())
//! ```

use common::text::quote;
use common::{Diagnostic, Source};

use crate::compile::compile;
use crate::instructions::{Opcode, constants, describe, opcodes_meant_by};
use crate::render;
use crate::vm::{Machine, Settings};

/// Enough for an example to see any random omen.
const EXAMPLE_TICKS: u64 = 100_000;

/// Descriptions are not searched for a shorter word, which most would match.
const SHORTEST_SEARCH: usize = 3;

/// A number that source text can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constant {
    name: &'static str,
    value: i64,
}

impl Constant {
    /// Its name in source text.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// The number that it lays.
    pub fn value(self) -> i64 {
        self.value
    }

    /// The recipe or the effect of what it stands for.
    pub fn description(self) -> String {
        describe(self.name)
    }
}

/// Every constant: tiles, special values, items, roles and events.
pub fn constants() -> impl Iterator<Item = Constant> {
    constants::all().map(|(name, value)| Constant { name, value })
}

/// The opcodes and constants that a word asks about.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Matches {
    opcodes: Vec<Opcode>,
    constants: Vec<Constant>,
}

impl Matches {
    /// The opcodes, the likeliest first.
    pub fn opcodes(&self) -> &[Opcode] {
        &self.opcodes
    }

    /// The constants.
    pub fn constants(&self) -> &[Constant] {
        &self.constants
    }

    fn add(&mut self, opcodes: impl IntoIterator<Item = Opcode>) {
        for opcode in opcodes {
            if !self.opcodes.contains(&opcode) {
                self.opcodes.push(opcode);
            }
        }
    }

    fn is_empty(&self) -> bool {
        self.opcodes.is_empty() && self.constants.is_empty()
    }
}

/// Looks a word up, in any case, as an opcode's name or number. Failing that, it finds the names
/// that hold the word, and the opcodes that other languages call so. If no name holds it, it
/// searches the descriptions too. The empty word matches everything.
pub fn search(word: &str) -> Result<Matches, Diagnostic> {
    let name =
        word.strip_prefix('&').filter(|rest| !rest.is_empty()).unwrap_or(word).to_uppercase();
    let numbered = || Opcode::reading_as(name.parse::<i64>().ok()?.wrapping_abs().wrapping_neg());
    if let Some(opcode) = Opcode::named(&name).or_else(numbered) {
        return Ok(Matches { opcodes: vec![opcode], constants: Vec::new() });
    }
    let mut matches = Matches {
        opcodes: Opcode::all().filter(|opcode| opcode.name().contains(&name)).collect(),
        constants: constants().filter(|constant| constant.name.contains(&name)).collect(),
    };
    let is_in_a_name = !matches.is_empty();
    matches.add(opcodes_meant_by(&name));
    if !is_in_a_name {
        let is_described =
            |opcode: &Opcode| mentions(opcode.summary(), &name) || mentions(opcode.group(), &name);
        matches.add(Opcode::all().filter(is_described));
        matches.constants = constants().filter(|it| mentions(&it.description(), &name)).collect();
    }
    if matches.is_empty() {
        let names = Opcode::all().map(Opcode::name).chain(constants().map(Constant::name));
        let error = Diagnostic::error(format!("no opcode or constant matches {}", quote(word)));
        return Err(error.with_suggestion(word, names));
    }
    Ok(matches)
}

/// A word also finds its longer forms, so that `PRINT` finds "Prints".
fn mentions(text: &str, word: &str) -> bool {
    let text = text.to_uppercase();
    let starts_word = |at: usize| !text[..at].ends_with(char::is_alphanumeric);
    word.len() >= SHORTEST_SEARCH && text.match_indices(word).any(|(at, _)| starts_word(at))
}

/// Runs an opcode's [example](Opcode::example), and tells what it prints or, failing that, what
/// it leaves on the first wizard's stack.
pub fn outcome(opcode: Opcode) -> String {
    let Ok(program) = compile(&Source::new("example", opcode.example())) else {
        return "does not compile".to_owned();
    };
    let mut machine = Machine::new(&program, &Settings::default());
    machine.run(EXAMPLE_TICKS);
    match (machine.output(), &machine.wizards()[..]) {
        ("", [first, ..]) => format!("leaves {}", render::stack(first.stack(), usize::MAX)),
        (output, _) => format!("prints {output}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_example_uses_its_opcode_and_ends() {
        for &opcode in Opcode::ALL {
            assert!(opcode.example().split(' ').any(|word| word == opcode.name()), "{opcode}");
            assert!(opcode.glyph().chars().count() <= 4, "{opcode}");
            let program = compile(&Source::new(opcode.name(), opcode.example())).unwrap();
            let status = Machine::new(&program, &Settings::default()).run(EXAMPLE_TICKS);
            assert_ne!(status, crate::Status::Running, "{opcode}");
        }
    }

    #[test]
    fn every_constant_is_described() {
        assert!(constants().all(|constant| constant.description().len() > 20));
    }

    #[test]
    fn plain_words_find_their_opcodes() {
        let first = |word| search(word).unwrap().opcodes()[0];
        assert_eq!(search("print").unwrap().opcodes().len(), 3);
        assert_eq!(first("loop"), Opcode::RitualCycle);
        assert_eq!(first("remainder"), Opcode::AlchemyMod);
        assert_eq!(first("+"), Opcode::AlchemyAdd);
        assert_eq!(first("subroutine"), Opcode::RitualInvoke);
        assert_eq!(first("string"), Opcode::ProphecyStr);
        assert_eq!(search("call").unwrap().opcodes(), [Opcode::RecallOwls, Opcode::RitualInvoke]);
        assert_eq!(search("!=").unwrap().opcodes(), [Opcode::AlchemySub, Opcode::RuneIsZero]);
        assert_eq!(search("armour").unwrap().constants()[0].name(), "SHIELD");
    }

    #[test]
    fn the_reference_page_is_current() {
        let mut page = String::new();
        for (group, opcodes) in
            Opcode::ALL.chunk_by(|a, b| a.group() == b.group()).map(|all| (all[0].group(), all))
        {
            page +=
                &format!("## {group}\n\n| Opcode | No. | On screen | Stack | Does | Example |\n");
            page += "| --- | --- | --- | --- | --- | --- |\n";
            for opcode in opcodes {
                let (number, glyph, summary) = (opcode.number(), opcode.glyph(), opcode.summary());
                let (effect, example) = (opcode.effect(), opcode.example().replace('|', "\\|"));
                let outcome = outcome(*opcode);
                page += &format!(
                    "| `{opcode}` | {number} | `{glyph}` | `{effect}` | {summary} | `{example}` {outcome} |\n"
                );
            }
            page += "\n";
        }
        page += "## Constants\n\n| Name | Value | Is |\n| --- | --- | --- |\n";
        page.extend(
            constants::all()
                .map(|(name, value)| format!("| `{name}` | {value} | {} |\n", describe(name))),
        );
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
        xtask::generated::check(path, "instructions", &page).unwrap();
    }
}
