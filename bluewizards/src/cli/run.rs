//! `bluewizards run`.

use std::io;

use common::cli::{Failure, print_json, report};

use super::driver::Driver;
use super::ending::Ending;
use super::json;
use super::monitor::Monitor;
use super::options::{Input, Limited};
use crate::Machine;

/// Run a program
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards run examples/hello.bw
  bluewizards run -e '5 3 ALCHEMY_ADD' --trace
  bluewizards run examples/farm.bw --seed 7 --warn
  bluewizards run -e 'EVENT_DAWN AWAIT_OMEN' --no-random-omens --omen 9:EVENT_DAWN --json")]
pub(super) struct Run {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    conditions: Limited,
    /// Report each opcode that finds too few operands
    #[arg(long)]
    warn: bool,
    /// Show each turn with its stack, on standard error
    #[arg(long)]
    trace: bool,
    /// Print the output and the final state as JSON
    #[arg(long)]
    json: bool,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let program = self.input.compile()?;
        let mut machine = Machine::new(&program, &self.conditions.settings());
        let mut driver = Driver::new(Monitor::new(self.trace, self.warn.then_some(&program)));
        if self.json {
            while driver.advance(&mut machine)? {}
            return Ok(print_json(&json::Run::of(&machine))?);
        }

        let mut ending = Ending::default();
        while driver.advance(&mut machine)? {
            driver.console.print(&machine.take_output())?;
            ending.note_departed(machine.take_departed());
        }
        let warnings = ending.warnings(&machine, &program);
        if driver.console.is_terminal() || !warnings.is_empty() {
            driver.console.end_line(io::stderr())?;
        }
        report(warnings);
        Ok(())
    }
}
