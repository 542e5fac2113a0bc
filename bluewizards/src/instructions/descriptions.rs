//! What each constant stands for, in words. Recipes and meals come from the rules themselves.

use super::constants::{self, Event, Item, Role};
use super::recipes::{Recipe, item_recipe, structure_recipe};

/// The recipe or the effect of the constant with this name.
pub(crate) fn describe(name: &str) -> String {
    if let Some(item) = Item::all().find(|item| item.name() == name) {
        let recipe =
            item_recipe(item).map(|recipe| format!(" CRAFT makes one from {}.", listed(recipe)));
        return item_effect(item).to_owned() + &recipe.unwrap_or_default();
    }
    if let Some(role) = Role::all().find(|role| role.name() == name) {
        let meal = ["nothing", "1 apple a turn", "2 apples a turn"][role.meal() as usize];
        return format!("{} Eats {meal}.", role_effect(role));
    }
    if let Some(event) = Event::all().find(|event| event.name() == name) {
        return event_effect(event).to_owned();
    }
    let recipe = constants::named(name).and_then(structure_recipe);
    let recipe = recipe.map(|recipe| format!(" A builder CRAFTs one from {}.", listed(recipe)));
    other_effect(name).to_owned() + &recipe.unwrap_or_default()
}

fn listed(recipe: Recipe) -> String {
    let parts: Vec<_> =
        recipe.iter().map(|(count, item)| format!("{count} {}", item.name())).collect();
    match &parts[..] {
        [first @ .., last] if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        _ => parts.concat(),
    }
}

fn item_effect(item: Item) -> &'static str {
    match item {
        Item::Axe => "A tool. CHOP needs it, and it makes HARVEST_TREE free.",
        Item::Sword => "A weapon. An owl's damage is doubled, and costs no apples.",
        Item::Shield => "Armour. It halves a hit, rounding down.",
        Item::Pickaxe => "A tool. MINE needs it.",
        Item::Boat => "A tool. It lets its holder step onto WATER.",
        Item::IronSword => {
            "A SWORD that also keeps raids off. REPAIR makes one from a SWORD and 1 ESSENCE."
        }
        Item::TowerShield => {
            "A SHIELD that also keeps raids off. REPAIR makes one from a SHIELD and 1 ESSENCE."
        }
        Item::Wood => "A resource, which CHOP and HARVEST_TREE get from a tree.",
        Item::Stone => "A resource, which MINE gets from STONE_TILE.",
        Item::Metal => "A resource, which MINE gets from ORE_TILE.",
        Item::Gold => "A resource, which EVENT_PROSPERITY brings.",
        Item::Essence => "A resource for REPAIR, which EVENT_FULL_MOON brings to a ROLE_WIZARD.",
    }
}

fn role_effect(role: Role) -> &'static str {
    match role {
        Role::Wizard => "The usual role. Gains 1 ESSENCE at the full moon.",
        Role::Farmer => "Can PLANT_TREE, and gets 2 WOOD from a tree instead of 1.",
        Role::Warrior => "Deals double damage, and is spared by raids.",
        Role::Merchant => "Can TRADE on a SHOP.",
        Role::Builder => "Can CRAFT a WALL, DOOR, FARMLAND or SHOP underfoot.",
        Role::Scribe => "Can write opcodes into cells.",
        Role::Guardian => "Stops all hits within SHORT_RAD, and passes a DOOR at night.",
    }
}

fn event_effect(event: Event) -> &'static str {
    match event {
        Event::GoblinRaid => {
            "An omen: a hit of 10 on all but warriors and holders of an IRON_SWORD or TOWER_SHIELD."
        }
        Event::Bounty => "An omen: everyone gains 10 apples.",
        Event::Plague => "An omen: everyone loses a quarter of their apples, rounded down.",
        Event::Meteor => "An omen: STONE_TILE in the 3 by 3 around each wizard becomes ORE_TILE.",
        Event::Prosperity => "An omen: everyone gains 1 GOLD.",
        Event::Dawn => "An omen: night ends, and each DOOR opens.",
        Event::Dusk => "An omen: night begins, and each DOOR shuts.",
        Event::FullMoon => "An omen: each ROLE_WIZARD gains 1 ESSENCE.",
        Event::Earthquake => "An omen: WALL in the 3 by 3 around each wizard becomes STONE_TILE.",
    }
}

fn other_effect(name: &str) -> &'static str {
    match name {
        "TREE_VALUE" => "A tree, which gives WOOD. So is any larger tile that has no name.",
        "WATER" => "Terrain that bars the step of a wizard without a BOAT.",
        "STONE_TILE" => "Terrain. MINE turns it into GRASS, for 1 STONE.",
        "ORE_TILE" => "Terrain. MINE turns it into GRASS, for 1 METAL.",
        "GRASS" => "Terrain. A farmer can PLANT_TREE on it for 5 apples.",
        "WALL" => "A structure that bars every step, until an earthquake.",
        "DOOR" => "A structure that bars a step at night, except a guardian's.",
        "FARMLAND" => "A structure. A farmer can PLANT_TREE on it for nothing.",
        "SHOP" => "A structure. A merchant can TRADE on it.",
        "FRAME_MARK" => "The value that marks a subroutine's frame on the stack.",
        "IMMORTAL" => "The count of apples of a wizard who needs none, and can afford anything.",
        "SHORT_RAD" => "How far ROLE_SENSE and a guardian reach.",
        "GROUND" => "The layer that names the ground, for reading and writing tiles.",
        _ => "",
    }
}
