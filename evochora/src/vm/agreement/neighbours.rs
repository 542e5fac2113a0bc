//! Random worlds of a few sound organisms, whose data pointers share one column of cells.
//!
//! They live long and leave one another's code alone, so most windows of running apart hang on
//! whether one of them has read what another wrote, or what the sun did.

use common::Rng;

use crate::{
    Compiler, Dialect, EnergySource, Machine, MemoryLoader, Mutation, Plugin, Settings, Shape,
    Source, Thermodynamics,
};

/// In these lines `WAY` is up or down the column, and `THING` is a molecule.
const MOVES: &[&str] = &["SEKI WAY", "SEKI WAY\nSEKI WAY", "NOP"];
const READS: &[&str] = &[
    "IFVI WAY\nSUBI %DR1 DATA:1",
    "IFFI WAY\nSUBI %DR1 DATA:1",
    "SPNR %DR2\nADDR %DR1 %DR2",
    "SNTI %DR2 DATA:0\nADDR %DR1 %DR2",
];
const WRITES: &[&str] = &["SETI %DR0 THING\nPPKI %DR0 WAY", "PEKI %DR0 WAY", "POKI %DR1 WAY"];
/// Marches that leave a long body behind, and dialect 2's way to clear that.
const TRAILS: &[&str] = &[
    "POKI %DR1 0|1\nSEKI 0|1",
    "POKI %DR1 0|1\nSEKI 0|1\nPEKI %DR0 0|1",
    "PEKI %DR0 0|-1\nPEKI %DR0 0|1\nSEKI 0|1",
    "CMRI DATA:1",
];
/// Dialect 2 finds the labels that are written in the column, and may run what follows one. Their
/// value is worked out, since a literal would be a label of the writer's own.
const SEEKS: &[&str] = &[
    "SETI %DR0 LABEL:504\nXORI %DR0 DATA:510\nPPKI %DR0 WAY",
    "PEKI %DR0 WAY",
    "SETI %DR3 DATA:7\nPUSH %DR3\nSKJS",
    "SETI %DR3 DATA:7\nRBIR %DR2 %DR3\nIFI %DR2 DATA:1\nJMPR %DR3",
];
/// Dialect 1 runs a cell of the column, and goes on from there to its own origin.
const VISITS: &[&str] = &["SETV %DR3 -2|0\nJMPR %DR3", "SETI %DR0 THING\nPPKI %DR0 WAY"];

fn program(rng: &mut Rng, pools: &[&[&str]]) -> String {
    let mut text =
        String::from("SYNC\nSEKI -1|0\nSEKI -1|0\nSMRI DATA:1\nSETI %DR1 DATA:1\nAGAIN:\n");
    for _ in 0..rng.between(2, 7) {
        let pool = rng.pick(pools).unwrap();
        let way = rng.pick(&["0|1", "0|1", "0|-1"]).unwrap();
        let thing = rng.pick(&["DATA:5", "ENERGY:9", "CODE:0"]).unwrap();
        text += &rng.pick(pool).unwrap().replace("WAY", way).replace("THING", thing);
        text.push('\n');
    }
    text + "JMPI AGAIN"
}

pub(super) fn machine(seed: u64, dialect: Dialect, is_sunny: bool) -> Machine {
    let mut rng = Rng::new(seed, 0);
    let jumps = if dialect == Dialect::Two { SEEKS } else { VISITS };
    let (pools, height): (&[&[&str]], u32) =
        match rng.index(if dialect == Dialect::Two { 4 } else { 2 }) {
            0 => (&[MOVES, READS, READS, WRITES], 4),
            1 => (&[MOVES, jumps, jumps], 6),
            2 => (&[TRAILS], 6),
            _ => (&[TRAILS, TRAILS, TRAILS, READS], 24),
        };
    let shape = Shape::new(&[128, height]).unwrap();
    let lenient =
        Thermodynamics::standard(dialect).with_error_penalty(3).with_max_entropy(u32::MAX);
    let settings = Settings::new(dialect)
        .with_seed(seed)
        .with_thermodynamics(lenient)
        .with_mutation(Mutation::default().with_write_rate(*rng.pick(&[0.0, 0.0, 0.1]).unwrap()));
    let radius = rng.index(3) as u32;
    let settings = match (is_sunny, dialect) {
        (false, _) => settings,
        (true, Dialect::One) => settings.with_source(EnergySource::solar(0.9, 9, radius, 4)),
        (true, Dialect::Two) => settings.with_plugin(Plugin::solar(0.9, 9, radius, 4)),
    };
    let mut machine = Machine::new(&shape, &settings).unwrap();
    for row in 0..rng.between(2, 3) {
        let source = Source::new("neighbour.evo", program(&mut rng, pools));
        let compiler = Compiler::new(&shape).with_dialect(dialect);
        let program = compiler.compile(&source, &MemoryLoader::new()).unwrap();
        machine.spawn(&program, &[4, row], 100_000).unwrap();
    }
    machine
}
