//! The loops for while nobody is born or dies.
//!
//! The processes then keep their order, so they can be lined up outside the queues and changed in
//! place. A loop runs whole cycles, and stops just after a step that only the queues can conclude.

use std::hint::cold_path;

use super::repetition::Alarm;
use crate::vm::memory::{Memory, View};
use crate::vm::process::Process;
use crate::vm::queues::Census;
use crate::vm::step::{Effect, Outcome, Sink, complete_step, fast_step};

/// How far a loop came.
#[derive(Clone, Copy, Debug)]
pub(super) struct Halt {
    pub whole_cycles: u64,
    /// If it stopped within the next cycle: the last process to step, and the effect of that.
    pub within: Option<(usize, Effect)>,
}

#[inline(always)]
fn changes_lineup(effect: Effect, census: &Census) -> bool {
    match effect {
        Effect::Lived => false,
        Effect::Forked(child) => census.may_fork(child.warrior()),
        Effect::Died | Effect::Flipped(_) => true,
    }
}

/// The place of a process in the lineup.
struct Place<'a> {
    process: &'a mut Process,
    census: &'a Census,
}

impl Sink for Place<'_> {
    type Output = ();

    #[inline(always)]
    fn take(&mut self, _: &View<'_>, (process, effect): Outcome) -> Option<()> {
        (!changes_lineup(effect, self.census)).then(|| *self.process = process)
    }
}

/// Takes a step, and says whether the lineup stands. If not, `halting` is the step's effect. Keeping
/// that out of the result keeps it off the fast path.
#[inline(always)]
fn step_in_place(
    memory: &mut View<'_>,
    census: &Census,
    process: &mut Process,
    halting: &mut Effect,
) -> bool {
    if fast_step(memory, *process, &mut Place { process, census }).is_some() {
        return true;
    }
    cold_path();
    (*process, *halting) = complete_step(memory.reborrow(), *process);
    !changes_lineup(*halting, census)
}

/// One process or two, which never leave the registers. `cycles` is at least 1.
///
/// A cycle is so short here that it pays to leave out the `ALARM` while that is off.
#[inline(never)]
pub(super) fn in_registers<const PAIR: bool, const ALARM: bool>(
    memory: &mut Memory,
    census: &Census,
    lineup: &mut [Process],
    cycles: u64,
    alarm: &Alarm,
) -> Halt {
    let mut memory = memory.view();
    let mut effect = Effect::Lived;
    let (mut first, mut last) = (lineup[0], lineup[usize::from(PAIR)]);
    let mut left = cycles;
    let within = loop {
        if PAIR && !step_in_place(&mut memory, census, &mut first, &mut effect) {
            break Some((0, effect));
        }
        if !step_in_place(&mut memory, census, &mut last, &mut effect) {
            break Some((usize::from(PAIR), effect));
        }
        left -= 1;
        if left == 0 || (ALARM && alarm.rings(if PAIR { first } else { last }, last, memory.words))
        {
            break None;
        }
    };
    lineup[0] = first;
    lineup[usize::from(PAIR)] = last;
    Halt { whole_cycles: cycles - left, within }
}

/// Any number of processes. `cycles` is at least 1.
#[inline(never)]
pub(super) fn in_line(
    memory: &mut Memory,
    census: &Census,
    lineup: &mut [Process],
    cycles: u64,
    alarm: &Alarm,
) -> Halt {
    let (mut memory, count) = (memory.view(), lineup.len());
    let mut effect = Effect::Lived;
    for cycle in 0..cycles {
        let mut waiting = lineup.iter_mut();
        while let Some(process) = waiting.next() {
            if !step_in_place(&mut memory, census, process, &mut effect) {
                return Halt {
                    whole_cycles: cycle,
                    within: Some((count - waiting.len() - 1, effect)),
                };
            }
        }
        if alarm.rings(lineup[0], lineup[count - 1], memory.words) {
            return Halt { whole_cycles: cycle + 1, within: None };
        }
    }
    Halt { whole_cycles: cycles, within: None }
}

/// A duel under the shared schedule. The lineup is one warrior's queue and then, from `split`, the
/// other's. Each is left with the process that steps in the cycle after the whole ones at its front.
#[inline(never)]
pub(super) fn in_two_lines(
    memory: &mut Memory,
    census: &Census,
    lineup: &mut [Process],
    split: usize,
    cycles: u64,
) -> Halt {
    let (mut memory, (ones, others)) = (memory.view(), lineup.split_at_mut(split));
    let mut effect = Effect::Lived;
    let (mut one_front, mut other_front) = (0, 0);
    let mut halt = Halt { whole_cycles: 0, within: None };
    while halt.whole_cycles < cycles && halt.within.is_none() {
        let room = (ones.len() - one_front).min(others.len() - other_front);
        let room = (cycles - halt.whole_cycles).min(room as u64) as usize;
        let pairs = ones[one_front..][..room].iter_mut().zip(&mut others[other_front..][..room]);
        let mut done = 0;
        for (one, other) in pairs {
            if !step_in_place(&mut memory, census, one, &mut effect) {
                halt.within = Some((0, effect));
                break;
            }
            if !step_in_place(&mut memory, census, other, &mut effect) {
                halt.within = Some((1, effect));
                break;
            }
            done += 1;
        }
        halt.whole_cycles += done as u64;
        let advanced = |front: usize, length| if front + done == length { 0 } else { front + done };
        (one_front, other_front) =
            (advanced(one_front, ones.len()), advanced(other_front, others.len()));
    }
    ones.rotate_left(one_front);
    others.rotate_left(other_front);
    halt
}

/// The cycles that the wheel looks ahead. A longer wait is slept through in several goes.
const HORIZON: usize = 64;
const SET_BITS: usize = u64::BITS as usize;

/// A timing wheel: which processes are due in each of the next cycles.
///
/// Each entry serves 64 neighbours in the lineup, with a set of them for each cycle.
pub(super) type Wheel = Vec<[u64; HORIZON]>;

/// Whether so many processes wait or charge for so long that it pays to let them sleep.
pub(super) fn are_mostly_idle(memory: &View<'_>, lineup: &[Process]) -> bool {
    const LONG: u32 = 6;
    let word = |process: &Process| memory.words.get(process.address() as usize);
    let idle = lineup.iter().filter_map(word).filter(|word| word.fixed_duration() >= LONG);
    3 * idle.count() > 2 * lineup.len()
}

/// The steps that a process is sure to spend doing nothing, unless its cell is overwritten.
#[inline(always)]
fn idle_steps(memory: &View<'_>, process: Process) -> u32 {
    let duration =
        memory.words.get(process.address() as usize).map_or(0, |word| word.fixed_duration());
    duration.saturating_sub(process.steps_in_cell() + 1)
}

/// Any number of processes, of which those that only wait or charge are not visited.
///
/// A process that goes to sleep is at once given the steps that it will sleep through. Those that
/// have not passed when the loop stops are taken back.
#[inline(never)]
pub(super) fn with_sleepers(
    memory: &mut Memory,
    census: &Census,
    lineup: &mut [Process],
    cycles: u64,
    wheel: &mut Wheel,
) -> Halt {
    let mut memory = memory.view();
    let mut effect = Effect::Lived;
    wheel.clear();
    wheel.extend(lineup.chunks(SET_BITS).map(|group| {
        let mut due = [0; HORIZON];
        due[0] = u64::MAX >> (SET_BITS - group.len());
        due
    }));
    memory.take_disturbance();
    let mut cycle = 0;
    let within = 'run: loop {
        if cycle == cycles {
            break None;
        }
        let now = cycle as usize % HORIZON;
        for (group, due) in wheel.iter_mut().enumerate() {
            let (mut unvisited, mut awake) = (std::mem::take(&mut due[now]), 0);
            while unvisited != 0 {
                let bit = unvisited & unvisited.wrapping_neg();
                let index = group * SET_BITS + unvisited.trailing_zeros() as usize;
                unvisited ^= bit;
                let process = &mut lineup[index];
                if !step_in_place(&mut memory, census, process, &mut effect) {
                    break 'run Some((index, effect));
                }
                if memory.take_disturbance() {
                    cold_path();
                    break 'run Some((index, Effect::Lived));
                }
                match idle_steps(&memory, *process).min(HORIZON as u32 - 2) {
                    0 => awake |= bit,
                    idle => {
                        *process = process.stayed(idle as i32);
                        due[(now + 1 + idle as usize) % HORIZON] |= bit;
                    }
                }
            }
            due[(now + 1) % HORIZON] |= awake;
        }
        cycle += 1;
    };
    wake_all(lineup, wheel, cycle as usize % HORIZON, within.map_or(0, |(index, _)| index + 1));
    Halt { whole_cycles: cycle, within }
}

/// Takes back the steps that sleepers were given too early. The turns of the first `stepped`
/// processes in the cycle `now` have passed.
fn wake_all(lineup: &mut [Process], wheel: &Wheel, now: usize, stepped: usize) {
    for (group, due) in wheel.iter().enumerate() {
        for ahead in 1..HORIZON {
            let mut sleepers = due[(now + ahead) % HORIZON];
            while sleepers != 0 {
                let index = group * SET_BITS + sleepers.trailing_zeros() as usize;
                sleepers &= sleepers - 1;
                let early = ahead - usize::from(index < stepped);
                lineup[index] = lineup[index].stayed(-(early as i32));
            }
        }
    }
}
