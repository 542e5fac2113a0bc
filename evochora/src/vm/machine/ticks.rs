//! The loop over ticks.
//!
//! Time is cut into *windows*, at whose ends all organisms stand at the same tick. Within one, each
//! runs ahead on its own until it would change the world, and only those turns are taken in order.

use super::calendar::Wait;
use super::engine::{Engine, Moment, Tracing};
use crate::Dialect;
use crate::vm::code::Op;
use crate::vm::step::Stop;
use crate::vm::trace::Trace;
use crate::vm::view::{Event, Organism};

const MAX_WINDOW: u64 = 500;
const MIN_WINDOW: u64 = 8;
/// Windows shrink to about this many turns, which bounds the memory for trails and the calendar.
const TURNS_IN_WINDOW: u64 = 1 << 20;
/// A lone organism needs no window if nature leaves it in peace for at least so many ticks.
const CALM: u64 = 2;
/// It commits at least this often, which bounds its pool and its uncounted failures.
const MAX_LONE_RUN: u64 = 4096;

/// What an ordered turn saves in lockstep, and what a tick costs there, both measured in what an
/// ordinary turn loses there. The share of ordered turns is judged over at least `MIN_SAMPLE` ticks.
const ORDERED_TURN_COST: u64 = 32;
const LOCKSTEP_TICK_COST: u128 = 4;
const MIN_SAMPLE: u64 = 32;

pub(super) type Observer<'a> = &'a mut dyn FnMut(Event<'_>);

impl Engine {
    pub(super) fn run_until(&mut self, end: u64, observer: Observer<'_>) {
        while self.world.tick < end {
            self.open_tick();
            let (now, calm_until) = (self.world.tick, self.nature.due().min(end));
            match self.world.population as u64 {
                0 => self.world.tick = calm_until,
                1 if calm_until == end || calm_until - now >= CALM => {
                    self.run_alone(calm_until, observer)
                }
                population => {
                    // The first windows are short, so that the pace is soon chosen well.
                    // So is that of a lone organism, which may soon have its calm back.
                    let wanted = if population == 1 { 0 } else { now.saturating_mul(2) };
                    let longest = wanted.clamp(MIN_SAMPLE, MAX_WINDOW);
                    let ticks = (TURNS_IN_WINDOW / population).clamp(MIN_WINDOW, longest);
                    self.choose_pace();
                    self.run_window(ticks.min(end - now), observer);
                }
            }
        }
        self.commit_all();
    }

    /// Runs one tick, in which every turn is planned and taken in order, and reports them by id.
    pub(super) fn run_traced(&mut self, on_turn: &mut dyn FnMut(Trace), observer: Observer<'_>) {
        self.open_tick();
        self.world.is_in_lockstep = false;
        self.open_window(1);
        let opcodes =
            self.threads.iter().map(|thread| self.world.grid.molecule(thread.state.core.ip));
        self.tracing = Some(Tracing { opcodes: opcodes.collect(), turns: Vec::new() });
        let mut from = 0;
        while let Some(index) = self.calendar.take(self.world.tick, Wait::Start, from) {
            self.plan_turn(index);
            from = index;
        }
        self.take_turns();
        let mut traces = self.tracing.take().map(|tracing| tracing.turns).unwrap_or_default();
        traces.sort_by_key(Trace::organism);
        traces.into_iter().for_each(on_turn);
        self.close_tick(observer);
        self.close_window();
        self.commit_all();
    }

    fn commit_all(&mut self) {
        let living = self.threads.iter_mut().filter(|thread| !thread.is_gone);
        living.for_each(|thread| thread.commit(&mut self.world));
    }

    /// With nobody to wait for, an organism changes cells as it goes, and needs no savepoints.
    fn run_alone(&mut self, end: u64, observer: Observer<'_>) {
        let Some(thread) = self.threads.iter_mut().find(|thread| !thread.is_gone) else {
            return;
        };
        self.world.is_in_lockstep = false;
        thread.commit(&mut self.world);
        let limit = end.min(self.world.tick.saturating_add(MAX_LONE_RUN));
        let stop = thread.run_to(&mut self.world, limit);
        self.world.totals.turns += thread.due() - self.world.tick;
        self.world.tick = thread.due();
        if stop != Stop::Pause {
            self.run_window(1, observer);
        }
    }

    fn open_window(&mut self, ticks: u64) {
        self.sweep();
        let now = self.world.tick;
        (self.end, self.world.is_speculating) = (now + ticks, !self.world.is_in_lockstep);
        if self.world.is_speculating {
            self.world.trails.reset(self.world.population, self.world.grid.cell_count());
        }
        self.calendar.open(now, ticks, self.threads.len().max(1));
        for (index, _) in self.threads.iter().enumerate().filter(|(_, thread)| !thread.is_gone) {
            self.calendar.add(now, Wait::Start, index);
        }
    }

    /// Running ahead is quicker for each turn, but makes a turn in order dearer. Lockstep has a cost
    /// for each tick, which only a crowd can share. The choice never affects a result.
    fn choose_pace(&mut self) {
        let turns = self.world.totals.turns - self.counted_turns;
        let population = self.world.population as u64;
        if turns < population * MIN_SAMPLE {
            return;
        }
        let ordered = std::mem::take(&mut self.ordered_turns);
        self.counted_turns = self.world.totals.turns;
        let gain = (ORDERED_TURN_COST * ordered).saturating_sub(turns);
        self.set_lockstep(
            u128::from(population) * u128::from(gain) > u128::from(turns) * LOCKSTEP_TICK_COST,
        );
    }

    pub(crate) fn set_lockstep(&mut self, is_in_lockstep: bool) {
        // Dialect 1's code may have runs of `NOP`s if it was decoded for running ahead.
        if is_in_lockstep && !self.world.is_in_lockstep && self.world.dialect == Dialect::One {
            let spoilt =
                self.threads.iter_mut().filter(|thread| thread.code.ops.iter().any(Op::is_run));
            spoilt.for_each(|thread| thread.forget_code(&mut self.world));
        }
        self.world.is_in_lockstep = is_in_lockstep;
    }

    fn run_window(&mut self, ticks: u64, observer: Observer<'_>) {
        self.open_window(ticks);
        while self.world.tick < self.end {
            self.open_tick();
            if self.world.is_in_lockstep {
                self.run_in_lockstep();
                self.close_tick(observer);
                continue;
            }
            let (now, mut from) = (self.world.tick, 0);
            while let Some(index) = self.calendar.take(now, Wait::Start, from) {
                self.run_ahead(index);
                from = index;
            }
            self.take_turns();
            self.close_tick(observer);
            self.pass_idle_ticks();
        }
        self.close_window();
    }

    fn close_window(&mut self) {
        self.world.is_speculating = false;
        if self.world.is_in_lockstep {
            self.threads.iter_mut().for_each(|thread| thread.is_ready = false);
        }
    }

    #[inline(always)]
    fn pass_idle_ticks(&mut self) {
        let now = self.world.tick;
        if now < self.nature.due() {
            self.world.tick = self.calendar.next_busy(now, self.nature.due());
            self.world.totals.turns += (self.world.tick - now) * self.world.population as u64;
        }
    }

    #[inline(always)]
    fn open_tick(&mut self) {
        if self.world.tick >= self.nature.due() {
            self.nature.open_tick(&mut self.world);
            self.correct_stale_readers(Moment::Opening);
        }
    }

    #[inline(always)]
    fn close_tick(&mut self, observer: Observer<'_>) {
        if self.died.is_empty() && self.world.newborn.is_empty() {
            self.world.totals.turns += self.world.population as u64;
            self.world.tick += 1;
        } else {
            self.close_eventful_tick(observer);
        }
    }

    /// Buries dialect 2's dead, lets the children in, and reports both.
    #[inline(never)]
    fn close_eventful_tick(&mut self, observer: Observer<'_>) {
        let mut died = std::mem::take(&mut self.died);
        died.sort_unstable();
        if self.world.dialect == Dialect::Two {
            died.iter().for_each(|&index| self.bury(index));
        }
        let newborn = std::mem::take(&mut self.world.newborn);
        self.world.totals.turns += (self.world.population + died.len() - newborn.len()) as u64;
        self.calendar.widen(self.threads.len() + newborn.len());
        let first_child = self.threads.len();
        for mut child in newborn {
            self.nature.on_birth(&mut self.world, &mut child);
            let index = self.add(child);
            self.calendar.add(self.world.tick + 1, Wait::Start, index);
        }
        self.correct_stale_readers(Moment::Closing);
        self.world.tick += 1;
        for child in &self.threads[first_child..] {
            observer(Event::Born(Organism::new(&self.world, &child.state)));
        }
        for index in died {
            observer(Event::Died(Organism::new(&self.world, &self.threads[index].state)));
        }
    }
}
