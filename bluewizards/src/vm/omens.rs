//! When events come, and what they do.

use common::Rng;

use super::wizard::State;
use super::{Machine, Observer, Settings};
use crate::instructions::constants::{Item, ORE_TILE, STONE_TILE, WALL};
use crate::instructions::{Event, Role};

/// Random omens come at least this many ticks apart.
pub(super) const SHORTEST_GAP: u64 = 81;
const LONGEST_GAP: u64 = 120;
const RAID_DAMAGE: i64 = 10;
const BOUNTY_APPLES: i64 = 10;
/// A plague takes one apple in this many.
const PLAGUE_SHARE: i64 = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Omen {
    pub(super) tick: u64,
    pub(super) event: Event,
}

/// The omens to come.
#[derive(Clone, Debug)]
pub(super) struct Calendar {
    /// Those of the settings, with the next one last.
    scheduled: Vec<Omen>,
    random: Option<Omen>,
    rng: Rng,
}

impl Calendar {
    pub(super) fn new(settings: &Settings, rng: Rng) -> Self {
        let omens = settings.omens.iter().map(|&(tick, event)| Omen { tick, event });
        let mut scheduled: Vec<_> = omens.filter(|omen| omen.tick > 0).collect();
        scheduled.sort_by_key(|omen| omen.tick);
        scheduled.reverse();
        let mut calendar = Self { scheduled, random: None, rng };
        if settings.random_omens {
            calendar.draw_after(0);
        }
        calendar
    }

    #[inline]
    fn draw_after(&mut self, tick: u64) {
        let events = Event::ALL.len() as u64;
        let draw = self.rng.below((LONGEST_GAP - SHORTEST_GAP + 1) * events);
        let event = Event::ALL[(draw % events) as usize];
        self.random = Some(Omen { tick: tick + SHORTEST_GAP + draw / events, event });
    }

    pub(super) fn is_empty(&self) -> bool {
        self.scheduled.is_empty() && self.random.is_none()
    }

    #[inline]
    pub(super) fn next_scheduled(&self) -> Option<Omen> {
        self.scheduled.last().copied()
    }

    #[inline]
    pub(super) fn next_random(&self) -> Option<Omen> {
        self.random
    }

    /// Removes an omen that is due by `tick`: scheduled ones first.
    #[inline]
    pub(super) fn take_due(&mut self, tick: u64) -> Option<Omen> {
        self.scheduled.pop_if(|omen| omen.tick <= tick).or_else(|| {
            let omen = self.random.filter(|omen| omen.tick <= tick)?;
            self.draw_after(omen.tick);
            Some(omen)
        })
    }
}

impl Machine {
    #[inline]
    pub(super) fn fire_omens(&mut self, observer: &mut impl Observer) {
        while let Some(omen) = self.calendar.take_due(self.tick) {
            observer.omen(omen.tick, omen.event);
            self.fire(omen.event);
        }
    }

    pub(super) fn fire(&mut self, event: Event) {
        self.last_event = Some(event);
        self.world.night = event == Event::Dusk || (self.world.night && event != Event::Dawn);
        for index in 0..self.living.len() {
            if self.living[index].is_living() {
                self.befall(index, event);
            }
        }
        for wizard in self.living.iter_mut().filter(|wizard| wizard.is_living()) {
            if let Some(address) = wizard.handlers[event as usize] {
                wizard.position = self.world.shape.position(address.into());
                wizard.state = State::Awake;
            } else if wizard.state == State::Asleep(event) {
                wizard.state = State::Awake;
            }
        }
    }

    fn befall(&mut self, index: usize, event: Event) {
        let wizard = &mut self.living[index];
        match event {
            Event::GoblinRaid => {
                let is_armed =
                    wizard.pack.has(Item::IronSword) || wizard.pack.has(Item::TowerShield);
                if wizard.role != Role::Warrior && !is_armed {
                    self.hit(index, RAID_DAMAGE);
                }
            }
            Event::Bounty => wizard.apples.gain(BOUNTY_APPLES),
            Event::Plague => _ = wizard.apples.give_up(wizard.apples.count() / PLAGUE_SHARE),
            Event::Meteor if self.world.has_stones() => {
                self.world.transform_around(wizard.position, STONE_TILE, ORE_TILE);
            }
            Event::Earthquake if self.world.has_barriers() => {
                self.world.transform_around(wizard.position, WALL, STONE_TILE);
            }
            Event::Prosperity => wizard.pack.add(Item::Gold, 1),
            Event::FullMoon if wizard.role == Role::Wizard => wizard.pack.add(Item::Essence, 1),
            Event::Meteor | Event::Earthquake | Event::FullMoon | Event::Dawn | Event::Dusk => {}
        }
    }
}
