//! `bluewizards explain`.

use std::io::{self, Write};

use common::Diagnostic;
use common::cli::style::{FAINT, HEADING};
use common::cli::{Failure, print_json, stdout};
use common::text::quote;
use serde_json::{Value, json};

use super::words;
use crate::instructions::constants;
use crate::{Machine, Opcode, Settings, Source, compile};

/// Enough for an example to see any random omen.
const EXAMPLE_TICKS: u64 = 100_000;
const LIST_WIDTH: usize = 78;

/// Describe an opcode or a constant, or list them all
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards explain RITUAL_CYCLE
  bluewizards explain swap
  bluewizards explain 49
  bluewizards explain")]
pub(super) struct Explain {
    /// A name in any case, part of one, or an opcode's number
    #[arg(value_name = "OPCODE", allow_negative_numbers = true)]
    word: Option<String>,
    /// Print the entries as JSON
    #[arg(long)]
    json: bool,
}

impl Explain {
    pub(super) fn run(self) -> Result<(), Failure> {
        let matches = self.word.as_deref().map(Matches::of).transpose()?;
        if self.json {
            return Ok(print_json(&matches.unwrap_or_else(|| Matches::containing("")).json())?);
        }
        let mut out = stdout();
        match matches {
            Some(matches) => matches.write(&mut out)?,
            None => write_index(&mut out)?,
        }
        Ok(out.flush()?)
    }
}

/// The opcodes and constants that a word asks about.
pub(super) struct Matches {
    opcodes: Vec<Opcode>,
    constants: Vec<(&'static str, i64)>,
}

impl Matches {
    pub(super) fn of(word: &str) -> Result<Self, Diagnostic> {
        let name = word.trim_start_matches('&').to_uppercase();
        let numbered =
            || Opcode::reading_as(name.parse::<i64>().ok()?.wrapping_abs().wrapping_neg());
        if let Some(opcode) = Opcode::named(&name).or_else(numbered) {
            return Ok(Self { opcodes: vec![opcode], constants: Vec::new() });
        }
        let matches = Self::containing(&name);
        if matches.opcodes.is_empty() && matches.constants.is_empty() {
            let names = Opcode::ALL
                .iter()
                .map(|opcode| opcode.name())
                .chain(constants::all().map(|(name, _)| name));
            return Err(Diagnostic::error(format!(
                "no opcode or constant is called {}",
                quote(word)
            ))
            .with_suggestion(word, names)
            .with_hint("`bluewizards explain` lists them all"));
        }
        Ok(matches)
    }

    fn containing(part: &str) -> Self {
        Self {
            opcodes: Opcode::ALL
                .iter()
                .copied()
                .filter(|opcode| opcode.name().contains(part))
                .collect(),
            constants: constants::all().filter(|(name, _)| name.contains(part)).collect(),
        }
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        for (index, &opcode) in self.opcodes.iter().enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            write_entry(out, opcode)?;
        }
        if !self.opcodes.is_empty() && !self.constants.is_empty() {
            writeln!(out)?;
        }
        self.constants.iter().try_for_each(|(name, value)| {
            writeln!(out, "{HEADING}{name}{HEADING:#} is the number {value}")
        })
    }

    fn json(&self) -> Value {
        let opcodes = self.opcodes.iter().map(|opcode| {
            json!({
                "name": opcode.name(),
                "number": opcode.number(),
                "group": opcode.group(),
                "effect": opcode.effect(),
                "summary": opcode.summary(),
                "example": opcode.example(),
            })
        });
        let constants =
            self.constants.iter().map(|(name, value)| json!({ "name": name, "value": value }));
        json!({ "opcodes": opcodes.collect::<Value>(), "constants": constants.collect::<Value>() })
    }
}

fn write_entry(out: &mut impl Write, opcode: Opcode) -> io::Result<()> {
    let (number, group) = (opcode.number(), opcode.group().to_lowercase());
    writeln!(out, "{HEADING}{opcode}{HEADING:#}  {FAINT}opcode {number}, {group}{FAINT:#}")?;
    writeln!(out, "  {}", opcode.summary())?;
    match opcode.effect() {
        "→" => {}
        effect => writeln!(out, "  stack    {effect}")?,
    }
    writeln!(out, "  example  {}", opcode.example())?;
    writeln!(out, "           {}", outcome(opcode.example()))
}

/// What an example prints or, failing that, leaves on the first wizard's stack.
fn outcome(example: &str) -> String {
    let Ok(program) = compile(&Source::new("example", example)) else {
        return "does not compile".to_owned();
    };
    let mut machine = Machine::new(&program, &Settings::default());
    machine.run(EXAMPLE_TICKS);
    match (machine.output(), &machine.wizards()[..]) {
        ("", [first, ..]) => format!("leaves {}", words::stack(first.stack(), usize::MAX)),
        (output, _) => format!("prints {output}"),
    }
}

fn groups() -> impl Iterator<Item = (&'static str, &'static [Opcode])> {
    Opcode::ALL.chunk_by(|a, b| a.group() == b.group()).map(|opcodes| (opcodes[0].group(), opcodes))
}

fn write_index(out: &mut impl Write) -> io::Result<()> {
    for (group, opcodes) in groups() {
        write_list(out, group, opcodes.iter().map(|opcode| opcode.name()))?;
    }
    write_list(out, "Constants", constants::all().map(|(name, _)| name))
}

fn write_list<'a>(
    out: &mut impl Write,
    heading: &str,
    names: impl Iterator<Item = &'a str>,
) -> io::Result<()> {
    write!(out, "{HEADING}{heading}{HEADING:#}")?;
    let mut width = LIST_WIDTH;
    for name in names {
        if width + name.len() >= LIST_WIDTH {
            write!(out, "\n ")?;
            width = 1;
        }
        write!(out, " {name}")?;
        width += 1 + name.len();
    }
    writeln!(out)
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
    fn the_reference_page_is_current() {
        let mut page = String::new();
        for (group, opcodes) in groups() {
            page +=
                &format!("## {group}\n\n| Opcode | No. | On screen | Stack | Does | Example |\n");
            page += "| --- | --- | --- | --- | --- | --- |\n";
            for opcode in opcodes {
                let (number, glyph, summary) = (opcode.number(), opcode.glyph(), opcode.summary());
                let (effect, example) = (opcode.effect(), opcode.example().replace('|', "\\|"));
                let outcome = outcome(opcode.example());
                page += &format!(
                    "| `{opcode}` | {number} | `{glyph}` | `{effect}` | {summary} | `{example}` {outcome} |\n"
                );
            }
            page += "\n";
        }
        page += "## Constants\n\n| Name | Value |\n| --- | --- |\n";
        page.extend(constants::all().map(|(name, value)| format!("| `{name}` | {value} |\n")));
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
        xtask::generated::check(path, "instructions", &page).unwrap();
    }
}
