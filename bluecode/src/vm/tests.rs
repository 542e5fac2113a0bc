//! The machine against the plain evaluator, on random battles.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::plain::Plain;
use crate::{BattleSet, Machine, Program, Schedule, Settings, Source, Status, compile};

fn number() -> impl Strategy<Value = i32> {
    let edges = select(vec![i32::MIN, i32::MAX, 255, -255, 256, -256, 0x11, 0x66]);
    prop_oneof![24 => -4..=4, 4 => -400..=400, 1 => edges, 1 => any::<i32>()]
}

fn marked(marks: &'static [&'static str]) -> impl Strategy<Value = String> {
    (select(marks), number()).prop_map(|(mark, number)| format!("{mark}{number}"))
}

/// A line of source. `A`, `B` and `C` stand for operands, `X` and `Y` for those of an `IFEQ`.
fn line(flips_others: bool) -> impl Strategy<Value = String> {
    let mut patterns = vec![
        "N",
        "N",
        "JUMP A",
        "FORK A",
        "COPY A B",
        "COPY A B",
        "COPY A B C",
        "BEAM A",
        "WAIT A",
        "WAIT 3",
        "A = B",
        "A += B",
        "A -= B",
        "A *= B",
        "A /= B",
        "A %= B",
        "A++",
        "A--",
        "IFEQ X Y",
        "IFEQ X Y",
        "SPIN A B",
        "SPIN A B C",
        "FLIP",
        "WALL",
        "WALL 2",
        "WALL 99",
    ];
    if flips_others {
        patterns.extend(["FLIP A"; 4]);
    }
    let operands = (vec(marked(&["", "", "*"]), 3), vec(marked(&["", "*", "@"]), 2), number());
    (select(patterns), operands).prop_map(|(pattern, (plain, compared, data))| {
        let filled = pattern.split_inclusive([' ', '+', '-']).map(|word| {
            let (name, tail) = word.split_at(word.find([' ', '+', '-']).unwrap_or(word.len()));
            match name {
                "A" => plain[0].clone() + tail,
                "B" => plain[1].clone() + tail,
                "C" => plain[2].clone() + tail,
                "X" => compared[0].clone() + tail,
                "Y" => compared[1].clone() + tail,
                "N" => data.to_string(),
                _ => word.to_owned(),
            }
        });
        filled.collect::<String>() + "\n"
    })
}

/// Random lines in a loop, for a crowd of processes, with some that are sure to live on.
fn warrior(flips_others: bool) -> impl Strategy<Value = Program> {
    (0..6usize, any::<bool>(), vec(line(flips_others), 1..7)).prop_map(
        |(doublings, parks, lines)| {
            let crowd = "FORK 1\n".repeat(doublings) + if parks { "FORK park\n" } else { "" };
            let text =
                format!("{crowd}top:\n{}JUMP top\nJUMP top\n3\npark: JUMP 0", lines.concat());
            compile(&Source::new("random", text)).unwrap()
        },
    )
}

fn battle() -> impl Strategy<Value = (Vec<Program>, Settings)> {
    let warriors = (prop::bool::weighted(0.3), select(vec![1, 2, 2, 2, 3, 4]))
        .prop_flat_map(|(flips, count)| vec(warrior(flips), count));
    let map = vec(line(true), 0..4).prop_map(|lines| Source::new("map", lines.concat()));
    let set =
        select(vec![BattleSet::Zero, BattleSet::Zero, BattleSet::Random, BattleSet::Provided]);
    let schedule = select(vec![Schedule::Parallel, Schedule::Shared]);
    let sizes = (64..600u32, 1..1500u64, select(vec![0, 1, 5, 40, 40, 70]));
    (warriors, map, set, schedule, sizes, any::<u64>(), 0..2u64).prop_map(
        |(warriors, map, set, schedule, (size, cycles, forks), seed, beam_seed)| {
            let settings = Settings::default().with_memory_map(&map).unwrap().with_battle_set(set);
            let settings = settings
                .with_battle_size(size)
                .with_min_spawn_sep(0)
                .with_max_cycles(cycles)
                .with_max_fork(forks);
            (warriors, settings.with_schedule(schedule).with_seed(seed).with_beam_seed(beam_seed))
        },
    )
}

fn assert_alike(machine: &Machine, plain: &Plain) {
    assert_eq!((machine.cycles(), machine.steps()), (plain.cycles, plain.steps));
    assert_eq!(machine.status() != Status::Running, plain.is_over());
    for (warrior, queue) in plain.queues.iter().enumerate() {
        let found = machine.processes(warrior).map(|process| -> [i64; 3] {
            [
                process.address().into(),
                process.direction().sign().into(),
                process.steps_in_cell().into(),
            ]
        });
        let expected =
            queue.iter().map(|process| [process.address, process.direction, process.spent]);
        assert_eq!(found.collect::<Vec<_>>(), expected.collect::<Vec<_>>());
        assert_eq!(machine.died(warrior), plain.died[warrior]);
    }
    for (address, &expected) in (0..).zip(&plain.memory) {
        assert_eq!((machine.cell(address), machine.owner(address)), expected, "at {address}");
    }
}

proptest! {
    #![proptest_config(xtask::seeded(400))]

    #[test]
    fn the_machine_matches_the_plain_evaluator_wherever_it_stops(
        (warriors, settings) in battle(),
        budgets in vec(prop_oneof![0..4u64, 0..100u64, 0..3000u64], 1..10),
    ) {
        let mut machine = Machine::new(&warriors, &settings).unwrap();
        for round in 0..2 {
            // The evaluator starts from a new machine, so that what a round leaves behind would show.
            let mut fresh = Machine::new(&warriors, &settings).unwrap();
            fresh.start_round(round);
            let mut plain = Plain::new(&fresh, &settings);
            machine.start_round(round);
            for &budget in &budgets {
                machine.run(budget);
                (0..budget).for_each(|_| plain.step());
                assert_alike(&machine, &plain);
            }
        }
    }

    #[test]
    fn memory_starts_with_the_cells_of_the_warrior(warrior in warrior(true)) {
        let settings = Settings::default().with_battle_size(20).with_places([15]);
        let machine = Machine::new(std::slice::from_ref(&warrior), &settings).unwrap();
        for (address, &cell) in (15..).zip(warrior.cells()) {
            prop_assert_eq!(machine.cell(address), cell);
        }
    }

    #[test]
    fn a_listing_compiles_to_the_same_cells(warrior in warrior(true)) {
        let again = compile(&Source::new("listing", warrior.listing())).unwrap();
        prop_assert_eq!(again.cells(), warrior.cells());
    }
}
