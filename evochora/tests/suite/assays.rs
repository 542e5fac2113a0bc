//! Contests and knockouts.

use std::sync::atomic::{AtomicUsize, Ordering};

use evochora::assay::{Assay, AssayError, knockouts};
use evochora::{Compiler, Dialect, MemoryLoader, Program, Settings, Source};
use serde_json::Value;

use crate::lab::Lab;
use crate::support::*;

const BRIEF: &str = "--seeds 1..2 --founders 2 --ticks 2500";
const DECISIVE: &str = "--seeds 1..6 --founders 2 --ticks 2500";

/// The world of `init`, but small and rich, with a copy of its ancestor that never forks.
fn small_world(dialect: u8) -> Lab {
    let lab = Lab::new();
    lab.ok(&format!("init new --dialect {dialect}"));
    let small = "environment.shape = [300, 40], organisms = [{ program = new/ancestor.evo, \
                 initialEnergy = 60000 }], sources.seed.percentage = 0.05";
    lab.write("small.conf", format!("include \"new/evochora.conf\"\n{small}"));
    lab.write("barren.evo", lab.text("new/ancestor.evo").replace("FORK", "# FORK"));
    lab
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn a_breeder_beats_what_is_barren_by_as_much_as_that_loses_whatever_the_jobs() {
    for lab in [1, 2].map(small_world) {
        let assay = |rest: &str| lab.json(&format!("assay {rest} --config small.conf {DECISIVE}"));
        let won = assay("new/ancestor.evo barren.evo --jobs 1");
        assert_eq!(won, assay("new/ancestor.evo barren.evo --jobs 3"));
        assert!(number(&won["interval"][0]) > 0.0 && won["verdict"] == "better", "{won}");

        // The opponent is the configuration's founder unless one is named.
        let lost = assay("barren.evo");
        assert_eq!(number(&lost["advantage"]), -number(&won["advantage"]));
        assert_eq!(lost["contests"][0]["births"][0], 0);
    }
}

#[test]
fn a_genome_is_even_with_itself_and_nothing_mutates_even_on_a_schedule() {
    for (dialect, lab) in [1, 2].map(|dialect| (dialect, small_world(dialect))) {
        let assay = format!("assay new/ancestor.evo new/ancestor.evo --config small.conf {BRIEF}");
        let even = lab.json(&assay);
        assert_eq!((number(&even["advantage"]), &even["verdict"]), (0.0, &"unclear".into()));
        assert!(number(&even["contests"][0]["births"][0]) > 0.0);

        let mut storm = "--set mutation{rate=1,substitution=1,cosmic-rays=9} \
                         --set schedule=[{at=9,mutation.deletion=1}]"
            .to_owned();
        if dialect == 2 {
            storm += " --set plugin-options.GeneDeletionPlugin.deletionRate=1";
        }
        assert_eq!(lab.json(&format!("{assay} {storm}")), even);
    }
}

#[test]
fn a_stored_genome_meets_its_parent_in_its_folders_world_as_their_sources_would() {
    for lab in [1, 2].map(small_world) {
        lab.ok("run --config small.conf --set mutation.substitution=1 --ticks 1800 --out data");
        lab.ok("extract data --organism 2 --out child.evo");
        let files = format!("assay child.evo new/ancestor.evo --config small.conf {BRIEF}");
        let (files, stored) = (lab.json(&files), lab.json(&format!("assay data @2 {BRIEF}")));
        assert_eq!(stored["contests"], files["contests"]);
        let founder = lab.rows("data/organisms.csv").into_iter().find(|row| row["id"] == "1");
        assert_eq!(stored["opponent"], founder.unwrap()["genome"]);

        let starved = lab.json(&format!("assay data @2 new/ancestor.evo --energy 900 {BRIEF}"));
        assert_ne!(starved["contests"], files["contests"]);
        lab.refuses("assay data g0123456789", 1, "has no genome");
    }
}

#[test]
fn knockouts_tell_what_is_needed_from_what_is_idle() {
    for lab in [1, 2].map(small_world) {
        let idle = "  XORR %DR7 %DR7\n  FORK";
        lab.write("padded.evo", lab.text("new/ancestor.evo").replace("  FORK", idle));
        let listing = lab.json("disasm padded.evo --config small.conf");
        let texts = listing["instructions"].as_array().unwrap().iter().map(|one| &one["text"]);
        let mut texts =
            texts.filter_map(Value::as_str).filter(|&one| !["NOP", "(label)"].contains(&one));
        let first = 1 + texts.position(|text| text.starts_with("XORR")).unwrap();

        let only = format!("--only {first}..{}", first + 1);
        let assay = format!("assay padded.evo --knockout {only} --config small.conf {DECISIVE}");
        let result = lab.json(&assay);
        let [idle, fork] = [0, 1].map(|index| &result["knockouts"][index]);
        assert_eq!(
            (&idle["text"], &idle["verdict"]),
            (&"XORR %DR7 %DR7".into(), &"unclear".into())
        );
        assert!(number(&idle["advantage"]).abs() < 0.1, "{idle}");
        assert_eq!((&fork["file"], &fork["verdict"]), (&"padded.evo".into(), &"worse".into()));
    }
}

fn compiled(dialect: Dialect, shape: &str, text: &str) -> Program {
    let compiler = Compiler::new(&shape.parse().unwrap()).with_dialect(dialect);
    compiler.compile(&Source::new("main.evo", text), &MemoryLoader::new()).unwrap()
}

#[test]
fn a_knockout_leaves_no_hole_fails_nothing_and_is_still_what_a_condition_skips() {
    let worlds = [("90", "1"), ("90x9", "1|0"), ("90x4x4", "1|0|0")];
    for (dialect, (shape, east)) in
        worlds.iter().flat_map(|&one| [(Dialect::One, one), (Dialect::Two, one)])
    {
        let fork = format!("FRKI {east} DATA:9 {east}");
        for victim in ["NOT %DR7", "ADDI %DR7 DATA:1", "VSTI %DR7 DATA:0 DATA:0", &fork] {
            for test in ["IFI", "INI"] {
                let text = format!(
                    "SETI %DR7 DATA:5; {test} %DR7 DATA:5; {victim}; SETI %DR0 DATA:1; L: JMPI L"
                );
                let whole = compiled(dialect, shape, &text);
                let program = knockouts(&whole)[2].program();
                assert_eq!(program.cells().len(), whole.cells().len(), "{text}");

                let mut machine = load(&program, &Settings::new(dialect));
                machine.run(12);
                let registers = ["DR0", "DR7"].map(|name| register(&machine, name));
                assert_eq!(registers, ["DATA:1", "DATA:5"], "{text}");
                assert_eq!((founder(&machine).failures(), machine.population()), (0, 1), "{text}");
            }
        }
    }
}

#[test]
fn code_is_found_in_any_direction_and_where_it_is_only_placed() {
    let text = "SETI %DR0 CODE:13; NOP; .DIR 0|1; NOT %DR1; .ORG 9|0; .PLACE CODE:17 0|5; .PLACE DATA:3 1|5";
    let found = knockouts(&program("32x32", text));
    let found: Vec<_> = found.iter().map(|one| (one.at(), one.text())).collect();
    let expected: [(&[i64], _); 3] =
        [(&[0, 0], "SETI %DR0 CODE:13"), (&[4, 0], "NOT %DR1"), (&[9, 5], "NRG %DR3")];
    assert_eq!(found, expected);
}

#[test]
fn children_without_cells_count_for_nothing() {
    let idle = program("64x64", "REST: JMPI REST");
    let bare = program("64x64", "SMRI DATA:1; AGAIN: FRKI 0|1 DATA:900 0|1; JMPI AGAIN");
    let assay = Assay::new(&Settings::default()).with_founders(1).with_ticks(20);
    let comparison = assay.compete(&bare, &idle, |_| true).unwrap();
    assert!(comparison.contests().iter().all(|one| (one.alive()[0], one.births()[0]) == (1, 0)));
}

#[test]
fn a_stopped_assay_gives_only_the_knockouts_that_it_finished() {
    let whole = program("64x64", "AGAIN: SYNC; SYNC; SYNC; JMPI AGAIN");
    let (assay, all) = (Assay::new(&Settings::default()).with_ticks(300), knockouts(&whole));
    let most = AtomicUsize::new(0);
    let finished = assay.knock_out(&all, |progress| {
        most.fetch_max(progress.contests().1, Ordering::Relaxed);
        true
    });
    assert_eq!(most.into_inner(), 4 * 20);
    let some = assay.knock_out(&all, |progress| progress.contests().0 < 50).unwrap();
    assert!(some.len() < 4 && finished.unwrap().starts_with(&some));
    assert!(matches!(assay.compete(&whole, &whole, |_| false), Err(AssayError::Stopped)));
}

#[test]
fn an_assay_that_cannot_be_done_says_why() {
    let lab = Lab::new();
    lab.write("empty.evo", "NOP");
    lab.write("old/series.csv", "tick");
    lab.ok("run ancestor.evo --ticks 1 --checkpoint run.ckpt");
    for (rest, status, reason) in [
        ("ancestor.evo", 2, "name an opponent"),
        ("ancestor.evo ancestor.evo --knockout", 2, "takes one genome"),
        ("ancestor.evo ancestor.evo ancestor.evo", 2, "is not a folder"),
        ("ancestor.evo ancestor.evo --seeds 4,4", 2, "at least two seeds"),
        ("ancestor.evo ancestor.evo --seeds 0..18446744073709551615", 2, "at most 100,000"),
        ("ancestor.evo ancestor.evo --shape 100x5", 1, "room for only 2 founders"),
        ("ancestor.evo --knockout --only 900", 2, "past the end"),
        ("ancestor.evo absent.evo", 1, "absent.evo"),
        ("g871f", 1, "comes after its run's folder"),
        ("run.ckpt g871f", 1, "run.ckpt is a checkpoint"),
        ("empty.evo --knockout", 1, "has 0 instructions"),
        ("old", 2, "name a genome"),
        ("old ancestor.evo", 1, "does not record the settings"),
    ] {
        lab.refuses(&format!("assay {rest}"), status, reason);
    }
    lab.warns("assay empty.evo empty.evo --ticks 5", "nothing was born");
    lab.warns(
        "assay empty.evo empty.evo --ticks 5 --seeds 1..5,5",
        "5 seeds no result can be clear",
    );
}
