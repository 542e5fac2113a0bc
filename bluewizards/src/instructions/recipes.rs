//! What `CRAFT` uses up.

use super::constants::{DOOR, FARMLAND, Item, SHOP, WALL};

/// Counts of resources.
pub(crate) type Recipe = &'static [(i64, Item)];

pub(crate) fn item_recipe(item: Item) -> Option<Recipe> {
    use Item::*;

    match item {
        Axe => Some(&[(1, Wood)]),
        Sword => Some(&[(1, Metal)]),
        Shield => Some(&[(1, Wood), (1, Metal)]),
        Pickaxe => Some(&[(2, Wood), (1, Stone)]),
        Boat => Some(&[(3, Wood)]),
        IronSword | TowerShield => Some(&[(2, Metal), (1, Gold)]),
        Wood | Stone | Metal | Gold | Essence => None,
    }
}

pub(crate) fn structure_recipe(tile: i64) -> Option<Recipe> {
    match tile {
        WALL => Some(&[(2, Item::Stone)]),
        DOOR => Some(&[(2, Item::Wood)]),
        FARMLAND => Some(&[(1, Item::Wood)]),
        SHOP => Some(&[(1, Item::Wood), (1, Item::Stone), (1, Item::Gold)]),
        _ => None,
    }
}
