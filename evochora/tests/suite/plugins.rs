//! Dialect 2's plugins, where the golden cases are silent.

use evochora::{
    Compiler, Dialect, Insertion, Machine, MemoryLoader, Molecule, Plugin, Settings, SetupError,
    Source, Substitution, Timeline, Topology,
};

use crate::lab::Lab;
use crate::support::*;

const ANCESTOR: &str = include_str!("../../examples/dialect-2/ancestor.evo");

fn world(shape: &str, text: &str, settings: Settings, plugins: &[Plugin]) -> Machine {
    let compiler = Compiler::new(&shape.parse().unwrap()).with_dialect(Dialect::Two);
    let program = compiler.compile(&Source::new("main.evo", text), &MemoryLoader::new()).unwrap();
    load(&program, &plugins.iter().cloned().fold(settings, Settings::with_plugin))
}

/// Two suns and many births, so that they take turns at the stream.
fn lively() -> Machine {
    let plugins = [
        Plugin::solar(0.01, 30_000, 1, 3),
        Plugin::seed(0.01, 30_000, 0.5),
        Plugin::geysers(0.0002, 700, 9000, 1),
        Plugin::solar(0.002, 500, 0, 1),
        Plugin::decay(Molecule::EMPTY),
        Plugin::duplication(0.3, 4),
        Plugin::insertion(0.5, [Insertion::instruction(1.0).among(["nop", "incr"])]),
        Plugin::substitution(0.3, Substitution::default()),
        Plugin::label_rewrite(),
    ];
    world("600x40", ANCESTOR, Settings::new(Dialect::Two), &plugins)
}

fn state(machine: &Machine) -> String {
    let organisms = machine.organisms().map(|one| (one.id(), one.energy(), one.genome()));
    format!("{:?} {:?}", Vec::from_iter(organisms), Vec::from_iter(machine.cells()))
}

#[test]
fn looking_ahead_in_the_stream_changes_nothing_however_a_run_is_cut() {
    let mut whole = lively();
    whole.run(24_000);
    assert!(whole.totals().births() > 3 && whole.totals().mutations() > 1, "{:?}", whole.totals());

    let mut pieces = lively();
    for ticks in [0, 1, 1, 311, 312, 4000, 19_375] {
        pieces.run(ticks);
    }
    assert_eq!(state(&pieces), state(&whole));

    let mut timeline = Timeline::new(lively());
    timeline.run(24_000);
    timeline.seek(19_001);
    timeline.run(4999);
    assert_eq!(state(timeline.machine()), state(&whole));
}

#[test]
fn a_resumed_run_draws_what_an_unbroken_one_does() {
    let lab = Lab::new();
    lab.ok("init new --dialect 2");
    let run =
        "run --config new/evochora.conf --shape 600x150 --at 0,0 --set sources.geyser.interval=50";
    lab.ok(&format!("{run} --ticks 5003 --checkpoint run.ckpt"));
    let resumed = lab.json("resume run.ckpt --ticks 4997 --cells");
    assert_eq!(resumed["cells"], lab.json(&format!("{run} --ticks 10000 --cells"))["cells"]);
}

#[test]
fn a_deletion_goes_round_the_edge_only_of_a_torus() {
    // The parent hands its child all its cells, and the only label is near the far edge.
    let text = "FRKI 0|1 DATA:50 1|0; .PLACE LABEL:1 14|1; .PLACE DATA:1 15|1, 0|1";
    let left = |topology| {
        let settings = Settings::new(Dialect::Two).with_topology(topology);
        let mut machine = world("16x4", text, settings, &[Plugin::deletion(1.0, 0.0)]);
        machine.run(1);
        [14, 15, 0].map(|x| molecule_at(&machine, &[x, 1]))
    };
    assert_eq!(left(Topology::Torus), ["CODE:0"; 3]);
    assert_eq!(left(Topology::Bounded), ["CODE:0", "CODE:0", "DATA:1"]);
}

#[test]
fn a_plugin_out_of_range_or_in_dialect_1_is_refused() {
    let setup = |dialect, plugin| {
        Machine::new(&"8x8".parse().unwrap(), &Settings::new(dialect).with_plugin(plugin)).map(drop)
    };
    let inserting = |entry| Plugin::insertion(1.0, [entry]);
    for plugin in [
        Plugin::seed(f64::NAN, 1, 0.0),
        Plugin::geysers(0.1, 0, 1, 1),
        Plugin::duplication(1.5, 8),
        inserting(Insertion::label(1.0, 20)),
        inserting(Insertion::instruction(1.0).among(["FROB"])),
        inserting(Insertion::instruction(1.0).with_registers(0..=8, 0..=3)),
        inserting(Insertion::instruction(1.0).with_literals(0..=i32::MAX)),
        Plugin::substitution(1.0, Substitution::default().with_register(-1.0)),
    ] {
        let outcome = setup(Dialect::Two, plugin.clone());
        assert!(matches!(outcome, Err(SetupError::OutOfRange(_))), "{plugin:?}");
    }
    assert!(Plugin::standard().into_iter().all(|plugin| setup(Dialect::Two, plugin).is_ok()));
    assert!(setup(Dialect::One, Plugin::label_rewrite()).is_err());
}

#[test]
fn a_faulty_plugin_in_a_configuration_is_told_what_it_lacks() {
    let lab = Lab::new();
    lab.write("idle.evo", "L: JMPI L");
    for (plugin, message) in [
        ("GeyserCreator, options.amount = 5", "`GeyserCreator` needs the option `interval`"),
        ("DecayOnDeath, options.replacement = DUST", "must be a molecule"),
        (
            "GeneInsertionPlugin, options { mutationRate = 1, entries = [{ weight = 1, instructions = [INCX] }] }",
            "unknown instruction `INCX`",
        ),
    ] {
        lab.write("bad.conf", format!("plugins = [{{ className = {plugin} }}]"));
        lab.refuses("check idle.evo --config bad.conf", 1, message);
    }
}

#[test]
fn the_ancestor_of_dialect_2_breeds_true() {
    let plugins = [Plugin::seed(0.0025, 10_000, 0.2), Plugin::label_rewrite()];
    let mut machine = world("800x100", ANCESTOR, Settings::new(Dialect::Two), &plugins);
    let genome = founder(&machine).genome();
    machine.run(20_000);
    assert!(machine.organisms().any(|it| it.generation() > 1 && it.genome() == genome));
}

#[test]
fn a_geyser_at_a_bound_may_erupt_to_the_outside() {
    // The geyser stands at 0|0 or 0|1, and three of its four neighbours are outside.
    let filled = |seed| {
        let settings = Settings::new(Dialect::Two).with_topology(Topology::Bounded).with_seed(seed);
        let settings = settings.with_plugin(Plugin::geysers(0.0, 1, 9, 1));
        let mut machine = Machine::new(&"1x2".parse().unwrap(), &settings).unwrap();
        machine.run(2);
        machine.cells().count() == 2
    };
    let hits = (0..400).filter(|&seed| filled(seed)).count();
    assert!((70..130).contains(&hits), "{hits}");
}

#[test]
fn a_seeded_amount_that_is_not_positive_leaves_its_cell_empty() {
    let lab = Lab::new();
    lab.write("none.evo", "NOP^0");
    let cells = |options: &str| {
        let plugin =
            format!("className = SeedEnergyCreator, options {{ percentage = 1, {options} }}");
        lab.write("seed.conf", format!("plugins = [{{ {plugin} }}]"));
        let state = lab.json("run none.evo --config seed.conf --shape 20x20 --ticks 1 --cells");
        state["cells"].as_array().unwrap().len()
    };
    assert_eq!([cells("amount = 0"), cells("amount = 1")], [0, 400]);
    // A quarter of the factors from -1 to 3 are below 0.
    assert!((270..330).contains(&cells("amount = 1000, amountVariance = 2")));
}
