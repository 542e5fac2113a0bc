//! Running with `--profile` and `--trace`, which `run` and `test` share.

use std::io::{self, Write};
use std::ops::ControlFlow;

use common::cli::stderr;
use conch::profile::Profile;
use conch::{Machine, Program, render};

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
        let (mut trace, mut written) = (self.trace.then(stderr), Ok(()));
        machine.run_with(u64::MAX, |machine, event| {
            if let Some(profile) = profile {
                profile.record(event);
            }
            if let Some(out) = &mut trace {
                written = writeln!(out, "{}", render::event(machine, event));
            }
            if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        written?;
        trace.as_mut().map_or(Ok(()), Write::flush)
    }
}
