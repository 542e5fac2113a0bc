//! The machine against the oracle, on random battles.

use common::Rng;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::Verdicts;
use super::oracle::Oracle;
use crate::{BattleSet, Machine, Program, Schedule, Settings, Source, Status, compile};

fn number() -> impl Strategy<Value = i32> {
    let edges = select(vec![i32::MIN, i32::MAX, 32767, -32768, 32768, -32769, 0x11, 0x66]);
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
        "WAIT 70",
        "BEAM -3",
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

fn program(text: String) -> Program {
    compile(&Source::new("random", text)).unwrap()
}

/// Random lines in a loop, for a crowd of processes, with some that are sure to live on.
///
/// The crowd is born in step or one by one, and may spend most of its time waiting or charging.
fn warrior(flips_others: bool) -> impl Strategy<Value = Program> {
    let crowd = prop_oneof![
        2 => Just(String::new()),
        3 => (1..7usize).prop_map(|doublings| "FORK 1\n".repeat(doublings)),
        2 => (1..7usize).prop_map(|children| "FORK top\n".repeat(children)),
        1 => Just("FORK top\nJUMP -1\n".to_owned()),
    ];
    let parked = select(vec!["", "", "JUMP 0", "WAIT 40", "COPY 1 0"]);
    let rest = select(vec!["", "", "WAIT 9\n", "WAIT 150\n", "BEAM -2\n", "BEAM -6\n", "BEAM 5\n"]);
    (crowd, parked, rest, vec(line(flips_others), 1..7)).prop_map(|(crowd, parked, rest, lines)| {
        let (park, lines) = (if parked.is_empty() { "" } else { "FORK park\n" }, lines.concat());
        program(format!(
            "{park}{crowd}top:\n{rest}{lines}JUMP top\nJUMP top\n3\npark: {parked}\nJUMP park"
        ))
    })
}

fn battle() -> impl Strategy<Value = (Vec<Program>, Settings)> {
    let warriors = (prop::bool::weighted(0.3), select(vec![1, 2, 2, 2, 3, 4]))
        .prop_flat_map(|(flips, count)| vec(warrior(flips), count));
    let map = vec(line(true), 0..4).prop_map(|lines| Source::new("map", lines.concat()));
    let set =
        select(vec![BattleSet::Zero, BattleSet::Zero, BattleSet::Random, BattleSet::Provided]);
    let schedule = select(vec![Schedule::Parallel, Schedule::Shared]);
    let sizes =
        (80..300u32, prop_oneof![1..1500u64, 1..20_000u64], select(vec![0, 1, 2, 5, 40, 70]));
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

fn assert_alike(machine: &Machine, oracle: &Oracle) {
    assert_eq!((machine.cycles(), machine.steps()), (oracle.cycles, oracle.steps));
    assert_eq!(machine.status() != Status::Running, oracle.is_over());
    for (warrior, queue) in oracle.queues.iter().enumerate() {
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
        assert_eq!(machine.died(warrior), oracle.died[warrior]);
    }
    for (address, &expected) in (0..).zip(&oracle.memory) {
        assert_eq!((machine.cell(address), machine.owner(address)), expected, "at {address}");
    }
}

/// Plays two rounds on one machine, stopping after each of the budgets.
fn assert_agreement(warriors: &[Program], settings: &Settings, budgets: &[u64]) {
    let mut machine = Machine::new(warriors, settings).unwrap();
    for round in 0..2 {
        // The oracle starts from a new machine, so that what a round leaves behind would show.
        let mut fresh = Machine::new(warriors, settings).unwrap();
        fresh.start_round(round);
        let mut oracle = Oracle::new(&fresh, settings);
        machine.start_round(round);
        for &budget in budgets {
            machine.run(budget);
            oracle.run(budget);
            // Looking at random memory draws it, so the machine itself is left unseen.
            assert_alike(&machine.clone(), &oracle);
        }
    }
}

fn budgets(longest: u64) -> impl Strategy<Value = Vec<u64>> {
    vec(prop_oneof![0..4u64, 0..100u64, 0..longest], 1..10)
}

/// Warriors that wait beside others that overwrite, replace or kill their code now and then.
const MEDDLERS: [&str; 8] = [
    "FORK 2 \n JUMP -1 \n WAIT 20 \n JUMP -1",
    "FORK 1 \n FORK 1 \n FORK 1 \n BEAM -2 \n WAIT 100 \n JUMP -2",
    "BEAM -4 \n FORK -1 \n JUMP -2 \n WALL 9",
    "p += 7 \n COPY *p new \n WAIT 5 \n JUMP -3 \n p: 3 \n new: WAIT 3",
    "p += 3 \n COPY *p new \n JUMP -2 \n p: 3 \n new: WAIT 66",
    "WAIT 30 \n p += 11 \n COPY *p p \n JUMP -3 \n p: 5",
    "COPY 1 0",
    "FORK 2 \n JUMP -1 \n WAIT 50 \n SPIN 1 2 3 \n 0",
];

/// A crowd in one long `COPY`, which may reach its pointer, its own cell, a wall or the end of memory.
fn gang() -> impl Strategy<Value = Program> {
    let crowd = select(vec!["FORK 1 \n FORK 1 \n FORK 1 \n FORK 1", "FORK top \n JUMP -1"]);
    let aimed = |pointer: &'static str| {
        prop_oneof![Just(pointer.to_owned()), (-60..60).prop_map(|offset| format!("{offset}"))]
    };
    let pointer = select(vec!["9", "-7", "40", "SPIN 12 30", "SPIN *1 5"]);
    (crowd, aimed("*p"), aimed("*p"), 2..40, pointer, 0..9).prop_map(
        |(crowd, to, from, size, pointer, stride)| {
            program(format!(
                "{crowd} \n top: p += {stride} \n COPY {to} {from} {size} \n JUMP top \n WALL 30 \n p: {pointer} \n 14"
            ))
        },
    )
}

proptest! {
    #![proptest_config(xtask::seeded(400))]

    #[test]
    fn gangs_match_the_oracle(
        warriors in vec(gang(), 1..3),
        (size, forks, seed) in (30..200u32, select(vec![6, 14, 15, 40]), any::<u64>()),
        set in select(vec![BattleSet::Zero, BattleSet::Random]),
        budgets in budgets(3000),
    ) {
        let settings = Settings::default().with_battle_size(size).with_min_spawn_sep(0).with_battle_set(set);
        assert_agreement(&warriors, &settings.with_max_fork(forks).with_seed(seed), &budgets);
    }

    #[test]
    fn the_machine_matches_the_oracle_wherever_it_stops((warriors, settings) in battle(), budgets in budgets(5000)) {
        assert_agreement(&warriors, &settings, &budgets);
    }

    #[test]
    fn sleepers_and_repeats_match_the_oracle_when_others_meddle(
        texts in vec(select(&MEDDLERS[..]), 1..4),
        schedule in select(vec![Schedule::Parallel, Schedule::Parallel, Schedule::Shared]),
        (size, cycles, forks, seed) in (20..90u32, 1..9000u64, select(vec![0, 3, 12, 70]), any::<u64>()),
        budgets in budgets(8000),
    ) {
        let warriors: Vec<_> = texts.into_iter().map(|text| program(text.to_owned())).collect();
        let settings = Settings::default().with_battle_size(size).with_min_spawn_sep(0).with_max_cycles(cycles);
        let settings = settings.with_max_fork(forks).with_schedule(schedule).with_seed(seed).with_beam_seed(seed % 2);
        assert_agreement(&warriors, &settings, &budgets);
    }
}

proptest! {
    #![proptest_config(xtask::seeded(100))]

    #[test]
    fn running_to_a_cycle_stops_at_its_end((warriors, settings) in battle(), cycle in 0..400u64, head_start in 0..50u64) {
        let mut machine = Machine::new(&warriors, &settings).unwrap();
        let mut stepped = machine.clone();
        machine.run(head_start);
        machine.run_to_cycle(cycle);
        stepped.run_with(head_start, |_| {});
        while stepped.next_cycle() <= cycle && stepped.step() == Status::Running {}
        prop_assert_eq!((machine.steps(), machine.status()), (stepped.steps(), stepped.status()));
    }

    #[test]
    fn remembered_verdicts_are_those_of_playing((warriors, settings) in battle()) {
        // So little is spare that the same starts come up again and again.
        let duel = [warriors[0].clone(), warriors[warriors.len() - 1].clone()];
        let size = duel[0].cells().len() + duel[1].cells().len() + 5;
        let settings = settings.with_battle_size(size as u32).with_max_cycles(300).with_max_fork(5);
        let (verdicts, mut judged) = (Verdicts::new(&settings), Machine::new(&duel, &settings).unwrap());
        let mut played = judged.clone();
        for round in 0..40 {
            played.start_round(round);
            played.run(u64::MAX);
            prop_assert_eq!(verdicts.scores(&mut judged, round), [played.score(0), played.score(1)]);
        }
    }

    #[test]
    fn random_memory_is_the_stream_in_order_wherever_it_is_first_read(size in 2..2000u32, seed: u64, first: u32) {
        let settings = Settings::default().with_battle_size(size).with_battle_set(BattleSet::Random);
        let settings = settings.with_seed(seed).with_places([0]);
        let machine = Machine::new(&[program("JUMP 0".to_owned())], &settings).unwrap();
        machine.cell(first);
        let mut rng = Rng::new(seed, 0);
        for (address, cell) in machine.cells().enumerate() {
            let drawn = rng.between(-i64::from(size), size.into()) as i32;
            prop_assert_eq!(cell.number(), (address > 0).then_some(drawn));
        }
    }

    #[test]
    fn memory_starts_with_the_cells_of_the_warrior(warrior in warrior(true)) {
        let settings = Settings::default().with_battle_size(25).with_places([15]);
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
