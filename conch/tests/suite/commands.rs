//! What the commands print.

use serde_json::json;

use crate::support::Folder;

const COUNTDOWN: &str = "// Counts down.\nSET X 2\nTOP:\nREDO IF X GTR 0\n\tADD Y DECR X\nJUMP END Y GTR\nNOOP\nEND: RET Y\n";

fn countdown() -> Folder {
    Folder::new().with("p.conch", COUNTDOWN)
}

#[test]
fn the_listing_resolves_jumps_and_shows_hidden_lines() {
    insta::assert_snapshot!(countdown().conch("disasm p.conch").screen());
    let listing = countdown().conch("disasm p.conch --json").json();
    let hidden = json!({"address": 3, "line": 4, "hidden": true, "cycles": 4, "text": "JUMP @1 IF X GTR 0", "target": 1});
    assert_eq!(listing["instructions"][3], hidden);
}

#[test]
fn the_profile_and_the_trace_account_for_every_line() {
    insta::assert_snapshot!(countdown().conch("run p.conch --profile --trace").screen());
}

#[test]
fn a_profile_adds_up_to_each_clock_with_waits_and_failures() {
    let folder = Folder::new()
        .with("a.conch", "LSTN 0 X\nPOP X Y INCR Z\n")
        .with("b.conch", "SET Y X\nSEND 0 Y\n");
    let run = folder.conch("run a.conch b.conch --profile --json").json();
    let rows = run["profile"].as_array().unwrap();
    let column = |key: &str| rows.iter().map(|row| row[key].as_u64().unwrap()).collect::<Vec<_>>();
    assert_eq!(column("cycles"), [8, 4, 7, 4]);
    assert_eq!(column("waited"), [7, 0, 0, 0]);
    assert_eq!(column("count"), [1, 0, 1, 1]);
    assert_eq!(run["threads"][0]["cycles"], 12);
}

#[test]
fn a_failed_test_shows_expected_beside_actual() {
    let long: Vec<i32> = (1..=40).collect();
    let mut wanted = long.clone();
    wanted[30] = 0;
    let puzzle = json!({
        "title": "Echo \u{1b}[31m",
        "scoring": "run",
        "history": [{"cycles": 9}],
        "tests": [
            {"name": "Right", "expectedRegisters": {"X": 0}},
            {"name": "Long", "dat": [{"name": "DAT0", "values": long}], "expectedOut": [{"name": "OUT0", "values": wanted}]},
            {"name": "Scalars", "expectedRegisters": {"YC": 2}, "expectedReturn": 1, "out": [{"name": "OUT0", "size": 1}]},
            {"name": "Overflow", "dat": [{"name": "DAT0", "values": [1, 2]}], "out": [{"name": "OUT0", "size": 1}]},
        ],
    });
    let folder = Folder::new()
        .with("p.json", puzzle.to_string())
        .with("s.conch", "LOOP DAT0\n  SET OUT0 POP DAT0\nREDO\n");
    insta::assert_snapshot!(folder.conch("test p.json s.conch").screen());
}

#[test]
fn debug_refuses_what_it_cannot_show() {
    let folder = countdown().with("p.json", r#"{"tests": [{}]}"#);
    for (line, complaint) in [
        ("debug p.conch", "needs a terminal"),
        ("debug p.conch --test 1", "needs a puzzle"),
        ("debug p.json --test 2", "has 1 test"),
        ("debug p.json --arg 0=1", "sets the inputs"),
    ] {
        let outcome = folder.conch(line);
        assert_eq!(outcome.status, 2, "{line}");
        assert!(outcome.stderr.contains(complaint), "{}", outcome.stderr);
    }
}

#[test]
fn every_verb_has_examples_in_its_help() {
    for verb in ["puzzles", "start", "run", "test", "optimize", "debug", "check", "disasm"] {
        assert!(Folder::new().conch_with([verb, "--help"]).stdout.contains("Examples:"), "{verb}");
    }
}

#[test]
fn a_folder_stands_for_the_puzzle_in_it() {
    let puzzle = |title| json!({"title": title, "tests": [{"expectedReturn": 0}]}).to_string();
    let folder = Folder::new();
    assert!(folder.conch("test .").stderr.contains("has no puzzle.json"));
    let folder = folder.with("a.JSON", puzzle("Only"));
    assert_eq!(folder.conch("test . --json").json()["title"], "Only");
    let folder = folder.with("b.json", puzzle("Second"));
    assert!(folder.conch("test .").stderr.contains("several JSON files"));
    let folder = folder.with("puzzle.json", puzzle("Usual"));
    assert_eq!(folder.conch("optimize . --rounds 0 --json").json()["title"], "Usual");
    assert!(folder.conch("debug .").stderr.contains("needs a terminal"));
    assert_eq!(folder.conch("optimize . --out puzzle.json").status, 2);
}

#[test]
fn a_record_stands_beside_the_score_only_if_it_is_one() {
    let mut puzzle = json!({
        "starter": ["SET Z 3", "LOOP", "REDO Z"],
        "history": [{"cycles": 6}],
        "tests": [{"expectedRegisters": {"Z": 0}}],
    });
    let shown = |puzzle: &serde_json::Value| {
        Folder::new().with("p.json", puzzle.to_string()).conch("test p.json").stdout
    };
    assert!(shown(&puzzle).contains("record is 6, but its file does not say how"));
    puzzle["scoring"] = "static".into();
    assert!(shown(&puzzle).contains("each line once: 6, against 8 static cycles"));
    puzzle["scoring"] = "run".into();
    assert!(shown(&puzzle).contains("16 cycles, 3 lines (the puzzle's record: 6)"));
}
