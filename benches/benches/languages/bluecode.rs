//! Bluecode: parsing, compiling and battles.

use std::hint::black_box;

use bluecode::{Machine, Program, Schedule, Settings, Source, Status, bench_parse, compile};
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
    group.throughput(Throughput::Elements(STEPS));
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

/// Gives the count, and the steps that it took.
fn count_primes(program: &Program) -> (Option<i32>, u64) {
    let settings = Settings::default().with_places([0]).with_max_cycles(u64::MAX);
    let mut machine = Machine::new(std::slice::from_ref(program), &settings).expect("it fits");
    machine.run(u64::MAX);
    (machine.cell(program.cells().len() as u32 - 1).number(), machine.steps())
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
    group.throughput(Throughput::Elements(steps));
    group.bench_function("short_rounds", |bencher| {
        bencher.iter(|| assert_eq!(play_short_rounds(&mut machine), steps))
    });

    let primes = program(PRIMES);
    group.throughput(Throughput::Elements(count_primes(&primes).1));
    group.bench_function("primes", |bencher| {
        bencher.iter(|| assert_eq!(count_primes(&primes).0, Some(303)))
    });
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    battles(criterion);
}
