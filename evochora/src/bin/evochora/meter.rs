//! The progress bar of a run.

use std::time::{Duration, Instant};

use common::cli::progress;
use common::text::grouped;
use evochora::Machine;
use indicatif::ProgressBar;

/// A run that is shorter than this shows no bar.
const UPDATE_EVERY: Duration = Duration::from_millis(250);

pub(super) struct Meter {
    bar: ProgressBar,
    first_tick: u64,
    updated: Instant,
}

impl Meter {
    pub(super) fn new(machine: &Machine, end: u64) -> Self {
        Self {
            bar: progress(end - machine.tick(), "ticks"),
            first_tick: machine.tick(),
            updated: Instant::now(),
        }
    }

    pub(super) fn update(&mut self, machine: &Machine) {
        let elapsed = self.updated.elapsed();
        if elapsed < UPDATE_EVERY {
            return;
        }
        self.updated += elapsed;
        let done = machine.tick() - self.first_tick;
        let rate = (done - self.bar.position()) as f64 / elapsed.as_secs_f64();
        let (alive, rate) = (grouped(machine.population() as u64), grouped(rate as u64));
        self.bar.set_position(done);
        self.bar.set_message(format!("{alive} alive, {rate}/s"));
    }
}

impl Drop for Meter {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
