//! Evochora: parsing, compiling and running.

use criterion::measurement::WallTime;
use criterion::{BatchSize, BenchmarkGroup, Criterion, Throughput};
use evochora::{
    Compiler, Dialect, EnergySource, Event, Machine, MemoryLoader, Molecule, MoleculeType, Program,
    Settings, Source, Value,
};

const ARITHMETIC: &str = include_str!("../../workloads/evochora/arithmetic.evo");
const WORLD: &str = include_str!("../../workloads/evochora/world.evo");
const REPLICATOR: &str = include_str!("../../workloads/evochora/replicator.evo");
const ANCESTOR_3D: &str = include_str!("../../workloads/evochora/ancestor-3d.evo");
const FORAGER: &str = include_str!("../../workloads/evochora/forager.evo");
const SURVEYOR: &str = include_str!("../../workloads/evochora/surveyor.evo");
const LABELS: &str = include_str!("../../workloads/evochora/labels.evo");
const PRIMES: &str = include_str!("../../workloads/primes/primes.evo");
const ANCESTOR: &str = include_str!("../../workloads/evochora/ancestor.evo");
const PLENTY: u32 = 2_000_000_000;

fn compile(text: &str, shape: &str) -> Program {
    evochora::compile(
        &Source::new("bench.evo", text),
        &shape.parse().unwrap(),
        &MemoryLoader::new(),
    )
    .unwrap()
}

fn alone(program: &Program, energy: u32, settings: &Settings) -> Machine {
    let mut machine = Machine::new(program.shape(), settings).unwrap();
    machine.spawn(program, &vec![0; program.shape().dimensions()], energy).unwrap();
    machine
}

/// Organisms in columns 128 cells wide, on every fourth row, each a different number of ticks into
/// its program, as in a real population.
fn crowd(program: &Program, count: i64) -> Machine {
    let mut machine = Machine::new(program.shape(), &Settings::default()).unwrap();
    let columns = i64::from(program.shape().extents()[0]) / 128;
    for index in 0..count {
        machine.spawn(program, &[index % columns * 128, index / columns * 4], PLENTY).unwrap();
        if index % (count / 100).max(1) == 0 {
            machine.step();
        }
    }
    machine
}

fn count_primes(program: &Program) -> u64 {
    let mut machine = alone(program, 2_000_000, &Settings::default());
    let mut count = None;
    machine.run_with(u64::MAX, |event| {
        if let Event::Died(organism) = event {
            count = organism.register("DR0");
        }
    });
    assert_eq!(count, Some(Value::Scalar(Molecule::new(MoleculeType::Data, 303))));
    machine.totals().steps()
}

fn front_end(criterion: &mut Criterion) {
    const COPIES: usize = 200;
    let copies = (0..COPIES).map(|row| {
        format!(".SCOPE ROW{row}\n.ORG 0|{row}\n{ARITHMETIC}{WORLD}{REPLICATOR}.ENDS\n")
    });
    let text = copies.collect::<String>().replace("STEP:\n  SETI %CELL", "WALK:\n  SETI %CELL");
    let source = Source::new("large.evo", text);
    let (shape, bytes) =
        ("400x300".parse().unwrap(), Throughput::Bytes(source.text().len() as u64));

    let mut group = criterion.benchmark_group("evochora/parse");
    group.throughput(bytes.clone());
    group.bench_function("large", |bencher| {
        bencher.iter(|| assert!(evochora::bench_parse(&source)))
    });
    group.finish();

    let mut group = criterion.benchmark_group("evochora/compile");
    group.throughput(bytes);
    group.bench_function("large", |bencher| {
        bencher.iter(|| {
            let program = evochora::compile(&source, &shape, &MemoryLoader::new()).unwrap();
            assert_eq!(program.instruction_count(), COPIES * 70);
        });
    });
    group.finish();
}

/// Times `ticks` of a machine from `prepare`, which is not timed, and checks the outcome.
fn bench_run(
    group: &mut BenchmarkGroup<'_, WallTime>,
    name: &str,
    ticks: u64,
    prepare: impl Fn() -> Machine,
    check: impl Fn(&Machine),
) {
    let run = |machine: &mut Machine| {
        let before = machine.totals().steps();
        machine.run(ticks);
        check(machine);
        machine.totals().steps() - before
    };
    group.throughput(Throughput::Elements(run(&mut prepare())));
    group.bench_function(name, |bencher| {
        bencher.iter_batched_ref(&prepare, run, BatchSize::PerIteration)
    });
}

fn workloads(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("evochora/run");
    let settings = Settings::default();
    for (name, text, energy) in
        [("arithmetic", ARITHMETIC, 1_997_998_722), ("world", WORLD, 1_994_615_388)]
    {
        let program = compile(text, "128x64");
        let check = |machine: &Machine| assert_eq!(machine.organism(1).unwrap().energy(), energy);
        bench_run(&mut group, name, 2_000_000, || alone(&program, PLENTY, &settings), check);
    }

    let program = compile(REPLICATOR, "128x256");
    let check = |machine: &Machine| assert_eq!(machine.totals().births(), 124);
    bench_run(&mut group, "replicator", 10_000, || alone(&program, 500_000, &settings), check);

    let sources = [EnergySource::SEED, EnergySource::GEYSERS, EnergySource::SOLAR];
    let fed = sources.into_iter().fold(settings, Settings::with_source);
    let program = compile(ANCESTOR, "400x300");
    let check = |machine: &Machine| assert!(machine.population() > 20);
    bench_run(&mut group, "ancestor", 40_000, || alone(&program, 100_000, &fed), check);

    let program = compile(ANCESTOR_3D, "400x18x17");
    bench_run(&mut group, "ancestor_3d", 40_000, || alone(&program, 100_000, &fed), check);

    for (name, text) in [("forager", FORAGER), ("surveyor", SURVEYOR)] {
        let program = compile(text, "400x300");
        let check = |machine: &Machine| assert_eq!(machine.totals().steps(), 2_000_000);
        bench_run(&mut group, name, 2_000_000, || alone(&program, 100_000, &fed), check);
    }

    let program = compile(PRIMES, "128x64");
    group.throughput(Throughput::Elements(count_primes(&program)));
    group.bench_function("primes", |bencher| bencher.iter(|| count_primes(&program)));
    group.finish();
}

fn scale(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("evochora/run");
    let cases = [
        ("10_organisms", 10, "128x64"),
        ("1000_organisms", 1000, "1280x400"),
        ("100000_organisms", 100_000, "12800x4000"),
        ("100_million_cells", 1000, "10000x10000"),
    ];
    for (name, count, shape) in cases {
        let program = compile(ARITHMETIC, shape);
        let check = |machine: &Machine| {
            assert_eq!(machine.population() as i64, count);
            assert_eq!(machine.organisms().next_back().unwrap().failures(), 0);
        };
        bench_run(&mut group, name, 2_000_000 / count as u64, || crowd(&program, count), check);
    }
    group.finish();
}

/// All the organisms have the same labels, so a search that looked at each would show here.
fn labels(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("evochora/run");
    for (name, side) in [("labels_100_organisms", 10), ("labels_10000_organisms", 100)] {
        let shape = format!("{0}x{0}", 16 * side).parse().unwrap();
        let compiler = Compiler::new(&shape).with_dialect(Dialect::Two);
        let program =
            compiler.compile(&Source::new("labels.evo", LABELS), &MemoryLoader::new()).unwrap();
        let prepare = || {
            let mut machine = Machine::new(&shape, &Settings::new(Dialect::Two)).unwrap();
            for index in 0..side * side {
                machine.spawn(&program, &[index % side * 16, index / side * 16], 100_000).unwrap();
            }
            machine
        };
        let ticks = 500_000 / (side * side) as u64;
        let rounds = Value::Scalar(Molecule::new(MoleculeType::Code, (ticks as i32 + 2) / 4));
        let check = |machine: &Machine| {
            assert!(machine.organisms().all(|one| one.register("DR0").as_ref() == Some(&rounds)));
        };
        bench_run(&mut group, name, ticks, prepare, check);
    }
    group.finish();
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    workloads(criterion);
    scale(criterion);
    labels(criterion);
}
