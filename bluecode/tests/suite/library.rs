//! The tools, as a program that depends on the crate uses them.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

use bluecode::evolve::Breeder;
use bluecode::{Machine, Settings, SetupError, Status, Timeline, render, tournament};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::support::{GUNNER, IDLER, program};

/// A battle that neither ends nor repeats.
fn busy() -> Machine {
    let warriors = [program("FORK 1\nn += 3\nWAIT 7\nJUMP -2\nn: 0"), program("BEAM -2\nJUMP -1")];
    let settings = Settings::default().with_battle_size(60).with_places([0, 40]);
    Machine::new(&warriors, &settings.with_max_cycles(400_000)).unwrap()
}

fn state(machine: &Machine) -> impl PartialEq + std::fmt::Debug + use<> {
    let processes: Vec<_> = machine.processes(0).chain(machine.processes(1)).collect();
    (
        machine.steps(),
        machine.cycles(),
        machine.status(),
        processes,
        machine.cells().collect::<Vec<_>>(),
    )
}

proptest! {
    #![proptest_config(xtask::seeded(6))]

    #[test]
    fn a_timeline_is_where_a_straight_run_would_be(start in 0..2u64, positions in vec(0..1_400_000u64, 1..5)) {
        let mut machine = busy();
        machine.run(start);
        let mut timeline = Timeline::new(machine);
        for position in positions {
            timeline.seek(position);
            let expected = position.min(timeline.position()) - 1;
            prop_assert!(timeline.step_back());
            let mut straight = busy();
            straight.run(expected);
            prop_assert_eq!(state(timeline.machine()), state(&straight));
        }
        timeline.restart();
        prop_assert_eq!((timeline.step_back(), timeline.position()), (false, start));
    }
}

#[test]
fn a_beam_is_drawn_from_the_firer_to_its_hit() {
    let settings = Settings::default().with_battle_size(12).with_places([2, 9]);
    let warriors = [program("BEAM -2\nJUMP -1"), program("JUMP 0\nWALL 5")];
    let mut timeline = Timeline::new(Machine::new(&warriors, &settings).unwrap());
    timeline.run_to_cycle(2);
    assert_eq!(render::text(timeline.machine(), timeline.beams_since(2), 12), "──▒>·····>*─\n");
}

#[test]
fn a_tournament_tells_of_every_round_and_can_be_given_up() {
    let (warriors, done) = ([GUNNER, IDLER, IDLER].map(program), AtomicU64::new(0));
    let count = |rounds| {
        done.fetch_add(rounds, Ordering::Relaxed);
        ControlFlow::Continue(())
    };
    let settings = Settings::default().with_max_cycles(100);
    let standings = tournament::play_with(&warriors, &settings, 7, count).unwrap().unwrap();
    assert_eq!((done.into_inner(), standings[0].warrior()), (3 * 7, &warriors[0]));
    let given_up =
        tournament::play_with(&warriors, &settings, u32::MAX, |_| ControlFlow::Break(()));
    assert!(given_up.unwrap().is_none());
}

#[test]
fn breeding_needs_an_opponent() {
    assert_eq!(
        Breeder::new(Vec::new(), Settings::default(), 9).err(),
        Some(SetupError::NoOpponent)
    );
}

#[test]
fn a_draw_that_repeats_ends_exactly_however_long_it_is() {
    let imp = program("COPY 1 0");
    let settings = Settings::default().with_battle_size(1000).with_places([0, 300]);
    for (cycles, steps) in [(10u64.pow(18) + 7, 2 * (10u64.pow(18) + 7)), (u64::MAX, u64::MAX)] {
        let settings = settings.clone().with_max_cycles(cycles);
        let mut machine = Machine::new(&[imp.clone(), imp.clone()], &settings).unwrap();
        assert_eq!(machine.run(u64::MAX), Status::Drawn);
        assert_eq!((machine.cycles(), machine.steps()), (cycles, steps));
        assert_eq!(u64::from(machine.processes(0).next().unwrap().address()), cycles % 1000);
    }
}
