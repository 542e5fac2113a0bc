//! Reading, working and building on the world. `None` means too few operands.

use crate::instructions::Role;
use crate::instructions::constants::{
    FARMLAND, GRASS, Item, ORE_TILE, SHOP, STONE_TILE, TREE_VALUE, WATER,
};
use crate::instructions::recipes::{item_recipe, structure_recipe};
use crate::space::Vector;
use crate::vm::wizard::Wizard;
use crate::vm::world::{MAX_HEAP, World};

/// The apples that it costs to plant on grass.
const PLANTING_PRICE: i64 = 5;
const SIGNATURE_REACH: i64 = 2;
const SIGNATURE_FACTOR: i64 = 31;
const SIGNATURE_MODULUS: i64 = (1 << 31) - 1;

pub(super) fn take_tile(wizard: &mut Wizard, world: &mut World) {
    wizard.stack.push(world.underfoot(wizard.position));
    world.set_underfoot(wizard.position, 0);
}

pub(super) fn mark(wizard: &mut Wizard, world: &mut World) -> Option<()> {
    let [layer, row, column, value] = wizard.stack.pop()?;
    world.write(world.shape.spot_at([layer, row, column]), value, wizard.role);
    Some(())
}

pub(super) fn scan(wizard: &mut Wizard, world: &World) {
    let ahead = world.shape.offset(wizard.position, wizard.direction);
    wizard.stack.push(match world.underfoot(ahead) {
        0 => world.cell(ahead).value(),
        tile => tile,
    });
}

pub(super) fn signature(world: &World, centre: Vector) -> i64 {
    let offsets = || -SIGNATURE_REACH..=SIGNATURE_REACH;
    let reduced = world.shape.reduce(centre);
    let mut hash = 0;
    for layers in offsets() {
        let is_ground = centre[0].saturating_add(layers) < 0;
        for (rows, columns) in
            offsets().flat_map(|rows| offsets().map(move |columns| (rows, columns)))
        {
            let position = world.shape.offset(reduced, [layers, rows, columns]);
            let value =
                if is_ground { world.underfoot(position) } else { world.cell(position).value() };
            hash =
                (SIGNATURE_FACTOR * hash + value.rem_euclid(SIGNATURE_MODULUS)) % SIGNATURE_MODULUS;
        }
    }
    hash
}

pub(in crate::vm) fn terrain(tile: i64) -> i64 {
    if matches!(tile, WATER | STONE_TILE | ORE_TILE | GRASS) { tile } else { 0 }
}

fn is_tree(tile: i64) -> bool {
    tile >= TREE_VALUE && terrain(tile) == 0 && structure_recipe(tile).is_none()
}

pub(super) fn divine_tool(wizard: &mut Wizard) -> Option<()> {
    let is_held = |id| Item::from_id(id).is_some_and(|item| wizard.pack.has(item));
    wizard.stack.replace(|[id]| [is_held(id).into()])
}

pub(super) fn collect_apple(wizard: &mut Wizard, world: &mut World) {
    if let heap @ 1..=MAX_HEAP = world.underfoot(wizard.position) {
        world.set_underfoot(wizard.position, heap - 1);
        wizard.apples.gain(1);
    }
}

pub(super) fn drop_apple(wizard: &mut Wizard, world: &mut World) {
    if (0..MAX_HEAP).contains(&world.underfoot(wizard.position)) && wizard.apples.pay(1) {
        world.spill(wizard.position, 1);
    }
}

pub(super) fn harvest(wizard: &mut Wizard, world: &mut World) {
    let can_fell = is_tree(world.underfoot(wizard.position))
        && (wizard.pack.has(Item::Axe) || wizard.apples.pay(1));
    let wood = if can_fell { fell(wizard, world, 1) } else { 0 };
    wizard.stack.push(wood);
}

pub(super) fn chop(wizard: &mut Wizard, world: &mut World) {
    let can_fell = is_tree(world.underfoot(wizard.position)) && wizard.pack.has(Item::Axe);
    let wood = if can_fell { fell(wizard, world, GRASS) } else { 0 };
    wizard.stack.push(wood);
}

/// Replaces the tree underfoot, and gives the wood gained.
fn fell(wizard: &mut Wizard, world: &mut World, remains: i64) -> i64 {
    let wood = if wizard.role == Role::Farmer { 2 } else { 1 };
    wizard.pack.add(Item::Wood, wood);
    world.set_underfoot(wizard.position, remains);
    wood
}

pub(super) fn mine(wizard: &mut Wizard, world: &mut World) {
    let found = match world.underfoot(wizard.position) {
        ORE_TILE => Some(Item::Metal),
        STONE_TILE => Some(Item::Stone),
        _ => None,
    };
    let dug = found.filter(|_| wizard.pack.has(Item::Pickaxe));
    if let Some(resource) = dug {
        wizard.pack.add(resource, 1);
        world.set_underfoot(wizard.position, GRASS);
    }
    wizard.stack.push(dug.map_or(0, Item::id));
}

pub(super) fn plant(wizard: &mut Wizard, world: &mut World) {
    let price = match world.underfoot(wizard.position) {
        GRASS => PLANTING_PRICE,
        FARMLAND => 0,
        _ => return,
    };
    if wizard.role == Role::Farmer && wizard.apples.pay(price) {
        world.set_underfoot(wizard.position, TREE_VALUE);
    }
}

pub(super) fn craft(wizard: &mut Wizard, world: &mut World) -> Option<()> {
    let [id] = wizard.stack.pop()?;
    if let Some(item) = Item::from_id(id) {
        if item_recipe(item).is_some_and(|recipe| wizard.pack.spend(recipe)) {
            wizard.pack.add(item, 1);
        }
    } else if wizard.role == Role::Builder
        && structure_recipe(id).is_some_and(|recipe| wizard.pack.spend(recipe))
    {
        world.set_underfoot(wizard.position, id);
    }
    Some(())
}

pub(super) fn repair(wizard: &mut Wizard) -> Option<()> {
    let [id] = wizard.stack.pop()?;
    let (old, new) = match Item::from_id(id) {
        Some(Item::Sword) => (Item::Sword, Item::IronSword),
        Some(Item::Shield) => (Item::Shield, Item::TowerShield),
        _ => return Some(()),
    };
    if wizard.pack.spend(&[(1, old), (1, Item::Essence)]) {
        wizard.pack.add(new, 1);
    }
    Some(())
}

pub(super) fn trade(wizard: &mut Wizard, world: &World) -> Option<()> {
    let [price, id] = wizard.stack.pop()?;
    let is_open = wizard.role == Role::Merchant && world.underfoot(wizard.position) == SHOP;
    if let Some(item) = Item::from_id(id).filter(|_| is_open) {
        if price < 0 && wizard.apples.pay(price.saturating_neg()) {
            wizard.pack.add(item, 1);
        } else if price > 0 && wizard.pack.spend(&[(1, item)]) {
            wizard.apples.gain(price);
        }
    }
    Some(())
}
