//! The optimiser saves cycles, and is not fooled by tests that allow a shortcut.

use conch::{Machine, Settings};
use serde_json::{Value, json};

use crate::support::{Folder, run};

fn puzzle(starter: &str, tests: Value) -> Folder {
    let starter: Vec<&str> = starter.lines().collect();
    Folder::new().with("p.json", json!({"starter": starter, "tests": tests}).to_string())
}

/// Optimises a function of one list, checks that it saves, and gives the new text.
fn improved(starter: &str, tests: &[&[i32]]) -> String {
    let test = |list: &&[i32]| json!({"args": [list], "expectedReturn": result(starter, list)});
    let folder = puzzle(starter, tests.iter().map(test).collect());
    let report = folder.conch("optimize p.json --rounds 1 --out new.conch --json").json();
    assert!(report["saving"].as_f64().unwrap() > 0.15, "{report}");
    assert!(report["distinct_inputs"].as_u64().unwrap() >= 1000);
    let retest = folder.conch("test p.json new.conch --json").json();
    assert_eq!((&retest["passed"], &retest["cycles"]), (&true.into(), &report["after"]["cycles"]));
    folder.read("new.conch")
}

fn result(text: &str, list: &[i32]) -> Option<i32> {
    let machine: Machine =
        run(text, &Settings::default().with_list("LIST0".parse().unwrap(), list.to_vec()));
    machine.threads()[0].result()
}

#[test]
fn it_does_not_lean_on_length_order_sign_or_size() {
    // In every test the largest value is the last of three, and above zero.
    let largest = "POP X ARG0\nLOOP ARG0\n  POP Y ARG0\n  IF Y GTR X\n    SET X Y\nREDO\nRET X";
    let new = improved(largest, &[&[-1, 2, 3], &[4, 5, 9]]);
    let long: Vec<i32> = (0..300).collect();
    for list in [&[9, 1, 1][..], &[-7, -3], &[5], &[0, 0, 4, 0], &[i32::MIN, i32::MAX, -2], &long] {
        assert_eq!(result(&new, list), list.iter().copied().max(), "{new}");
    }
}

#[test]
fn it_keeps_a_branch_that_no_test_takes() {
    let capped =
        "LOOP ARG0\n  POP Y ARG0\n  IF Y EQL 7777\n    RET -1\n  IF Y EQL\n    INCR X\nREDO\nRET X";
    let new = improved(capped, &[&[1, 2, 3], &[8, 4]]);
    assert_eq!(
        [result(&new, &[1, 7777]), result(&new, &[3, 3, 3, 5])],
        [Some(-1), Some(2)],
        "{new}"
    );
}

#[test]
fn one_seed_gives_one_result_on_any_number_of_threads() {
    let folder =
        puzzle("SET X ARG0\nSET Y X\nADD Y 1\nRET Y", json!([{"args": [1], "expectedReturn": 2}]));
    let [one, three] = ["1", "3"].map(|jobs| {
        folder.conch(&format!("optimize p.json --rounds 1 --seed 5 --jobs {jobs}")).stdout
    });
    assert_eq!(one, three);
    assert!(one.contains("from 16 to 2 cycles") && one.contains("tested, not proved"), "{one}");
}

#[test]
fn without_time_it_writes_the_original_unchanged() {
    let text = "NOOP\n\nRET   ARG0\n";
    let folder = puzzle("", json!([{"args": [1], "expectedReturn": 1}])).with("s.conch", text);
    let outcome = folder.conch("optimize p.json s.conch --seconds 0 --out new.conch");
    assert!(outcome.stdout.contains("kept the original"), "{}", outcome.screen());
    assert_eq!(folder.read("new.conch"), text);
}

#[test]
fn it_refuses_a_failing_solution_or_too_many_outputs() {
    let folder =
        puzzle("RET 1", json!([{"name": "Two", "expectedReturn": 2}])).with("keep.conch", "mine");
    let outcome = folder.conch("optimize p.json --out keep.conch");
    assert!(outcome.status == 1 && outcome.stderr.contains("fails the test `Two`"));
    assert_eq!(folder.conch("optimize p.json --out keep.conch --out b").status, 2);
    assert_eq!(folder.read("keep.conch"), "mine");
}

#[test]
fn it_keeps_a_case_that_only_one_small_input_shows() {
    // Only 3777 gives 1, and no literal or test is near it, so random draws would not find it.
    let rare = "SET X MUL ARG0 ARG0\nIF X EQL 14265729\n  RET 1\nRET 0";
    let folder = puzzle(
        rare,
        json!([{"args": [3], "expectedReturn": 0}, {"args": [8], "expectedReturn": 0}]),
    );
    folder.conch("optimize p.json --rounds 1 --out new.conch");
    let new = folder.read("new.conch");
    assert_eq!(
        run(&new, &Settings::default().with_arg(0, 3777)).threads()[0].result(),
        Some(1),
        "{new}"
    );
}

#[test]
fn it_refuses_an_output_that_is_an_input_or_unwritable_before_it_searches() {
    let two = json!({"threads": 2, "tests": [{"expectedReturn": 1}]}).to_string();
    let folder = Folder::new().with("p.json", &two).with("s.conch", "NOOP\nRET 1");
    for (outputs, status) in [
        ("--out ./p.json --out b", 2),
        ("--out a --out s.conch", 2),
        ("--out a --out ./a", 2),
        ("--out a --out missing/b", 1),
    ] {
        let outcome = folder.conch(&format!("optimize p.json s.conch s.conch {outputs}"));
        assert_eq!((outcome.status, &*outcome.stdout), (status, ""), "{outputs}");
    }
    assert_eq!([folder.read("p.json"), folder.read("s.conch")], [&two, "NOOP\nRET 1"]);
}

#[test]
fn it_improves_a_solution_in_place() {
    let two = json!({"threads": 2, "tests": [{"expectedReturn": 1}]}).to_string();
    let folder = Folder::new().with("p.json", two).with("a", "NOOP\nRET 1").with("b", "");
    assert_eq!(folder.conch("optimize p.json a b --out b --out a").status, 2);
    assert_eq!(folder.conch("optimize p.json a b --rounds 1 --out ./a --out b").status, 0);
    assert_eq!(folder.read("a"), "RET 1\n");
}

#[test]
fn it_keeps_what_only_the_seeded_tests_show() {
    // The shown tests are positive, so the optimiser's own inputs are too.
    let starter = ["IF ARG0 LSR 0", "  RET 0", "RET ARG0"];
    let seeded = json!({"inputs": {"ARG0": {"values": [-9, 9]}}});
    let puzzle = json!({"starter": starter, "seededTests": seeded, "tests": [{"args": [3], "expectedReturn": 3}]});
    let folder = Folder::new().with("p.json", puzzle.to_string());
    assert_eq!(
        folder.conch("optimize p.json --rounds 1 --out new --json").json()["improved"],
        true
    );
    assert_eq!(folder.conch("test p.json new").status, 0);
}

#[test]
fn it_saves_even_if_nobody_reads_what_it_prints() {
    let folder = puzzle("NOOP\nRET 1", json!([{"expectedReturn": 1}]));
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let status =
        folder.command("optimize p.json --rounds 1 --out new.conch").stdout(writer).status();
    assert!(status.unwrap().success());
    assert_eq!(folder.read("new.conch"), "RET 1\n");
}

#[test]
fn it_refuses_a_puzzle_that_any_program_passes() {
    let outcome = puzzle("RET 4", json!([{"expectedreturn": 4}])).conch("optimize p.json");
    assert!(outcome.status == 1 && outcome.stderr.contains("no test expects anything"));
}
