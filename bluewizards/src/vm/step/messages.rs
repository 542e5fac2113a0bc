//! Letters, owls and hits.

use crate::instructions::Role;
use crate::instructions::constants::{Item, SHORT_RAD};
use crate::space::Position;
use crate::vm::kingdom::Kingdom;
use crate::vm::owl::{Contents, Letter, Owl};
use crate::vm::wizard::{Apples, Cause, Fate, State, Wizard};

const MAX_OWLS: usize = 1000;

impl Kingdom {
    pub(super) fn conjure_owl(&mut self, index: usize, [lifetime, signal, radius]: [i64; 3]) {
        if self.owls.len() == MAX_OWLS {
            return;
        }
        let wizard = &mut self.living[index];
        let signal = if signal < 0 { -arm_owl(wizard, signal.saturating_neg()) } else { signal };
        let (owner, position, direction) = (wizard.id, wizard.position, wizard.direction);
        self.owls.push(Owl { owner, position, direction, lifetime, signal, radius });
    }

    pub(super) fn deliver_letters(&mut self) {
        let mut letters = std::mem::take(&mut self.letters);
        if letters.iter().any(|letter| matches!(letter.contents, Contents::Scream { .. })) {
            self.nearby.rebuild(&self.living);
        }
        for letter in letters.drain(..) {
            match letter.contents {
                Contents::Value { to, value } => {
                    if let Some(wizard) = self.addressee(&letter, to) {
                        wizard.stack.push(value);
                    }
                }
                Contents::Apples { to, amount } => {
                    if let Some(wizard) = self.addressee(&letter, to) {
                        wizard.apples.gain(amount);
                    }
                }
                Contents::Scream { sender, value } => {
                    self.broadcast(sender, letter.from, letter.radius, value)
                }
            }
        }
        self.letters = letters;
    }

    fn addressee(&mut self, letter: &Letter, id: i64) -> Option<&mut Wizard> {
        let shape = self.world.shape;
        let wizard = self.awake_wizard(id.try_into().ok()?)?;
        shape.within(letter.from, wizard.position, letter.radius).then_some(wizard)
    }

    fn awake_wizard(&mut self, id: u64) -> Option<&mut Wizard> {
        // Until somebody goes, an id gives its wizard's index.
        let guess = id.wrapping_sub(self.living.first()?.id) as usize;
        let index = match self.living.get(guess) {
            Some(wizard) if wizard.id == id => guess,
            _ => self.living.binary_search_by_key(&id, |wizard| wizard.id).ok()?,
        };
        self.living.get_mut(index).filter(|wizard| wizard.is_awake())
    }

    fn broadcast(&mut self, sender: u64, from: Position, radius: i64, value: i64) {
        self.nearby.visit(self.world.shape, from, radius, |index| {
            let wizard = &mut self.living[index];
            if wizard.id != sender && wizard.is_awake() {
                wizard.stack.push(value);
            }
        });
    }

    pub(super) fn fly_owls(&mut self) {
        let shape = self.world.shape;
        let mut any_bursts = false;
        for owl in &mut self.owls {
            owl.position = shape.offset(owl.position, owl.direction);
            owl.lifetime = owl.lifetime.saturating_sub(1);
            any_bursts |= owl.lifetime <= 0;
        }
        if any_bursts {
            self.nearby.rebuild(&self.living);
            let mut owls = std::mem::take(&mut self.owls);
            owls.iter().filter(|owl| owl.lifetime <= 0).for_each(|owl| self.burst(owl));
            owls.retain(|owl| owl.lifetime > 0);
            self.owls = owls;
        }
    }

    fn burst(&mut self, owl: &Owl) {
        match owl.signal {
            0 => {}
            1.. => self.broadcast(owl.owner, owl.position, owl.radius, owl.signal),
            ..0 => self.strike(owl),
        }
    }

    fn strike(&mut self, owl: &Owl) {
        let mut victims = Vec::new();
        self.nearby.visit(self.world.shape, owl.position, owl.radius, |index| victims.push(index));
        victims.sort_unstable();
        for index in victims {
            let victim = &self.living[index];
            if victim.id != owl.owner
                && victim.is_awake()
                && let Some(spilt) = self.hit(index, -owl.signal, Cause::Owl(owl.owner))
                && let Some(owner) = self.awake_wizard(owl.owner)
            {
                owner.apples.gain(spilt / 2);
            }
        }
    }

    /// Hits a wizard. If that slays it, gives the apples that it had.
    pub(super) fn hit(&mut self, index: usize, damage: i64, cause: Cause) -> Option<i64> {
        let apples = self.living[index].apples.mortal()?;
        if self.is_guarded(self.living[index].position) {
            return None;
        }
        let victim = &mut self.living[index];
        let has_shield = victim.pack.has(Item::Shield) || victim.pack.has(Item::TowerShield);
        let damage = if has_shield { damage / 2 } else { damage };
        if damage < apples {
            victim.apples.give_up(damage);
            return None;
        }
        victim.cause = Some(cause);
        self.depart(index, Fate::Slain);
        Some(apples)
    }

    fn is_guarded(&self, position: Position) -> bool {
        self.living.iter().any(|wizard| {
            wizard.role == Role::Guardian
                && wizard.is_living()
                && self.world.shape.within(wizard.position, position, SHORT_RAD)
        })
    }

    /// Ends a wizard's life. Unless it is merely done, its apples spill underfoot.
    #[cold]
    pub(super) fn depart(&mut self, index: usize, fate: Fate) {
        let wizard = &mut self.living[index];
        wizard.state = State::Gone(fate);
        self.leaving += 1;
        if fate != Fate::Done {
            let apples = std::mem::replace(&mut wizard.apples, Apples::Mortal(0));
            self.world.spill(wizard.position, apples.mortal().unwrap_or(0));
        }
    }
}

/// The damage of an owl whose signal has this size. The wizard pays for it unless it has a sword.
fn arm_owl(wizard: &mut Wizard, size: i64) -> i64 {
    let damage = if wizard.pack.has(Item::Sword) || wizard.pack.has(Item::IronSword) {
        size.saturating_mul(2)
    } else if wizard.apples.pay(size) {
        size
    } else {
        0
    };
    if wizard.role == Role::Warrior { damage.saturating_mul(2) } else { damage }
}
