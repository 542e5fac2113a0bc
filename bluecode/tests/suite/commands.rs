//! `run`, `check`, `disasm` and `watch`, beyond the sessions in the docs.

use std::fs::File;

use serde_json::json;

use crate::support::Folder;

#[test]
fn a_trace_shows_each_step_and_changes_no_result() {
    let folder = Folder::new().with("a.blue", "FORK 2\nFLIP\nBEAM 2\n").with("b.blue", "WAIT 9\n");
    let battle = "run a.blue b.blue --at 0,8 --json --state";
    let traced = folder.run(&format!("{battle} --trace"));
    assert_eq!(traced.stdout, folder.run(battle).stdout);
    insta::assert_snapshot!(traced.stderr);
}

#[test]
fn a_gif_has_a_frame_for_each_cycle_up_to_a_limit() {
    let folder = Folder::new();
    let frames = |battle: &str| {
        folder.json(&format!("run {battle} --gif out.gif"));
        let decoder = gif::Decoder::new(File::open(folder.path("out.gif")).unwrap()).unwrap();
        decoder.into_iter().map(Result::unwrap).count()
    };
    assert_eq!(frames("gunner.blue idler.blue"), 1 + 21);
    assert_eq!(frames("idler.blue --battle-size 1 --max-cycles 152"), 1 + 76);
}

#[test]
fn check_reports_the_errors_of_every_file() {
    let folder = Folder::new().with("a.blue", "JUMP x\nWAIT\n").with("b.blue", "\n  ?");
    let outcome = folder.run("check a.blue idler.blue b.blue --json");
    let errors = outcome.json()["errors"].as_array().unwrap().clone();
    let places: Vec<_> =
        errors.iter().map(|error| json!([error["file"], error["line"], error["col"]])).collect();
    assert_eq!(json!(places), json!([["a.blue", 1, 6], ["a.blue", 2, 1], ["b.blue", 2, 3]]));
    assert_eq!(outcome.status, Some(1));
}

#[test]
fn disasm_gives_the_cells_and_the_start() {
    let result = Folder::new().with("a.blue", "x: 5\nx++").json("disasm a.blue");
    let instructions = json!([
        { "address": 0, "line": 1, "mnemonic": null, "text": "5" },
        { "address": 1, "line": 2, "mnemonic": "MSET", "text": "MSET -1 ++" },
    ]);
    assert_eq!(
        result,
        json!({ "name": "a", "start": 1, "cells": ["5", "MSET -1 ++"], "instructions": instructions })
    );
}

#[test]
fn watch_needs_a_terminal() {
    Folder::new().assert_refuses("watch idler.blue", 2, "needs a terminal");
}

#[test]
fn json_names_how_each_round_ended() {
    let folder = Folder::new().with("doomed.blue", "WAIT 0");
    for (warriors, status) in
        [("gunner.blue idler.blue", "won"), ("idler.blue", "drawn"), ("doomed.blue", "lost")]
    {
        let result = folder.json(&format!("run {warriors}"));
        assert_eq!([&result["status"], &result["rounds"][0]["status"]], [status; 2]);
    }
}

#[test]
fn a_folder_stands_for_its_warriors_in_a_battle_too() {
    let result = Folder::new().with("LOUD.BLUE", "JUMP 0").json("run . idler.blue --max-cycles 1");
    let names: Vec<_> =
        result["scores"].as_array().unwrap().iter().map(|score| &score["name"]).collect();
    assert_eq!(names, ["LOUD", "gunner", "idler", "idler"]);
}
