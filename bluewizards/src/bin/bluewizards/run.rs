//! `bluewizards run`.

use std::io;

use bluewizards::Machine;
use bluewizards::ending::Ending;
use common::cli::{Failure, print_json, report};

use crate::driver::Driver;
use crate::json;
use crate::monitor::Monitor;
use crate::options::{Input, Limited};

/// Run a program
#[derive(Debug, clap::Args)]
#[command(after_help = "\
Examples:
  bluewizards run examples/hello.bw
  bluewizards run -e '6 7 ALCHEMY_MUL' --trace
  bluewizards run examples/farm.bw --seed 7 --warn
  bluewizards run -e 'EVENT_DUSK AWAIT_OMEN' --no-random-omens --omen 9:EVENT_DUSK --json")]
pub(crate) struct Run {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    conditions: Limited,
    /// Report each opcode that finds too few operands, and each wizard that strays into the void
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
    pub(crate) fn run(self) -> Result<(), Failure> {
        let program = self.input.compile()?;
        let mut machine = Machine::new(&program, &self.conditions.settings());
        let mut driver = Driver::new(Monitor::new(self.trace, self.warn.then_some(&program)));
        let mut ending = if self.warn { Ending::thorough() } else { Ending::default() };
        if self.json {
            while driver.advance(&mut machine)? {}
            if self.warn {
                ending.note(&machine, machine.wizards());
                report(ending.mishaps(&machine));
            }
            return Ok(print_json(&json::Run::of(&machine))?);
        }

        while driver.advance(&mut machine)? {
            driver.console.print(&machine.take_output())?;
            let departed = machine.take_departed();
            ending.note(&machine, &departed);
        }
        let warnings = ending.warnings(&machine);
        if driver.console.is_terminal() || !warnings.is_empty() {
            driver.console.end_line(io::stderr())?;
        }
        report(warnings);
        Ok(())
    }
}
