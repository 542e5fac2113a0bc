//! `check`.

use std::borrow::Cow;
use std::io::Write;

use common::cli::style::GOOD;
use common::cli::{Failure, print_check, report, stdout};
use common::text::{counted, printable};
use heromesh::{Diagnostic, Diagnostics, Part, Program};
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
        // A damaged archive is for `verify` to report.
        let stale = self.set.workspace().ok().and_then(|found| found.stale_grids().ok());
        let stale: Vec<_> = stale.iter().flatten().map(|path| path.to_string_lossy()).collect();
        if self.json {
            return print_check(sizes.map(|(classes, instructions)| {
                json!({ "classes": classes, "instructions": instructions, "stale_grids": stale })
            }));
        }
        let warning = |grid: &Cow<'_, str>| {
            Diagnostic::warning(format!("{grid} is newer than the set"))
                .with_hint("`heromesh import --sync` with all the set's grids brings it up to date")
        };
        report(stale.iter().map(warning).collect::<Diagnostics>());
        let ((classes, instructions), name, mut out) =
            (sizes?, self.set.workspace()?.files().name_of(Part::Class), stdout());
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
