//! The example sets.

use std::path::Path;

use heromesh::{FileLoader, Input, Machine, PuzzleSet, Settings, Status, Verdict};

use crate::support::{command, folder};

const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
const GAMES: [&str; 2] = ["sokoban", "frostkeep"];

fn load(game: &str) -> PuzzleSet {
    PuzzleSet::load(&FileLoader, Path::new(EXAMPLES).join(game)).unwrap()
}

#[test]
fn every_level_has_a_solution_that_wins() {
    for set in GAMES.map(load) {
        assert!(set.level_count() >= 8);
        for number in 1..=set.level_count() {
            assert!(matches!(set.verify(number), Verdict::Ok(_)), "level {number}");
        }
    }
}

#[test]
fn the_sets_hold_what_their_grid_files_say() {
    for game in GAMES {
        let folder = folder(&[]);
        xtask::transcript::copy_tree(EXAMPLES.as_ref(), folder.path()).unwrap();
        let (_, printed) = command(
            folder.path(),
            &format!("import {game} {game}-levels.grid {game}-pictures.grid"),
        );
        assert_eq!(printed, format!("{game}: {} levels unchanged\n", load(game).level_count()));
    }
}

#[test]
fn frostkeep_punishes_water_blades_spikes_and_wrong_answers() {
    let set = load("frostkeep");
    let deaths = [
        (3, "DOWN RIGHT RIGHT RIGHT RIGHT"),
        (4, "DOWN RIGHT RIGHT RIGHT 1"),
        (5, "DOWN RIGHT RIGHT RIGHT UP LEFT"),
        (7, "DOWN RIGHT DOWN"),
    ];
    for (number, keys) in deaths {
        let (mut game, keys) = (
            Machine::new(&set.level(number).unwrap(), &Settings::default()),
            Input::parse_all(keys).unwrap(),
        );
        let status = game.run(&keys);
        assert_eq!(status, Status::Lost, "level {number}");
    }
}
