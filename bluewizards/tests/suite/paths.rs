//! `run` takes compiled paths, and must agree with `step` wherever it stops.

use bluewizards::{Machine, Settings, Status};
use proptest::prelude::*;

use crate::{load, programs};

/// A crowd only runs on the plain evaluator, and would take all the time.
const MOST_WIZARDS: usize = 8;

fn assert_same(fast: &Machine, plain: &Machine) {
    let clock = |machine: &Machine| {
        (machine.status(), machine.tick(), machine.last_event(), machine.is_night())
    };
    assert_eq!(clock(fast), clock(plain));
    assert_eq!(fast.wizards(), plain.wizards());
    assert_eq!(fast.output(), plain.output());
    assert_eq!(fast.owls(), plain.owls());
    assert!(fast.tiles().eq(plain.tiles()));
    assert!(fast.changed_cells().eq(plain.changed_cells()));
}

/// Runs both ways, comparing after each budget, and gives the machine that hurried.
fn compare(text: &str, settings: &Settings, budgets: impl IntoIterator<Item = u64>) -> Machine {
    let mut fast = load(text, settings);
    let mut plain = fast.clone();
    for budget in budgets {
        let steps = (0..budget).take_while(|_| {
            let goes_on = plain.status() == Status::Running && plain.living().len() <= MOST_WIZARDS;
            goes_on.then(|| plain.step()).is_some()
        });
        let taken = steps.count() as u64;
        fast.run(if plain.status() == Status::Running { taken } else { budget });
        assert_same(&fast, &plain);
    }
    fast
}

proptest! {
    #![proptest_config(xtask::seeded(500))]

    #[test]
    fn run_agrees_with_step(
        text in programs::program(),
        settings in programs::settings(),
        budgets in prop::collection::vec(0..2500_u64, 2..6),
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

#[test]
fn a_long_sleep_is_skipped() {
    let dawn = 1_000_000_000_000_000;
    let settings =
        Settings::default().with_random_omens(false).with_omen(dawn, bluewizards::Event::Dawn);
    let mut machine = load("EVENT_DAWN AWAIT_OMEN DIVINE_TIME", &settings);
    assert_eq!(machine.run(u64::MAX), Status::Finished);
    assert_eq!(machine.wizards()[0].stack(), [dawn as i64 + 1]);
}
