//! Working from the text: grids that are given directly or are newer, and missing pictures.

use std::fs::{self, File};
use std::path::Path;
use std::time::{Duration, SystemTime};

use heromesh::resume::Games;
use heromesh::{FileLoader, Input, PuzzleSet, Source};

use crate::support::{command, folder, succeed};

fn new_set() -> tempfile::TempDir {
    let folder = folder(&[]);
    succeed(folder.path(), "new g");
    folder
}

/// Edits a file of the set's folder, and makes the archives older than it on any clock.
fn edit(folder: &Path, name: &str, change: impl FnOnce(String) -> String) {
    let path = folder.join("g").join(name);
    fs::write(&path, change(fs::read_to_string(&path).unwrap())).unwrap();
    for part in ["g/g.level", "g/g.xclass"] {
        let file = File::options().append(true).open(folder.join(part)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(60)).unwrap();
    }
}

#[test]
fn a_grid_is_run_solved_and_drawn_without_an_import() {
    let folder = new_set();
    let folder = folder.path();
    edit(folder, "levels.grid", |text| text + "\nlevel \"New\"\n@$o\nsolution RIGHT\n");
    assert!(succeed(folder, "run g/levels.grid").starts_with("First delivery"));
    assert!(succeed(folder, "run g/levels.grid --level 2 --keys RIGHT").contains("won"));
    succeed(folder, "render g/levels.grid --level 2 --gif new.gif");
    assert_eq!(command(folder, "render g/levels.grid --png g/levels.grid").0, 2);
    let printed = succeed(folder, "solve g/levels.grid --save");
    assert!(printed.contains("level 2 is not in the set"), "{printed}");
    assert!(succeed(folder, "verify g").starts_with("1 of 1"));
    assert_eq!(command(folder, "run g").0, 2);
    succeed(folder, "check g/levels.grid");
    edit(folder, "levels.grid", |text| text + "level \"Bad\"\n@?");
    assert!(command(folder, "check g/levels.grid").1.contains("not in the legend"));
    assert_eq!(command(folder, "import g/pictures.grid g/levels.grid --sync").0, 1);
}

#[test]
fn a_missing_level_is_missing_from_the_grid_that_was_named() {
    let (status, printed) = command(new_set().path(), "run g/levels.grid --level 2");
    assert!(status == 1 && printed.contains("levels.grid has 1 level"), "{printed}");
}

#[test]
fn a_grid_that_is_missing_or_has_no_set_is_not_asked_for_a_level() {
    let folder = folder(&[("lone.grid", b"heromesh grid 1")]);
    for (name, cause) in [("lone.grid", "is not a set"), ("lome.grid", "mean `lone.grid`")] {
        let (status, printed) = command(folder.path(), &format!("run {name}"));
        assert!(status == 1 && !printed.contains(".class") && printed.contains(cause), "{printed}");
    }
}

#[test]
fn a_grid_of_pictures_is_tried_on_the_levels_of_its_set() {
    let folder = new_set();
    let folder = folder.path();
    edit(folder, "pictures.grid", |text| text.replace("#333333", "#FF0000"));
    succeed(folder, "check g/pictures.grid");
    let drawn = |set: &str| {
        succeed(folder, &format!("render {set} --level 1 --png a.png"));
        fs::read(folder.join("a.png")).unwrap()
    };
    let (stored, tried) = (drawn("g"), drawn("g/pictures.grid"));
    succeed(folder, "import g g/pictures.grid --replace");
    assert!(tried != stored && tried == drawn("g"));
}

#[test]
fn check_names_a_newer_grid_until_it_is_imported() {
    let folder = new_set();
    let folder = folder.path();
    let is_stale = |name: &str| succeed(folder, "check g").contains(&format!("{name} is newer"));
    edit(folder, "levels.grid", |text| text + "; Only a remark.\n");
    assert!(!is_stale("grid"));
    type Change = fn(String) -> String;
    let changes: [(&str, Change); 3] = [
        ("levels.grid", |text| text + "level \"New\"\n@$o\n"),
        ("levels.grid", |text| text.replace("level \"New\"\n@$o\n", "")),
        ("pictures.grid", |text| text.replace("#333333", "#FF0000")),
    ];
    for (name, change) in changes {
        edit(folder, name, change);
        assert!(is_stale(name), "{name}");
        assert!(succeed(folder, "check g --json").contains(name));
        succeed(folder, "import g g/levels.grid g/pictures.grid --sync");
        assert!(!is_stale("grid"));
    }
}

#[test]
fn rules_are_played_before_their_pictures_exist() {
    let folder = new_set();
    let folder = folder.path();
    edit(folder, "g.class", |text| text.replace("\"keeper\"", "\"porter\""));
    for verb in ["run g --level 1", "solve g", "render g --level 1 --png a.png"] {
        assert!(succeed(folder, verb).contains("there is no picture `porter` yet"), "{verb}");
    }
    assert_eq!(command(folder, "check g").0, 1);
}

#[test]
fn the_first_version_of_the_progress_file_is_read_whole() {
    let text = include_str!("../stored/version-1.progress");
    let games = Games::parse(&Source::new("set.progress", text)).unwrap();
    assert_eq!(games.to_string(), text);
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sokoban");
    let set = PuzzleSet::load(&FileLoader, examples).unwrap();
    assert_eq!(games.latest(&set), Some(1));
    let moved = games.resume(&set, 2).unwrap();
    assert_eq!(Input::spell_all(moved.moves_made()), "UP LEFT");
    assert_eq!(Input::spell_all(moved.moves_ahead()), "3,4 #200");
    for damaged in [text.replace("progress 1", "progress 2"), text.replace("UP", "PU")] {
        assert!(
            Games::parse(&Source::new("set.progress", damaged)).unwrap_err().location().is_some()
        );
    }
}
