//! `run` must agree with `step` wherever it stops.

mod programs;

use proptest::prelude::*;

use crate::{Event, Machine, Observation, Settings, Source, Status, compile};

/// Stepping a larger crowd would take all the time.
const MOST_WIZARDS: usize = 24;

fn load(text: &str, settings: &Settings) -> Machine {
    Machine::new(&compile(&Source::new("test.bw", text)).unwrap(), settings)
}

fn assert_same(fast: &Machine, stepped: &Machine) {
    let clock = |machine: &Machine| {
        (machine.status(), machine.tick(), machine.last_event(), machine.is_night())
    };
    assert_eq!(clock(fast), clock(stepped));
    assert_eq!(fast.wizards(), stepped.wizards());
    assert_eq!(fast.output(), stepped.output());
    assert_eq!(fast.owls(), stepped.owls());
    assert!(fast.tiles().eq(stepped.tiles()));
    assert!(fast.changed_cells().eq(stepped.changed_cells()));
}

/// Runs both ways, comparing after each budget, and gives the machine that took stretches. Some
/// budgets are run checked, and must report the same underflows.
fn compare(text: &str, settings: &Settings, budgets: impl IntoIterator<Item = u64>) -> Machine {
    let mut fast = load(text, settings);
    let mut stepped = fast.clone();
    for budget in budgets {
        let (start, mut expected) = (stepped.tick(), Vec::new());
        while stepped.tick() < start + budget
            && stepped.status() == Status::Running
            && stepped.living().len() <= MOST_WIZARDS
        {
            stepped.run_with(1, |tick, seen| {
                if let Observation::Underflow(wizard, opcode) = seen {
                    assert!(wizard.lacks_operands(opcode));
                    expected.push((tick, wizard.id(), opcode));
                }
            });
        }
        let ticks =
            if stepped.status() == Status::Running { stepped.tick() - start } else { budget };
        if budget % 4 == 1 {
            let mut reported = Vec::new();
            fast.run_checked(ticks, |tick, wizard, opcode| {
                reported.push((tick, wizard.id(), opcode))
            });
            assert_eq!(reported, expected);
        } else {
            fast.run(ticks);
        }
        assert_same(&fast, &stepped);
    }
    fast
}

fn budgets() -> impl Strategy<Value = Vec<u64>> {
    prop::collection::vec(prop_oneof![1 => 0..40_u64, 4 => 0..2500_u64], 2..6)
}

proptest! {
    #![proptest_config(xtask::seeded(300))]

    #[test]
    fn one_wizard_agrees(
        text in programs::program(1..2),
        settings in programs::settings(),
        budgets in budgets(),
    ) {
        compare(&text, &settings, budgets);
    }

    #[test]
    fn a_crowd_on_the_same_code_agrees(
        text in programs::program(2..7),
        settings in programs::settings(),
        budgets in budgets(),
    ) {
        compare(&text, &settings, budgets);
    }

    #[test]
    fn workers_that_interfere_now_and_then_agree(
        text in programs::workers(),
        settings in programs::settings(),
        budgets in budgets(),
    ) {
        compare(&text, &settings, budgets);
    }
}

#[test]
fn a_mortal_in_a_loop_starves_on_the_same_tick() {
    for seed in 0..20 {
        let settings = Settings::default().with_seed(seed).with_apples(9000);
        let text = "0 top: 1 ALCHEMY_ADD top RITUAL_WARP";
        assert_eq!(compare(text, &settings, [20_000]).status(), Status::Finished);
    }
}

#[test]
fn a_loop_overflows_on_the_same_tick() {
    let text = format!("1 2 top: {} top RITUAL_WARP", "INV_CLONE2 ".repeat(40));
    assert_eq!(compare(&text, &Settings::default(), [1 << 20]).status(), Status::Overflow);
}

#[test]
fn a_loop_sees_its_own_cell_rewritten() {
    let text = "top: 1 ALCHEMY_ADD 0 0 0 DIVINE_TIME 500 ALCHEMY_DIV 1 ALCHEMY_ADD SCRIBE_MARK top RITUAL_WARP";
    let machine = compare(text, &Settings::default(), [700, 3000]);
    assert_eq!(machine.changed_cells().count(), 1);
}

#[test]
fn a_wall_built_across_a_loop_stops_it() {
    let text =
        "top: GROUND 0 1 DIVINE_TIME 900 RUNE_GT WALL ALCHEMY_MUL SCRIBE_MARK top RITUAL_WARP";
    let machine = compare(text, &Settings::default().with_random_omens(false), [1000]);
    assert_eq!(machine.living()[0].position(), [0, 0, 0]);
}

/// Each works a row of its own that is all one kind of tile, and now and then rolls the others back.
#[test]
fn workers_see_their_apples_and_the_gifts_of_omens_in_time() {
    let jobs = [
        (
            "ROLE_MERCHANT",
            "SHOP",
            "90 METAL TRADE 3 GOLD TRADE -9 METAL TRADE IRON_SWORD CRAFT MY_APPLES",
        ),
        ("ROLE_FARMER", "FARMLAND", "PLANT_TREE HARVEST_TREE CHOP APPLE_COLLECT BOAT CRAFT"),
        ("ROLE_WIZARD", "ORE_TILE", "MINE SWORD CRAFT SWORD REPAIR ESSENCE DIVINE_TOOL"),
        ("ROLE_BUILDER", "TREE_VALUE", "CHOP FARMLAND CRAFT KINGDOM_EVENT APPLE_DROP"),
        ("ROLE_SCRIBE", "5", "APPLE_DROP GOLD DIVINE_TOOL SCRIBE_READ DIVINE_SCAN"),
    ];
    let row = |index: usize| {
        let (role, tile, job) = jobs[index];
        format!(
            "@GROUND,{index},0 {} @0,{index},0 [wizard role={role} items=AXE,PICKAXE] \
             top{index}: GROUND {index} DIVINE_TIME 41 ALCHEMY_DIV 20 ALCHEMY_MOD {tile} SCRIBE_MARK \
             {job} RITUAL_CHAOS top{index} RITUAL_IFPOS KINGDOM_GOLD top{index} RITUAL_WARP\n",
            format!("{tile} ").repeat(20)
        )
    };
    let crowd = (0..jobs.len()).map(row).collect();
    for (seed, text) in (0..).zip((0..jobs.len()).map(row).chain([crowd])) {
        let settings = Settings::default().with_seed(seed);
        compare(&text, &settings, [4000, 777, 4000]);
        compare(&text, &settings.clone().with_apples(1 << 40), [4000]);
        let calm = settings.with_random_omens(false);
        compare(&text, &calm.clone().with_apples(2500), [4000]);
        compare(&text, &calm.with_apples(u64::MAX), [2000]);
    }
}

#[test]
fn a_long_sleep_is_skipped() {
    let dawn = 1_000_000_000_000_000;
    let settings = Settings::default().with_random_omens(false).with_omen(dawn, Event::Dawn);
    let mut machine = load("EVENT_DAWN AWAIT_OMEN DIVINE_TIME", &settings);
    assert_eq!(machine.run(u64::MAX), Status::Finished);
    assert_eq!(machine.wizards()[0].stack(), [dawn as i64 + 1]);
}
