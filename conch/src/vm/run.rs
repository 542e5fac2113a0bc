//! The state of a run, which the complete step and the fast loop both advance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::fault::Fault;
use super::lists::Lists;
use super::settings::Settings;
use super::thread::{Phase, Thread};
use crate::compile::{Action, Program};

/// A thread's clock and number. The ready thread with the lowest runs next.
pub(super) type Rank = (u64, usize);

#[derive(Clone, Debug, Default)]
pub(super) struct Run {
    pub(super) threads: Vec<Thread>,
    pub(super) lists: Lists,
    pub(super) limit: u64,
    /// The thread that takes the next step, if any can.
    pub(super) next: Option<usize>,
    /// The other threads that are ready.
    pub(super) ready: BinaryHeap<Reverse<Rank>>,
    /// The threads that wait. Those on one channel are in the order in which they came.
    pub(super) waiting: Vec<usize>,
}

impl Run {
    /// Starts another run in the memory of this one.
    pub(super) fn reset(&mut self, programs: &[Program], settings: &Settings) {
        self.lists.reset(programs, settings);
        let aliases = self.lists.aliases;
        let thread = |(number, program)| Thread::new(number, program, settings, aliases);
        self.threads.clear();
        self.threads.extend(programs.iter().enumerate().map(thread));
        self.limit = settings.max_cycles;
        self.waiting.clear();
        self.schedule_all();
    }

    /// The rank of a thread, if it is ready.
    #[inline]
    pub(super) fn rank(&self, number: usize) -> Option<Rank> {
        let state = &self.threads.get(number)?.state;
        (state.phase == Phase::Ready).then_some((state.clock, number))
    }

    /// Works out who is ready and who is next, after any number of threads have changed.
    pub(super) fn schedule_all(&mut self) {
        self.ready.clear();
        for number in 1..self.threads.len() {
            if let Some(rank) = self.rank(number) {
                self.ready.push(Reverse(rank));
            }
        }
        self.schedule(0);
    }

    /// Picks the next thread from `ready` and from `last`, which is not in it.
    #[inline]
    pub(super) fn schedule(&mut self, last: usize) {
        let first = match self.rank(last) {
            Some(own) => match self.ready.peek_mut() {
                Some(mut rival) if rival.0 < own => Some(std::mem::replace(&mut rival.0, own)),
                _ => Some(own),
            },
            None => self.ready.pop().map(|Reverse(rank)| rank),
        };
        self.next = first.map(|(_, number)| number);
        if self.next.is_none() {
            self.declare_deadlock();
        }
    }

    fn declare_deadlock(&mut self) {
        for number in self.waiting.drain(..) {
            let Thread { program, state, .. } = &mut self.threads[number];
            let line = &program.code()[state.address];
            let fault = match line.action {
                Action::Send(channel, _) => Fault::NoListener(channel),
                Action::Listen(channel, _) => Fault::NoSender(channel),
                _ => continue,
            };
            state.phase = Phase::Stopped(line.span, fault);
        }
    }
}
