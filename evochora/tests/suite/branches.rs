//! Going on from a checkpoint with new chance or new settings, and schedules that change them.

use evochora::checkpoint::Checkpoint;
use evochora::config::Config;
use evochora::{
    Diagnostics, Dialect, Machine, MemoryLoader, MoleculeType, Settings, SetupError, Source,
    Timeline,
};
use proptest::prelude::*;

use crate::lab::Lab;

const RUN: &str = "run --config lab.conf";
const PARENT: &str = "run --config lab.conf --ticks 900 --out parent --checkpoint c";
/// Changes of every kind that both dialects have.
const CHANGES: [&str; 14] = [
    "sources.geyser=off",
    "sources.geyser=on",
    "sources.geyser.interval=7",
    "sources.solar=off",
    "sources.solar.probability=0.5",
    "sources.solar.executionsPerTick=3",
    "mutation.rate=0.2",
    "mutation.cosmic-rays=3",
    "mutation.decay=20",
    "mutation.decay=off",
    "runtime.organism.max-entropy=30",
    "runtime.organism.max-energy=1000",
    "runtime.thermodynamics.default.options.base-energy=40",
    "runtime.thermodynamics.overrides.instructions.POKI.options.base-energy=9",
];

fn config(lines: &[&str]) -> Config {
    lines.iter().map(|line| Source::new("--set", *line)).fold(Config::new(), Config::with_override)
}

/// A world of one idler, or of one that rolls dice.
fn world(dialect: Dialect, lines: &[&str]) -> Machine {
    let dice = "TOP: SETI %DR0 DATA:100000\nRAND %DR0\nSETR %DR1 %DR0\nJMPI TOP";
    let config = config(&[&["environment.shape = [64, 64]"], lines].concat());
    let config = config.with_dialect(dialect).with_program("dice.evo");
    let loader = MemoryLoader::new().with("dice.evo", dice);
    config.load(&loader, &mut Diagnostics::new()).unwrap().machine().unwrap()
}

fn change(machine: &mut Machine, line: &str) {
    config(&[line]).apply(machine, &MemoryLoader::new(), &mut Diagnostics::new()).unwrap();
}

fn cells_of(machine: &Machine, kind: MoleculeType) -> Vec<Vec<u32>> {
    machine.cells().filter(|cell| cell.molecule().kind() == kind).map(|cell| cell.at()).collect()
}

fn state(machine: &Machine) -> Vec<u8> {
    let mut bytes = Vec::new();
    Checkpoint::new(machine.clone()).write(&mut bytes).unwrap();
    bytes
}

#[test]
fn one_seed_repeats_a_branch_and_another_does_not() {
    for lab in Lab::in_each_dialect() {
        lab.ok(PARENT);
        let branch = |flags: &str| lab.json(&format!("resume c --ticks 1500 --cells{flags}"));
        assert_eq!(branch(" --seed 1"), branch(" --seed 1"));
        assert_eq!(branch(" --seed 1"), branch(" --set seed=1"));
        let ends = ["", " --seed 1", " --seed 2", " --seed 42"].map(branch);
        assert!((0..4).all(|one| (0..one).all(|other| ends[one] != ends[other])));
        assert_eq!(branch(" --set mutation.rate=0.005"), ends[0]);
        lab.warns("resume c --ticks 0 --set mutation.rate=0.005", "that the run has already");
    }
}

#[test]
fn a_branch_at_tick_0_is_the_run_with_that_seed_and_those_settings() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 0 --checkpoint c"));
        let flags = "--ticks 1200 --seed 9 --set sources.seed.percentage=0.1 --cells";
        assert_eq!(lab.json(&format!("resume c {flags}")), lab.json(&format!("{RUN} {flags}")));
    }
}

#[test]
fn a_new_seed_reaches_each_stream() {
    type Observe = fn(&Machine) -> String;
    let dice: Observe = |world| world.organism(1).unwrap().register("DR1").unwrap().to_string();
    let food: Observe = |world| format!("{:?}", cells_of(world, MoleculeType::Energy));
    let code: Observe = |world| world.cells().map(|cell| cell.molecule().to_string()).collect();
    let streams = [
        ("ticks = 1", dice),
        ("sources.solar.probability = 0.3", food),
        ("sources.geyser.interval = 15", food),
        ("mutation.cosmic-rays = 300", code),
    ];
    for dialect in [Dialect::One, Dialect::Two] {
        for (line, observe) in streams {
            let many = if dialect == Dialect::Two { "percentage = 0.01" } else { "count = 40" };
            let geysers = format!("sources.geyser {{ {many}, interval = 1000 }}");
            let mut parent = world(dialect, &[&geysers, line]);
            parent.run(10);
            let [plain, same, first, second] = [None, Some(42), Some(1), Some(1)].map(|seed| {
                let mut branch = parent.clone();
                seed.into_iter().for_each(|seed| branch.reseed(seed).unwrap());
                branch.run(30);
                observe(&branch)
            });
            assert!(plain != same && plain != first && same != first, "{dialect} {line}");
            assert_eq!(first, second);
        }
    }
}

#[test]
fn a_key_that_cannot_change_is_refused_by_name() {
    for lab in Lab::in_each_dialect() {
        lab.ok(PARENT);
        let refuses = |line: &str, reason: &str| {
            lab.refuses(&format!("resume c --ticks 1 --out no --set {line}"), 1, reason);
        };
        refuses("environment.shape=[9,9]", "`environment.shape` cannot change");
        refuses("environment.topology=BOUND", "`environment.topology` cannot change");
        refuses("organisms=[]", "`organisms` cannot change");
        refuses("ticks=5", "`ticks` cannot change");
        refuses("sources.seed.amount=5", "`sources.seed.amount` cannot change");
        refuses("mutaton.rate=0", "did you mean `mutation`?");
        refuses("mutation.rate=2", "from 0 to 1");
        refuses("schedule.0.at=1000", "one item of a list");
        refuses("schedule=[{at=899,mutation.rate=0}]", "tick 899 has passed");
        let run = format!("{RUN} --ticks 1 --out no --set schedule=");
        lab.refuses(&format!("{run}[{{at=9999,seed=1}}]"), 1, "`seed` cannot change");
        lab.refuses(&format!("{run}[{{at=9999,mutation.rat=1}}]"), 1, "did you mean `rate`?");
        lab.refuses(&format!("{run}[{{mutation.rate=1}}]"), 1, "needs `at`");
        lab.refuses(&format!("{run}[{{at=1}}]"), 1, "changes nothing");
        assert!(!lab.path("no").exists());
    }
    let mut machine = world(Dialect::One, &[]);
    let refusal = machine.set_settings(&Settings::new(Dialect::Two));
    assert_eq!(refusal, Err(SetupError::Fixed("the dialect")));
}

#[test]
fn a_branch_leaves_its_parent_alone() {
    let lab = Lab::new();
    lab.ok(&format!("{PARENT} --keep-every 500"));
    lab.add_stored("checkpoint-1", "old");
    let before = [lab.tree("parent"), lab.tree("old")];
    let checkpoint = lab.bytes("c");
    for flags in ["--out parent", "--out parent --overwrite", "--checkpoint c"] {
        for file in ["c", "c-500"] {
            lab.refuses(&format!("resume {file} --seed 1 --ticks 9 {flags}"), 2, "branches from");
        }
    }
    lab.refuses("resume old/run.ckpt --seed 1 --ticks 9 --out old --overwrite", 2, "branches from");
    lab.refuses("sweep --from c --seeds 1 --ticks 9 --out parent", 2, "branch from");
    lab.ok("resume c --seed 1 --ticks 9 --checkpoint b");
    lab.refuses("resume b --ticks 9 --out parent", 1, "another run");
    lab.ok("resume c --seed 1 --ticks 9 --out branch --checkpoint b");
    lab.refuses("resume b --ticks 9 --out parent", 1, "not the file");
    lab.refuses("resume c --ticks 9 --out branch", 1, "not the file");
    assert_eq!(([lab.tree("parent"), lab.tree("old")], lab.bytes("c")), (before, checkpoint));
}

#[test]
fn a_checkpoint_of_version_1_branches() {
    let lab = Lab::new();
    lab.add_stored("checkpoint-1", "old");
    let end = |flags: &str| lab.json(&format!("resume old/run.ckpt --ticks 900 --cells{flags}"));
    assert_eq!(end(" --set sources.seed=off"), end(""));
    assert_ne!(end(" --seed 3"), end(""));
    let hot = end(" --set runtime.organism.max-entropy=0 --out hot");
    assert_eq!(hot["status"], "extinct");
    assert_eq!(lab.json("repeat hot --cells --out again"), hot);
}

#[test]
fn a_schedule_does_what_branches_at_its_ticks_do_and_survives_checkpoints() {
    for lab in Lab::in_each_dialect() {
        lab.ok(&format!("{RUN} --ticks 700 --checkpoint a"));
        lab.ok("resume a --until 1300 --set sources.geyser=off --checkpoint b");
        let later = "--set sources.geyser=on --set mutation.rate=0.1";
        let by_hand = lab.json(&format!("resume b --until 2000 {later} --cells"));
        assert_ne!(by_hand, lab.json(&format!("{RUN} --ticks 2000 --cells")));

        let schedule = "schedule = [{ at = 1300, sources.geyser = on, mutation.rate = 0.1 }
            { at = 700, sources.geyser = off }]";
        lab.write("lab.conf", lab.text("lab.conf") + schedule);
        let whole = format!("{RUN} --ticks 2000 --cells --out whole --checkpoint whole/c");
        assert_eq!(lab.json(&whole), by_hand);
        assert_eq!(lab.json(&format!("{RUN} --ticks 2000 --cells --trace")), by_hand);
        lab.ok(&format!("{RUN} --ticks 699 --out parts --checkpoint parts/c"));
        for end in [700, 701, 1300, 2000] {
            lab.ok(&format!("resume parts/c --until {end} --out parts --checkpoint parts/c"));
        }
        assert!(lab.tree("parts") == lab.tree("whole"));
        for end in [700, 1000, 2000] {
            lab.ok(&format!("sweep --config lab.conf --seeds 42 --ticks {end} --out sweep"));
        }
        assert_eq!(lab.data("sweep/seed-42"), lab.data("whole"));
    }
}

#[test]
fn a_branch_keeps_the_schedule_and_the_schedule_keeps_the_branchs_changes() {
    for dialect in [Dialect::One, Dialect::Two] {
        let mut machine = world(dialect, &["schedule = [{ at = 20, mutation.rate = 0 }]"]);
        machine.run(10);
        change(&mut machine, "mutation { rate = 0.5, decay = 9 }");
        change(&mut machine, "schedule += { at = 30, mutation.deletion = 1 }");
        machine.run(21);
        let expected = world(dialect, &["mutation { decay = 9, deletion = 1 }"]);
        assert_eq!(machine.settings(), expected.settings());
    }
}

#[test]
fn a_famine_stops_the_geysers_and_its_end_brings_the_same_ones_back() {
    for (dialect, number) in [(Dialect::One, "count = "), (Dialect::Two, "percentage = 0.00")] {
        let geysers = format!("sources.geyser {{ {number}2, interval = 10, amount = 7 }}");
        let schedule = format!(
            "schedule = [{{ at = 15, sources.geyser = off }}, {{ at = 95, sources.geyser = on }}
             {{ at = 105, sources.geyser.{number}5 }}]"
        );
        let mut timeline = Timeline::new(world(dialect, &[&geysers, &schedule]));
        let mut counts_at = |tick| {
            timeline.seek(tick);
            [MoleculeType::Structure, MoleculeType::Energy]
                .map(|kind| cells_of(timeline.machine(), kind).len())
        };
        let [few, many] = if dialect == Dialect::One { [2, 5] } else { [8, 20] };
        assert_eq!(counts_at(111), [many, 2 * few + many]);
        assert_eq!(counts_at(100), [few, few]);
        assert_eq!(counts_at(101), [few, 2 * few]);
        let food = timeline.machine().cells().map(|cell| cell.molecule());
        assert!(food.filter(|one| one.kind() == MoleculeType::Energy).all(|one| one.value() == 7));
    }
}

#[test]
fn a_change_of_one_price_leaves_the_others() {
    let prices = "runtime.thermodynamics.overrides";
    let family = format!("{prices}.families.StackInstruction.options");
    let peek = "\"PEEK, PEKI, PEKS, POKE, POKI, POKS, PPKR, PPKI, PPKS\"";
    let first = format!("{family} {{ base-energy = 3, base-entropy = 2 }}");
    let rule = format!("{prices}.instructions.{peek}.options.write-rules.CODE.energy = 9");
    let later = format!("{family}.base-energy = 5, {rule}");
    let mut machine = world(Dialect::Two, &[&first]);
    machine.run(1);
    change(&mut machine, &later);
    assert_eq!(machine.settings(), world(Dialect::Two, &[&first, &later]).settings());
}

proptest! {
    #![proptest_config(xtask::seeded(24))]

    #[test]
    fn any_schedule_gives_one_run_however_that_is_cut(
        changes in prop::collection::vec((0..400u64, prop::sample::select(&CHANGES[..])), 1..8),
        cuts in prop::collection::vec(0..100u64, 4),
        dialect in 0..2usize,
    ) {
        let lab = &Lab::in_each_dialect()[dialect];
        let entries = changes.iter().map(|(at, line)| format!("schedule += {{ at = {at}, {line} }}\n"));
        let text = lab.text("lab.conf") + &entries.collect::<String>();
        let loader = MemoryLoader::new().with("ancestor.evo", lab.bytes("ancestor.evo"));
        let experiment = Config::new().with_file(Source::new("lab.conf", text));
        let mut whole = experiment.load(&loader, &mut Diagnostics::new()).unwrap().machine().unwrap();
        let mut parts = whole.clone();
        whole.run(500);
        for ticks in cuts {
            parts.run(ticks);
            parts = Checkpoint::from_bytes(&state(&parts)).unwrap().into_machine();
        }
        while parts.tick() < 500 {
            parts.step_with(|_| {}, |_| {});
        }
        prop_assert!(state(&parts) == state(&whole));
    }
}

#[test]
fn numbered_checkpoints_are_those_of_runs_that_end_there() {
    let lab = Lab::new();
    lab.ok(&format!("{RUN} --ticks 500 --checkpoint run.ckpt --keep-every 400"));
    lab.is_quiet("resume run.ckpt --until 1200 --checkpoint run.ckpt --keep-every 400");
    for tick in [400, 800, 1200] {
        lab.ok(&format!("{RUN} --ticks {tick} --checkpoint alone-{tick}"));
        assert!(lab.bytes(&format!("run-{tick}.ckpt")) == lab.bytes(&format!("alone-{tick}")));
    }
    assert!(!lab.path("run-500.ckpt").exists());
}

#[test]
fn a_sweep_from_a_checkpoint_is_its_branches_however_it_is_divided() {
    for lab in Lab::in_each_dialect() {
        lab.ok(PARENT);
        let sweep = "sweep --from c --seeds 1,2 --set mutation.decay=9 --vary mutation.rate=0,0.1";
        lab.ok(&format!("{sweep} --ticks 800 --out one --keep-every 1000"));
        lab.ok(&format!("{sweep} --ticks 0 --out many"));
        lab.ok(&format!("{sweep} --ticks 300 --out many --shard 1/2"));
        for flag in ["--shard 2/2", "--shard 1/2", "--gather"] {
            lab.ok(&format!("{sweep} --until 1700 --out many {flag}"));
        }
        assert_eq!(lab.text("many/summary.csv"), lab.text("one/summary.csv"));
        let changes = "--seed 2 --set mutation.decay=9 --set mutation.rate=0.1";
        lab.ok(&format!("resume c {changes} --ticks 800 --out alone"));
        assert_eq!(lab.data("many/rate-0.1_seed-2"), lab.data("alone"));
        assert_eq!(lab.json("resume one/rate-0_seed-1/run-1000.ckpt --ticks 0")["tick"], 1000);
        lab.ok("report one");

        lab.ok("resume c --ticks 1 --checkpoint c");
        lab.refuses(&format!("{sweep} --until 1700 --out many"), 1, "other settings");
        let flags = "--seeds 1 --ticks 1 --out";
        lab.refuses(&format!("sweep --from c {flags} no --shape 9x9"), 2, "--shape");
        lab.refuses(&format!("sweep --from c {flags} no --vary ticks=1,2"), 1, "cannot change");
        lab.refuses(
            &format!("sweep --from one/rate-0_seed-1/run.ckpt {flags} one"),
            2,
            "branch from",
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_change_needs_no_room_for_a_second_world() {
    let lab = Lab::new();
    // The world takes 200 MB, of 360 MB.
    let run = "run ancestor.evo --shape 5000x5000 --ticks 2";
    let schedule = "'schedule = [{ at = 1, mutation.rate = 0.5 }]'";
    let ended = lab.shell(&format!("ulimit -v 360000; \"$EVOCHORA\" {run} --set {schedule}"));
    assert_eq!((ended.status, &*ended.stderr), (Some(0), ""));
}

#[test]
fn a_bad_value_is_refused_once_at_its_place() {
    for lab in Lab::in_each_dialect() {
        lab.ok("run --config lab.conf --ticks 1 --checkpoint c");
        for (change, start) in [("mutation.rate=2", "`rate`"), ("sources.solar=3", "`solar`")] {
            let errors = lab.start(&format!("resume c --ticks 1 --set {change}")).wait().stderr;
            assert!(errors.starts_with(&format!("error: {start} must be")), "{errors}");
            assert_eq!((errors.matches("-->").count(), errors.contains("--set:1:15")), (1, true));
        }
    }
}
