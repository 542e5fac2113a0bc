//! How far a stretch may go, and what is left to settle at its end.

use crate::instructions::constants::Item;
use crate::instructions::{Event, Role};
use crate::vm::kingdom::Kingdom;
use crate::vm::step::{MAX_ENTRIES, TICKS_BETWEEN_CHECKS};
use crate::vm::wizard::Wizard;

/// No turn within a stretch adds more entries than this to its wizard.
const MOST_GROWTH_PER_TICK: usize = 2;

impl Kingdom {
    /// The last tick up to `stop` before anything that can be foreseen to disturb a wizard: the
    /// tick limit, an owl's burst, hunger, an overflow or an omen that matters.
    pub(super) fn horizon(&self, stop: u64) -> u64 {
        let bursts = self.owls.iter().map(|owl| self.tick + owl.lifetime as u64);
        let starvations = self.living.iter().filter_map(|wizard| self.starvation(wizard));
        let ticks = bursts.chain(starvations).chain(self.calendar.next_scheduled());
        let horizon =
            stop.min(ticks.fold(self.max_ticks, u64::min) - 1).min(self.before_overflow());

        let disturbing = self.disturbing_events();
        if !disturbing.contains(&true) {
            return horizon;
        }
        let mut omens = self.calendar.forecast().take_while(|omen| omen.tick <= horizon);
        omens.find(|omen| disturbing[omen.event as usize]).map_or(horizon, |omen| omen.tick - 1)
    }

    /// The tick in which meals alone would starve a wizard.
    fn starvation(&self, wizard: &Wizard) -> Option<u64> {
        let (apples, meal) = (wizard.apples.mortal()? as u64, wizard.role.meal() as u64);
        (wizard.is_awake() && meal > 0).then(|| self.tick + apples.div_ceil(meal))
    }

    fn before_overflow(&self) -> u64 {
        let before_check = (self.tick + 1).next_multiple_of(TICKS_BETWEEN_CHECKS) - 1;
        match MAX_ENTRIES.checked_sub(self.most_entries()) {
            None => before_check,
            Some(_) if !self.living.iter().any(Wizard::is_awake) => u64::MAX,
            Some(room) => before_check.max(self.tick + (room / MOST_GROWTH_PER_TICK) as u64),
        }
    }

    /// For each event, whether it could move, wake, feed or harm somebody, or change the ground or
    /// who may cross it. No turn within a stretch makes a further event do so.
    fn disturbing_events(&self) -> [bool; Event::ALL.len()] {
        let has_mortals = self.living.iter().any(|wizard| wizard.apples.mortal().is_some());
        let mut disturbing = std::array::from_fn(|index| match Event::ALL[index] {
            Event::GoblinRaid | Event::Bounty | Event::Plague => has_mortals,
            Event::Meteor => self.world.has_stones(),
            Event::Earthquake | Event::Dawn | Event::Dusk => self.world.has_barriers(),
            Event::Prosperity | Event::FullMoon => false,
        });
        for wizard in &self.living {
            for (disturbs, handler) in disturbing.iter_mut().zip(&wizard.handlers) {
                *disturbs |= handler.is_some();
            }
            if let Some(event) = wizard.awaiting() {
                disturbing[event as usize] = true;
            }
        }
        disturbing
    }

    /// Brings the clock, meals, owls and omens up to `end`, which is not past the horizon.
    pub(super) fn settle(&mut self, end: u64) {
        let mut fired = [0; Event::ALL.len()];
        while let Some(event) = self.calendar.take_random(end) {
            fired[event as usize] += 1;
            self.last_event = Some(event);
            self.world.set_hour(event);
        }
        let ticks = (end - self.tick) as i64;
        for wizard in &mut self.living {
            if wizard.is_awake() {
                wizard.apples.give_up(wizard.role.meal() * ticks);
            }
            wizard.pack.add(Item::Gold, fired[Event::Prosperity as usize]);
            if wizard.role == Role::Wizard {
                wizard.pack.add(Item::Essence, fired[Event::FullMoon as usize]);
            }
        }
        for owl in &mut self.owls {
            owl.position = self.world.shape.stride(owl.position, owl.direction, ticks);
            owl.lifetime -= ticks;
        }
        self.tick = end;
    }
}
