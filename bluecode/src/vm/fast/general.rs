//! The loops that can take any step, births and deaths among them: one for each schedule.
//!
//! Each stops when its steps are spent, or else between two cycles: after the last that it may run,
//! after one in which a warrior died, or when the alarm rings.

use super::repetition::Alarm;
use crate::vm::process::Process;
use crate::vm::queues::{Queue, Queues, Turn};
use crate::vm::state::State;
use crate::vm::step::{step, work_together};

/// How far a loop may run.
#[derive(Clone, Copy, Debug)]
pub(super) struct Limit {
    pub steps: u64,
    pub last_cycle: u64,
    pub alarm: Alarm,
}

/// Fewer processes than this are quicker stepped one by one than as a gang.
const LEAST_GANG: usize = 5;

/// Whether a gang seems to start at the process with so many ahead of it.
#[inline(always)]
fn starts_gang(queue: &Queue, slots: &[Process], ahead: usize) -> bool {
    let first = slots[queue.slot(ahead)];
    first.steps_in_cell() > 0 && first.is_beside(slots[queue.slot(ahead + LEAST_GANG - 1)])
}

/// Whether so many processes are in gangs that it pays to look for those, judging by a sample.
pub(super) fn are_mostly_gangs(queues: &Queues) -> bool {
    const SAMPLE: usize = 16;
    let queue = &queues.queues[0];
    let starts = queue.len().saturating_sub(LEAST_GANG);
    let sample = (0..starts).step_by(starts / SAMPLE + 1);
    let size = sample.len();
    2 * sample.filter(|&ahead| starts_gang(queue, &queues.slots, ahead)).count() > size
}

/// The parallel schedule. It can start and stop within a cycle. `GANGS` excludes `ARRIVALS`.
#[inline(never)]
pub(super) fn parallel<const ARRIVALS: bool, const GANGS: bool>(state: &mut State, limit: &Limit) {
    let State { memory, queues: Queues { slots, census, queues, .. }, clock, .. } = state;
    let (mut queue, slots) = queues[0].alone_in(slots);
    let mut memory = memory.view();
    let mut budget = limit.steps;
    loop {
        if clock.left_in_cycle == 0 {
            clock.cycles += 1;
            clock.left_in_cycle = queue.len();
        }
        let steps = budget.min(clock.left_in_cycle as u64);
        clock.left_in_cycle -= steps as usize;
        budget -= steps;
        let end = queue.taken().wrapping_add(steps as usize);
        while queue.taken() != end {
            let left = end.wrapping_sub(queue.taken());
            if GANGS && left > LEAST_GANG && starts_gang(&queue, slots, 0) {
                // One is left over for the step below.
                queue.rotate_with(
                    slots,
                    left - 1,
                    #[inline(always)]
                    |gang| work_together(memory.reborrow(), gang),
                );
            }
            step(
                &mut memory,
                slots[queue.slot(0)],
                &mut Turn::<ARRIVALS> { queue: &mut queue, slots, census },
            );
        }
        if budget == 0 || clock.cycles == limit.last_cycle || census.warrior_died {
            break;
        }
        let (first, last) = (slots[queue.slot(0)], slots[queue.slot(queue.len() - 1)]);
        if limit.alarm.rings(first, last, memory.words) {
            break;
        }
    }
    queues[0] = queue;
    clock.steps += u128::from(limit.steps - budget);
}

/// The shared schedule, in whole cycles, of which there must be steps for one.
#[inline(never)]
pub(super) fn shared<const ARRIVALS: bool>(state: &mut State, limit: &Limit) {
    let State { memory, queues: Queues { slots, census, queues, .. }, clock, .. } = state;
    let (mut memory, slots) = (memory.view(), slots.as_mut_slice());
    let most = (limit.steps / queues.len() as u64).min(limit.last_cycle - clock.cycles);
    let mut cycles = 0;
    loop {
        for queue in queues.iter_mut() {
            step(&mut memory, slots[queue.slot(0)], &mut Turn::<ARRIVALS> { queue, slots, census });
        }
        cycles += 1;
        let front = |queue: &Queue| slots[queue.slot(0)];
        if cycles == most
            || census.warrior_died
            || limit.alarm.rings(front(&queues[0]), front(&queues[queues.len() - 1]), memory.words)
        {
            break;
        }
    }
    clock.cycles += cycles;
    clock.steps += u128::from(cycles * queues.len() as u64);
}

/// The same for a duel. Each warrior has a copy of the code,
/// whose branches the processor predicts apart.
#[inline(never)]
pub(super) fn shared_duel(state: &mut State, limit: &Limit) {
    let State { memory, queues: Queues { slots, census, queues, .. }, clock, .. } = state;
    let (mut memory, slots) = (memory.view(), slots.as_mut_slice());
    let (mut one, mut other) = (queues[0], queues[1]);
    let most = (limit.steps / 2).min(limit.last_cycle - clock.cycles);
    let mut left = most;
    let mut first = slots[one.slot(0)];
    let mut last = slots[other.slot(0)];
    loop {
        step(&mut memory, first, &mut Turn::<false> { queue: &mut one, slots, census });
        first = slots[one.slot(0)];
        step(&mut memory, last, &mut Turn::<false> { queue: &mut other, slots, census });
        last = slots[other.slot(0)];
        left -= 1;
        if left == 0 || census.warrior_died || limit.alarm.rings(first, last, memory.words) {
            break;
        }
    }
    (queues[0], queues[1]) = (one, other);
    clock.cycles += most - left;
    clock.steps += u128::from(2 * (most - left));
}
