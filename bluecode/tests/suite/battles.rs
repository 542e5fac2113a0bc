//! Placement, memory and seeds, through the library.

use std::collections::BTreeSet;

use bluecode::{BattleSet, Machine, Settings, SetupError, Source, Status};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{GUNNER, IDLER, program};

fn numbers(machine: &Machine) -> Vec<i32> {
    machine.cells().filter_map(|cell| cell.number()).collect()
}

proptest! {
    #![proptest_config(xtask::seeded(200))]

    #[test]
    fn warriors_keep_their_distance_however_full_memory_is(
        lengths in vec(1..6u32, 2..=36),
        gap in 0..20u32,
        spare in prop_oneof![0..2u32, 0..500u32],
        seed: u64,
    ) {
        let warriors: Vec<_> = lengths.iter().map(|&length| program(&IDLER.repeat(length as usize))).collect();
        let needed: u32 = lengths.iter().map(|length| length + gap).sum();
        let size = needed + spare;
        let settings = Settings::default().with_min_spawn_sep(gap).with_max_fork(0).with_seed(seed);
        let machine = Machine::new(&warriors, &settings.clone().with_battle_size(size)).unwrap();
        for (index, (&place, &length)) in machine.places().iter().zip(&lengths).enumerate() {
            for (other, &other_place) in machine.places().iter().enumerate() {
                prop_assert!(index == other || (other_place + size - place) % size >= length + gap);
            }
        }
        let crowded = Machine::new(&warriors, &settings.with_battle_size(needed - 1));
        prop_assert!(matches!(crowded, Err(SetupError::NoRoom { .. })), "one cell fewer is too few");
    }
}

#[test]
fn every_allowed_place_and_distance_comes_up() {
    let settings = Settings::default().with_battle_size(12).with_min_spawn_sep(3);
    let mut machine = Machine::new(&[program(IDLER), program(IDLER)], &settings).unwrap();
    let (mut places, mut distances) = (BTreeSet::new(), BTreeSet::new());
    for round in 0..300 {
        machine.start_round(round);
        places.insert(machine.places()[0]);
        distances.insert((machine.places()[1] + 12 - machine.places()[0]) % 12);
    }
    assert_eq!(places, (0..12).collect());
    assert_eq!(distances, (4..=8).collect());
}

#[test]
fn a_seed_keeps_its_places() {
    let places = |seed| {
        let settings = Settings::default().with_seed(seed);
        Machine::new(&[program(IDLER), program(GUNNER)], &settings).unwrap().places().to_vec()
    };
    insta::assert_compact_debug_snapshot!([places(0), places(1)]);
}

#[test]
fn fixed_places_may_touch_but_not_overlap() {
    let at = |places: [u32; 2]| {
        Machine::new(&[program(GUNNER), program(IDLER)], &Settings::default().with_places(places))
    };
    assert_eq!(at([9999, 10_001]).unwrap().places(), [9999, 1]);
    assert!(matches!(at([9999, 0]), Err(SetupError::Overlap { .. })));
}

#[test]
fn random_memory_spans_the_size_either_way_and_is_new_each_round() {
    let settings = Settings::default().with_battle_size(5).with_battle_set(BattleSet::Random);
    let mut machine = Machine::new(&[program(IDLER)], &settings).unwrap();
    let first = numbers(&machine);
    let mut seen = BTreeSet::new();
    for round in 1..100 {
        machine.start_round(round);
        seen.extend(numbers(&machine));
    }
    assert_eq!(seen, (-5..=5).collect());
    machine.start_round(0);
    assert_eq!(numbers(&machine), first);
}

#[test]
fn a_map_belongs_to_nobody_and_is_whole_again_each_round() {
    let settings = Settings::default()
        .with_places([5])
        .with_memory_map(&Source::new("map", "7\nWALL 2"))
        .unwrap();
    let mut machine = Machine::new(&[program("JUMP -4")], &settings).unwrap();
    for round in 0..2 {
        machine.start_round(round);
        assert_eq!((machine.cell(0).number(), machine.owner(1)), (Some(7), None));
        assert_eq!(machine.run(u64::MAX), Status::Lost);
        assert_eq!(machine.cell(1).to_string(), "WALL 1");
    }
}

#[test]
fn a_beam_seed_leaves_a_repeatable_mix_of_zeros_and_ones() {
    let debris = |beam_seed| {
        let settings =
            Settings::default().with_battle_size(66).with_places([64]).with_beam_seed(beam_seed);
        let settings = settings.with_memory_map(&Source::new("map", IDLER.repeat(64))).unwrap();
        let mut machine = Machine::new(&[program("BEAM -4\nJUMP -1")], &settings).unwrap();
        machine.run(1000);
        numbers(&machine)
    };
    assert_eq!(debris(0), [0; 64]);
    assert_eq!(BTreeSet::from_iter(debris(1)), [0, 1].into());
    assert_eq!(debris(1), debris(1));
    assert_ne!(debris(1), debris(2));
}

#[test]
fn the_survivors_of_the_largest_battle_share_the_points() {
    let mut warriors = vec![program("WAIT 0"); 33];
    warriors.extend(vec![program(IDLER); 3]);
    let mut machine =
        Machine::new(&warriors, &Settings::default().with_min_spawn_sep(100).with_max_cycles(5))
            .unwrap();
    assert_eq!(machine.score(35).points(), 0);
    assert_eq!(machine.run(u64::MAX), Status::Drawn);
    assert_eq!((machine.score(0).losses(), machine.score(35).points()), (1, (36 * 36 - 1) / 3));
}
