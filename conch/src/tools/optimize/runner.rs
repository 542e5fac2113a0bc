//! Making many short runs.

use crate::compile::Program;
use crate::vm::{Machine, Settings};

/// One machine for run after run, with a count of the work done.
pub(super) struct Runner {
    machine: Machine,
    /// The steps of all its runs, and whatever its owner adds.
    pub(super) work: u64,
}

impl Default for Runner {
    fn default() -> Self {
        Self { machine: Machine::new(&[], &Settings::default()), work: 0 }
    }
}

impl Runner {
    /// Runs to the end, under the lower of `limit` and the limit in the settings.
    pub(super) fn run(
        &mut self,
        programs: &[Program],
        settings: &Settings,
        limit: u64,
    ) -> &Machine {
        self.machine.reset(programs, settings);
        self.machine.lower_limit(limit);
        self.machine.run(u64::MAX);
        self.work += self.machine.steps();
        &self.machine
    }
}
