//! Short ways to compile and run through the library.

use evochora::{Diagnostics, Machine, MemoryLoader, Organism, Program, Settings, Source};

pub(crate) const ENERGY: i64 = 100_000;

/// Compiles the first of some files.
pub(crate) fn compile_files(shape: &str, files: &[(&str, &str)]) -> Result<Program, Diagnostics> {
    let loader =
        files.iter().fold(MemoryLoader::new(), |loader, (name, text)| loader.with(name, *text));
    evochora::compile(&Source::new(files[0].0, files[0].1), &shape.parse().unwrap(), &loader)
}

pub(crate) fn program(shape: &str, text: &str) -> Program {
    compile_files(shape, &[("main.evo", text)]).unwrap_or_else(|errors| panic!("{errors}"))
}

/// The first error's message.
pub(crate) fn refusal(shape: &str, text: &str) -> String {
    compile_files(shape, &[("main.evo", text)]).unwrap_err()[0].message().to_owned()
}

pub(crate) fn load(program: &Program, settings: &Settings) -> Machine {
    let mut machine = Machine::new(program.shape(), settings).unwrap();
    let origin = vec![0; program.shape().extents().len()];
    machine.spawn(program, &origin, ENERGY as u32).unwrap();
    machine
}

pub(crate) fn run_program(program: &Program, ticks: u64) -> Machine {
    let mut machine = load(program, &Settings::default());
    machine.run(ticks);
    machine
}

pub(crate) fn run(text: &str, ticks: u64) -> Machine {
    run_program(&program("128x16", text), ticks)
}

pub(crate) fn founder(machine: &Machine) -> Organism<'_> {
    machine.organism(1).unwrap()
}

pub(crate) fn register(machine: &Machine, name: &str) -> String {
    founder(machine).register(name).unwrap().to_string()
}

pub(crate) fn molecule_at(machine: &Machine, at: &[i64]) -> String {
    machine.cell(at).unwrap().molecule().to_string()
}

pub(crate) fn cells(program: &Program) -> Vec<String> {
    program.cells().map(|(at, molecule)| format!("{at:?} {molecule}")).collect()
}
