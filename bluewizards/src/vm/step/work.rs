//! Harvesting, crafting and trading.

use super::land::terrain;
use crate::instructions::Role;
use crate::instructions::constants::{
    FARMLAND, GRASS, Item, ORE_TILE, SHOP, STONE_TILE, TREE_VALUE,
};
use crate::instructions::recipes::{item_recipe, structure_recipe};
use crate::space::Position;
use crate::vm::wizard::{Apples, Pack};
use crate::vm::world::{MAX_HEAP, World};

/// The apples that it costs to plant on grass.
pub(in crate::vm) const PLANTING_PRICE: i64 = 5;

/// A wizard at work on the tile underfoot. It leaves out the stack, which compiled code keeps in
/// its own way.
pub(in crate::vm) struct Worker<'a> {
    pub(in crate::vm) position: Position,
    pub(in crate::vm) role: Role,
    pub(in crate::vm) apples: &'a mut Apples,
    pub(in crate::vm) pack: &'a mut Pack,
    pub(in crate::vm) world: &'a mut World,
}

impl Worker<'_> {
    fn tile(&self) -> i64 {
        self.world.underfoot(self.position)
    }

    fn set_tile(&mut self, tile: i64) {
        self.world.set_underfoot(self.position, tile);
    }

    pub(in crate::vm) fn take_tile(&mut self) -> i64 {
        let tile = self.tile();
        self.set_tile(0);
        tile
    }

    pub(in crate::vm) fn holds(&self, id: i64) -> bool {
        Item::from_id(id).is_some_and(|item| self.pack.has(item))
    }

    pub(in crate::vm) fn collect_apple(&mut self) {
        if let heap @ 1..=MAX_HEAP = self.tile() {
            self.set_tile(heap - 1);
            self.apples.gain(1);
        }
    }

    pub(in crate::vm) fn drop_apple(&mut self) {
        if let heap @ 0..MAX_HEAP = self.tile()
            && self.apples.pay(1)
        {
            self.set_tile(heap + 1);
        }
    }

    pub(in crate::vm) fn harvest(&mut self) -> i64 {
        let can_fell = is_tree(self.tile()) && (self.pack.has(Item::Axe) || self.apples.pay(1));
        if can_fell { self.fell(1) } else { 0 }
    }

    pub(in crate::vm) fn chop(&mut self) -> i64 {
        if is_tree(self.tile()) && self.pack.has(Item::Axe) { self.fell(GRASS) } else { 0 }
    }

    /// Replaces the tree underfoot, and gives the wood gained.
    fn fell(&mut self, remains: i64) -> i64 {
        let wood = if self.role == Role::Farmer { 2 } else { 1 };
        self.pack.add(Item::Wood, wood);
        self.set_tile(remains);
        wood
    }

    /// Gives the id of the resource gained, or 0.
    pub(in crate::vm) fn mine(&mut self) -> i64 {
        let resource = match self.tile() {
            _ if !self.pack.has(Item::Pickaxe) => return 0,
            ORE_TILE => Item::Metal,
            STONE_TILE => Item::Stone,
            _ => return 0,
        };
        self.pack.add(resource, 1);
        self.set_tile(GRASS);
        resource.id()
    }

    pub(in crate::vm) fn plant(&mut self) {
        let price = match self.tile() {
            GRASS => PLANTING_PRICE,
            FARMLAND => 0,
            _ => return,
        };
        if self.role == Role::Farmer && self.apples.pay(price) {
            self.set_tile(TREE_VALUE);
        }
    }

    pub(in crate::vm) fn craft(&mut self, id: i64) {
        if let Some(item) = Item::from_id(id) {
            if item_recipe(item).is_some_and(|recipe| self.pack.spend(recipe)) {
                self.pack.add(item, 1);
            }
        } else if self.role == Role::Builder
            && structure_recipe(id).is_some_and(|recipe| self.pack.spend(recipe))
        {
            self.set_tile(id);
        }
    }

    pub(in crate::vm) fn repair(&mut self, id: i64) {
        let (old, new) = match Item::from_id(id) {
            Some(Item::Sword) => (Item::Sword, Item::IronSword),
            Some(Item::Shield) => (Item::Shield, Item::TowerShield),
            _ => return,
        };
        if self.pack.spend(&[(1, old), (1, Item::Essence)]) {
            self.pack.add(new, 1);
        }
    }

    pub(in crate::vm) fn trade(&mut self, price: i64, id: i64) {
        let is_open = self.role == Role::Merchant && self.tile() == SHOP;
        if let Some(item) = Item::from_id(id).filter(|_| is_open) {
            if price < 0 && self.apples.pay(price.saturating_neg()) {
                self.pack.add(item, 1);
            } else if price > 0 && self.pack.spend(&[(1, item)]) {
                self.apples.gain(price);
            }
        }
    }
}

fn is_tree(tile: i64) -> bool {
    tile >= TREE_VALUE && terrain(tile) == 0 && structure_recipe(tile).is_none()
}
