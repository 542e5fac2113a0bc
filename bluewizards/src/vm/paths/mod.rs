//! Compiled paths: many ticks at once, while at most one wizard is awake.
//!
//! A path does only what the rest of the kingdom cannot see, and looks at nothing that meals, owls
//! or omens change. Those are therefore settled afterwards, in bulk. The *horizon* is the last
//! tick for which that is sure to be exact; past it the plain evaluator takes over.

mod arithmetic;
mod builder;
mod code;
mod heads;
mod jumps;
mod runner;
mod tracer;

use super::omens::SHORTEST_GAP;
use super::plain::{MAX_ENTRIES, TICKS_BETWEEN_CHECKS};
use super::{Machine, Wizard};
use crate::instructions::Event;
use code::{HeadId, Place};
pub(super) use heads::Paths;
use heads::Visit;
use runner::{Halt, Runner};

/// With this many apples, no wizard can die before the omen after next.
const AMPLE_APPLES: i64 = 1000;
/// No cell of a path adds more entries than this to its wizard.
const MOST_GROWTH_PER_TICK: usize = 2;

/// Fewer ticks than this do not pay for entering a path.
const WORTHWHILE_TICKS: u64 = 8;
/// The plain ticks before a crowd is looked at again.
const CROWD_PAUSE: u64 = 8;

impl Machine {
    /// Takes as many ticks up to `stop` as can be taken without the plain evaluator, and tells how
    /// many that should take before it is worth trying again.
    pub(super) fn hurry(&mut self, stop: u64) -> u64 {
        let mut awake = self.living.iter().enumerate().filter(|(_, wizard)| wizard.is_awake());
        match (awake.next(), awake.next()) {
            (None, _) => {
                self.skip_idle_ticks(stop);
                1
            }
            (Some((index, _)), None) => self.hurry_alone(index, stop),
            (Some(_), Some(_)) => CROWD_PAUSE,
        }
    }

    fn skip_idle_ticks(&mut self, stop: u64) {
        let mut horizon = self.before_interruption(stop);
        if let Some(omen) = self.calendar.next_random() {
            horizon = horizon.min(omen.tick - 1);
        }
        if self.most_entries() > MAX_ENTRIES {
            horizon = horizon.min(self.before_overflow_check());
        }
        self.advance_clock(horizon);
    }

    fn hurry_alone(&mut self, index: usize, stop: u64) -> u64 {
        let wizard = &self.living[index];
        let place = Place {
            address: self.world.shape.address(wizard.position),
            direction: wizard.direction,
        };
        let head = match self.paths.visit(place, wizard.stack.len(), &mut self.world) {
            Visit::Warming => return 1,
            Visit::Uncompilable => return self.paths.back_off(),
            Visit::Compiled(head) => head,
        };
        let start = self.tick;
        let (place, ticks_to_horizon) = self.run_paths(index, head, stop);
        let wizard = &mut self.living[index];
        wizard.position = self.world.shape.position(place.address.into());
        wizard.direction = place.direction;
        if self.tick - start >= WORTHWHILE_TICKS {
            self.paths.reset_back_off();
        }
        ticks_to_horizon.map_or_else(|| self.paths.back_off(), |ticks| ticks + 1)
    }

    /// Gives the place reached and, if the horizon stopped it there, how far off that is.
    fn run_paths(&mut self, index: usize, mut head: HeadId, stop: u64) -> (Place, Option<u64>) {
        let limit = self.before_interruption(stop).min(self.before_overflow());
        loop {
            let horizon = limit.min(self.before_starving(index)).min(self.before_loud_omen());
            let wizard = &mut self.living[index];
            let mut runner = Runner {
                world: &mut self.world,
                variables: &mut wizard.variables,
                queue: &mut wizard.queue,
                chaos: &mut self.chaos,
                output: &mut self.output,
                role: wizard.role,
                tick: self.tick,
            };
            let halt = runner.run(&self.paths, head, &mut wizard.stack, horizon);
            let (reached, depth) = (runner.tick, wizard.stack.len());
            let has_moved = reached > self.tick;
            self.settle(index, reached);
            head = match halt {
                Halt::Horizon(next) if has_moved => next,
                Halt::Horizon(next) => return (self.paths.place(next), Some(horizon - reached)),
                Halt::Plain(place) => return (place, None),
                Halt::Uncompiled(place) => match self.paths.visit(place, depth, &mut self.world) {
                    Visit::Compiled(next) => next,
                    Visit::Warming | Visit::Uncompilable => return (place, None),
                },
            };
        }
    }

    /// Brings meals, owls and the one omen that may have been passed up to the tick `reached`.
    #[inline(always)]
    fn settle(&mut self, index: usize, reached: u64) {
        if let Some(omen) = self.calendar.take_due(reached) {
            self.eat_until(index, omen.tick);
            self.fire(omen.event);
        }
        self.eat_until(index, reached);
    }

    #[inline(always)]
    fn eat_until(&mut self, index: usize, tick: u64) {
        let wizard = &mut self.living[index];
        wizard.apples.give_up(wizard.role.meal() * (tick - self.tick) as i64);
        self.advance_clock(tick);
    }

    #[inline]
    fn advance_clock(&mut self, tick: u64) {
        let ticks = (tick - self.tick) as i64;
        for owl in &mut self.owls {
            owl.position = self.world.shape.stride(owl.position, owl.direction, ticks);
            owl.lifetime -= ticks;
        }
        self.tick = tick;
    }

    /// The last tick up to `stop` before the tick limit, a scheduled omen or an owl's burst.
    fn before_interruption(&self, stop: u64) -> u64 {
        let bursts = self.owls.iter().map(|owl| self.tick + owl.lifetime as u64);
        let omen = self.calendar.next_scheduled().map(|omen| omen.tick);
        stop.min(bursts.chain(omen).fold(self.max_ticks, u64::min) - 1)
    }

    fn before_overflow_check(&self) -> u64 {
        (self.tick + 1).next_multiple_of(TICKS_BETWEEN_CHECKS) - 1
    }

    fn before_overflow(&self) -> u64 {
        let room = MAX_ENTRIES.saturating_sub(self.most_entries());
        self.before_overflow_check().max(self.tick + (room / MOST_GROWTH_PER_TICK) as u64)
    }

    #[inline]
    fn before_starving(&self, index: usize) -> u64 {
        let wizard = &self.living[index];
        match (wizard.apples.mortal(), wizard.role.meal()) {
            (Some(apples), 1) => self.tick + (apples - 1) as u64,
            (Some(apples), meal @ 2..) => self.tick + ((apples - 1) / meal) as u64,
            _ => u64::MAX,
        }
    }

    /// The last tick before the next random omen or, if that is quiet, before the one after it.
    #[inline]
    fn before_loud_omen(&self) -> u64 {
        match self.calendar.next_random() {
            None => u64::MAX,
            Some(omen) if self.is_quiet(omen.event) => omen.tick + SHORTEST_GAP - 1,
            Some(omen) => omen.tick - 1,
        }
    }

    /// Whether an event is sure to move, wake and kill nobody, and to depend on nobody's position.
    #[inline]
    fn is_quiet(&self, event: Event) -> bool {
        let is_alone = self.living.len() == 1;
        let ignores = |wizard: &Wizard| {
            let is_safe = match (event, wizard.apples.mortal()) {
                // Among others, a raid depends on where the guardians are.
                (Event::GoblinRaid, Some(apples)) => is_alone && apples >= AMPLE_APPLES,
                (Event::Plague, Some(apples)) => apples >= AMPLE_APPLES,
                _ => true,
            };
            is_safe && wizard.handlers[event as usize].is_none() && wizard.awaiting() != Some(event)
        };
        let changes_ground = match event {
            Event::Meteor => self.world.has_stones(),
            Event::Earthquake => self.world.has_barriers(),
            _ => false,
        };
        !changes_ground && self.living.iter().all(ignores)
    }
}
