//! Counting how often each line runs, and what it costs.

use crate::compile::Program;
use crate::vm::Machine;

/// What the lines of some programs cost, summed over any number of runs.
#[derive(Debug)]
pub(crate) struct Profile {
    pub(crate) threads: Vec<ThreadProfile>,
}

#[derive(Debug)]
pub(crate) struct ThreadProfile {
    pub(crate) program: Program,
    /// For each line of code.
    pub(crate) tallies: Vec<Tally>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Tally {
    pub(crate) count: u64,
    /// The cycles paid and the cycles waited.
    pub(crate) cycles: u64,
    pub(crate) waited: u64,
}

/// A line that a thread ran, or failed on, in some step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub(crate) thread: usize,
    pub(crate) address: usize,
    pub(crate) tally: Tally,
}

impl Profile {
    pub(crate) fn new(programs: &[Program]) -> Self {
        let threads = programs.iter().map(|program| ThreadProfile {
            program: program.clone(),
            tallies: vec![Tally::default(); program.code().len()],
        });
        Self { threads: threads.collect() }
    }

    pub(crate) fn record(&mut self, event: Event) {
        let tally = &mut self.threads[event.thread].tallies[event.address];
        tally.count += event.tally.count;
        tally.cycles += event.tally.cycles;
        tally.waited += event.tally.waited;
    }
}

/// Runs a machine to its end step by step, and reports each line once it has taken effect.
pub(crate) fn observe<E>(
    machine: &mut Machine,
    mut report: impl FnMut(&Machine, Event) -> Result<(), E>,
) -> Result<(), E> {
    let snapshot = |machine: &Machine, number: usize| {
        let thread = &machine.threads()[number];
        (
            thread.address(),
            Tally { count: thread.steps(), cycles: thread.cycles(), waited: thread.waited() },
        )
    };
    let mut seen: Vec<_> =
        (0..machine.threads().len()).map(|thread| snapshot(machine, thread)).collect();
    while machine.next_thread().is_some() {
        machine.step();
        // A meeting on a channel moves two threads.
        for (thread, last) in seen.iter_mut().enumerate() {
            let (address, before) = std::mem::replace(last, snapshot(machine, thread));
            let tally = Tally {
                count: last.1.count - before.count,
                cycles: last.1.cycles - before.cycles,
                waited: last.1.waited - before.waited,
            };
            if tally.count > 0 || tally.cycles > 0 {
                report(machine, Event { thread, address, tally })?;
            }
        }
    }
    Ok(())
}
