//! `bluewizards explain`.

use std::io::{self, Write};

use bluewizards::Opcode;
use bluewizards::explain::{self, Constant, Matches};
use common::cli::style::{FAINT, HEADING};
use common::cli::{Failure, print_json, stdout};
use serde_json::{Value, json};

const LIST_WIDTH: usize = 78;

/// Find and describe opcodes and constants, or list them all
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards explain RITUAL_CYCLE
  bluewizards explain swap
  bluewizards explain print
  bluewizards explain BOAT
  bluewizards explain 49
  bluewizards explain")]
pub(crate) struct Explain {
    /// A name in any case, part of one, an opcode's number, or a word for what it does
    #[arg(value_name = "OPCODE", allow_negative_numbers = true)]
    word: Option<String>,
    /// Print the entries as JSON
    #[arg(long)]
    json: bool,
}

impl Explain {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let matches = explain::search(self.word.as_deref().unwrap_or_default())
            .map_err(|error| error.with_hint("`bluewizards explain` lists them all"))?;
        if self.json {
            return Ok(print_json(&to_json(&matches))?);
        }
        let mut out = stdout();
        match self.word {
            Some(_) => write_matches(&mut out, &matches)?,
            None => write_index(&mut out, &matches)?,
        }
        Ok(out.flush()?)
    }
}

fn to_json(matches: &Matches) -> Value {
    let opcodes = matches.opcodes().iter().map(|opcode| {
        json!({
            "name": opcode.name(),
            "number": opcode.number(),
            "group": opcode.group(),
            "effect": opcode.effect(),
            "summary": opcode.summary(),
            "example": opcode.example(),
        })
    });
    let constants = matches.constants().iter().map(|constant| {
        json!({
            "name": constant.name(),
            "value": constant.value(),
            "description": constant.description(),
        })
    });
    json!({ "opcodes": opcodes.collect::<Value>(), "constants": constants.collect::<Value>() })
}

pub(crate) fn write_matches(out: &mut impl Write, matches: &Matches) -> io::Result<()> {
    for (index, &opcode) in matches.opcodes().iter().enumerate() {
        if index > 0 {
            writeln!(out)?;
        }
        write_entry(out, opcode)?;
    }
    if !matches.opcodes().is_empty() && !matches.constants().is_empty() {
        writeln!(out)?;
    }
    matches.constants().iter().try_for_each(|&constant| write_constant(out, constant))
}

fn write_constant(out: &mut impl Write, constant: Constant) -> io::Result<()> {
    writeln!(out, "{HEADING}{}{HEADING:#} is the number {}", constant.name(), constant.value())?;
    writeln!(out, "  {}", constant.description())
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
    writeln!(out, "           {}", explain::outcome(opcode))
}

pub(crate) fn write_index(out: &mut impl Write, all: &Matches) -> io::Result<()> {
    for group in all.opcodes().chunk_by(|a, b| a.group() == b.group()) {
        write_list(out, group[0].group(), group.iter().map(|opcode| opcode.name()))?;
    }
    write_list(out, "Constants", all.constants().iter().map(|constant| constant.name()))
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
