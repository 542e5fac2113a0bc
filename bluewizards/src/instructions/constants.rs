//! The numbers that source text can name: items, roles, events, tiles and a few more.

pub(crate) const TREE_VALUE: i64 = 1000;
pub(crate) const WATER: i64 = 3001;
pub(crate) const STONE_TILE: i64 = 3002;
pub(crate) const ORE_TILE: i64 = 3003;
pub(crate) const GRASS: i64 = 3004;
pub(crate) const WALL: i64 = 4001;
pub(crate) const DOOR: i64 = 4002;
pub(crate) const FARMLAND: i64 = 4003;
pub(crate) const SHOP: i64 = 4004;
pub(crate) const FRAME_MARK: i64 = 999_999;
/// The count of apples that a program sees in a wizard who needs none.
pub const IMMORTAL: i64 = -1;
pub(crate) const SHORT_RAD: i64 = 5;
pub(crate) const GROUND: i64 = -1;

/// The most wizards that live at once.
pub(crate) const MAX_WIZARDS: usize = 200;

pub(crate) const TILES: [(&str, i64); 9] = [
    ("TREE_VALUE", TREE_VALUE),
    ("WATER", WATER),
    ("STONE_TILE", STONE_TILE),
    ("ORE_TILE", ORE_TILE),
    ("GRASS", GRASS),
    ("WALL", WALL),
    ("DOOR", DOOR),
    ("FARMLAND", FARMLAND),
    ("SHOP", SHOP),
];

const SPECIAL_VALUES: [(&str, i64); 4] = [
    ("FRAME_MARK", FRAME_MARK),
    ("IMMORTAL", IMMORTAL),
    ("SHORT_RAD", SHORT_RAD),
    ("GROUND", GROUND),
];

/// Every constant with its value.
pub(crate) fn all() -> impl Iterator<Item = (&'static str, i64)> {
    let items = Item::all().map(|item| (item.name(), item.id()));
    let roles = Role::all().map(|role| (role.name(), role.id()));
    let events = Event::all().map(|event| (event.name(), event.id()));
    let plain = TILES.into_iter().chain(SPECIAL_VALUES);
    plain.chain(items).chain(roles).chain(events)
}

pub(crate) fn named(name: &str) -> Option<i64> {
    all().find_map(|(known, value)| (known == name).then_some(value))
}

/// Builds an enum whose variants each have an id and a name in source text.
macro_rules! family {
    ($(#[$doc:meta])* $vis:vis $family:ident {
        $($(#[$variant_doc:meta])* $variant:ident = $id:literal, $name:literal;)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        $vis enum $family {
            $($(#[$variant_doc])* $variant,)*
        }

        impl $family {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The number that stands for it in a program.
            $vis fn id(self) -> i64 {
                match self { $(Self::$variant => $id,)* }
            }

            /// The constant that names it in source text.
            $vis fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// All of them, in order of id.
            $vis fn all() -> impl Iterator<Item = Self> {
                Self::ALL.iter().copied()
            }

            /// The one that a number stands for.
            #[inline]
            $vis fn from_id(id: i64) -> Option<Self> {
                match id { $($id => Some(Self::$variant),)* _ => None }
            }
        }
    };
}

family! {
    /// A tool or a resource in a wizard's pack.
    pub(crate) Item {
        Axe = 1, "AXE";
        Sword = 2, "SWORD";
        Shield = 3, "SHIELD";
        Pickaxe = 4, "PICKAXE";
        Boat = 5, "BOAT";
        IronSword = 6, "IRON_SWORD";
        TowerShield = 7, "TOWER_SHIELD";
        Wood = 101, "WOOD";
        Stone = 102, "STONE";
        Metal = 103, "METAL";
        Gold = 104, "GOLD";
        Essence = 105, "ESSENCE";
    }
}

family! {
    /// What a wizard does for a living.
    pub Role {
        /// Gains essence at the full moon.
        Wizard = 0, "ROLE_WIZARD";
        /// Plants trees, and gets twice the wood.
        Farmer = 1, "ROLE_FARMER";
        /// Deals double damage, is not raided, and eats for two.
        Warrior = 2, "ROLE_WARRIOR";
        /// Trades at shops.
        Merchant = 3, "ROLE_MERCHANT";
        /// Crafts structures.
        Builder = 4, "ROLE_BUILDER";
        /// Writes opcodes, and does not eat.
        Scribe = 5, "ROLE_SCRIBE";
        /// Stops hits nearby, passes doors at night, and does not eat.
        Guardian = 6, "ROLE_GUARDIAN";
    }
}

impl Role {
    /// The apples eaten each turn.
    #[inline]
    pub(crate) fn meal(self) -> i64 {
        match self {
            Self::Wizard | Self::Farmer | Self::Merchant | Self::Builder => 1,
            Self::Warrior => 2,
            Self::Scribe | Self::Guardian => 0,
        }
    }
}

family! {
    /// Something that befalls the whole kingdom.
    pub Event {
        /// A hit of 10 on all but warriors and the well armed.
        GoblinRaid = 1, "EVENT_GOBLIN_RAID";
        /// Everyone gains 10 apples.
        Bounty = 2, "EVENT_BOUNTY";
        /// Everyone loses a quarter of their apples.
        Plague = 3, "EVENT_PLAGUE";
        /// Stone around each wizard becomes ore.
        Meteor = 4, "EVENT_METEOR";
        /// Everyone gains one gold.
        Prosperity = 5, "EVENT_PROSPERITY";
        /// Night ends.
        Dawn = 6, "EVENT_DAWN";
        /// Night begins, and doors shut.
        Dusk = 7, "EVENT_DUSK";
        /// Those whose role is wizard gain one essence.
        FullMoon = 8, "EVENT_FULL_MOON";
        /// Walls around each wizard fall to stone.
        Earthquake = 9, "EVENT_EARTHQUAKE";
    }
}
