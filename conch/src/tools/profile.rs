//! Counting how often each line runs, and what it costs.
//!
//! ```
//! use conch::profile::Profile;
//! use conch::{Machine, Settings, Source};
//!
//! let programs = [conch::compile(&Source::new("p.conch", "LOOP\n  ADD Y Z\nREDO ARG0"))?];
//! let mut profile = Profile::new(&programs);
//! profile.run(&mut Machine::new(&programs, &Settings::default().with_arg(0, 10)));
//!
//! let addition = profile.threads()[0].tallies()[1];
//! assert_eq!((addition.count(), addition.cycles()), (10, 70));
//! assert_eq!(profile.threads()[0].cycles(), 80);
//! # Ok::<(), conch::Diagnostics>(())
//! ```

use std::ops::ControlFlow;

use crate::compile::Program;
use crate::vm::{Event, Machine, Status};

/// What the lines of some programs cost, summed over any number of runs.
#[derive(Clone, Debug)]
pub struct Profile {
    threads: Vec<ThreadProfile>,
}

/// The part of a [`Profile`] for one thread.
#[derive(Clone, Debug)]
pub struct ThreadProfile {
    program: Program,
    tallies: Vec<Tally>,
}

/// What one line has cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    count: u64,
    cycles: u64,
    waited: u64,
}

impl Profile {
    /// An empty profile for the runs of these programs.
    pub fn new(programs: &[Program]) -> Self {
        let threads = programs.iter().map(|program| ThreadProfile {
            program: program.clone(),
            tallies: vec![Tally::default(); program.code().len()],
        });
        Self { threads: threads.collect() }
    }

    /// Runs a machine of the same programs to its end, and records every line.
    pub fn run(&mut self, machine: &mut Machine) -> Status {
        machine.run_with(u64::MAX, |_, event| {
            self.record(event);
            ControlFlow::Continue(())
        })
    }

    /// Adds a line that has run. One that these programs do not have is passed over.
    pub fn record(&mut self, event: Event) {
        let thread = self.threads.get_mut(event.thread());
        if let Some(tally) = thread.and_then(|thread| thread.tallies.get_mut(event.address())) {
            tally.count += u64::from(event.is_complete());
            tally.cycles += event.cycles();
            tally.waited += event.waited();
        }
    }

    /// The threads, in the order of their programs.
    pub fn threads(&self) -> &[ThreadProfile] {
        &self.threads
    }
}

impl ThreadProfile {
    /// The thread's program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// A tally for each address.
    pub fn tallies(&self) -> &[Tally] {
        &self.tallies
    }

    /// The cycles of all its lines.
    pub fn cycles(&self) -> u64 {
        self.tallies.iter().map(|tally| tally.cycles).sum()
    }
}

impl Tally {
    /// How often it was completed.
    pub fn count(self) -> u64 {
        self.count
    }

    /// The cycles that it paid and waited.
    pub fn cycles(self) -> u64 {
        self.cycles
    }

    /// The cycles that it waited on a channel.
    pub fn waited(self) -> u64 {
        self.waited
    }
}
