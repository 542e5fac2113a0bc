//! Blue Wizards: parsing, compiling and running.

use std::hint::black_box;

use bluewizards::{Machine, Program, Settings, Source, Status, bench_parse, compile};
use criterion::{Criterion, Throughput};

const ARITHMETIC: &str = include_str!("../../workloads/bluewizards/arithmetic.bw");
const SIEVE: &str = include_str!("../../workloads/bluewizards/sieve.bw");
const OWLS: &str = include_str!("../../workloads/bluewizards/owls.bw");
const PRIMES: &str = include_str!("../../workloads/primes/primes.bw");

/// A name, a program as people write them, and what it prints under the default settings.
macro_rules! ordinary {
    ($($name:literal prints $answer:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../workloads/bluewizards/", $name, ".bw")), $answer)),*]
    };
}

fn program(text: &str) -> Program {
    compile(&Source::new("workload.bw", text)).unwrap()
}

fn finish(program: &Program, settings: &Settings) -> Machine {
    let mut machine = Machine::new(program, settings);
    assert_eq!(machine.run(u64::MAX), Status::Finished);
    machine
}

/// The cells that a run executes: one for each wizard in each tick that it begins awake.
fn turns(program: &Program, settings: &Settings) -> u64 {
    let mut machine = Machine::new(program, settings);
    let mut turns = 0;
    while machine.living().len() > 1 {
        turns += machine.living().len() as u64;
        machine.step();
    }
    let crowded_ticks = machine.tick();
    machine.run(u64::MAX);
    turns + machine.tick() - crowded_ticks
}

fn count_primes(program: &Program) -> u32 {
    let settings = Settings::default().with_random_omens(false);
    finish(program, &settings).output().parse().unwrap()
}

fn front_end(criterion: &mut Criterion) {
    let source = Source::new("owls.bw", OWLS);
    let bytes = Throughput::Bytes(OWLS.len() as u64);

    let mut group = criterion.benchmark_group("bluewizards/parse");
    group.throughput(bytes.clone());
    group.bench_function("owls", |bencher| {
        bencher.iter(|| assert!(bench_parse(black_box(&source))))
    });
    group.finish();

    let mut group = criterion.benchmark_group("bluewizards/compile");
    group.throughput(bytes);
    group.bench_function("owls", |bencher| {
        bencher.iter(|| assert_eq!(compile(black_box(&source)).unwrap().shape(), [2, 200, 35]));
    });
    group.finish();
}

fn run(criterion: &mut Criterion) {
    let omens = Settings::default();
    let calm = omens.clone().with_random_omens(false);
    let mortal = calm.clone().with_apples(1_000_000_000);
    let cases = [
        ("arithmetic", ARITHMETIC, &calm, "4696"),
        ("arithmetic with omens", ARITHMETIC, &omens, "4696"),
        ("arithmetic by a mortal", ARITHMETIC, &mortal, "4696"),
        ("sieve", SIEVE, &calm, "1600"),
        ("sieve with omens", SIEVE, &omens, "1600"),
        ("owls", OWLS, &calm, "54590"),
    ];

    let mut group = criterion.benchmark_group("bluewizards/run");
    for (name, text, settings, answer) in cases {
        let program = program(text);
        group.throughput(Throughput::Elements(turns(&program, settings)));
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(finish(&program, settings).output(), answer))
        });
    }

    let primes = program(PRIMES);
    group.throughput(Throughput::Elements(turns(&primes, &calm)));
    group.bench_function("primes", |bencher| {
        bencher.iter(|| assert_eq!(count_primes(&primes), 303))
    });

    let small = program("40 2 ALCHEMY_ADD PROPHECY_NUM");
    group.throughput(Throughput::Elements(turns(&small, &omens)));
    group.bench_function("start", |bencher| {
        bencher.iter(|| assert_eq!(finish(&small, &omens).output(), "42"))
    });
    group.finish();
}

fn ordinary(criterion: &mut Criterion) {
    let cases = ordinary![
        "two-summers" prints "249887 249887",
        "ten-counters" prints "1033 983 958 930 924 878 902 876 879 861 ",
        "arrays" prints "208332500000",
        "table" prints "12285614250000",
        "fibonacci" prints "3524578",
        "life" prints "21",
        "couriers" prints "490152",
        "dice" prints "....................78245291398",
    ];
    let mut group = criterion.benchmark_group("bluewizards/ordinary");
    for (name, text, answer) in cases {
        let program = program(text);
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(finish(&program, &Settings::default()).output(), answer))
        });
    }
    group.finish();
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    run(criterion);
    ordinary(criterion);
}
