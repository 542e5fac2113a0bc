//! The stated limits are kept, and passing one gets a short refusal.

use conch::{Settings, Status};

use crate::support::{Folder, run};

fn assert_refused(line: &str, text: &str, cause: &str) {
    let outcome = Folder::new().with("p", text).conch(line);
    assert_eq!(outcome.status, 1);
    assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
    assert!(outcome.stderr.len() < 30_000);
}

#[test]
fn too_many_lines_are_refused() {
    assert_refused("check p", &"\n".repeat(100_001), "at most 100,000 lines");
    assert_refused("run p p", &"\n".repeat(50_001), "100,000 lines in all");
}

#[test]
fn too_many_threads_are_refused() {
    assert_refused(&format!("run{}", " p".repeat(257)), "", "at most 256 threads");
    assert_refused("test p", r#"{"threads": 257, "tests": [{}]}"#, "from 1 to 256");
}

#[test]
fn a_huge_line_is_cut_and_does_not_overflow_the_stack() {
    assert_refused("check p", &"INCR ".repeat(50_000), "at most 3 ops");
    assert_refused("check p", &"A".repeat(200_000), "is not a command");
    assert_refused(
        "test p",
        &format!(r#"{{"tests": [{{"args": {}"#, "[".repeat(50_000)),
        "recursion limit",
    );
}

#[test]
fn a_flood_of_errors_is_capped() {
    assert_refused("check p", &"?\n".repeat(1000), "900 more problems not shown");
}

#[test]
fn oversized_puzzles_are_refused() {
    assert_refused(
        "test p",
        &format!(r#"{{"tests": [{}{{}}]}}"#, "{},".repeat(10_000)),
        "to 10,000 tests",
    );
    assert_refused(
        "test p",
        r#"{"tests": [{"out": [{"name": "OUT0", "size": 1000001}]}]}"#,
        "at most 1,000,000 values",
    );
}

#[test]
fn a_list_stops_at_a_million_values() {
    let machine = run("LOOP\n  SET LISTX 1\nREDO", &Settings::default());
    assert_eq!((machine.status(), machine.cycles()), (Status::Error, 2_000_000));
    assert_eq!(machine.lists()[0].values().len(), 1_000_000);
}

#[test]
fn blocks_nest_without_limit() {
    let text: String = (0..1500).map(|depth| format!("{}IF 1\n", " ".repeat(depth))).collect();
    assert_eq!(run(&text, &Settings::default()).steps(), 1500);
}
