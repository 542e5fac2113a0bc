//! Tournaments, breeding, and the warriors that ship.

use std::fs;
use std::path::Path;

use bluecode::{Machine, Settings, Status};
use serde_json::json;

use crate::support::{Folder, GUNNER, program};

const QUICK: &str = "--rounds 6 --seed 3 --max-cycles 300 --max-fork 20";

#[test]
fn a_tournament_depends_neither_on_threads_nor_on_the_order_of_files() {
    let folder = Folder::new();
    let one = folder.json(&format!("tournament examples idler.blue gunner.blue {QUICK} --jobs 1"));
    let other = folder.json(&format!(
        "tournament gunner.blue examples/imp.blue idler.blue examples {QUICK} --jobs 5"
    ));
    assert_eq!(one, other);
    let points: Vec<_> =
        one["standings"].as_array().unwrap().iter().map(|row| row["points"].as_u64()).collect();
    assert!(points.len() == 20 && points.iter().rev().is_sorted());
}

#[test]
fn run_replays_a_duel_of_a_tournament() {
    let (folder, pair) = (Folder::new(), "examples/beamer.blue examples/spinner.blue");
    let standings = folder.json(&format!("tournament {pair} {QUICK}"))["standings"].clone();
    let scores = folder.json(&format!("run {pair} {QUICK}"))["scores"].clone();
    assert_eq!(standings[0]["name"], "beamer");
    for key in ["wins", "draws", "losses", "points"] {
        assert_eq!(standings[0][key], scores[0][key]);
        assert_eq!(standings[0]["against"][0][key], scores[0][key]);
    }
}

#[test]
fn the_interval_narrows_with_more_rounds() {
    let folder = Folder::new();
    let lower_bound = |rounds| {
        let result = folder.json(&format!("tournament gunner.blue idler.blue --rounds {rounds}"));
        assert_eq!(result["standings"][0]["points_per_round"], 3.0);
        result["standings"][0]["interval"][0].as_f64().unwrap()
    };
    assert!(lower_bound(2) < 1.5 && lower_bound(200) > 2.9);
}

#[test]
fn a_broken_warrior_is_reported_and_the_others_play() {
    let folder = Folder::new().with("broken.blue", "JUMP nowhere");
    let outcome = folder.run("tournament . --rounds 2 --json");
    assert!(outcome.status == Some(1) && outcome.stderr.contains("broken.blue:1:6"));
    assert_eq!(outcome.json()["standings"][0]["wins"], 2);
    folder.assert_refuses("tournament broken.blue idler.blue", 1, "from 2");
}

#[test]
fn namesakes_go_by_their_paths() {
    let result = Folder::new()
        .with("imp.blue", GUNNER)
        .json(&format!("tournament imp.blue examples/imp.blue {QUICK}"));
    assert_eq!(
        [&result["standings"][0]["name"], &result["standings"][1]["name"]],
        ["imp.blue", "examples/imp.blue"]
    );
}

#[test]
fn no_example_kills_itself() {
    for file in fs::read_dir(Path::new(crate::CRATE_DIR).join("examples")).unwrap() {
        let path = file.unwrap().path();
        let warrior = program(&fs::read_to_string(&path).unwrap());
        let mut machine =
            Machine::new(&[warrior], &Settings::default().with_max_cycles(20_000)).unwrap();
        assert_ne!(machine.run(1_000_000), Status::Lost, "{}", path.display());
    }
}

#[test]
fn the_best_three_examples_beat_one_another_in_a_circle() {
    let folder = Folder::new();
    for (winner, loser) in [("hail", "pike"), ("pike", "squall"), ("squall", "hail")] {
        let score = folder.json(&format!(
            "bench examples/{winner}.blue examples/{loser}.blue --rounds 20 --max-cycles 40"
        ));
        assert!(score["wins"].as_u64() > score["losses"].as_u64(), "{winner}: {score}");
    }
}

#[test]
#[ignore = "slow without optimisation"]
fn every_example_loses_to_another_and_a_simple_warrior_is_not_in_the_top_three() {
    let folder = Folder::new().with("mine.blue", "fire: BEAM -21\nFORK fire\nJUMP fire\nWALL 50");
    let result = folder.json("tournament examples mine.blue --rounds 30");
    for row in result["standings"].as_array().unwrap() {
        let mut duels = row["against"].as_array().unwrap().iter();
        assert!(duels.any(|duel| duel["losses"].as_u64() > duel["wins"].as_u64()), "{row}");
        assert!(row["name"] != "mine" || row["rank"].as_u64() > Some(3));
    }
}

#[test]
fn breeding_beats_a_small_hill_and_repeats_on_any_number_of_threads() {
    let folder = Folder::new();
    let breed = |jobs| {
        let small = "--generations 15 --population 40 --max-cycles 100 --max-fork 8 --seed 1";
        folder.json(&format!(
            "evolve --against gunner.blue idler.blue {small} --jobs {jobs} --out bred.blue"
        ));
        fs::read(folder.path("bred.blue")).unwrap()
    };
    assert_eq!(breed(1), breed(3));
    let result = folder.json("tournament . --rounds 20 --max-cycles 100 --max-fork 8 --seed 2");
    assert_eq!(
        (&result["standings"][0]["name"], &result["standings"][1]["rank"]),
        (&json!("bred"), &json!(2))
    );
}

#[test]
#[ignore = "slow without optimisation"]
fn a_bred_warrior_comes_second_on_the_shipped_hill() {
    let folder = Folder::new();
    folder.json("evolve --against examples --seed 1 --out bred.blue");
    let result = folder.json("tournament examples bred.blue --seed 2");
    assert_eq!(result["standings"][1]["name"], "bred");
}
