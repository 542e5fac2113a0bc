//! `check` and `disasm`.

use std::io::Write;

use common::cli::style::GOOD;
use common::cli::{Failure, print_check, print_json, stdout};
use common::text::{counted, printable};
use serde_json::json;

use super::SetPath;
use crate::Program;
use crate::formats::Part;

/// Compile a set's class file and report its mistakes
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  heromesh check examples/frostkeep\n  heromesh check examples/frostkeep --json"
)]
pub(super) struct Check {
    #[command(flatten)]
    set: SetPath,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// The numbers of classes and of instructions.
fn sizes(program: &Program) -> (u64, u64) {
    (program.classes().count() as u64, program.rules().code.len() as u64 - 1)
}

impl Check {
    pub(super) fn run(self) -> Result<(), Failure> {
        let sizes = self.set.program().map(|program| sizes(&program));
        if self.json {
            return print_check(sizes.map(|(classes, instructions)| json!({ "classes": classes, "instructions": instructions })));
        }
        let ((classes, instructions), name, mut out) =
            (sizes?, self.set.files()?.name_of(Part::Class), stdout());
        writeln!(
            out,
            "{}: {GOOD}ok{GOOD:#}, {}, {}",
            printable(&name),
            counted(classes, "class"),
            counted(instructions, "instruction")
        )?;
        Ok(out.flush()?)
    }
}

/// List the code that a set's class file compiles to
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  heromesh disasm examples/sokoban")]
pub(super) struct Disasm {
    #[command(flatten)]
    set: SetPath,
    /// Print the listing as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(super) fn run(self) -> Result<(), Failure> {
        let listing = self.set.program()?.listing();
        if self.json {
            return Ok(print_json(&json!({ "listing": listing.lines().collect::<Vec<_>>() }))?);
        }
        let mut out = stdout();
        out.write_all(listing.as_bytes())?;
        Ok(out.flush()?)
    }
}
