//! `import --sync`, and solutions that are saved while the set changes.

use std::fs;
use std::path::Path;

use heromesh::edit::{Saved, save_solutions};
use heromesh::{FileLoader, Input, PuzzleSet, SetFiles};

use crate::support::{command, empty_set, lump, succeed};

const LEGEND: &str =
    "heromesh grid 1\n. = $Floor\no = $Floor $Goal\n$ = $Floor $Crate\n@ = $Floor $Keeper\n";
const A: &str = "level \"A\"\n@$o\n";
const B: &str = "level \"B\"\no$@\n";
const C: &str = "level \"C\"\n@.$o\n";

fn sync(folder: &Path, levels: &[&str]) -> String {
    fs::write(folder.join("g/levels.grid"), LEGEND.to_owned() + &levels.concat()).unwrap();
    succeed(folder, "import g g/levels.grid --sync")
}

fn solved_set() -> tempfile::TempDir {
    let folder = empty_set();
    sync(folder.path(), &[A, B, C]);
    succeed(folder.path(), "solve g --save");
    folder
}

/// The titles and the solutions, in order.
fn outline(folder: &Path) -> String {
    let export = succeed(folder, "export g --solutions");
    let lines = export
        .lines()
        .filter_map(|line| line.strip_prefix("level ").or(line.strip_prefix("solution ")));
    lines.collect::<Vec<_>>().join(" ").replace('"', "")
}

#[test]
fn a_level_keeps_its_solution_when_it_is_moved_renamed_or_edited() {
    let folder = solved_set();
    let folder = folder.path();
    let printed = sync(folder, &[C, "level \"Bee\"\no$@\n", "level \"A\"\n@$o.\n"]);
    assert_eq!(printed, "g/g: 2 levels replaced, 1 level unchanged, 2 levels renumbered\n");
    assert_eq!(outline(folder), "C RIGHT*2 Bee LEFT A RIGHT");
    assert!(!folder.join("g/g.removed").exists());
    sync(folder, &["level \"Both\"\n.o$@\n", C]);
    assert_eq!(outline(folder), "Both LEFT C RIGHT*2");
    succeed(folder, "verify g");
}

#[test]
fn what_is_removed_is_listed_and_can_be_imported_again() {
    let folder = solved_set();
    let folder = folder.path();
    insta::assert_snapshot!(sync(folder, &[A, C]));
    sync(folder, &["level \"A\"\n@...$o\n"]);
    assert_eq!(outline(folder), "A");
    succeed(folder, "import g g/g.removed");
    assert_eq!(outline(folder), "A B LEFT A RIGHT C RIGHT*2");
}

#[test]
fn a_mistake_or_a_lack_of_levels_removes_nothing() {
    let folder = solved_set();
    let folder = folder.path();
    for text in [format!("{LEGEND}x = $Flor\n{A}"), format!("{LEGEND}{A}level \"B\"\n@x")] {
        fs::write(folder.join("bad"), text).unwrap();
        assert_eq!(command(folder, "import g bad --sync").0, 1);
    }
    assert_eq!(command(folder, "import g g/pictures.grid --sync").0, 1);
    assert_eq!(outline(folder), "A RIGHT B LEFT C RIGHT*2");
}

#[test]
fn a_level_whose_class_has_gone_blocks_no_other() {
    let folder = empty_set();
    let (folder, class) = (folder.path(), folder.path().join("g/g.class"));
    let rules = fs::read_to_string(&class).unwrap();
    fs::write(&class, rules.clone() + "($Moss)").unwrap();
    let levels = ["m = $Floor $Moss\n", "level \"M\"\n@$om\nsolution RIGHT\n", B];
    sync(folder, &levels);
    fs::write(&class, &rules).unwrap();
    assert_eq!(outline(folder), "M RIGHT B");
    insta::assert_snapshot!(sync(folder, &levels));
    fs::write(&class, rules + "($Moss)").unwrap();
    succeed(folder, "import g g/g.removed");
    assert_eq!(outline(folder), "B M RIGHT");
}

#[test]
fn divisions_stay_with_their_levels() {
    let folder = solved_set();
    let path = folder.path().join("g/g.level");
    let divisions = lump("DIVISION.IDX", b"\x01\0One\0\x02\0Two\0\x03\0Three\0");
    fs::write(&path, [fs::read(&path).unwrap(), divisions].concat()).unwrap();
    sync(folder.path(), &[C, B]);
    assert!(fs::read(&path).unwrap().ends_with(&lump("DIVISION.IDX", b"\x01\0Three\0\x02\0Two\0")));
}

#[test]
fn a_win_of_a_level_that_has_since_changed_leaves_the_new_solution_alone() {
    let folder = empty_set();
    let folder = folder.path();
    sync(folder, &[A, B]);
    let files = SetFiles::open(&FileLoader, folder.join("g")).unwrap();
    let played = PuzzleSet::from_files(&files).unwrap();
    sync(folder, &[B, "level \"A\"\n@.$o\nsolution RIGHT*2"]);
    let [right, left] = ["RIGHT", "LEFT"].map(|key| Input::parse_all(key).unwrap());
    let saved = save_solutions(&files, &played, [(1, &right[..]), (2, &left[..])]).unwrap();
    assert_eq!(saved, [Saved::NoSuchLevel, Saved::Yes]);
    assert_eq!(outline(folder), "B LEFT A RIGHT*2");
}

#[test]
fn another_level_of_the_same_title_does_not_wipe_out_the_first() {
    let folder = empty_set();
    let folder = folder.path();
    sync(folder, &[A]);
    sync(folder, &["level \"A\"\no$..@\n"]);
    assert!(succeed(folder, "run g/g.removed --keys RIGHT").contains("won"));
}
