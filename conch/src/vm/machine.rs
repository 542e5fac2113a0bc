//! The scheduler: which thread runs next, and how two meet on a channel.

use super::Settings;
use super::fast::{Company, FastCode};
use super::lists::{List, Lists};
use super::thread::{Cause, State, Status, Thread};
use crate::compile::{Action, Program};
use crate::instructions::ListName;

/// The lines that a thread runs in one turn before the fast loop is worth entering.
const WARM_UP_STEPS: u64 = 24;

/// One run: a thread for each program, and the lists that they share.
#[derive(Clone, Debug)]
pub struct Machine {
    threads: Vec<Thread>,
    /// Each thread has its program too. These can be borrowed while the thread changes.
    programs: Vec<Program>,
    lists: Lists,
    limit: u64,
    tickets_issued: u64,
    /// For each thread. It stays empty in a short run.
    fast_code: Vec<FastCode>,
    /// The thread that runs next, if any can.
    turn: Option<Turn>,
}

#[derive(Clone, Copy, Debug)]
struct Turn {
    thread: usize,
    /// The clock at which it must give way to another, if another can run.
    ends_at: Option<u64>,
}

impl Machine {
    /// A run that has not started, with one thread for each program.
    pub fn new(programs: &[Program], settings: &Settings) -> Self {
        let threads = programs.iter().enumerate();
        let mut machine = Self {
            threads: threads
                .map(|(number, program)| Thread::new(number, program, settings))
                .collect(),
            programs: programs.to_vec(),
            lists: Lists::new(programs, settings),
            limit: settings.max_cycles,
            tickets_issued: 0,
            fast_code: Vec::new(),
            turn: None,
        };
        machine.schedule();
        machine
    }

    #[cfg(feature = "cli")]
    pub(crate) fn lower_limit(&mut self, limit: u64) {
        self.limit = self.limit.min(limit);
    }

    /// Lets the next thread run one line, or begin to wait on a channel.
    pub fn step(&mut self) -> Status {
        self.run(1)
    }

    /// Takes up to `budget` steps, and can be called again. `u64::MAX` runs to the end.
    pub fn run(&mut self, budget: u64) -> Status {
        let to_the_end = budget == u64::MAX;
        let mut left = budget;
        while left > 0
            && let Some(turn) = self.turn
        {
            left -= self.take_turn(turn, left, to_the_end);
            self.schedule();
        }
        self.status()
    }

    /// Runs a thread until it must give way, and returns the steps taken.
    fn take_turn(&mut self, turn: Turn, budget: u64, to_the_end: bool) -> u64 {
        let thread_count = self.threads.len();
        let (thread, lines) = (&mut self.threads[turn.thread], self.programs[turn.thread].code());
        // When nobody will look before the end, lines that share nothing may run out of turn.
        let company = match turn.ends_at {
            None => Some(Company::Alone),
            Some(_) => to_the_end.then_some(Company::Accompanied),
        };
        let mut taken = 0;
        while taken < budget && thread.state == State::Ready {
            if taken >= WARM_UP_STEPS
                && let Some(company) = company
            {
                self.fast_code.resize_with(thread_count, FastCode::default);
                let code = &mut self.fast_code[turn.thread];
                taken += code.run(company, thread, &mut self.lists, budget - taken, self.limit);
            }
            let Some(line) = lines.get(thread.address) else {
                thread.state = State::Finished;
                break;
            };
            let is_in_turn = turn.ends_at.is_none_or(|end| thread.clock < end);
            let may_run_ahead = to_the_end && self.lists.is_private(line);
            if !is_in_turn && !may_run_ahead {
                break;
            }
            taken += 1;
            if !thread.execute(line, &mut self.lists, self.limit) {
                self.arrive(turn.thread);
                break;
            }
        }
        taken
    }

    /// Pairs a thread at a SEND or LSTN with the opposite that has waited longest, or makes it wait.
    fn arrive(&mut self, arriver: usize) {
        let arriving = self.threads[arriver].next_line();
        let opposites = self.threads.iter().enumerate().filter_map(|(waiter, thread)| {
            let State::Waiting { ticket } = thread.state else {
                return None;
            };
            let (sending, listening) = match (&arriving?.action, &thread.next_line()?.action) {
                (&Action::Send(ours, value), &Action::Listen(theirs, target)) if ours == theirs => {
                    ((arriver, value), (waiter, target))
                }
                (&Action::Listen(ours, target), &Action::Send(theirs, value)) if ours == theirs => {
                    ((waiter, value), (arriver, target))
                }
                _ => return None,
            };
            Some((ticket, sending, listening))
        });
        let Some((_, (sender, value), (listener, target))) =
            opposites.min_by_key(|&(ticket, ..)| ticket)
        else {
            self.threads[arriver].state = State::Waiting { ticket: self.tickets_issued };
            self.tickets_issued += 1;
            return;
        };
        let value = self.threads[sender].read(value, &self.lists);
        self.threads[listener].write(target, value);
        let now = self.threads[arriver].clock;
        for number in [sender, listener] {
            let thread = &mut self.threads[number];
            thread.waited += now - thread.clock;
            (thread.clock, thread.state) = (now, State::Ready);
            let line = &self.programs[number].code()[thread.address];
            thread.complete(line, thread.address + 1, self.limit);
        }
    }

    /// Gives the turn to the ready thread with the lowest clock, and then the lowest number.
    fn schedule(&mut self) {
        let (mut first, mut second) = (None, None);
        for (number, thread) in
            self.threads.iter().enumerate().filter(|(_, thread)| thread.state == State::Ready)
        {
            let rank = (thread.clock, number);
            if first.is_none_or(|best| rank < best) {
                second = first.replace(rank);
            } else if second.is_none_or(|next| rank < next) {
                second = Some(rank);
            }
        }
        self.turn = first.map(|(_, thread)| Turn {
            thread,
            ends_at: second.map(|(clock, rival)| clock + u64::from(thread < rival)),
        });
        if self.turn.is_none() {
            self.declare_deadlock();
        }
    }

    fn declare_deadlock(&mut self) {
        for thread in self.threads.iter_mut().filter(|thread| thread.is_waiting()) {
            thread.state = match thread.next_line().map(|line| (line.span, line.action)) {
                Some((span, Action::Send(channel, _))) => {
                    State::Stopped(span, Cause::NoListener(channel))
                }
                Some((span, Action::Listen(channel, _))) => {
                    State::Stopped(span, Cause::NoSender(channel))
                }
                _ => continue,
            };
        }
    }

    /// `Running` while any thread can run. After that, the first of `Error`, `Limit`, `Deadlock`
    /// and `Finished` that any thread has.
    pub fn status(&self) -> Status {
        if self.turn.is_some() {
            return Status::Running;
        }
        let is_found =
            |status: &Status| self.threads.iter().any(|thread| thread.status() == *status);
        [Status::Error, Status::Limit, Status::Deadlock]
            .into_iter()
            .find(is_found)
            .unwrap_or(Status::Finished)
    }

    /// The largest clock of any thread. This is the score.
    pub fn cycles(&self) -> u64 {
        self.threads.iter().map(Thread::cycles).max().unwrap_or(0)
    }

    /// The lines that all threads have completed.
    pub fn steps(&self) -> u64 {
        self.threads.iter().map(Thread::steps).sum()
    }

    /// The threads, in the order of their programs.
    pub fn threads(&self) -> &[Thread] {
        &self.threads
    }

    /// The number of the thread that takes the next step.
    pub fn next_thread(&self) -> Option<usize> {
        self.turn.map(|turn| turn.thread)
    }

    /// Every list that was supplied or declared, and then those that programs only name.
    pub fn lists(&self) -> &[List] {
        &self.lists.all
    }

    /// The list with this name, if it is among [`lists`](Self::lists).
    pub fn list(&self, name: ListName) -> Option<&List> {
        self.lists.index_of(name).map(|index| &self.lists.all[index])
    }
}
