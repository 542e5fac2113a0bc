//! Finding that a round has come back to an earlier state, after which it can only go round again.
//!
//! This is Brent's method: the state is saved at ever longer intervals, and later states are compared
//! with the last one saved. The loops make only a quick test after each cycle, and stop if it passes.

use common::Rng;

use crate::compile::{Form, Word};
use crate::vm::process::Process;
use crate::vm::settings::Schedule;
use crate::vm::state::{Clock, State};

/// With more cells or processes than this, a second copy of the state would take too much memory.
const MAX_SAVED: usize = 1 << 16;

/// What a false alarm costs, in steps, before anything is compared.
const ALARM_COST: u128 = 16;
/// The cells or processes that are compared in the time of a step.
const COMPARED_PER_STEP: usize = 4;
/// False alarms may take one part in this many of the time between two savings.
const ALARM_SHARE: u128 = 16;

/// A search is young until the round has grown by one part in this many.
const YOUTH_SHARE: u128 = 16;
/// After that it goes on for this many cycles for each cell, in which a warrior that travels comes
/// round memory.
const CYCLES_PER_CELL: u64 = 8;
/// A pointer that is wrapped or reset stays within this many times the size of memory.
const POINTER_REACH: usize = 2;

/// The quick test: whether two processes and one cell are as they were in the saved state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Alarm {
    processes: u32,
    /// Where memory last differed from the saved state, and so is likely to again.
    address: usize,
    word: Word,
}

impl Alarm {
    pub(super) const OFF: Self =
        Self { processes: u32::MAX, address: usize::MAX, word: Word::data(0) };

    /// `first` and `last` are the processes that begin and end the next cycle.
    #[inline(always)]
    pub(super) fn rings(&self, first: Process, last: Process, words: &[Word]) -> bool {
        words.get(self.address) == Some(&self.word) && fingerprint(first, last) == self.processes
    }
}

#[inline(always)]
fn fingerprint(first: Process, last: Process) -> u32 {
    first.fingerprint().wrapping_add(last.fingerprint() << 1)
}

/// The processes that begin and end the next cycle.
fn ends(state: &State) -> (Process, Process) {
    let queues = &state.queues.queues;
    let last = match state.schedule {
        Schedule::Parallel => queues[0].slot(queues[0].len() - 1),
        Schedule::Shared => queues[queues.len() - 1].slot(0),
    };
    (state.front(), state.queues.slots[last])
}

/// The time after which a round is in the same state again.
#[derive(Clone, Copy, Debug)]
pub(super) struct Period {
    pub cycles: u64,
    pub steps: u128,
}

/// A saved state. Every method takes the present state between two cycles.
#[derive(Debug, Default)]
pub(super) struct Search {
    words: Vec<Word>,
    owners: Vec<u8>,
    debris: Option<Rng>,
    processes: Vec<Process>,
    clock: Clock,
    alarm: Option<Alarm>,
    /// The steps' worth of false alarms that are left before the search rests.
    allowance: u128,
}

impl Search {
    pub(super) fn alarm(&self) -> Option<Alarm> {
        self.alarm
    }

    /// Whether the state was saved so lately that a short period may yet be found. Until then, a
    /// loop that has no alarm should not be run.
    pub(super) fn is_young(&self, state: &State) -> bool {
        self.alarm.is_some()
            && state.clock.steps - self.clock.steps < self.clock.steps / YOUTH_SHARE
    }

    /// Stops searching until the next saving.
    pub(super) fn rest(&mut self) {
        self.alarm = None;
    }

    pub(super) fn save(&mut self, state: &State) {
        let (words, owners, debris) = state.memory.contents();
        // The order of arrivals is state too. Under the parallel schedule it follows from the queue
        // and the steps spent in each cell, but under the shared one it would have to be compared.
        let has_hidden_state = state.queues.keeps_arrivals() && state.schedule == Schedule::Shared;
        if has_hidden_state || words.len().max(state.queues.living()) > MAX_SAVED {
            return self.rest();
        }
        words.clone_into(&mut self.words);
        owners.clone_into(&mut self.owners);
        self.debris.clone_from(debris);
        self.processes.clear();
        self.processes.extend(state.queues.processes());
        self.clock = state.clock;
        self.allowance = state.clock.steps / ALARM_SHARE + words.len() as u128;
        let ((first, last), address) = (ends(state), self.alarm.map_or(0, |alarm| alarm.address));
        self.alarm =
            Some(Alarm { processes: fingerprint(first, last), address, word: words[address] });
    }

    /// Whether the saved state is unlikely to come back: it is long past, or the alarm's cell has
    /// changed to so large a number that it seems to grow for ever, as a bomber's pointer does.
    fn is_hopeless(&self, state: &State) -> bool {
        let words = state.memory.contents().0;
        let runs_away = self.alarm.is_some_and(|alarm| {
            let word = words[alarm.address];
            word != alarm.word
                && word.is(Form::Data)
                && word.long().unsigned_abs() as usize > POINTER_REACH * words.len()
        });
        let age = state.clock.cycles.saturating_sub(self.clock.cycles);
        runs_away || age > CYCLES_PER_CELL * words.len() as u64
    }

    /// The period, if the state is the saved one.
    pub(super) fn compare(&mut self, state: &State) -> Option<Period> {
        if !self.is_young(state) && self.is_hopeless(state) {
            self.rest();
        }
        let ((words, owners, debris), (first, last)) = (state.memory.contents(), ends(state));
        let alarm = self.alarm.as_mut().filter(|alarm| alarm.rings(first, last, words))?;
        let pairs = state.queues.processes().zip(&self.processes);
        let mut compared = pairs.take_while(|(now, then)| now == *then).count();
        if compared == self.processes.len() && compared == state.queues.living() {
            let changed = first_difference(words, &self.words)
                .or_else(|| first_difference(owners, &self.owners));
            match changed {
                Some(address) => (alarm.address, alarm.word) = (address, self.words[address]),
                None if *debris == self.debris => {
                    self.rest();
                    let cycles = state.clock.cycles - self.clock.cycles;
                    return Some(Period { cycles, steps: state.clock.steps - self.clock.steps });
                }
                None => {}
            }
            compared += words.len();
        }
        let cost = ALARM_COST + (compared / COMPARED_PER_STEP) as u128;
        match self.allowance.checked_sub(cost) {
            Some(left) => self.allowance = left,
            None => self.rest(),
        }
        None
    }
}

fn first_difference<T: PartialEq>(now: &[T], then: &[T]) -> Option<usize> {
    now.iter().zip(then).position(|(now, then)| now != then)
}
