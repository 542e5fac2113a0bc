//! Conch: parsing, compiling and running.

use conch::{Machine, Program, Register, Settings, Source, Status};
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

    let pair =
        ["SET X 50000\nLOOP\n  SEND 0 X\nREDO X", "LOOP\n  LSTN 0 X\n  ADD Y X\nREDO X GTR 1"]
            .map(compile);
    group.throughput(Throughput::Elements(run(&pair, &settings).steps()));
    group.bench_function("channel", |bencher| {
        bencher.iter(|| {
            assert_eq!(run(&pair, &settings).threads()[1].register(Register::Y), 1_250_025_000)
        });
    });

    let primes = compile(PRIMES);
    group.throughput(Throughput::Elements(count_primes(&primes).steps()));
    group.bench_function("primes", |bencher| bencher.iter(|| count_primes(&primes)));
    group.finish();
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    machine(criterion);
}
