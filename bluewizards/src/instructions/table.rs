//! The one table of opcodes, read by the compiler, the listing, `explain` and the reference page.

/// Builds [`Opcode`] from rows of `Variant = number, name, glyph, effect, summary, example;`.
macro_rules! opcodes {
    ($($group:literal { $(
        $variant:ident = $number:literal, $name:literal, $glyph:literal, $effect:literal,
        $summary:literal, $example:literal;
    )* })*) => {
        /// An instruction. It displays as its name in source text.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Opcode {
            $($(#[doc = concat!("`", $name, "`: `", $effect, "`. ", $summary)] $variant = $number,)*)*
        }

        impl Opcode {
            pub(crate) const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            /// Its name in source text, such as `ALCHEMY_ADD`.
            pub fn name(self) -> &'static str {
                match self { $($(Self::$variant => $name,)*)* }
            }

            /// How many operands it needs: the words before the arrow, less any that end in `...`.
            pub(crate) fn operand_count(self) -> usize {
                match self { $($(Self::$variant => const { count_operands($effect) },)*)* }
            }

            pub(crate) fn named(name: &str) -> Option<Self> {
                match name { $($($name => Some(Self::$variant),)*)* _ => None }
            }

            /// The opcode that reads as `value`.
            pub(crate) fn reading_as(value: i64) -> Option<Self> {
                match value.wrapping_neg() { $($($number => Some(Self::$variant),)*)* _ => None }
            }

            /// The stack before and after, with the top on the right.
            pub fn effect(self) -> &'static str {
                match self { $($(Self::$variant => $effect,)*)* }
            }

            /// The heading under which the reference lists it.
            pub fn group(self) -> &'static str {
                match self { $($(Self::$variant)|* => $group,)* }
            }

            /// At most four characters, for the grid on screen.
            pub fn glyph(self) -> &'static str {
                match self { $($(Self::$variant => $glyph,)*)* }
            }

            /// What it does.
            pub fn summary(self) -> &'static str {
                match self { $($(Self::$variant => $summary,)*)* }
            }

            /// A whole program whose stack or output shows the opcode at work.
            pub fn example(self) -> &'static str {
                match self { $($(Self::$variant => $example,)*)* }
            }
        }
    };
}

impl Opcode {
    /// Every opcode, in the order of the reference.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied()
    }

    /// Its number. A cell that holds the opcode reads as this number negated.
    pub fn number(self) -> u8 {
        self as u8
    }

    /// Whether its effect shows anything after the arrow.
    pub(crate) fn has_result(self) -> bool {
        !self.effect().ends_with('→')
    }

    pub(crate) fn reads_as(self) -> i64 {
        -i64::from(self.number())
    }
}

impl std::fmt::Display for Opcode {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}

const fn count_operands(effect: &str) -> usize {
    let (mut rest, mut count) = (effect.as_bytes(), 0);
    // The arrow is the first character that is not ASCII.
    while let [byte @ 0..0x80, after @ ..] = rest {
        count += (*byte != b'.' && matches!(after, [b' ', ..])) as usize;
        rest = after;
    }
    count
}

opcodes! {
    "Arithmetic" {
        AlchemyAdd = 1, "ALCHEMY_ADD", "+", "a b → a+b",
            "Adds.", "19 23 ALCHEMY_ADD";
        AlchemySub = 2, "ALCHEMY_SUB", "-", "a b → a-b",
            "Subtracts.", "50 8 ALCHEMY_SUB";
        AlchemyMul = 3, "ALCHEMY_MUL", "*", "a b → a*b",
            "Multiplies.", "6 7 ALCHEMY_MUL";
        AlchemyDiv = 4, "ALCHEMY_DIV", "/", "a b → a/b",
            "Divides, rounding down. Dividing by 0 gives 0.", "-7 2 ALCHEMY_DIV";
        AlchemyMod = 10, "ALCHEMY_MOD", "mod", "a b → remainder",
            "The remainder, with the sign of b. It is 0 if b is 0.", "-7 2 ALCHEMY_MOD";
        AlchemyAbs = 35, "ALCHEMY_ABS", "abs", "a → size",
            "Removes the sign.", "-12 ALCHEMY_ABS";
        AlchemyNeg = 36, "ALCHEMY_NEG", "neg", "a → -a",
            "Changes the sign.", "12 ALCHEMY_NEG";
        AlchemyMin = 37, "ALCHEMY_MIN", "min", "a b → smaller",
            "Keeps the smaller.", "-4 9 ALCHEMY_MIN";
        AlchemyMax = 38, "ALCHEMY_MAX", "max", "a b → larger",
            "Keeps the larger.", "-4 9 ALCHEMY_MAX";
        AlchemyPow = 44, "ALCHEMY_POW", "pow", "base exponent → power",
            "Raises to a power, rounding down if the exponent is negative.", "3 4 ALCHEMY_POW";
    }
    "Logic" {
        RuneIsZero = 11, "RUNE_ISZERO", "=0", "a → flag",
            "1 if a is 0, else 0.", "8 8 ALCHEMY_SUB RUNE_ISZERO";
        RuneGt = 12, "RUNE_GT", ">", "a b → flag",
            "1 if a is greater than b, else 0.", "9 -4 RUNE_GT";
        RuneAnd = 39, "RUNE_AND", "and", "a b → bits",
            "The bits set in both.", "6 3 RUNE_AND";
        RuneOr = 40, "RUNE_OR", "or", "a b → bits",
            "The bits set in either.", "6 3 RUNE_OR";
        RuneXor = 41, "RUNE_XOR", "xor", "a b → bits",
            "The bits set in just one.", "6 3 RUNE_XOR";
        RuneShl = 42, "RUNE_SHL", "<<", "value count → shifted",
            "Shifts left, or right if the count is negative.", "3 4 RUNE_SHL";
        RuneShr = 43, "RUNE_SHR", ">>", "value count → shifted",
            "Shifts right, keeping the sign, or left if the count is negative.", "-48 4 RUNE_SHR";
    }
    "Movement" {
        MoveEast = 5, "MOVE_EAST", "→", "→",
            "Faces the next column.", "[wizard dir=0,1,0] MOVE_EAST 1 2";
        MoveWest = 6, "MOVE_WEST", "←", "→",
            "Faces the previous column.", "1 2 [wizard] MOVE_WEST";
        MoveSouth = 7, "MOVE_SOUTH", "↓", "→",
            "Faces the next row.", "MOVE_SOUTH 1 | 2";
        MoveNorth = 8, "MOVE_NORTH", "↑", "→",
            "Faces the previous row.", "1 | [wizard] MOVE_NORTH 2";
        MoveAscend = 32, "MOVE_ASCEND", "up", "→",
            "Faces the layer above.", "MOVE_ASCEND @1,0,0 7";
        MoveDescend = 33, "MOVE_DESCEND", "down", "→",
            "Faces the layer below.", "7 @1,0,0 [wizard] MOVE_DESCEND";
        Wander = 9, "WANDER", "?", "→",
            "Faces one of the six ways at random.", ". 1 | 2 [wizard] WANDER 3 | . 4 @1,1,1 5 @7,1,1 6";
        Mirror = 58, "MIRROR", "back", "→",
            "Turns round.", "1 2 MIRROR";
        Orient = 59, "ORIENT", "face", "dl dr dc →",
            "Takes any vector as its direction.", "0 0 2 ORIENT 1 2 3 4";
        Stride = 60, "STRIDE", "strd", "n →",
            "Jumps to the cell n steps ahead; n may be 0 or negative.", "3 STRIDE 1 2 3";
        Leap = 80, "LEAP", "leap", "l r c →",
            "Jumps to a coordinate.", "1 2 8 LEAP @1,2,8 7";
        Portal = 81, "PORTAL", "port", "dl dr dc →",
            "Jumps by an offset from this cell.", "0 2 0 PORTAL @0,2,3 7";
    }
    "Stack" {
        InvClone = 16, "INV_CLONE", "dup", "a → a a",
            "Copies the top value.", "9 INV_CLONE";
        InvSwap = 17, "INV_SWAP", "swap", "a b → b a",
            "Exchanges the top two.", "11 22 INV_SWAP";
        InvDrop = 18, "INV_DROP", "drop", "a →",
            "Discards the top value.", "11 22 INV_DROP";
        InvNip = 19, "INV_NIP", "nip", "a b → b",
            "Discards the second value.", "11 22 INV_NIP";
        InvClone2 = 26, "INV_CLONE2", "dup2", "a b → a b a b",
            "Copies the top two.", "11 22 INV_CLONE2";
        InvOver = 27, "INV_OVER", "over", "a b → a b a",
            "Copies the second value.", "11 22 INV_OVER";
        InvRot = 28, "INV_ROT", "rot", "a b c → b c a",
            "Brings the third value to the top.", "11 22 33 INV_ROT";
        InvDepth = 29, "INV_DEPTH", "dpth", "→ count",
            "Counts the values on the stack.", "7 7 7 INV_DEPTH";
    }
    "Scribing" {
        ScribeCopy = 20, "SCRIBE_COPY", "copy", "→ tile",
            "Reads the tile underfoot.", "SCRIBE_COPY @GROUND,0,0 9";
        ScribeRead = 21, "SCRIBE_READ", "take", "→ tile",
            "Reads the tile underfoot and sets it to 0.", "SCRIBE_READ @GROUND,0,0 9";
        ScribeWrite = 25, "SCRIBE_WRITE", "put", "value →",
            "Sets the tile underfoot.", "9 SCRIBE_WRITE -1 0 -4 DIVINE_SENSE";
        ScribeMark = 56, "SCRIBE_MARK", "mark", "l r c value →",
            "Writes a cell, or a tile if l is negative. Only a scribe can write an opcode.",
            "0 0 5 42 SCRIBE_MARK";
        ScribeErase = 57, "SCRIBE_ERASE", "wipe", "l r c →",
            "Makes a cell blank, or a tile 0 if l is negative.", "0 0 4 SCRIBE_ERASE 1 2";
        ScribeSig = 74, "SCRIBE_SIG", "sig", "l r c → hash",
            "Hashes the 5 by 5 by 5 cells around a coordinate.", "0 0 2 SCRIBE_SIG";
    }
    "Sensing" {
        DivineScan = 55, "DIVINE_SCAN", "scan", "→ value",
            "Reads the tile ahead, or if that is 0, the cell ahead.", "DIVINE_SCAN 7";
        DivineSense = 73, "DIVINE_SENSE", "sens", "dl dr dc → value",
            "Reads the cell at an offset from this one. Below layer 0 lies the ground.",
            "0 1 -3 DIVINE_SENSE | 42";
        DivineOwls = 61, "DIVINE_OWLS", "owls", "→ count",
            "Counts this wizard's owls in flight.", "9 1 0 CONJURE_OWL DIVINE_OWLS";
        DivinePeers = 52, "DIVINE_PEERS", "peer", "radius → peers...",
            "Pushes address, id, status and role for each other wizard within the radius.",
            "[wizard] 5 DIVINE_PEERS | [wizard] . .";
        DivineTime = 65, "DIVINE_TIME", "time", "→ tick",
            "The current tick, counting from 1.", ". . DIVINE_TIME";
        DivineTool = 90, "DIVINE_TOOL", "has", "id → flag",
            "1 if the pack holds this item or resource, else 0.", "[wizard items=AXE] AXE DIVINE_TOOL";
        DivineTerrain = 91, "DIVINE_TERRAIN", "land", "→ terrain",
            "The tile underfoot if it is WATER, STONE_TILE, ORE_TILE or GRASS, else 0.",
            "DIVINE_TERRAIN @GROUND,0,0 GRASS";
        DivineRole = 92, "DIVINE_ROLE", "role", "→ role",
            "The same as MY_ROLE.", "[wizard role=ROLE_FARMER] DIVINE_ROLE";
    }
    "Control" {
        RitualInvoke = 22, "RITUAL_INVOKE", "call", "address → FRAME_MARK back",
            "Calls a subroutine, pushing a frame that holds the address of the cell ahead.",
            "sub RITUAL_INVOKE @100 sub:";
        RitualReturn = 23, "RITUAL_RETURN", "ret", "→",
            "Returns to the topmost frame, dropping it and all above it. With no frame, it ends an array call.",
            "sub RITUAL_INVOKE 2 @100 sub: 1 PROPHECY_NUM RITUAL_RETURN";
        RitualWarp = 46, "RITUAL_WARP", "goto", "address →",
            "Jumps.", "end RITUAL_WARP 1 end: 2";
        RitualCycle = 49, "RITUAL_CYCLE", "loop", "address count → address count-1",
            "Ends a lap of a loop: jumps if the count is above 1, or else drops both and steps on.",
            "top 3 top: INV_CLONE PROPHECY_NUM RITUAL_CYCLE";
        RitualSkip1 = 15, "RITUAL_SKIP1", "skip", "→",
            "Jumps over one cell.", "RITUAL_SKIP1 1 2";
        RitualSkipN = 45, "RITUAL_SKIPN", "skpn", "n →",
            "Jumps over n cells, or none if n is negative.", "2 RITUAL_SKIPN 1 2 3";
        RitualIfZero = 47, "RITUAL_IFZERO", "if0", "value address →",
            "Jumps if the value is 0.", "0 end RITUAL_IFZERO 1 end: 2";
        RitualIfPos = 48, "RITUAL_IFPOS", "if+", "value address →",
            "Jumps if the value is above 0.", "5 end RITUAL_IFPOS 1 end: 2";
        RitualIfEw = 13, "RITUAL_IFEW", "ifew", "→",
            "Jumps over one cell if facing east or west.", "RITUAL_IFEW 1 2";
        RitualIfNs = 14, "RITUAL_IFNS", "ifns", "→",
            "Jumps over one cell if facing north or south.", "MOVE_SOUTH | RITUAL_IFNS | 1 | 2";
        RitualIfUd = 34, "RITUAL_IFUD", "ifud", "→",
            "Jumps over one cell if facing up or down.", "RITUAL_IFUD 1 2";
        RitualChaos = 64, "RITUAL_CHAOS", "rand", "→ number",
            "A random number from 0 to 99.", "RITUAL_CHAOS";
        RitualSigil = 66, "RITUAL_SIGIL", "sigl", "→",
            "Records the cell ahead under the top value, which stays, or under 0 if there is none.",
            "7 RITUAL_SIGIL DIVINE_TIME 9 RUNE_GT end RITUAL_IFPOS 7 RITUAL_OATH end: DIVINE_TIME";
        RitualOath = 67, "RITUAL_OATH", "oath", "name →",
            "Jumps to the cell that RITUAL_SIGIL recorded under the name, if there is one.",
            "7 RITUAL_SIGIL DIVINE_TIME 9 RUNE_GT end RITUAL_IFPOS 7 RITUAL_OATH end: DIVINE_TIME";
    }
    "Output" {
        ProphecyStr = 24, "PROPHECY_STR", "str", "characters... n →",
            "Prints n characters, deepest first.", "\"hoot\" PROPHECY_STR";
        ProphecyNum = 30, "PROPHECY_NUM", "num", "value →",
            "Prints a number, with no space after it.", "-17 PROPHECY_NUM";
        ProphecyChar = 31, "PROPHECY_CHAR", "char", "code →",
            "Prints the character with this Unicode code point, if there is one.", "63 PROPHECY_CHAR";
    }
    "Wizards and owls" {
        Fork = 106, "FORK", "fork", "→",
            "Makes a copy of the wizard, with a new id, unless 200 are living.",
            "FORK MY_NAME PROPHECY_NUM";
        SummonClone = 70, "SUMMON_CLONE", "twin", "→",
            "The same as FORK.", "SUMMON_CLONE MY_NAME PROPHECY_NUM";
        BanishSelf = 71, "BANISH_SELF", "die", "→",
            "Ends this wizard, spilling its apples underfoot.", "1 BANISH_SELF 2";
        Meditate = 54, "MEDITATE", "rest", "→",
            "Does nothing for a turn.", "MEDITATE DIVINE_TIME";
        Cataclysm = 75, "CATACLYSM", "halt", "→",
            "Ends the whole run at once.", "1 CATACLYSM 2";
        MyApples = 77, "MY_APPLES", "appl", "→ apples",
            "This wizard's apples before this turn's meal, or IMMORTAL.", "[wizard apples=9] . MY_APPLES";
        MyMaker = 78, "MY_MAKER", "makr", "→ id",
            "The id of the wizard that forked this one, or 0.", "FORK MY_MAKER PROPHECY_NUM";
        MyName = 79, "MY_NAME", "name", "→ id",
            "This wizard's id.", "MY_NAME";
        SendOwl = 53, "SEND_OWL", "send", "id value radius →",
            "Pushes the value on that wizard's stack this tick, if it is awake and within the radius.",
            "[wizard] 2 42 5 SEND_OWL | [wizard] . . . . PROPHECY_NUM";
        ScreamOwl = 63, "SCREAM_OWL", "yell", "value radius →",
            "Pushes the value on the stack of every other wizard awake within the radius.",
            "[wizard] 42 5 SCREAM_OWL | [wizard] . . . PROPHECY_NUM";
        ConjureOwl = 76, "CONJURE_OWL", "owl", "lifetime signal radius →",
            "Flies an owl ahead. It bursts to push a positive signal on others, or hit them with a negative one.",
            "[wizard] 2 42 5 CONJURE_OWL | [wizard] . . . . . PROPHECY_NUM";
        RecallOwls = 62, "RECALL_OWLS", "home", "→",
            "Removes this wizard's owls without a burst.", "9 1 0 CONJURE_OWL RECALL_OWLS DIVINE_OWLS";
    }
    "Harvest, crafting and trade" {
        AppleCollect = 82, "APPLE_COLLECT", "pick", "→",
            "Takes an apple from a heap underfoot.",
            "[wizard apples=9] APPLE_COLLECT MY_APPLES @GROUND,0,0 5";
        AppleDrop = 83, "APPLE_DROP", "lay", "→",
            "Puts an apple on the tile underfoot, if that is 0 to 998.",
            "[wizard apples=9] APPLE_DROP MY_APPLES";
        SendApple = 84, "SEND_APPLE", "gift", "id amount radius →",
            "Sends apples, which are lost unless that wizard is awake and within the radius.",
            "[wizard] 2 50 5 SEND_APPLE | [wizard apples=9] . . . . MY_APPLES PROPHECY_NUM";
        HarvestTree = 85, "HARVEST_TREE", "reap", "→ wood",
            "Turns a tree underfoot into one apple, for 1 WOOD (a farmer: 2). Costs 1 apple without an AXE.",
            "HARVEST_TREE @GROUND,0,0 TREE_VALUE";
        Chop = 86, "CHOP", "chop", "→ wood",
            "With an AXE, turns a tree underfoot into GRASS, for 1 WOOD (a farmer: 2).",
            "[wizard items=AXE] CHOP @GROUND,0,0 TREE_VALUE";
        Mine = 87, "MINE", "mine", "→ resource",
            "With a PICKAXE, digs METAL from ORE_TILE or STONE from STONE_TILE, leaving GRASS.",
            "[wizard items=PICKAXE] MINE @GROUND,0,0 ORE_TILE";
        PlantTree = 88, "PLANT_TREE", "sow", "→",
            "A farmer plants a tree on FARMLAND, or on GRASS for 5 apples.",
            "[wizard role=ROLE_FARMER] PLANT_TREE -1 0 -4 DIVINE_SENSE @GROUND,0,0 GRASS";
        Craft = 89, "CRAFT", "make", "id →",
            "Uses up a recipe to make an item or, for a builder, a structure underfoot.",
            "[wizard items=WOOD] AXE CRAFT AXE DIVINE_TOOL";
        Repair = 93, "REPAIR", "mend", "id →",
            "Uses one ESSENCE to turn a SWORD into an IRON_SWORD, or a SHIELD into a TOWER_SHIELD.",
            "[wizard items=SWORD,ESSENCE] SWORD REPAIR IRON_SWORD DIVINE_TOOL";
        Trade = 109, "TRADE", "deal", "price id →",
            "A merchant on a SHOP sells one unit at a positive price, or buys one at a negative price.",
            "[wizard role=ROLE_MERCHANT] -5 GOLD TRADE KINGDOM_GOLD @GROUND,0,2 SHOP";
    }
    "Variables and the queue" {
        Bind = 101, "BIND", "set", "name value →",
            "Sets one of this wizard's variables.", "1 64 BIND 1 FETCH";
        Fetch = 102, "FETCH", "get", "name → value",
            "Reads a variable, which is 0 until it is set.", "1 64 BIND 1 FETCH 2 FETCH";
        Enqueue = 103, "ENQUEUE", "enq", "value →",
            "Adds a value at the back of this wizard's queue.", "8 ENQUEUE QUEUE_DEPTH";
        Dequeue = 104, "DEQUEUE", "deq", "→ value",
            "Takes the value at the front of the queue, or 0.", "8 ENQUEUE 9 ENQUEUE DEQUEUE";
        QueueDepth = 105, "QUEUE_DEPTH", "qlen", "→ count",
            "Counts the values in the queue.", "8 ENQUEUE 9 ENQUEUE QUEUE_DEPTH";
    }
    "Omens" {
        AwaitOmen = 107, "AWAIT_OMEN", "wait", "event →",
            "Sleeps until the event.", "EVENT_METEOR AWAIT_OMEN KINGDOM_EVENT";
        React = 108, "REACT", "on", "event address →",
            "From now on, the event wakes this wizard and moves it to the address.",
            "EVENT_DUSK dusk REACT idle: idle RITUAL_WARP dusk: \"dusk\" PROPHECY_STR";
    }
    "Arrays" {
        Map = 110, "MAP", "map", "values... address → results...",
            "Replaces each value on the stack with what the subroutine makes of it.",
            "4 8 15 sub MAP @50 sub: 10 ALCHEMY_MUL RITUAL_RETURN";
        Filter = 111, "FILTER", "filt", "values... address → kept...",
            "Keeps the values for which the subroutine does not give 0.",
            "4 8 15 sub FILTER @50 sub: 5 RUNE_GT RITUAL_RETURN";
        Reduce = 112, "REDUCE", "fold", "init values... address → result",
            "Folds the stack into one value, giving the subroutine the result so far and the next value.",
            "0 4 15 8 sub REDUCE @50 sub: ALCHEMY_MAX RITUAL_RETURN";
    }
    "Roles and the kingdom" {
        MyRole = 94, "MY_ROLE", "role", "→ role",
            "This wizard's role.", "[wizard role=ROLE_SCRIBE] MY_ROLE";
        ChangeRole = 95, "CHANGE_ROLE", "be", "role →",
            "Takes a role, for 20 apples.", "ROLE_BUILDER CHANGE_ROLE MY_ROLE";
        RoleSense = 96, "ROLE_SENSE", "kin", "role → count",
            "Counts the other wizards of that role within SHORT_RAD.",
            "[wizard] ROLE_FARMER ROLE_SENSE | [wizard role=ROLE_FARMER] . .";
        KingdomPop = 97, "KINGDOM_POP", "pop", "→ count",
            "Counts the living wizards.", "FORK KINGDOM_POP";
        KingdomApples = 98, "KINGDOM_APPLES", "food", "→ apples",
            "Totals the apples of the living mortals.", "[wizard apples=9] KINGDOM_APPLES";
        KingdomGold = 99, "KINGDOM_GOLD", "gold", "→ gold",
            "Totals the GOLD of the living.", "[wizard items=GOLD,GOLD] KINGDOM_GOLD";
        KingdomEvent = 100, "KINGDOM_EVENT", "news", "→ event",
            "The latest event, or 0 before the first.", "EVENT_BOUNTY AWAIT_OMEN KINGDOM_EVENT";
    }
}
