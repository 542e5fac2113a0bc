//! What events do.

use crate::instructions::constants::{Item, ORE_TILE, STONE_TILE, WALL};
use crate::instructions::{Event, Role};
use crate::vm::kingdom::Kingdom;
use crate::vm::observer::{Observation, Observer};
use crate::vm::wizard::{Cause, State};

const RAID_DAMAGE: i64 = 10;
const BOUNTY_APPLES: i64 = 10;
/// A plague takes one apple in this many.
const PLAGUE_SHARE: i64 = 4;

impl Kingdom {
    #[inline]
    pub(super) fn fire_omens(&mut self, observer: &mut impl Observer) {
        while let Some(event) = self.calendar.take_due(self.tick) {
            observer(self.tick, Observation::Omen(event));
            self.fire(event);
        }
    }

    fn fire(&mut self, event: Event) {
        self.last_event = Some(event);
        self.world.set_hour(event);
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
                    self.hit(index, RAID_DAMAGE, Cause::Raid);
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
