//! The loop over ticks, and what happens between them.

use super::engine::{Engine, Moment, Tracing};
use crate::Dialect;
use crate::vm::step::Stop;
use crate::vm::trace::Trace;
use crate::vm::view::{Event, Organism};

/// Organisms commit at least this often, which bounds their pools and their uncounted failures.
const MAX_STRETCH: u64 = 512;

pub(super) type Observer<'a> = &'a mut dyn FnMut(Event<'_>);

impl Engine {
    pub(super) fn run_until(&mut self, end: u64, observer: Observer<'_>) {
        while self.world.tick < end {
            self.open_tick();
            let (now, due) = (self.world.tick, self.nature.due().min(end));
            match self.world.population {
                0 => self.world.tick = due,
                1 => self.run_alone(due.min(now.saturating_add(MAX_STRETCH)), observer),
                _ => match self.window(end) {
                    Some(ticks) => match self.run_apart(now + ticks) {
                        Ok(()) => self.pace.note_success(),
                        Err(resume) => self.note_failed_window(resume),
                    },
                    None => self.run_together(end, observer),
                },
            }
        }
        self.commit_all();
    }

    /// Runs one tick, in which every turn is planned and taken in order, and reports them by id.
    pub(super) fn run_traced(&mut self, on_turn: &mut dyn FnMut(Trace), observer: Observer<'_>) {
        self.open_tick();
        self.sweep();
        let opcodes =
            self.threads.iter().map(|thread| self.world.grid.molecule(thread.state.core.ip));
        self.tracing = Some(Tracing { opcodes: opcodes.collect(), turns: Vec::new() });
        for place in 0..self.threads.len() {
            if !self.threads[place].is_gone {
                self.plan_turn(place);
            }
        }
        self.take_planned_turns();
        let mut traces = self.tracing.take().map(|tracing| tracing.turns).unwrap_or_default();
        traces.sort_by_key(Trace::organism);
        traces.into_iter().for_each(on_turn);
        self.close_tick(observer);
        self.commit_all();
    }

    /// With nobody to wait for, an organism needs no savepoint and leaves no footprints.
    #[inline(never)]
    fn run_alone(&mut self, end: u64, observer: Observer<'_>) {
        self.sweep();
        let thread = &mut self.threads[0];
        thread.commit(&mut self.world);
        let stop = thread.run_to(&mut self.world, end);
        // The tick of a death has yet to be closed.
        let reached = thread.state.core.tick - u64::from(stop == Stop::Death);
        self.world.totals.turns += reached - self.world.tick;
        self.world.tick = reached;
        match stop {
            Stop::Limit => return,
            Stop::Death => self.end_turn(0),
            Stop::Order => {
                self.plan_turn(0);
                self.take_planned_turns();
            }
        }
        self.close_tick(observer);
    }

    /// Runs in lockstep for a stretch, or until another pace is worth trying.
    #[inline(never)]
    fn run_together(&mut self, end: u64, observer: Observer<'_>) {
        let last = end.min(self.world.tick.saturating_add(MAX_STRETCH));
        self.enter_lockstep();
        loop {
            self.run_in_lockstep();
            self.close_tick(observer);
            if self.world.tick == last || self.world.population < 2 {
                break;
            }
            self.open_tick();
            if self.window(end).is_some() {
                break;
            }
        }
        self.leave_lockstep();
    }

    /// Lets nature act if it is due, which is once in a tick at most.
    #[inline(always)]
    fn open_tick(&mut self) {
        if self.world.tick >= self.nature.due() {
            self.nature.open_tick(&mut self.world);
            self.drop_stale_code(Moment::Between);
        }
    }

    /// The length of the window to try now, if any.
    #[inline(always)]
    fn window(&self, end: u64) -> Option<u64> {
        let (now, calm_until) = (self.world.tick, self.nature.calm_until().min(end));
        self.pace.window(now, calm_until - now, self.world.population)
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
            died.iter().for_each(|&place| self.bury(place));
        }
        let newborn = std::mem::take(&mut self.world.newborn);
        self.world.totals.turns += (self.world.population + died.len() - newborn.len()) as u64;
        let first_child = self.threads.len();
        for mut child in newborn {
            self.nature.on_birth(&mut self.world, &mut child);
            let place = self.add(child);
            self.threads[place].get_ready(&mut self.world);
        }
        self.drop_stale_code(Moment::Between);
        self.world.tick += 1;
        for child in &self.threads[first_child..] {
            observer(Event::Born(Organism::new(&self.world, &child.state)));
        }
        for place in died {
            observer(Event::Died(Organism::new(&self.world, &self.threads[place].state)));
        }
    }
}
