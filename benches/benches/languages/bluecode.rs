//! Bluecode: parsing, compiling and battles.
//!
//! Battles are given as times, not step rates, since the engine skips steps whose result it knows.

use std::hint::black_box;

use bluecode::{
    BattleSet, Machine, Program, Schedule, Settings, Source, Status, bench_parse, compile,
};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, Throughput};

const PRIMES: &str = include_str!("../../workloads/primes/primes.blue");
const BEAMER: &str = include_str!("../../workloads/bluecode/beamer.blue");
const FLIPPERS: &str = include_str!("../../workloads/bluecode/flippers.blue");
const REDCODE_TWINS: [(&str, &str); 3] = [
    ("imp", include_str!("../../workloads/bluecode/imp.blue")),
    ("bomber", include_str!("../../workloads/bluecode/bomber.blue")),
    ("swarm", include_str!("../../workloads/bluecode/swarm.blue")),
];

/// The steps of a battle that does not end by itself.
const STEPS: u64 = 5_000_000;

fn program(text: &str) -> Program {
    compile(&Source::new("bench", text)).expect("the workload compiles")
}

/// A long source with labels and comments, and its number of cells.
fn long_source() -> (Source, usize) {
    const LOOPS: usize = 2000;
    let piece = |n| {
        format!(
            "loop{n}: aim{n} += 4 ; next\nCOPY *aim{n} aim{n}\nIFEQ aim{n} 0x11\nJUMP loop{n}\naim{n}: 2\n"
        )
    };
    (Source::new("long", (0..LOOPS).map(piece).collect::<String>()), 5 * LOOPS)
}

fn front_end(criterion: &mut Criterion) {
    let (source, cells) = long_source();
    let mut group = criterion.benchmark_group("bluecode");
    group.throughput(Throughput::Bytes(source.text().len() as u64));
    group.bench_function("parse", |bencher| {
        bencher.iter(|| assert!(bench_parse(black_box(&source))))
    });
    group.bench_function("compile", |bencher| {
        bencher.iter(|| {
            assert_eq!(compile(black_box(&source)).map(|warrior| warrior.cells().len()), Ok(cells))
        });
    });
}

/// A warrior against its copy on the far side of memory, which neither can kill.
fn mirror_match(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    text: &str,
    schedule: Schedule,
    size: u32,
) {
    let settings = Settings::default()
        .with_schedule(schedule)
        .with_battle_size(size)
        .with_places([0, size / 2])
        .with_max_cycles(u64::MAX);
    let mut machine = Machine::new(&[program(text), program(text)], &settings).expect("they fit");
    group.bench_function(name, |bencher| {
        bencher.iter(|| {
            machine.start_round(0);
            assert_eq!(machine.run(STEPS), Status::Running);
            assert!(machine.steps() == STEPS && machine.died(0).or(machine.died(1)).is_none());
        });
    });
}

/// Gives the steps of a thousand rounds, each of which the gunner wins with its first beam.
fn play_short_rounds(machine: &mut Machine) -> u64 {
    let play = |round| {
        machine.start_round(round);
        assert_eq!(machine.run(u64::MAX), Status::Won(0));
        machine.steps()
    };
    (0..1000).map(play).sum()
}

fn count_primes(program: &Program) -> Option<i32> {
    let settings = Settings::default().with_places([0]).with_max_cycles(u64::MAX);
    let mut machine = Machine::new(std::slice::from_ref(program), &settings).expect("it fits");
    machine.run(u64::MAX);
    machine.cell(program.cells().len() as u32 - 1).number()
}

fn battles(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("bluecode/run");
    for (name, text) in REDCODE_TWINS {
        mirror_match(&mut group, &format!("{name}/shared"), text, Schedule::Shared, 10_000);
        mirror_match(&mut group, &format!("{name}/parallel"), text, Schedule::Parallel, 10_000);
    }
    mirror_match(&mut group, "beam_duel", BEAMER, Schedule::Parallel, 1_000_000);
    mirror_match(&mut group, "flipping_processes", FLIPPERS, Schedule::Parallel, 10_000);

    let duel = [program("BEAM -21\nJUMP -1"), program("JUMP 0")];
    let mut machine = Machine::new(&duel, &Settings::default()).expect("they fit");
    let steps = play_short_rounds(&mut machine);
    group.bench_function("short_rounds", |bencher| {
        bencher.iter(|| assert_eq!(play_short_rounds(&mut machine), steps))
    });

    let primes = program(PRIMES);
    group.bench_function("primes", |bencher| {
        bencher.iter(|| assert_eq!(count_primes(&primes), Some(303)))
    });
}

/// Warriors as people write them. Each timed run must take the steps that single steps do.
fn ordinary(criterion: &mut Criterion) {
    let standard = Settings::default();
    let shortened = standard.clone().with_max_cycles(2000);
    let random = standard.clone().with_battle_set(BattleSet::Random);
    let battles = [
        ("long_draw", "mill mill", shortened.clone().with_places([0, 5000]), 1),
        ("random_memory", "gunner league/carpet", random, 500),
        ("many_births", "blitz gunner", standard.clone(), 200),
        ("bomber_imp", "bomber imp", standard.clone(), 10),
        (
            "melee",
            "league/bomber league/carpet league/imp league/scanner mill",
            standard.clone(),
            10,
        ),
        ("clerks", "depot depot", standard, 2),
        ("replication", "paper stone", shortened, 4),
    ];
    let load = |name| {
        let path = format!("{}/workloads/bluecode/{name}.blue", env!("CARGO_MANIFEST_DIR"));
        program(&std::fs::read_to_string(path).expect("the workload is there"))
    };
    let mut group = criterion.benchmark_group("bluecode/ordinary");
    for (name, files, settings, rounds) in battles {
        let warriors: Vec<Program> = files.split(' ').map(load).collect();
        let mut machine = Machine::new(&warriors, &settings).expect("they fit");
        let mut steps = |play: fn(&mut Machine) -> Status| -> u64 {
            let play_round = |round| {
                machine.start_round(round);
                play(&mut machine);
                machine.steps()
            };
            (0..rounds).map(play_round).sum()
        };
        group.bench_function(name, |bencher| {
            let expected = steps(|machine| machine.run_with(u64::MAX, |_| {}));
            bencher.iter(|| assert_eq!(steps(|machine| machine.run(u64::MAX)), expected));
        });
    }
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    battles(criterion);
    ordinary(criterion);
}
