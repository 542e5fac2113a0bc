//! WANDER, RITUAL_CHAOS and random omens.

use std::collections::{BTreeMap, BTreeSet};

use bluewizards::{Event, Settings, Status};

use crate::load;

/// Asserts that `kinds` different values came up, each within a fifth of its share.
fn assert_even<T: Ord + std::fmt::Debug>(draws: impl IntoIterator<Item = T>, kinds: usize) {
    let mut counts = BTreeMap::new();
    draws.into_iter().for_each(|draw| *counts.entry(draw).or_insert(0_usize) += 1);
    let share = counts.values().sum::<usize>() / kinds;
    assert_eq!(counts.len(), kinds, "{counts:?}");
    assert!(counts.values().all(|count| count.abs_diff(share) < share / 5), "{counts:?}");
}

/// The first omens of a run, as `(tick, event)`, heard by a wizard with a handler for each.
fn omens(settings: &Settings, count: usize) -> Vec<(i64, i64)> {
    let handlers: String = (1..=9).map(|event| format!("{event} heard REACT ")).collect();
    let mut machine = load(
        &format!("{handlers} doze: 1 AWAIT_OMEN heard: DIVINE_TIME KINGDOM_EVENT doze RITUAL_WARP"),
        settings,
    );
    machine.run(120 * (count as u64 + 1));
    let pairs = machine.living()[0].stack().chunks(2).take(count);
    pairs.map(|pair| (pair[0] - 1, pair[1])).collect()
}

#[test]
fn chaos_is_even_over_0_to_99() {
    let mut machine = load("[world 1 1 1] RITUAL_CHAOS", &Settings::default());
    machine.run(50_000);
    let draws = machine.living()[0].stack();
    assert!(draws.iter().all(|draw| (0..100).contains(draw)));
    assert_even(draws, 100);
}

#[test]
fn wander_is_even_over_the_six_ways() {
    let mut machine = load("[world 1 1 1] WANDER", &Settings::default());
    let ways: Vec<_> = (0..3000)
        .map(|_| {
            machine.step();
            machine.living()[0].direction()
        })
        .collect();
    assert!(ways.iter().all(|way| way.iter().map(|part| part.abs()).sum::<i64>() == 1));
    assert_even(ways, 6);
}

#[test]
fn omens_come_81_to_120_ticks_apart_and_evenly() {
    let omens = omens(&Settings::default(), 3000);
    let ticks: Vec<_> = [0].into_iter().chain(omens.iter().map(|omen| omen.0)).collect();
    let gaps: BTreeSet<_> = ticks.windows(2).map(|pair| pair[1] - pair[0]).collect();
    assert!(gaps.into_iter().eq(81..=120));
    assert_even(omens.iter().map(|omen| omen.1), 9);
}

#[test]
fn a_scheduled_omen_does_not_shift_the_random_ones() {
    let with_dawn = omens(&Settings::default().with_omen(50, Event::Dawn), 11);
    assert_eq!(with_dawn[0], (50, Event::Dawn.id()));
    assert_eq!(with_dawn[1..], omens(&Settings::default(), 10));
}

#[test]
fn a_sleeper_is_woken_by_chance_or_never() {
    let text = "EVENT_METEOR AWAIT_OMEN";
    assert_eq!(load(text, &Settings::default()).run(u64::MAX), Status::Finished);
    assert_eq!(
        load(text, &Settings::default().with_random_omens(false)).run(u64::MAX),
        Status::Asleep
    );
}

#[test]
fn a_seed_keeps_its_run() {
    let run = |seed| {
        let settings = Settings::default().with_seed(seed);
        let mut machine = load("[world 1 1 1] RITUAL_CHAOS", &settings);
        machine.run(6);
        format!("{:?} {:?}", machine.living()[0].stack(), omens(&settings, 3))
    };
    insta::assert_snapshot!([run(0), run(1), run(u64::MAX)].join("\n"));
}
