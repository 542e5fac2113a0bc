//! Hero Mesh: parsing, compiling, playing and solving.

use std::ops::ControlFlow;

use criterion::{Criterion, Throughput};
use heromesh::{
    FileLoader, Finding, Level, Machine, MemoryLoader, Program, PuzzleSet, Settings, Solver,
    Source, Status, Verdict,
};

const WORKLOADS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/workloads/heromesh");
const PHYSICS: &str = include_str!("../../workloads/heromesh/physics.class");
const PRIMES: &str = include_str!("../../workloads/primes/primes.class");
const SOKOBAN: &str = "($Floor (Density 2)) ($Goal (Density 1))
    ($Box Shovable (Weight 1) (Height 1) (#astray $Goal Loc ObjClassAt lnot))
    ($Hero Player Input (Strength 1) (Rook Move)
      (END_TURN $Box #astray 0 0 BroadcastSum lnot if WinLevel then))";

fn compile(source: &Source) -> Program {
    heromesh::compile(source, &MemoryLoader::new()).unwrap()
}

fn level(rules: &str, level: &str) -> Level {
    Level::parse(&compile(&Source::new("bench.class", rules)), &Source::new("level.txt", level))
        .unwrap()
}

fn count_primes(level: &Level) {
    assert_eq!(Machine::new(level, &Settings::default()).score(), Some(303));
}

fn front_end(criterion: &mut Criterion) {
    const COPIES: usize = 200;
    let copies = (0..COPIES).map(|copy| PHYSICS.replace('$', &format!("$C{copy}")));
    let source = Source::new("large.class", copies.collect::<String>());
    let classes = COPIES * compile(&Source::new("physics.class", PHYSICS)).classes().count();
    let bytes = Throughput::Bytes(source.text().len() as u64);

    let mut group = criterion.benchmark_group("heromesh/parse");
    group.throughput(bytes.clone());
    group.bench_function("large", |bencher| {
        bencher.iter(|| assert!(heromesh::bench_parse(&source)))
    });
    group.finish();

    let mut group = criterion.benchmark_group("heromesh/compile");
    group.throughput(bytes);
    group.bench_function("large", |bencher| {
        bencher.iter(|| assert_eq!(compile(&source).classes().count(), classes))
    });
    group.finish();
}

fn machine(criterion: &mut Criterion) {
    const SETS: [(&str, usize); 8] = [
        ("cave", 12_000),
        ("compute", 2500),
        ("factory", 28_000),
        ("lasers", 6000),
        ("life", 2000),
        ("look", 2000),
        ("maze", 3000),
        ("physics", 2500),
    ];
    let mut group = criterion.benchmark_group("heromesh/run");
    let primes = level(PRIMES, "D 1 1\nF $Counter");
    group.bench_function("primes", |bencher| bencher.iter(|| count_primes(&primes)));
    for (name, moves) in SETS {
        group.throughput(Throughput::Elements(moves as u64));
        let set = PuzzleSet::load(&FileLoader, format!("{WORKLOADS}/{name}")).unwrap();
        group.bench_function(name, |bencher| {
            bencher.iter(|| assert_eq!(set.verify(1), Verdict::Ok(moves)))
        });
    }
    group.finish();
}

/// A room in which two boxes have no goals, so that the search sees every state.
fn solver(criterion: &mut Criterion) {
    let room = "D 6 6\nF $Floor\n1 1 $Hero 0 0 0 0 0\n2 2 $Box 0 0 0 0 0\n4 4 $Box 0 0 0 0 0";
    let game = Machine::new(&level(SOKOBAN, room), &Settings::default());
    assert_eq!(game.status(), Status::Running);
    let exhaust = || {
        let mut states = 0;
        let finding = Solver::default().solve(&game, |progress| {
            states = progress.states();
            ControlFlow::Continue(())
        });
        assert_eq!(finding, Finding::Unsolvable);
        states
    };
    let mut group = criterion.benchmark_group("heromesh/solve");
    group.throughput(Throughput::Elements(exhaust()));
    group.bench_function("room", |bencher| bencher.iter(exhaust));
    group.finish();
}

pub(crate) fn all(criterion: &mut Criterion) {
    front_end(criterion);
    machine(criterion);
    solver(criterion);
}
