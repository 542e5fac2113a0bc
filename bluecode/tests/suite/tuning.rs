//! Scoring one warrior, and tuning its constants.

use std::fs;

use crate::support::Folder;

const MARKED: &str =
    "\u{feff}; é\r\npower\tequ 0x3 ;tune 1..21, the range is its cube\r\nBEAM -power\r\nJUMP -1";

#[test]
fn a_bench_has_the_rounds_of_a_tournament_and_leaves_out_the_warrior_itself() {
    let (folder, flags) = (Folder::new(), "--rounds 9 --seed 4 --max-cycles 60 --max-fork 9");
    let bench = folder.json(&format!("bench examples/spinner.blue ./examples {flags}"));
    let played = folder.json(&format!("tournament examples {flags}"));
    let row = played["standings"]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["name"] == "spinner")
        .unwrap();
    for key in ["wins", "draws", "losses", "points_per_round"] {
        assert_eq!(bench[key], row[key], "{key}");
    }
    assert!(
        (bench["interval"][0].as_f64().unwrap() - row["interval"][0].as_f64().unwrap()).abs()
            < 1e-9
    );
    folder.assert_refuses("bench idler.blue idler.blue", 1, "no warrior to fight");
}

#[test]
fn tuning_changes_only_the_numbers_and_repeats_on_any_number_of_threads() {
    let folder = Folder::new().with("w.blue", MARKED);
    let command = "tune w.blue --against idler.blue --generations 6 --max-cycles 30";
    let result = folder.json(&format!("{command} --out out.blue --jobs 1"));
    assert_eq!(result["after"]["points_per_round"], 3.0);
    assert_eq!(fs::read_to_string(folder.path("w.blue")).unwrap(), MARKED);
    assert_eq!(folder.json(&format!("{command} --in-place --jobs 3")), result);
    for file in ["out.blue", "w.blue"] {
        assert_eq!(fs::read_to_string(folder.path(file)).unwrap(), MARKED.replace("0x3", "21"));
    }
    folder.assert_refuses(&format!("{command} --out ./w.blue"), 2, "would replace the input");
}

#[test]
fn values_that_do_not_compile_or_do_no_better_are_passed_over() {
    let folder =
        Folder::new().with("w.blue", "t EQU 5 ;tune -2147483648..2147483647\nJUMP 0\nWALL t");
    let result = folder.json("tune w.blue --against idler.blue --generations 3 --max-cycles 9");
    assert_eq!(result["constants"][0]["after"], 5);
}

#[test]
fn a_faulty_mark_is_named() {
    for (text, cause) in [
        ("n EQU 1\nJUMP 0", "no constant to tune"),
        ("JUMP 0 ;tune 1..2", "on the line of a constant"),
        ("n EQU 1+1 ;tune 1..2\nJUMP 0", "a plain number"),
        ("n EQU 1 ;tune 9..2\nJUMP 0", "the lesser first"),
    ] {
        Folder::new().with("w.blue", text).assert_refuses(
            "tune w.blue --against idler.blue",
            1,
            cause,
        );
    }
}
