//! Which dialect a run is of, and where dialect 2 finds its programs.

use crate::lab::Lab;

fn lab() -> Lab {
    let lab = Lab::new();
    lab.write("plain.evo", "L: JMPI L");
    lab.write("two.evo", "L: INCR %DR0\nJMPI L");
    lab
}

fn dialect(lab: &Lab, arguments: &str) -> u64 {
    lab.json(&format!("run {arguments} --shape 32x8 --ticks 1"))["dialect"].as_u64().unwrap()
}

#[test]
fn what_loads_in_dialect_1_stays_there_unless_a_flag_says_otherwise() {
    let lab = lab();
    lab.write("names.evo", ".REG %PDR0 %DR0\nWAIT: PUSH %PDR0\nJMPI WAIT");
    assert_eq!(dialect(&lab, "plain.evo"), 1);
    assert_eq!(dialect(&lab, "names.evo"), 1);
    assert_eq!(dialect(&lab, "plain.evo --dialect 2"), 2);
    assert_eq!(dialect(&lab, "plain.evo --source-root ."), 2);
    lab.refuses("run two.evo --dialect 1 --ticks 1", 1, "dialect 2");
    lab.refuses("run plain.evo --dialect 3 --ticks 1", 2, "the dialects are 1 and 2");
}

#[test]
fn one_sign_in_any_program_or_key_makes_the_whole_run_dialect_2() {
    let lab = lab();
    assert_eq!(dialect(&lab, "plain.evo two.evo --at 0,0 --at 0,4"), 2);
    lab.write("sub/named.conf", "organisms = [{ program = ../two.evo }]");
    assert_eq!(dialect(&lab, "--config sub/named.conf"), 2);
    for key in [
        "plugins=[]",
        "compiler.source-roots=[]",
        "runtime.label-matching.options.tolerance=1",
        "runtime.organism.max-skips-per-tick=5",
        "environment.topology=BOUND",
    ] {
        lab.write("a.conf", format!("pipeline.services.simulation-engine.options.{key}"));
        assert_eq!(dialect(&lab, "plain.evo --config a.conf"), 2, "{key}");
        assert_eq!(dialect(&lab, &format!("plain.evo --set {key}")), 2, "{key}");
    }
}

#[test]
fn with_no_sign_the_errors_are_dialect_1s_and_a_mixture_is_explained() {
    let lab = lab();
    lab.refuses("run plain.evo --ticks 1 --set sources.geyser.percentage=1", 1, "`count`");
    lab.write("one.conf", "tickPlugins = []");
    lab.refuses(
        "run two.evo --config one.conf --ticks 1",
        1,
        "a key of dialect 1; this run is of dialect 2",
    );
    lab.refuses("run two.evo --config one.conf --ticks 1", 1, "two.evo:1:4");
}

#[test]
fn an_override_is_called_idle_just_when_a_flag_leaves_nothing_of_it() {
    let lab = lab();
    let run = "run plain.evo --shape 32x8 --ticks 0";
    let organisms = "--set organisms=[{program=other.evo,initialEnergy=5}]";
    lab.is_quiet(&format!("{run} {organisms}"));
    assert_eq!(lab.json(&format!("{run} {organisms}"))["organisms"][0]["energy"], 5);
    for flags in [
        &format!("{organisms} --dialect 2"),
        "--set organisms=[{program=other.evo}]",
        "--set plugin-options.GeyserCreator.amount=5 --sources solar",
    ] {
        lab.warns(&format!("{run} {flags}"), "a flag overrides it");
    }
    lab.refuses(&format!("{run} --set organisms=[null]"), 1, "not `null`");
}

#[test]
fn plugins_run_only_under_a_configuration_or_a_flag() {
    let lab = lab();
    lab.write("empty.conf", "");
    let cells = |flags: &str| {
        let state = lab.json(&format!("run two.evo --shape 64x64 --ticks 1 --cells{flags}"));
        state["cells"].as_array().unwrap().len()
    };
    // The seed fills 10 of these cells, and one geyser stands among them.
    assert_eq!([cells(""), cells(" --sources seed"), cells(" --config empty.conf")], [5, 15, 16]);
    assert_eq!(cells(" --config empty.conf --sources geyser"), 6);
}

#[test]
fn files_replace_the_organisms_and_roots_of_a_configuration() {
    let lab = lab();
    lab.write("lab/src/main.evo", "SYNC");
    lab.write("other/main.evo", "DROP");
    let organism = "{ program = main.evo, initialEnergy = 5, placement.positions = [3, 4] }";
    lab.write(
        "lab/a.conf",
        format!("compiler.source-roots = [{{ path = src }}], organisms = [{organism}]"),
    );
    let first_cell = |flags: &str| {
        let state =
            lab.json(&format!("run --config lab/a.conf --shape 8x8 --ticks 0 --cells{flags}"));
        let cell = &state["cells"][0];
        format!("{} {} {}", cell["at"], cell["molecule"], state["organisms"][0]["energy"])
    };
    assert_eq!(first_cell(""), r#"[3,4] "CODE:28864" 5"#);
    assert_eq!(first_cell(" --source-root other"), r#"[3,4] "CODE:12608" 5"#);
    assert_eq!(first_cell(" other/main.evo"), r#"[0,0] "CODE:12608" 100000"#);
    lab.refuses("run main.evo --config lab/a.conf --ticks 0", 1, "cannot read main.evo");
}

#[test]
fn the_runs_of_a_sweep_share_one_dialect() {
    let lab = lab();
    let sweep = "sweep plain.evo --shape 8x8 --seeds 1 --ticks 1 --out out";
    let sweep = format!("{sweep} --vary environment.topology=TORUS,BOUND");
    lab.refuses(&sweep, 2, "choose one dialect for all");
    assert_eq!(lab.json(&format!("{sweep} --dialect 2"))["ran"], 2);
}

#[cfg(unix)]
#[test]
fn a_program_from_a_pipe_shows_its_dialect_too() {
    let ended =
        lab().shell("cat two.evo | \"$EVOCHORA\" run /dev/stdin --shape 32x8 --ticks 1 --json");
    assert!(ended.stdout.contains("\"dialect\":2"), "{}", ended.stderr);
}
