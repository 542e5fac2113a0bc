//! Any source compiles or is refused, and what compiles runs alike traced and at full speed.
#![no_main]

use evochora::{
    Compiler, Dialect, Insertion, Machine, MemoryLoader, Mutation, Plugin, Settings, Shape, Source,
    Substitution,
};

const SHAPES: [&str; 4] = ["64x8", "64x8", "100", "20x3x3"];
const TICKS: u64 = 60;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // What follows a form feed is the file "lib.evo".
    let mut files = bytes.splitn(2, |&byte| byte == 0x0c);
    let Ok(source) = Source::decode("main.evo", files.next().unwrap_or_default()) else {
        return;
    };
    drop(evochora::tokens(&source));
    let loader = MemoryLoader::new().with("lib.evo", files.next().unwrap_or_default());
    let shape: Shape = SHAPES[bytes.len() % SHAPES.len()].parse().unwrap();
    let program = match Compiler::new(&shape).compile(&source, &loader) {
        Ok(program) => program,
        Err(errors) => return drop(errors[0].to_string()),
    };
    drop(program.listing());

    let mutation = Mutation::default()
        .with_write_rate(0.2)
        .with_insertion(0.5)
        .with_duplication(0.5)
        .with_decay(5);
    let plugins = [
        Plugin::solar(0.1, 500, 0, 1),
        Plugin::duplication(0.5, 2),
        Plugin::deletion(0.5, 2.0),
        Plugin::insertion(0.5, [Insertion::instruction(3.0), Insertion::label(1.0, 2)]),
        Plugin::substitution(0.5, Substitution::default()),
        Plugin::label_rewrite(),
    ];
    let settings = match program.dialect() {
        Dialect::One => Settings::default().with_mutation(mutation),
        dialect => plugins.into_iter().fold(Settings::new(dialect), Settings::with_plugin),
    };
    let mut fast = Machine::new(&shape, &settings).unwrap();
    for start in [0, 1] {
        fast.spawn(&program, &vec![start; shape.extents().len()], 3000).unwrap();
    }
    let mut traced = fast.clone();
    fast.run(TICKS);
    for _ in 0..TICKS {
        traced.step_with(drop, |_| {});
    }
    assert_eq!(fast.totals(), traced.totals());
    let cells = |machine: &Machine| {
        Vec::from_iter(machine.cells().map(|cell| (cell.molecule(), cell.owner())))
    };
    assert_eq!(cells(&fast), cells(&traced));
});
