//! Finding a set, and never writing over what must be kept.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::support::{command, empty_set, folder, lump, succeed};

const ROOM: &str = "#####\n#@$.#\n#####\n\n";

fn set_of_rooms(count: usize) -> tempfile::TempDir {
    let folder = empty_set();
    fs::write(folder.path().join("rooms.xsb"), ROOM.repeat(count)).unwrap();
    succeed(folder.path(), "import g rooms.xsb");
    folder
}

fn make_read_only(path: &Path) {
    let mut permissions = fs::metadata(path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
}

#[test]
fn a_set_is_found_in_a_renamed_folder_and_with_capital_endings() {
    let folder = set_of_rooms(1);
    let (folder, copy) = (folder.path(), folder.path().join("g copy"));
    fs::rename(folder.join("g"), &copy).unwrap();
    for ending in ["class", "level", "solution", "xclass"] {
        let capital = ending.to_uppercase();
        fs::rename(copy.join(format!("g.{ending}")), copy.join(format!("g.{capital}"))).unwrap();
    }
    fs::write(copy.join("shared.class"), "").unwrap();
    succeed(folder, "solve g~copy --save");
    assert_eq!(fs::read_dir(&copy).unwrap().count(), 7);
    for set in ["g~copy/", "g~copy/g", "g~copy/g.LEVEL"] {
        succeed(folder, &format!("verify {set}"));
    }
    succeed(&copy, "verify .");
    assert_eq!(command(&copy, "export . --out g.SOLUTION").0, 2);
}

#[test]
fn a_path_that_is_no_set_is_told_what_is() {
    let bundle = lump("x.class", b"($A)");
    let folder = folder(&[("alpha.class", b""), ("BETA.FHM", &bundle), ("rooms.xsb", b"#@#")]);
    fs::create_dir(folder.path().join("empty")).unwrap();
    succeed(folder.path(), "check BETA");
    let verbs = ["check .", "check empty", "check alpah", "play rooms.xsb", "verify alpha"];
    insta::assert_snapshot!(verbs.map(|verb| command(folder.path(), verb).1).join("\n"));
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let folder = set_of_rooms(1);
    let folder = folder.path();
    let rules = fs::read_to_string(folder.join("g/g.class")).unwrap();
    fs::write(folder.join("g/g.class"), rules + "{include \"more\"}").unwrap();
    fs::write(folder.join("g/more"), "; Nothing yet.").unwrap();
    fs::remove_file(folder.join("g/g.solution")).unwrap();
    for arguments in [
        "export g --out g/../g/more",
        "export g --out g/g.solution",
        "render g --level 1 --png ./g/g.xclass",
        "render g --level-file rooms.xsb --png rooms.xsb",
        "render g --level 1 --keys UP --png out --gif ./out",
    ] {
        assert_eq!(command(folder, arguments).0, 2, "{arguments}");
    }
    assert_eq!(command(folder, "render g --level 1 --keys UP --gif out --png no/such").0, 1);
    assert!(!folder.join("out").exists() && !folder.join("g/g.solution").exists());
    assert_eq!(fs::read_to_string(folder.join("rooms.xsb")).unwrap(), ROOM);
    assert_eq!(fs::read_to_string(folder.join("g/more")).unwrap(), "; Nothing yet.");
}

#[test]
fn a_read_only_file_stops_a_search_or_an_import_before_anything_is_done() {
    let folder = set_of_rooms(1);
    let folder = folder.path();
    make_read_only(&folder.join("g/g.solution"));
    let (status, printed) = command(folder, "solve g --save");
    assert!(status == 1 && printed.starts_with("error: cannot write"), "{printed}");

    let levels = fs::read(folder.join("g/g.level")).unwrap();
    fs::write(folder.join("more.sok"), format!("More\n{ROOM}Solution: R")).unwrap();
    assert_eq!(command(folder, "import g more.sok").0, 1);
    assert_eq!(fs::read(folder.join("g/g.level")).unwrap(), levels);
}

#[test]
fn every_solution_is_saved_though_the_pipe_has_closed() {
    let folder = set_of_rooms(200);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut solve = Command::new(env!("CARGO_BIN_EXE_heromesh"));
    solve.args(["solve", "g", "--save", "--jobs", "1"]).current_dir(&folder).stdout(writer);
    assert!(solve.status().unwrap().success());
    assert!(succeed(folder.path(), "verify g").starts_with("200 of 200"));
}
