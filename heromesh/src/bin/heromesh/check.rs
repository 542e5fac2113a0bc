//! `check`.

use std::io::Write;

use common::cli::style::GOOD;
use common::cli::{Failure, print_check, stdout};
use common::text::{counted, printable};
use heromesh::{Part, Program};
use serde_json::json;

use crate::arguments::SetPath;

/// Compile a set's class file and report its mistakes
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  heromesh check examples/frostkeep\n  heromesh check examples/frostkeep --json"
)]
pub(crate) struct Check {
    #[command(flatten)]
    set: SetPath,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

/// The numbers of classes and of instructions.
fn sizes(program: &Program) -> (u64, u64) {
    (program.classes().count() as u64, program.instructions().len() as u64)
}

impl Check {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let sizes = self.set.program().map(|program| sizes(&program));
        if self.json {
            let facts = |(classes, instructions)| json!({ "classes": classes, "instructions": instructions });
            return print_check(sizes.map(facts));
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
