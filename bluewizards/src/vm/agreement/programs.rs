//! Random programs that keep running: small worlds with no void, built from likely phrases.

use std::ops::Range;

use proptest::prelude::*;
use proptest::sample::select;

use crate::{Event, Settings};

/// In a phrase, `#` is a small number, `$` any number, `^` an address and `!` an event.
const CALCULATING: &str = "\
    #; #; $; .; MEDITATE; ALCHEMY_ADD; ALCHEMY_SUB; ALCHEMY_MUL; ALCHEMY_DIV; ALCHEMY_MOD; $ ALCHEMY_ADD; \
    $ ALCHEMY_SUB; $ ALCHEMY_MUL; $ ALCHEMY_DIV; $ ALCHEMY_MOD; # ALCHEMY_MOD; ALCHEMY_ABS; ALCHEMY_NEG; \
    ALCHEMY_MIN; ALCHEMY_MAX; ALCHEMY_POW; RUNE_ISZERO; RUNE_GT; RUNE_AND; RUNE_OR; RUNE_XOR; RUNE_SHL; \
    RUNE_SHR; INV_CLONE; INV_SWAP; INV_DROP; INV_NIP; INV_CLONE2; INV_OVER; INV_ROT; INV_ROT INV_ROT; \
    INV_DEPTH; # FETCH; FETCH; # INV_SWAP BIND; BIND; ENQUEUE; DEQUEUE; QUEUE_DEPTH; DIVINE_TIME; \
    DIVINE_TIME; RITUAL_CHAOS; PROPHECY_NUM; PROPHECY_CHAR; # PROPHECY_STR; PROPHECY_STR; \
    SCRIBE_COPY; # # # DIVINE_SENSE; DIVINE_SENSE; MY_NAME; # ALCHEMY_DIV; # ALCHEMY_MUL # ALCHEMY_ADD; \
    # RUNE_SHL; # RUNE_SHR; # ALCHEMY_POW; $ INV_SWAP RUNE_GT; ALCHEMY_SUB RUNE_ISZERO; $ FETCH; \
    $ INV_OVER BIND; INV_CLONE DIVINE_TIME BIND; INV_CLONE FETCH";

const JUMPING: &str = "\
    MOVE_EAST; MOVE_WEST; MOVE_SOUTH; MOVE_NORTH; MOVE_ASCEND; MOVE_DESCEND; MIRROR; # STRIDE; # # # LEAP; \
    # # # PORTAL; RITUAL_SKIP1; # RITUAL_SKIPN; RITUAL_IFEW; RITUAL_IFNS; RITUAL_IFUD; ^ RITUAL_WARP; \
    RITUAL_WARP; ^ RITUAL_IFZERO; ^ RITUAL_IFPOS; RITUAL_IFZERO; RITUAL_IFPOS; RUNE_GT ^ RITUAL_IFPOS; \
    RUNE_GT INV_CLONE ^ RITUAL_IFPOS; RUNE_GT INV_CLONE RITUAL_IFPOS; RITUAL_CHAOS 50 RUNE_GT ^ RITUAL_IFPOS; \
    DIVINE_TIME 3 ALCHEMY_MOD ^ RITUAL_IFZERO; RITUAL_CYCLE; ^ # RITUAL_CYCLE; ^ RITUAL_INVOKE; \
    RITUAL_INVOKE; RITUAL_RETURN; RITUAL_RETURN; FRAME_MARK ^; RUNE_ISZERO RITUAL_SKIPN; \
    RUNE_GT RUNE_ISZERO ^ RITUAL_IFZERO; $ INV_SWAP RUNE_GT ^ RITUAL_IFPOS; # ALCHEMY_SUB ^ RITUAL_IFZERO";

const WRITING: &str = "\
    SCRIBE_WRITE; SCRIBE_READ; SCRIBE_MARK; SCRIBE_ERASE; # # RITUAL_CHAOS $ SCRIBE_MARK; # # # DIVINE_TIME \
    SCRIBE_MARK; 0 DIVINE_TIME 300 ALCHEMY_DIV INV_CLONE &INV_SWAP SCRIBE_MARK; GROUND # # WALL SCRIBE_MARK; \
    GROUND DIVINE_TIME 400 ALCHEMY_DIV INV_CLONE DOOR SCRIBE_MARK; STONE_TILE SCRIBE_WRITE; # # # SCRIBE_ERASE";

const LIVING: &str = "\
    WANDER; # # # ORIENT; STRIDE; LEAP; PORTAL; RITUAL_SKIPN; RITUAL_SIGIL; RITUAL_OATH; ^ MAP; ^ FILTER; \
    ^ REDUCE; ! AWAIT_OMEN; ! ^ REACT; FORK; SUMMON_CLONE; BANISH_SELF; MY_APPLES; MY_NAME; MY_MAKER; \
    KINGDOM_EVENT; KINGDOM_GOLD; KINGDOM_APPLES; KINGDOM_POP; # # # SEND_OWL; # # SCREAM_OWL; \
    # # # SEND_APPLE; 150 # # CONJURE_OWL; $ $ $ CONJURE_OWL; RECALL_OWLS; DIVINE_OWLS; # DIVINE_PEERS; \
    # ROLE_SENSE; # CHANGE_ROLE; MY_ROLE; DIVINE_ROLE; APPLE_COLLECT; APPLE_DROP; HARVEST_TREE; CHOP; MINE; \
    PLANT_TREE; # CRAFT; WALL CRAFT; # REPAIR; $ # TRADE; ESSENCE DIVINE_TOOL; DIVINE_TERRAIN; DIVINE_SCAN; \
    $ $ $ SCRIBE_SIG";

/// Phrases that leave the stack as high as it was and go straight on, so that a loop of them lasts.
/// Layer 1 is shared data, and the subroutines are those that [`workers`] lays.
const WORKING: &str = "\
    .; $ ALCHEMY_ADD; # ALCHEMY_MUL $ ALCHEMY_MOD; MY_NAME RUNE_XOR; DIVINE_TIME ALCHEMY_ADD; INV_SWAP; \
    INV_ROT; # FETCH ALCHEMY_ADD; # INV_OVER BIND; INV_CLONE2 BIND; INV_CLONE FETCH ALCHEMY_SUB; \
    INV_CLONE ENQUEUE; DEQUEUE ALCHEMY_ADD; INV_CLONE PROPHECY_NUM; \"ab\" PROPHECY_STR; \
    RITUAL_CHAOS ALCHEMY_ADD; INV_CLONE 1 RUNE_AND RITUAL_SKIPN ALCHEMY_NEG; RITUAL_SIGIL; \
    1 0 # DIVINE_TIME SCRIBE_MARK; 1 0 INV_ROT 4 ALCHEMY_MOD MY_NAME SCRIBE_MARK $; \
    1 MY_NAME ALCHEMY_NEG # DIVINE_SENSE ALCHEMY_ADD; SCRIBE_COPY ALCHEMY_ADD; \
    GROUND MY_NAME 1 ALCHEMY_ADD # DIVINE_TIME 999 ALCHEMY_MOD SCRIBE_MARK; SCRIBE_READ RUNE_XOR; \
    GROUND 0 3 DIVINE_SENSE 1 ALCHEMY_ADD SCRIBE_WRITE; 1 0 0 1 0 0 DIVINE_SENSE SCRIBE_MARK; \
    mix RITUAL_INVOKE; scale MAP; 1 1 odd FILTER; add REDUCE $ $ INV_DEPTH; \
    RITUAL_CHAOS 9 ALCHEMY_MOD down RITUAL_INVOKE ALCHEMY_ADD; \
    # # FETCH $ ALCHEMY_ADD BIND; 1 2 FETCH 2 3 FETCH 3 4 FETCH 4 0 FETCH 0 # BIND BIND BIND BIND BIND; \
    INV_CLONE 5 ALCHEMY_MOD INV_OVER BIND; INV_CLONE 5 ALCHEMY_MOD FETCH RUNE_XOR; $ INV_SWAP ALCHEMY_SUB; \
    $ INV_OVER BIND; tally MAP; APPLE_DROP; APPLE_COLLECT; MY_APPLES ALCHEMY_ADD; KINGDOM_POP RUNE_XOR; \
    KINGDOM_EVENT ALCHEMY_ADD; GOLD DIVINE_TOOL ALCHEMY_ADD; # DIVINE_TOOL ALCHEMY_ADD; # CRAFT; \
    SWORD REPAIR; IRON_SWORD CRAFT; DIVINE_SCAN RUNE_XOR; \
    GROUND MY_NAME DIVINE_TIME TREE_VALUE SCRIBE_MARK HARVEST_TREE CHOP ALCHEMY_ADD ALCHEMY_ADD; \
    GROUND MY_NAME DIVINE_TIME ORE_TILE SCRIBE_MARK MINE ALCHEMY_ADD PLANT_TREE; \
    GROUND MY_NAME DIVINE_TIME SHOP SCRIBE_MARK # GOLD TRADE -1 METAL TRADE";

/// What a worker does to the others, or finds out about them.
const INTERFERING: &str = "\
    # DIVINE_TIME 99 SEND_OWL; MY_NAME 99 SCREAM_OWL; 40 # 99 CONJURE_OWL; 9 -300 99 CONJURE_OWL; \
    # 50 99 SEND_APPLE; 99 DIVINE_PEERS; KINGDOM_APPLES; KINGDOM_GOLD; MY_APPLES; KINGDOM_EVENT; FORK; \
    ! AWAIT_OMEN; ! top1 REACT; 0 # RITUAL_CHAOS DIVINE_TIME SCRIBE_MARK; 0 # 4 &INV_SWAP SCRIBE_MARK; \
    GROUND # RITUAL_CHAOS DOOR SCRIBE_MARK; GROUND # # STONE_TILE SCRIBE_MARK; BANISH_SELF; CATACLYSM; \
    # CHANGE_ROLE";

const SUBROUTINES: &str = "\
    mix: INV_ROT 3 ALCHEMY_MUL INV_ROT INV_ROT 7 RITUAL_RETURN \
    scale: 5 ALCHEMY_MUL RITUAL_RETURN odd: INV_CLONE 2 ALCHEMY_MOD RITUAL_RETURN \
    add: ALCHEMY_ADD RITUAL_RETURN tally: 1 1 FETCH 1 ALCHEMY_ADD BIND RITUAL_RETURN \
    down: INV_ROT INV_CLONE up RITUAL_IFZERO 1 ALCHEMY_SUB down RITUAL_INVOKE 2 ALCHEMY_ADD \
    up: INV_ROT INV_ROT RITUAL_RETURN";

fn number() -> impl Strategy<Value = i64> {
    prop_oneof![-20..20_i64, 0..100_000_i64, any::<i64>(), select(vec![i64::MIN, i64::MAX])]
}

fn one_of(list: &'static str) -> impl Strategy<Value = &'static str> {
    select(list.split(';').collect::<Vec<_>>())
}

fn phrase(weights: [u32; 4]) -> impl Strategy<Value = Vec<String>> {
    filled(prop_oneof![
        weights[0] => one_of(CALCULATING),
        weights[1] => one_of(JUMPING),
        weights[2] => one_of(WRITING),
        weights[3] => one_of(LIVING),
    ])
}

/// The words of a phrase, with its blanks filled in.
fn filled(template: impl Strategy<Value = &'static str>) -> impl Strategy<Value = Vec<String>> {
    (template, prop::array::uniform3(number())).prop_map(|(template, numbers)| {
        let words = template.split_whitespace().zip(numbers.into_iter().cycle());
        let fill = |(word, number): (&str, i64)| match word {
            "#" => (number.rem_euclid(9) - 2).to_string(),
            "$" => number.to_string(),
            "^" => number.rem_euclid(200).to_string(),
            "!" => (number.rem_euclid(9) + 1).to_string(),
            _ => word.to_owned(),
        };
        words.map(fill).collect()
    })
}

fn wizard() -> impl Strategy<Value = String> {
    let apples = select(vec![
        "",
        "",
        "",
        "",
        "",
        "apples=700",
        "apples=1100",
        "apples=2500",
        "apples=90000",
        "apples=15",
    ]);
    let items = select(vec![
        "",
        "items=BOAT,AXE,STONE,STONE",
        "items=SWORD,SHIELD,PICKAXE",
        "items=IRON_SWORD",
    ]);
    (0..7, apples, items)
        .prop_map(|(role, apples, items)| format!("[wizard role={role} {apples} {items}]"))
}

/// A wizard on a layer of its own that goes back to sleep whenever it is woken.
fn sleeper() -> impl Strategy<Value = String> {
    (wizard(), 1..=9)
        .prop_map(|(wizard, event)| format!("{wizard} doze: {event} AWAIT_OMEN doze RITUAL_WARP"))
}

fn ground() -> impl Strategy<Value = Vec<&'static str>> {
    let tiles = vec![
        ".",
        ".",
        ".",
        ".",
        "5",
        "TREE_VALUE",
        "GRASS",
        "SHOP",
        "STONE_TILE",
        "WATER",
        "DOOR",
        "WALL",
    ];
    prop_oneof![3 => Just(Vec::new()), 1 => prop::collection::vec(select(tiles), 1..5)]
}

/// Rows of any phrases, with wizards that start here and there on them.
pub(super) fn program(wizards: Range<usize>) -> impl Strategy<Value = String> {
    let mixes = vec![[60, 1, 1, 1], [60, 20, 1, 1], [40, 20, 10, 1], [40, 15, 3, 12]];
    let phrases = select(mixes).prop_flat_map(|mix| prop::collection::vec(phrase(mix), 4..60));
    let wizards = prop::collection::vec((wizard(), any::<prop::sample::Index>()), wizards);
    let sleeper = prop::option::weighted(0.3, sleeper());
    (phrases, 1..4_usize, wizards, sleeper, ground()).prop_map(
        |(phrases, rows, wizards, sleeper, ground)| {
            let mut cells = phrases.concat();
            let columns = cells.len().div_ceil(rows).max(4);
            cells.resize(rows * columns, ".".to_owned());
            for (wizard, start) in wizards {
                start.get_mut(&mut cells).insert_str(0, &format!("{wizard} "));
            }
            let code: Vec<String> = cells.chunks(columns).map(|row| row.join(" ")).collect();
            let layers = if sleeper.is_some() { 2 } else { 1 };
            let mut text = format!("[world {layers} {rows} {columns}]\n{}\n", code.join("\n| "));
            if let Some(sleeper) = sleeper {
                text += &format!("@1,0,0 {sleeper}\n");
            }
            text + &format!("@GROUND,{},0 {}", rows - 1, ground.join(" "))
        },
    )
}

/// Wizards that each work in a loop on a row of their own, and interfere once in many laps.
pub(super) fn workers() -> impl Strategy<Value = String> {
    let work = prop::collection::vec(filled(one_of(WORKING)), 1..7);
    let worker = (wizard(), work, 1..60, filled(one_of(INTERFERING)));
    prop::collection::vec(worker, 1..7).prop_map(|workers| {
        let mut text = format!("[world 2 8 200] {SUBROUTINES}\n");
        for (row, (wizard, work, laps, interference)) in (1..).zip(workers) {
            let (work, interference) = (work.concat().join(" "), interference.join(" "));
            text += &format!(
                "| {wizard} 3 5 7 top{row}: -5 {laps} BIND lap{row}: {work} \
                 -5 -5 FETCH 1 ALCHEMY_SUB BIND -5 FETCH lap{row} RITUAL_IFPOS \
                 {interference} top{row} RITUAL_WARP\n"
            );
        }
        text
    })
}

pub(super) fn settings() -> impl Strategy<Value = Settings> {
    let omens = prop::collection::vec((1..3000_u64, select(Event::ALL)), 0..3);
    (any::<u64>(), prop::bool::weighted(0.8), 1..6000_u64, omens).prop_map(
        |(seed, random, max_ticks, omens)| {
            let settings = Settings::default()
                .with_seed(seed)
                .with_random_omens(random)
                .with_max_ticks(max_ticks);
            omens
                .into_iter()
                .fold(settings, |settings, (tick, event)| settings.with_omen(tick, event))
        },
    )
}

#[test]
fn every_opcode_is_in_some_phrase() {
    let phrases = [CALCULATING, JUMPING, WRITING, LIVING, INTERFERING].join(";");
    for opcode in crate::Opcode::all() {
        assert!(phrases.split([' ', ';']).any(|word| word == opcode.name()), "{opcode}");
    }
}
