//! The machine that library users drive.

use std::ops::ControlFlow;

use super::fast::FastLoop;
use super::lists::List;
use super::run::Run;
use super::settings::Settings;
use super::thread::{Status, Thread};
use crate::compile::Program;
use crate::instructions::ListName;

/// One run: a thread for each program, and the lists that they share.
#[derive(Clone, Debug)]
pub struct Machine {
    run: Run,
    fast: FastLoop,
    position: u64,
}

/// A line that a thread has just run, as [`Machine::run_with`] reports it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Event {
    thread: usize,
    address: usize,
    cycles: u64,
    waited: u64,
    is_complete: bool,
}

impl Event {
    /// The number of the thread.
    pub fn thread(&self) -> usize {
        self.thread
    }

    /// The address of the line in the thread's [program](Program::instructions).
    pub fn address(&self) -> usize {
        self.address
    }

    /// How far the thread's clock moved, waiting included.
    pub fn cycles(&self) -> u64 {
        self.cycles
    }

    /// How long the line waited on a channel.
    pub fn waited(&self) -> u64 {
        self.waited
    }

    /// False if the line failed after some of its ops had run.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

impl Machine {
    /// A run that has not started, with one thread for each program.
    pub fn new(programs: &[Program], settings: &Settings) -> Self {
        let mut machine = Self { run: Run::default(), fast: FastLoop::new(&[]), position: 0 };
        machine.reset(programs, settings);
        machine
    }

    /// Becomes what [`new`](Self::new) would give, but keeps its memory. A short run would spend
    /// much of its time allocating.
    pub(crate) fn reset(&mut self, programs: &[Program], settings: &Settings) {
        self.run.reset(programs, settings);
        (self.fast, self.position) = (FastLoop::new(programs), 0);
    }

    /// It must not have started.
    pub(crate) fn lower_limit(&mut self, limit: u64) {
        self.run.limit = self.run.limit.min(limit);
    }

    /// Makes even a short run use the fast loop.
    #[cfg(test)]
    pub(super) fn skip_warm_up(&mut self) {
        self.fast.warm_up = 0;
    }

    /// Lets the next thread run one line, or begin to wait on a channel.
    pub fn step(&mut self) -> Status {
        self.position += self.run.take_steps(1);
        self.status()
    }

    /// Takes up to `budget` steps, and can be called again. `u64::MAX` runs to the end.
    pub fn run(&mut self, budget: u64) -> Status {
        let end = self.position.saturating_add(budget);
        self.position +=
            self.run.take_steps(self.fast.warm_up.saturating_sub(self.position).min(budget));
        while self.position < end && self.run.next.is_some() {
            let taken = self.fast.run(&mut self.run, end - self.position);
            self.position += taken;
            // The fast loop stops at a line that needs the complete step. If it did nothing, a
            // limit is near, and to ask it again after each line would only waste time.
            let lines = if taken == 0 { 32 } else { 1 };
            self.position += self.run.take_steps(lines.min(end - self.position));
        }
        self.status()
    }

    /// Runs as [`run`](Self::run) does, and shows the observer each line once it has taken effect.
    /// A meeting on a channel is one step and two lines. If the observer breaks, the run stops
    /// after that step.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    /// use conch::{Machine, Settings, Source};
    ///
    /// let program = conch::compile(&Source::new("p.conch", "NOOP\nINCR Z\nADD Y Z"))?;
    /// let mut prices = Vec::new();
    /// Machine::new(&[program], &Settings::default()).run_with(u64::MAX, |_, event| {
    ///     prices.push(event.cycles());
    ///     ControlFlow::Continue(())
    /// });
    /// assert_eq!(prices, [1, 4, 7]);
    /// # Ok::<(), conch::Diagnostics>(())
    /// ```
    pub fn run_with(
        &mut self,
        budget: u64,
        mut observer: impl FnMut(&Self, Event) -> ControlFlow<()>,
    ) -> Status {
        let (mut left, mut goes_on) = (budget, true);
        while goes_on
            && left > 0
            && let Some(next) = self.run.next
        {
            let moved = match self.run.partner(next) {
                Some(partner) => [Some(next.min(partner)), Some(next.max(partner))],
                None => [Some(next), None],
            };
            let before = moved.map(|number| number.map(|number| (number, self.counts(number))));
            self.position += self.run.take_steps(1);
            left -= 1;
            for (thread, (address, old_steps, old_clock, old_waited)) in
                before.into_iter().flatten()
            {
                let (_, steps, clock, waited) = self.counts(thread);
                let (cycles, waited) = (clock - old_clock, waited - old_waited);
                let event =
                    Event { thread, address, cycles, waited, is_complete: steps > old_steps };
                if event.is_complete || cycles > 0 {
                    goes_on &= observer(self, event).is_continue();
                }
            }
        }
        self.status()
    }

    fn counts(&self, number: usize) -> (usize, u64, u64, u64) {
        let thread = &self.run.threads[number];
        (thread.address(), thread.steps(), thread.cycles(), thread.waited())
    }

    /// `Running` while any thread can run. After that, the first of `Error`, `Limit`, `Deadlock`
    /// and `Finished` that any thread has.
    pub fn status(&self) -> Status {
        if self.run.next.is_some() {
            return Status::Running;
        }
        let is_found =
            |status: &Status| self.threads().iter().any(|thread| thread.status() == *status);
        [Status::Error, Status::Limit, Status::Deadlock]
            .into_iter()
            .find(is_found)
            .unwrap_or(Status::Finished)
    }

    /// The largest clock of any thread. This is the score.
    pub fn cycles(&self) -> u64 {
        self.threads().iter().map(Thread::cycles).max().unwrap_or(0)
    }

    /// The lines that all threads have completed.
    pub fn steps(&self) -> u64 {
        self.threads().iter().map(Thread::steps).sum()
    }

    /// How many calls of [`step`](Self::step) lead here. Unlike [`steps`](Self::steps), it also
    /// counts each line that waits or has failed.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The threads, in the order of their programs.
    pub fn threads(&self) -> &[Thread] {
        &self.run.threads
    }

    /// The number of the thread that takes the next step.
    pub fn next_thread(&self) -> Option<usize> {
        self.run.next
    }

    /// Every list that was supplied or declared, and then those that programs only name.
    pub fn lists(&self) -> &[List] {
        &self.run.lists.all
    }

    /// The list with this name, if it is among [`lists`](Self::lists).
    pub fn list(&self, name: ListName) -> Option<&List> {
        self.run.lists.index_of(name).map(|index| &self.run.lists.all[index])
    }
}
