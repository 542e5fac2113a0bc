//! Running a machine in batches, so that output flows and Ctrl-C is heard.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use bluewizards::{Machine, Status};
use common::cli::{catch_interrupts, report};

use crate::console::Console;
use crate::monitor::Monitor;

/// The cost of a tick varies a thousandfold, so batches are sized to last about this long.
const BATCH_TIME: Duration = Duration::from_millis(20);
const LONGEST_BATCH: u64 = 1 << 16;

pub(crate) struct Driver {
    pub(crate) console: Console,
    monitor: Monitor,
    interrupted: &'static AtomicBool,
    batch_ticks: u64,
}

impl Driver {
    pub(crate) fn new(monitor: Monitor) -> Self {
        let interrupted = catch_interrupts();
        interrupted.store(false, Ordering::Relaxed);
        Self { console: Console::new(), monitor, interrupted, batch_ticks: 1 }
    }

    /// Runs a batch and shows what the monitor gathered. `false` means that the run is over or
    /// interrupted, and that nothing was done.
    pub(crate) fn advance(&mut self, machine: &mut Machine) -> io::Result<bool> {
        if machine.status() != Status::Running {
            return Ok(false);
        }
        if self.interrupted.load(Ordering::Relaxed) {
            self.console.note_interrupt();
            return Ok(false);
        }
        let start = Instant::now();
        self.monitor.run(machine, self.batch_ticks);
        self.batch_ticks = if self.monitor.is_tracing() {
            1
        } else if start.elapsed() < BATCH_TIME {
            (self.batch_ticks * 2).min(LONGEST_BATCH)
        } else {
            self.batch_ticks.div_ceil(2)
        };
        self.show_findings()?;
        Ok(true)
    }

    fn show_findings(&mut self) -> io::Result<()> {
        let (trace, warnings) = (self.monitor.take_trace(), self.monitor.take_warnings());
        if !warnings.is_empty() || (!trace.is_empty() && self.console.is_terminal()) {
            self.console.end_line(io::stderr())?;
        }
        io::stderr().write_all(trace.as_bytes())?;
        report(warnings);
        Ok(())
    }
}
