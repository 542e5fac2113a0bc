//! Running many steps at once: choosing a loop, and skipping what would only repeat.
//!
//! Every choice here is one of speed. Each loop leaves just the state that single steps would.

mod general;
mod repetition;
mod steady;

use super::process::Process;
use super::settings::Schedule;
use super::state::State;
use super::step::Effect;
use general::Limit;
use repetition::{Alarm, Period, Search};
use steady::{Halt, Wheel};

/// The laps that a general loop runs before a steady one is tried again. A lap is the cycles in
/// which every process takes about one step. The wait doubles each time that none fits or lasts.
const LEAST_PATIENCE: u64 = 4;
const MOST_PATIENCE: u64 = 1024;

/// The most processes that are lined up, which takes a second copy of them.
const MAX_LINEUP: usize = 1 << 16;

/// What the fast loops have learnt about a round, and their scratch space. None of it is state.
#[derive(Debug, Default)]
pub(super) struct Runner {
    search: Search,
    period: Option<Period>,
    /// The steps after which the state is next saved.
    next_saving: u128,
    /// The cycle after which a steady loop is next tried.
    next_try: u64,
    patience: u64,
    /// The processes at the last try.
    living: usize,
    /// Whether most of them were in gangs then.
    has_gangs: bool,
    lineup: Vec<Process>,
    wheel: Wheel,
}

/// A copy of a machine learns for itself, which keeps copies small.
impl Clone for Runner {
    fn clone(&self) -> Self {
        Self { next_saving: self.next_saving, patience: self.patience, ..Self::default() }
    }
}

impl Runner {
    pub(super) fn start_round(&mut self, state: &State) {
        self.search.rest();
        self.period = None;
        // By then, saving the state takes little time beside the steps that came before.
        self.next_saving = state.memory.contents().0.len() as u128 * 5 / 4;
        (self.next_try, self.patience, self.living) = (0, LEAST_PATIENCE, state.queues.living());
    }

    /// Takes from 1 to `budget` steps. It goes past no cycle that may end the round.
    pub(super) fn advance(&mut self, state: &mut State, budget: u128, max_cycles: u64) {
        if let Some(period) = self.period
            && skip(state, period, budget, max_cycles)
        {
            return;
        }
        // A cycle has at least one step, so this keeps the next saving from being passed by much.
        let length = state.cycle_length().max(1) as u128;
        let to_saving = self.next_saving.saturating_sub(state.clock.steps) / length + 1;
        let cycles = to_saving.min((max_cycles - state.clock.cycles).into()) as u64;
        let limit = Limit {
            steps: budget.min(u64::MAX.into()) as u64,
            last_cycle: state.clock.cycles + cycles,
            alarm: self.search.alarm().unwrap_or(Alarm::OFF),
        };
        let has_whole_cycle = state.clock.left_in_cycle == 0 && budget >= length;
        if !(has_whole_cycle && self.try_steady(state, &limit)) {
            let last_cycle = limit.last_cycle.min(self.next_try.max(state.clock.cycles));
            self.run_general(state, &Limit { last_cycle, ..limit }, has_whole_cycle);
        }
        if state.clock.left_in_cycle == 0 && !state.queues.census.warrior_died {
            self.look_for_period(state);
        }
    }

    /// Whether the round is known to repeat itself, so that no more warriors will die.
    pub(super) fn repeats(&self) -> bool {
        self.period.is_some()
    }

    fn look_for_period(&mut self, state: &mut State) {
        self.period = self.period.or_else(|| self.search.compare(state));
        if self.period.is_some() {
            self.next_saving = u128::MAX;
        } else if state.clock.steps >= self.next_saving {
            self.next_saving = 2 * state.clock.steps;
            state.memory.draw_if_read();
            self.search.save(state);
        }
    }

    /// Runs a steady loop if it is time to try one and one fits. If it does not, then `next_try` is
    /// a later cycle.
    fn try_steady(&mut self, state: &mut State, limit: &Limit) -> bool {
        let start = state.clock.cycles;
        if start < self.next_try {
            return false;
        }
        // Lining up takes time, which is lost on a crowd that is still growing or dying.
        let living = state.queues.living();
        let lap = (living / state.cycle_length()) as u64;
        let is_steady = std::mem::replace(&mut self.living, living) == living;
        self.has_gangs =
            state.schedule == Schedule::Parallel && general::are_mostly_gangs(&state.queues);
        let halt = if is_steady { self.run_steady(state, limit) } else { None };
        match halt {
            Some(Halt { within: None, .. }) => return true,
            Some(halt) if halt.whole_cycles >= self.patience * lap => {
                self.patience = LEAST_PATIENCE
            }
            None if is_steady && self.search.is_young(state) => {}
            _ => self.patience = MOST_PATIENCE.min(2 * self.patience),
        }
        // The odd cycle keeps the tries from falling in step with a warrior's loop.
        self.next_try = state.clock.cycles.saturating_add(self.patience * lap + 1);
        halt.is_some()
    }

    fn run_general(&self, state: &mut State, limit: &Limit, has_whole_cycle: bool) {
        match (state.schedule, state.queues.keeps_arrivals()) {
            (Schedule::Parallel, false) if self.has_gangs => {
                general::parallel::<false, true>(state, limit)
            }
            (Schedule::Parallel, false) => general::parallel::<false, false>(state, limit),
            (Schedule::Parallel, true) => general::parallel::<true, false>(state, limit),
            _ if !has_whole_cycle => state.step(),
            (_, false) if state.cycle_length() == 2 => general::shared_duel(state, limit),
            (_, false) => general::shared::<false>(state, limit),
            (_, true) => general::shared::<true>(state, limit),
        }
    }

    fn run_steady(&mut self, state: &mut State, limit: &Limit) -> Option<Halt> {
        let (living, length) = (self.living, state.cycle_length());
        let is_watched = self.search.is_young(state);
        let fits = living == length || (length == 2 && !is_watched);
        if !fits || living > MAX_LINEUP || state.queues.keeps_arrivals() {
            return None;
        }
        self.lineup.clear();
        state.queues.processes().for_each(|process| self.lineup.push(process));
        // A loop is chosen for what the processes do now, so it must not run on for ever.
        let spell = MOST_PATIENCE * (living / length) as u64;
        let cycles =
            (limit.steps / length as u64).min(limit.last_cycle - state.clock.cycles).min(spell);

        let (memory, census, lineup) = (&mut state.memory, &state.queues.census, &mut self.lineup);
        let alarm = &limit.alarm;
        let halt = match living {
            _ if living != length => {
                steady::in_two_lines(memory, census, lineup, state.queues.queues[0].len(), cycles)
            }
            _ if !is_watched && steady::are_mostly_idle(&memory.view(), lineup) => {
                steady::with_sleepers(memory, census, lineup, cycles, &mut self.wheel)
            }
            1 => steady::in_registers::<false, true>(memory, census, lineup, cycles, alarm),
            2 if self.search.alarm().is_some() => {
                steady::in_registers::<true, true>(memory, census, lineup, cycles, alarm)
            }
            2 => steady::in_registers::<true, false>(memory, census, lineup, cycles, alarm),
            _ if self.has_gangs => return None,
            _ => steady::in_line(memory, census, lineup, cycles, alarm),
        };
        put_back(state, &self.lineup, halt);
        Some(halt)
    }
}

/// Skips as many whole periods as fit before the last cycle, and says whether that was any.
fn skip(state: &mut State, period: Period, budget: u128, max_cycles: u64) -> bool {
    let room = (max_cycles - state.clock.cycles).saturating_sub(1) / period.cycles;
    let periods = (budget / period.steps).min(room.into());
    state.clock.cycles += periods as u64 * period.cycles;
    state.clock.steps += periods * period.steps;
    periods > 0
}

/// Brings the queues and the clock up to date with a steady loop.
fn put_back(state: &mut State, lineup: &[Process], halt: Halt) {
    let queues = &mut state.queues;
    let slots =
        queues.queues.iter().flat_map(|queue| (0..queue.len()).map(|ahead| queue.slot(ahead)));
    for (slot, &process) in slots.zip(lineup) {
        queues.slots[slot] = process;
    }
    state.clock.cycles += halt.whole_cycles;
    state.clock.steps += u128::from(halt.whole_cycles) * state.cycle_length() as u128;
    if let Some((last, effect)) = halt.within {
        for _ in 0..last {
            state.conclude_step((state.front(), Effect::Lived));
        }
        state.conclude_step((state.front(), effect));
    }
}
