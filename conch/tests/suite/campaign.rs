//! Playing the built-in puzzles.

use std::process::Stdio;

use conch::campaign::Level;
use serde_json::json;

use crate::support::Folder;

const PROGRESS: &str = "conch/progress.json";
const FIRST_VERSION: &str = include_str!("../samples/progress-1.json");
/// Solutions to `total`.
const SHORT: &str = "LOOP\n  ADD X POP Y DAT0\nREDO DAT0\nSET OUT0 X\n";
const AT_PAR: &str = include_str!("../../examples/total/solution.conch");

fn play(folder: Folder, solution: &str) -> (Folder, String) {
    let folder = folder.with("total.conch", solution);
    let stdout = folder.conch("test total").stdout;
    (folder, stdout)
}

#[test]
fn start_writes_the_task_and_a_file_for_each_thread() {
    let folder = Folder::new();
    insta::assert_snapshot!(
        folder.conch("start guests").screen() + "\n\n" + &folder.read("guests.md")
    );
    assert_eq!(folder.read("guests.2.conch"), "");
    let report = folder.conch("test guests --json").json();
    assert_eq!(report["passed"], true);
    assert_eq!(report["tests"][0]["threads"].as_array().unwrap().len(), 3);
}

#[test]
fn a_missing_file_does_not_renumber_the_later_threads() {
    let folder = Folder::new().with("guests.conch", "RET 0").with("guests.2.conch", "");
    let outcome = folder.conch("test guests");
    assert!(outcome.stderr.contains("cannot read guests.1.conch"), "{}", outcome.screen());
    let report = Folder::new().with("guests.conch", "RET 0").conch("test guests --json").json();
    assert_eq!(report["tests"][0]["threads"].as_array().unwrap().len(), 1);
}

#[test]
fn start_replaces_nothing() {
    let folder = Folder::new().with("total.conch", "mine").with(PROGRESS, FIRST_VERSION);
    assert!(folder.conch("start total").stdout.contains("kept total.conch"));
    assert!(folder.conch("start total --best lines").stderr.contains("is in the way"));
    assert_eq!(folder.read("total.conch"), "mine");
}

#[test]
fn the_fastest_and_the_shortest_solutions_are_both_kept() {
    let (folder, said) = play(Folder::new(), SHORT);
    assert!(said.contains("Solved.") && !said.contains("the par"), "{said}");
    let (folder, said) = play(folder, AT_PAR);
    assert!(said.contains("A new best: ") && said.contains("You made the par"), "{said}");
    let saved = folder.read(PROGRESS);
    let (folder, said) = play(folder, &format!("NOOP\n{AT_PAR}"));
    assert!(said.contains("Your bests are still"), "{said}");
    let (folder, said) = play(folder, "SET OUT0 1\n");
    assert!(said.contains("FAIL") && folder.read(PROGRESS) == saved, "{said}");

    folder.conch("start total --best cycles --dir fast");
    folder.conch("start total --best lines --dir short");
    assert_eq!(
        [folder.read("fast/total.conch"), folder.read("short/total.conch")],
        [AT_PAR, SHORT]
    );
}

#[test]
fn beating_the_par_is_said() {
    let unrolled = "SET LISTX POP DAT0\nLOOP DAT0\n  SET LISTX ADD LISTX DAT0 POP DAT0\n  LOOP DAT0\n    SET LISTX ADD LISTX DAT0 POP DAT0\nREDO\nSET OUT0 LISTX\n";
    let (folder, said) = play(Folder::new(), unrolled);
    assert!(said.contains("You beat the par"), "{said}");
    assert!(folder.conch("puzzles").stdout.contains("under par"));
}

#[test]
fn a_table_of_answers_is_not_a_solution() {
    let table = "LOOP DAT0 EQL 1\n  RET 90\nLOOP DAT0 EQL 27\n  RET 564\nRET 16\n";
    let folder = Folder::new().with("t.conch", table);
    let outcome = folder.conch("test hailstones t.conch");
    assert!(
        outcome.status == 1 && outcome.stdout.contains("given DAT0 = [1]"),
        "{}",
        outcome.screen()
    );
    assert!(!folder.has(PROGRESS));
}

#[test]
fn only_a_solution_to_a_puzzle_given_by_name_is_recorded() {
    let folder = Folder::new().with("s.conch", AT_PAR);
    assert!(folder.conch("test total").stdout.contains("That is the starter"));
    let folder = folder.with("total/puzzle.json", include_str!("../../examples/total/puzzle.json"));
    assert_eq!(folder.conch("test total s.conch").status, 0);
    assert!(!folder.has("conch"));
}

#[test]
fn a_progress_file_of_the_first_version_is_read_and_nothing_in_it_is_dropped() {
    let folder =
        Folder::new().with(PROGRESS, FIRST_VERSION).with("swap.conch", "SET X Y\nSET Y XC");
    let listed = folder.conch("puzzles --json").json();
    assert_eq!(listed["puzzles"][2]["best"], json!({"cycles": 27, "lines": 4}));
    assert_eq!(folder.conch("test swap").status, 0);
    let [old, mut new]: [serde_json::Value; 2] =
        [FIRST_VERSION, &folder.read(PROGRESS)].map(|text| serde_json::from_str(text).unwrap());
    assert!(new["puzzles"].as_object_mut().unwrap().remove("swap").is_some());
    assert_eq!(new, old);
}

#[test]
fn a_damaged_or_later_progress_file_is_left_alone() {
    for (text, cause) in
        [(&FIRST_VERSION[..90], "not valid JSON"), (r#"{"version": 2}"#, "has version 2")]
    {
        let folder = Folder::new().with(PROGRESS, text).with("total.conch", AT_PAR);
        let outcome = folder.conch("test total");
        assert!(outcome.stdout.contains("passed 3 tests") && outcome.stderr.contains(cause));
        assert_eq!((outcome.status, &*folder.read(PROGRESS)), (1, text));
    }
}

#[test]
fn commands_at_once_lose_none_of_each_other() {
    let (folder, levels) = (Folder::new(), Level::all().take(6).collect::<Vec<_>>());
    for level in &levels {
        folder.conch(&format!("start {}", level.name()));
    }
    let test = |level: &Level| {
        folder.command(&format!("test {}", level.name())).stdout(Stdio::null()).spawn()
    };
    for child in levels.iter().map(test).collect::<Vec<_>>() {
        assert!(child.unwrap().wait().unwrap().success());
    }
    assert!(folder.conch("puzzles").stdout.contains("6 of 24 solved"));
}

#[test]
fn a_misspelt_name_gets_the_nearest() {
    for line in ["start totl", "test totl"] {
        let outcome = Folder::new().conch(line);
        assert!(outcome.status == 1 && outcome.stderr.contains("`total`"), "{}", outcome.screen());
    }
}
