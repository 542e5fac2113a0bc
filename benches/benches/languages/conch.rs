//! Conch: parsing, compiling and running.

use conch::optimize::Optimizer;
use conch::{Machine, Program, Puzzle, Register, Settings, Source, Status};
use criterion::{Criterion, Throughput};

const NESTED: &str = include_str!("../../workloads/conch/nested.conch");
const COLLATZ: &str = include_str!("../../workloads/conch/collatz.conch");
const LISTS: &str = include_str!("../../workloads/conch/lists.conch");
const LISTS_ARGS: &str = include_str!("../../workloads/conch/lists.args");
const PRIMES: &str = include_str!("../../workloads/primes/primes.conch");

fn compile(text: &str) -> Program {
    conch::compile(&Source::new("bench.conch", text)).unwrap()
}

fn run(programs: &[Program], settings: &Settings) -> Machine {
    let mut machine = Machine::new(programs, settings);
    assert_eq!(machine.run(u64::MAX), Status::Finished);
    machine
}

fn count_primes(program: &Program) -> Machine {
    let machine = run(std::slice::from_ref(program), &Settings::default());
    assert_eq!(machine.threads()[0].result(), Some(303));
    machine
}

/// No limit, and the lists of the lines `--list N=1,2,3`.
fn workload_settings() -> Settings {
    let mut settings = Settings::default().with_max_cycles(0);
    for line in LISTS_ARGS.lines() {
        let (index, values) = line.trim_start_matches("--list ").split_once('=').unwrap();
        let values = values.split(',').map(|value| value.parse().unwrap());
        settings = settings.with_list(format!("LIST{index}").parse().unwrap(), values);
    }
    settings
}

fn front_end(criterion: &mut Criterion) {
    let copies = (0..300).map(|copy| {
        format!("{NESTED}{LISTS}{}", COLLATZ.replace("COUNT", &format!("COUNT{copy}")))
    });
    let source = Source::new("large.conch", copies.collect::<String>());
    let lines = source.text().lines().count();
    let bytes = Throughput::Bytes(source.text().len() as u64);

    let mut group = criterion.benchmark_group("conch/parse");
    group.throughput(bytes.clone());
    group.bench_function("large", |bencher| bencher.iter(|| assert!(conch::bench_parse(&source))));
    group.finish();

    let mut group = criterion.benchmark_group("conch/compile");
    group.throughput(bytes);
    group.bench_function("large", |bencher| {
        bencher.iter(|| assert_eq!(conch::compile(&source).unwrap().lines(), lines))
    });
    group.finish();
}

fn machine(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("conch/run");
    let settings = workload_settings();
    let workloads = [
        ("nested", NESTED, 75_009_001, 330_024_004, (Register::Z, 961_184)),
        ("collatz", COLLATZ, 75_676_881, 259_533_000, (Register::Y, 10_753_840)),
        ("lists", LISTS, 61_018_001, 244_032_004, (Register::Z, 21_477)),
    ];
    for (name, text, steps, cycles, (register, answer)) in workloads {
        let programs = [compile(text)];
        group.throughput(Throughput::Elements(steps)).bench_function(name, |bencher| {
            bencher.iter(|| {
                let machine = run(&programs, &settings);
                let found =
                    (machine.steps(), machine.cycles(), machine.threads()[0].register(register));
                assert_eq!(found, (steps, cycles, answer));
            });
        });
    }

    let primes = compile(PRIMES);
    group.throughput(Throughput::Elements(count_primes(&primes).steps()));
    group.bench_function("primes", |bencher| bencher.iter(|| count_primes(&primes)));
    group.finish();
}

/// The program in a file of the workloads.
macro_rules! workload {
    ($name:literal) => {
        compile(include_str!(concat!("../../workloads/conch/", $name, ".conch")))
    };
}

/// Programs with several threads, as users write them.
fn ordinary(criterion: &mut Criterion) {
    let turns = |count| Settings::default().with_arg(0, count);
    let table = |count| turns(count).with_list("DAT0".parse().unwrap(), [3, 1, 4, 1, 5, 9, 2, 6]);
    let led = |leader, other, count| [vec![leader], vec![other; count]].concat();
    let separate = vec![workload!("squares"), workload!("bits")];
    let pipeline = vec![
        workload!("pipeline-0-sum"),
        workload!("pipeline-1-filter"),
        workload!("pipeline-2-source"),
    ];
    let ring = vec![
        workload!("ring-0-head"),
        workload!("ring-1-link"),
        workload!("ring-2-link"),
        workload!("ring-3-link"),
    ];
    let fan_in = led(workload!("fan-in-0-collector"), workload!("fan-in-1-source"), 4);
    let sources = (1..).zip([3, 5, 7, 11]).fold(turns(500_000), |settings, (thread, step)| {
        settings.with_register(thread, Register::Z, step)
    });
    let queue = led(workload!("queue-0-producer"), workload!("queue-1-worker"), 7);
    let unlimited = turns(20_000_000).with_arg(1, 6_000_000).with_max_cycles(0);
    let workloads = [
        (
            "shared-list",
            vec![workload!("lookup"); 2],
            table(4_000_000),
            82_000_001,
            Some(12_000_000),
        ),
        (
            "sixty-four-threads",
            vec![workload!("lookup"); 64],
            table(56_000),
            1_148_001,
            Some(168_000),
        ),
        ("separate-lists", separate, unlimited, 1_231_152_565, Some(19_999_736)),
        ("pipeline", pipeline, turns(5_000_000), 85_000_025, Some(-1_733_691_488)),
        ("ring", ring, turns(1_000_000), 48_000_026, Some(61_696)),
        ("fan-in", fan_in, sources.with_arg(1, 2_000_000), 34_000_023, Some(347_840)),
        ("queue", queue, turns(500_000), 11_957_512, None),
    ];
    let mut group = criterion.benchmark_group("conch/ordinary");
    group.sample_size(10);
    for (name, programs, settings, cycles, result) in workloads {
        group.throughput(Throughput::Elements(run(&programs, &settings).steps()));
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                let machine = run(&programs, &settings);
                assert_eq!((machine.cycles(), machine.threads()[0].result()), (cycles, result));
            });
        });
    }
    group.finish();
}

/// The optimiser makes many runs that end before the fast loop would pay.
fn optimizer(criterion: &mut Criterion) {
    let json = include_str!("../../../conch/examples/evens/puzzle.json");
    let puzzle = Puzzle::parse(&Source::new("puzzle.json", json)).unwrap();
    let starter = puzzle.compile(std::slice::from_ref(puzzle.starter())).unwrap();
    let search = || Optimizer::default().with_rounds(1).run(&puzzle, &starter, |_| {}, || false);
    let mut group = criterion.benchmark_group("conch/optimize");
    group.sample_size(10);
    group.bench_function("evens", |bencher| {
        bencher.iter(|| assert_eq!(search().unwrap().cycles(), 71))
    });
    group.finish();
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    machine(criterion);
    ordinary(criterion);
    optimizer(criterion);
}
