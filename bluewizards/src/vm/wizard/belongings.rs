//! A wizard's apples and pack.

use crate::instructions::constants::{IMMORTAL, Item};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::vm) enum Apples {
    Immortal,
    Mortal(i64),
}

impl Apples {
    pub(super) fn from_count(count: i64) -> Self {
        if count == IMMORTAL { Self::Immortal } else { Self::Mortal(count) }
    }

    /// The count as a program sees it.
    pub(in crate::vm) fn count(self) -> i64 {
        self.mortal().unwrap_or(IMMORTAL)
    }

    #[inline]
    pub(in crate::vm) fn mortal(self) -> Option<i64> {
        match self {
            Self::Immortal => None,
            Self::Mortal(count) => Some(count),
        }
    }

    pub(in crate::vm) fn gain(&mut self, amount: i64) {
        if let Self::Mortal(count) = self {
            *count = count.saturating_add(amount);
        }
    }

    /// Pays all of a price or none of it, and tells which.
    pub(in crate::vm) fn pay(&mut self, price: i64) -> bool {
        let can_pay = self.mortal().is_none_or(|count| count >= price);
        if can_pay {
            self.give_up(price);
        }
        can_pay
    }

    /// Parts with as much of `amount` as there is, and returns that.
    #[inline]
    pub(in crate::vm) fn give_up(&mut self, amount: i64) -> i64 {
        let Self::Mortal(count) = self else {
            return amount;
        };
        let given = amount.min(*count);
        *count -= given;
        given
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(in crate::vm) struct Pack([i64; Item::ALL.len()]);

impl Pack {
    pub(in crate::vm) fn count(&self, item: Item) -> i64 {
        self.0[item as usize]
    }

    pub(in crate::vm) fn has(&self, item: Item) -> bool {
        self.count(item) > 0
    }

    pub(in crate::vm) fn add(&mut self, item: Item, count: i64) {
        self.0[item as usize] = self.count(item).saturating_add(count);
    }

    /// Uses up all of a recipe or none of it, and tells which.
    pub(in crate::vm) fn spend(&mut self, recipe: &[(i64, Item)]) -> bool {
        let is_held = recipe.iter().all(|&(count, item)| self.count(item) >= count);
        if is_held {
            recipe.iter().for_each(|&(count, item)| self.add(item, -count));
        }
        is_held
    }
}
