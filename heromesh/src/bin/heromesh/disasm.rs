//! `disasm`.

use std::io::Write;

use common::cli::{Failure, print_json, stdout};
use serde_json::json;

use crate::arguments::SetPath;

/// List the code that a set's class file compiles to
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  heromesh disasm examples/sokoban")]
pub(crate) struct Disasm {
    #[command(flatten)]
    set: SetPath,
    /// Print the listing as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let listing = self.set.program()?.listing();
        if self.json {
            return Ok(print_json(&json!({ "listing": listing.lines().collect::<Vec<_>>() }))?);
        }
        let mut out = stdout();
        out.write_all(listing.as_bytes())?;
        Ok(out.flush()?)
    }
}
