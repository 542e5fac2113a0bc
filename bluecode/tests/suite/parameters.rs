//! Battle parameters, from flags and from files.

use bluecode::{BattleSet, Settings, Source};
use serde_json::json;

use crate::support::Folder;

#[test]
fn the_defaults_are_the_standard_set() {
    let standard = Settings::default();
    let sizes = [
        standard.battle_size(),
        standard.min_spawn_sep(),
        standard.max_warloc(),
        standard.max_fork(),
    ];
    assert_eq!(sizes, [10_000, 1000, 100, 1000]);
    assert_eq!(
        (standard.battle_set(), standard.max_cycles(), standard.beam_seed()),
        (BattleSet::Zero, 100_000, 0)
    );
}

#[test]
fn the_title_of_the_standard_set_may_be_copied_with_it() {
    let file = Source::new("set", "  b2511 standard parameters set\n  MAX_FORK:   7\n");
    assert_eq!(Settings::default().with_params(&file), Ok(Settings::default().with_max_fork(7)));
}

#[test]
fn a_file_sets_each_parameter() {
    let text = "battle_size: 0x40 ; small\nBATTLE_SET: \"Random\"\nMIN_SPAWN_SEP:1\nMAX_CYCLES: 2\nMAX_WARLOC: 3\nMAX_FORK: 4\nBEAM_SEED : 5";
    let expected = Settings::default()
        .with_battle_size(64)
        .with_battle_set(BattleSet::Random)
        .with_min_spawn_sep(1);
    let expected =
        expected.with_max_cycles(2).with_max_warloc(3).with_max_fork(4).with_beam_seed(5);
    assert_eq!(Settings::default().with_params(&Source::new("set", text)), Ok(expected));
}

#[test]
fn flags_win_over_the_file_and_files_over_its_number_of_warriors() {
    let folder = Folder::new().with("set", "MAX_CYCLES: 7\nWARRIORS: 2\n");
    assert_eq!(folder.json("run idler.blue --params set")["rounds"][0]["cycles"], 7);
    assert_eq!(folder.json("run idler.blue --max-cycles 9 --params set")["rounds"][0]["cycles"], 9);
    assert!(folder.run("run idler.blue --params set").stderr.contains("WARRIORS: 2"));
}

#[test]
fn a_memory_map_lies_under_the_warriors() {
    let folder = Folder::new().with("map", "5\n6\nWALL 3\n");
    let result = folder.json(
        "run idler.blue --at 1 --battle-set PROVIDED --memory-map map --max-cycles 1 --state",
    );
    assert_eq!(result["rounds"][0]["cells"], json!([[0, "5"], [1, "JUMP 0"], [2, "WALL 3"]]));
}

#[test]
fn parameters_that_do_not_go_together_are_refused() {
    let folder = Folder::new();
    folder.assert_refuses("run idler.blue --battle-set provided", 1, "--memory-map");
    folder.assert_refuses(
        "run idler.blue --battle-set random --memory-map idler.blue",
        2,
        "provided",
    );
    folder.assert_refuses(
        "run idler.blue --battle-size 1 --memory-map gunner.blue",
        1,
        "memory map",
    );
    folder.assert_refuses("run idler.blue gunner.blue --battle-size 2000", 1, "do not fit");
    folder.assert_refuses("run idler.blue gunner.blue --at 5", 2, "--at");
    folder.assert_refuses("run idler.blue gunner.blue --at 6,5", 1, "overlap");
    folder.assert_refuses("run gunner.blue --max-warloc 1", 1, "MAX_WARLOC is 1");
}
