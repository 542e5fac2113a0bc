//! Running with `--profile` and `--trace`, which `run` and `test` share.

use std::io::{self, Write};

use common::cli::stderr;
use common::text::printable;

use crate::tools::profile::{Event, Profile, observe};
use crate::{Machine, Program, Register};

#[derive(Clone, Copy, Debug, clap::Args)]
pub(super) struct Observers {
    /// Show the source with each line's price, count and share of the cycles
    #[arg(long)]
    profile: bool,
    /// Print each line as it runs, with the clock and registers after it, to standard error
    #[arg(long)]
    trace: bool,
}

impl Observers {
    pub(super) fn new_profile(self, programs: &[Program]) -> Option<Profile> {
        self.profile.then(|| Profile::new(programs))
    }

    pub(super) fn run(
        self,
        machine: &mut Machine,
        profile: &mut Option<Profile>,
    ) -> io::Result<()> {
        if !self.profile && !self.trace {
            machine.run(u64::MAX);
            return Ok(());
        }
        let mut trace = self.trace.then(stderr);
        observe(machine, |machine, event| {
            if let Some(profile) = profile {
                profile.record(event);
            }
            trace.as_mut().map_or(Ok(()), |out| write_trace(out, machine, event))
        })?;
        trace.as_mut().map_or(Ok(()), Write::flush)
    }
}

fn write_trace(out: &mut impl Write, machine: &Machine, event: Event) -> io::Result<()> {
    let thread = &machine.threads()[event.thread];
    let program = thread.program();
    let line = &program.code()[event.address];
    if machine.threads().len() > 1 {
        write!(out, "thread {}  ", event.thread)?;
    }
    let text = program.command_text(line);
    write!(
        out,
        "{:>6}  line {:<3} {:<24}",
        thread.cycles(),
        program.line_number(line),
        printable(&text)
    )?;
    for register in Register::ALL {
        write!(out, " {register}={}", thread.register(register))?;
    }
    thread.args().try_for_each(|(index, value)| write!(out, " ARG{index}={value}"))?;
    writeln!(out)
}
