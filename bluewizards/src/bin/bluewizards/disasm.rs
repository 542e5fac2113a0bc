//! `bluewizards disasm`.

use std::io::Write;

use common::cli::{Failure, print_json, stdout};

use crate::json;
use crate::options::Input;

/// List a program's wizards, cells and tiles with their addresses
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards disasm examples/countdown.bw
  bluewizards disasm -e 'top: \"Hi\" PROPHECY_STR top RITUAL_WARP' --json")]
pub(crate) struct Disasm {
    #[command(flatten)]
    input: Input,
    /// Print the listing as JSON
    #[arg(long)]
    json: bool,
}

impl Disasm {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let program = self.input.compile()?;
        if self.json {
            return Ok(print_json(&json::Listing::of(&program))?);
        }
        let mut out = stdout();
        out.write_all(program.listing().as_bytes())?;
        Ok(out.flush()?)
    }
}
