//! The tests that are drawn from a puzzle's description of its inputs.

use conch::{Puzzle, Source};
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::Folder;

/// Returns the last value of DAT0.
fn last_value(seeded: Value) -> Value {
    json!({
        "title": "Last",
        "starter": ["LOOP DAT0", "  POP X DAT0", "REDO", "RET X"],
        "seededTests": seeded,
        "tests": [{"name": "Two", "dat": [{"name": "DAT0", "values": [4, 7]}], "expectedReturn": 7}],
    })
}

fn usual() -> Value {
    json!({"version": 1, "inputs": {"DAT0": {"length": [1, 20], "values": [-50, 50]}}})
}

fn folder(seeded: Value, solution: &str) -> Folder {
    Folder::new().with("p.json", format!("{:#}", last_value(seeded))).with("s.conch", solution)
}

fn parse(puzzle: &Value) -> Puzzle {
    Puzzle::parse(&Source::new("p.json", puzzle.to_string())).unwrap()
}

#[test]
fn a_solution_that_fits_only_the_shown_tests_fails_and_sees_the_inputs() {
    let folder = folder(usual(), "POP DAT0 POP DAT0\nLOOP DAT0 EQL 0\n  AT DAT0 0\nRET DAT0\n");
    insta::assert_snapshot!(folder.conch("test p.json s.conch").screen());
    let report = folder.conch("test p.json s.conch --json").json();
    assert_eq!((&report["passed"], &report["cycles"]), (&false.into(), &4.into()));
    let failure = &report["seeded"]["failure"];
    let last = failure["inputs"]["DAT0"].as_array().unwrap().last().unwrap();
    assert!(failure["failures"][0].as_str().unwrap().contains(&format!("expected {last},")));
    assert!(folder.conch("optimize p.json s.conch").stderr.contains("fails the test `Seeded test"));
}

#[test]
fn the_score_is_that_of_the_shown_tests() {
    let report = folder(usual(), "").conch("test p.json --json").json();
    assert_eq!((&report["cycles"], report["tests"].as_array().unwrap().len()), (&11.into(), 1));
    assert_eq!(report["seeded"], json!({"tests": 100, "passed": 100, "failure": null}));
}

#[test]
fn a_description_of_the_first_version_always_gives_the_same_tests() {
    let puzzle = parse(&last_value(usual()));
    let inputs = puzzle.seeded_tests().unwrap().iter().step_by(9).flat_map(|test| test.inputs());
    insta::assert_snapshot!(inputs.map(|input| format!("{input}\n")).collect::<String>());
}

#[test]
fn a_reference_stands_in_for_a_starter_that_does_not_pass() {
    let mut puzzle = last_value(usual());
    puzzle["seededTests"]["reference"] = puzzle["starter"].take();
    let puzzle = parse(&puzzle);
    let table = puzzle.compile(&[Source::new("s.conch", "RET 7")]).unwrap();
    assert_eq!(puzzle.first_failure(&table).unwrap().unwrap().name(), "Seeded test 1");
}

#[test]
fn a_faulty_description_or_reference_is_named() {
    let list = |description: Value| json!({"inputs": {"DAT0": description}});
    let with_reference = |lines: Value| json!({"inputs": usual()["inputs"], "reference": lines});
    for (seeded, cause) in [
        (json!({"version": 2, "inputs": {}}), "has version 2"),
        (json!({"inputs": {}}), "every test gives DAT0"),
        (json!({"inputs": {"OUT0": {}}}), "is not an input"),
        (json!({"inputs": {"ARG0": {"length": [1, 2]}}}), "ARG0 is a number"),
        (list(json!({"values": [1, 2]})), "DAT0 is a list"),
        (list(json!({"values": [2, 1], "length": [1, 2]})), "[least, greatest]"),
        (list(json!({"values": [1, 2], "length": [1, 1001]})), "at most 1,000"),
        (list(json!({"values": [1, 2], "lenght": [1, 2]})), "unknown field `lenght`"),
        (list(json!({"values": [1, 2], "lengthOf": "DAT0"})), "names no list"),
        (list(json!({"values": [1, 2], "length": [0, 3], "distinct": true})), "too long"),
        (with_reference(json!(["RET 8"])), "fails the test `Two`"),
        (with_reference(json!(["RETT"])), "p.json (reference): [line 1, col 1]"),
        (with_reference(json!(["IF DAT0 LSR 0", "  SEND 0 0", "RET 7"])), "finish on DAT0 = [-50]"),
    ] {
        let outcome = folder(seeded, "RET 7").conch("test p.json s.conch");
        assert!(outcome.status == 1 && outcome.stderr.contains(cause), "{}", outcome.screen());
    }
}

proptest! {
    #![proptest_config(xtask::seeded(24))]

    #[test]
    fn drawn_inputs_keep_to_their_description(
        seed: u64, one: i32, other: i32, shortest in 0..5_usize, spare in 0..9_usize,
    ) {
        let (low, high, longest) = (one.min(other), one.max(other), shortest + spare);
        let puzzle = parse(&json!({
            "seededTests": {"seed": seed, "inputs": {
                "DAT0": {"lengthOf": "DAT1", "values": [low, high], "order": "rising"},
                "DAT1": {"length": [shortest, longest], "values": [1, 12], "order": "falling", "distinct": true},
                "ARG0": {"lengthOf": "DAT1"},
                "Y": {"values": [low, high]},
            }},
            "tests": [{"expectedReturn": 0}],
        }));
        let mut lengths = Vec::new();
        for test in puzzle.seeded_tests().unwrap() {
            let inputs: Vec<_> = test.inputs().map(|input| input.values()).collect();
            let [tied, list, &[length], &[number]] = inputs[..] else { panic!("{inputs:?}") };
            prop_assert_eq!([tied.len(), length as usize], [list.len(); 2]);
            prop_assert!(tied.is_sorted() && list.is_sorted_by(|a, b| a > b));
            prop_assert!(tied.iter().chain([&number]).all(|value| (low..=high).contains(value)));
            prop_assert!(list.iter().all(|value| (1..=12).contains(value)));
            lengths.push(list.len());
        }
        prop_assert_eq!((lengths.iter().min(), lengths.iter().max()), (Some(&shortest), Some(&longest)));
    }
}
