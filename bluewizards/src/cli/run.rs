//! `bluewizards run`.

use std::io::{self, Write};
use std::sync::atomic::Ordering;

use common::cli::{Failure, catch_interrupts, print_json, report};

use super::console::Console;
use super::ending::Ending;
use super::json;
use super::monitor::Monitor;
use super::options::{Input, Limited};
use crate::vm::Observer;
use crate::{Machine, Status};

/// Ticks between looks at the output and at Ctrl-C, for one wizard and for a crowd.
const LONE_BATCH: u64 = 1 << 16;
const CROWD_BATCH: u64 = 1 << 10;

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
        let (mut console, mut ending, mut monitor) =
            (Console::new(), Ending::default(), Monitor::default());
        if self.trace {
            monitor = monitor.tracing();
        }
        if self.warn {
            monitor = monitor.warning_about(&program);
        }

        let interrupted = catch_interrupts();
        while machine.status() == Status::Running && !interrupted.load(Ordering::Relaxed) {
            run_batch(&mut machine, &mut monitor, &mut console)?;
            if !self.json {
                console.print(&machine.take_output())?;
                ending.note_departed(machine.take_departed());
            }
        }
        if self.json {
            return Ok(print_json(&json::Run::of(&machine))?);
        }
        let warnings = ending.warnings(&machine, &program);
        if console.is_terminal() || !warnings.is_empty() {
            console.end_line(io::stderr())?;
        }
        report(warnings);
        Ok(())
    }
}

/// Runs for a moment, and shows what the monitor gathered.
pub(super) fn run_batch(
    machine: &mut Machine,
    monitor: &mut Monitor,
    console: &mut Console,
) -> io::Result<()> {
    let ticks = match machine.living() {
        _ if monitor.needs_every_turn() => 1,
        [_] if machine.tick() >= CROWD_BATCH => LONE_BATCH,
        _ => CROWD_BATCH,
    };
    if monitor.is_idle() {
        machine.run(ticks);
    } else {
        machine.run_observed(ticks, monitor);
    }
    let (trace, warnings) = (monitor.take_trace(), monitor.take_warnings());
    if !trace.is_empty() || !warnings.is_empty() {
        console.end_line(io::stderr())?;
        io::stderr().write_all(trace.as_bytes())?;
        report(warnings);
    }
    Ok(())
}
