//! Opcodes about roles and other wizards. `None` means too few operands.

use crate::instructions::Role;
use crate::instructions::constants::{Item, SHORT_RAD};
use crate::space::Position;
use crate::vm::kingdom::Kingdom;
use crate::vm::owl::{Contents, Letter};
use crate::vm::wizard::Wizard;

/// The apples that it costs to take a role.
const ROLE_PRICE: i64 = 20;

pub(super) fn change_role(wizard: &mut Wizard) -> Option<()> {
    let [id] = wizard.stack.pop()?;
    if let Some(role) = Role::from_id(id)
        && wizard.apples.pay(ROLE_PRICE)
    {
        wizard.role = role;
    }
    Some(())
}

pub(super) fn gold(wizard: &Wizard) -> i64 {
    wizard.pack.count(Item::Gold)
}

impl Kingdom {
    pub(super) fn post(&mut self, from: Position, radius: i64, contents: Contents) {
        self.letters.push(Letter { from, radius, contents });
    }

    pub(super) fn send_apples(&mut self, index: usize) -> Option<()> {
        let wizard = &mut self.living[index];
        let [to, amount, radius] = wizard.stack.pop()?;
        if amount > 0 {
            let (from, amount) = (wizard.position, wizard.apples.give_up(amount));
            self.post(from, radius, Contents::Apples { to, amount });
        }
        Some(())
    }

    /// The other living wizards within a radius of this one, by id.
    fn peers(&self, index: usize, radius: i64) -> impl Iterator<Item = &Wizard> {
        let wizard = &self.living[index];
        self.living.iter().filter(move |peer| {
            peer.id != wizard.id
                && peer.is_living()
                && self.world.shape.within(wizard.position, peer.position, radius)
        })
    }

    pub(super) fn divine_peers(&mut self, index: usize) -> Option<()> {
        let [radius] = self.living[index].stack.pop()?;
        let mut stack = std::mem::take(&mut self.living[index].stack);
        for peer in self.peers(index, radius) {
            stack.push(self.world.shape.address(peer.position).into());
            stack.push(peer.id as i64);
            stack.push(peer.status_number());
            stack.push(peer.role.id());
        }
        self.living[index].stack = stack;
        Some(())
    }

    pub(super) fn sense_role(&mut self, index: usize) -> Option<()> {
        let [role] = self.living[index].stack.pop()?;
        let count = self.peers(index, SHORT_RAD).filter(|peer| peer.role.id() == role).count();
        self.living[index].stack.push(count as i64);
        Some(())
    }

    /// Pushes the sum of something over all the living.
    pub(super) fn push_total(&mut self, index: usize, share: impl Fn(&Wizard) -> i64) {
        let living = self.living.iter().filter(|wizard| wizard.is_living());
        let total = living.map(share).fold(0, i64::saturating_add);
        self.living[index].stack.push(total);
    }
}
