//! Levels from files as people come by them.

use std::fs;
use std::path::Path;

use crate::support::{command, empty_set, succeed};

const GRID: &str =
    "heromesh grid 1\n. = $Floor\no = $Floor $Goal\n$ = $Floor $Crate\n@ = $Floor $Keeper\n";
const ROOM: &str = "#####\n#@$.#\n#####\n";

fn import(folder: &Path, text: impl AsRef<[u8]>, flags: &str) -> (i32, String) {
    fs::write(folder.join("in"), text).unwrap();
    command(folder, format!("import g in {flags}").trim_end())
}

fn title(folder: &Path, level: usize) -> String {
    succeed(folder, &format!("run g --level {level}")).lines().next().unwrap().to_owned()
}

/// A text with each `?` as this byte.
fn with_byte(text: &str, byte: u8) -> Vec<u8> {
    text.bytes().map(|old| if old == b'?' { byte } else { old }).collect()
}

#[test]
fn a_title_reads_as_typed_in_every_format_and_encoding() {
    let texts =
        [format!("Caf?\n{ROOM}"), format!("{GRID}level \"Caf?\"\n@."), "@Caf?\nD 1 1".to_owned()];
    let folder = empty_set();
    for (level, text) in (1..).zip(&texts) {
        import(folder.path(), with_byte(text, 0xe9), "");
        assert_eq!(title(folder.path(), level), "Café");
        assert_eq!(import(folder.path(), text.replace('?', "é"), "").1, "g/g: 1 level unchanged\n");
    }
    // The original's own files have the bytes of the set's code page.
    import(folder.path(), with_byte("@Caf? ?\nD 2 1", 0x82), "");
    assert_eq!(title(folder.path(), 4), "Café é");
    import(
        folder.path(),
        [b"\x91\x71\x8c\xc9\n", ROOM.as_bytes()].concat(),
        "--encoding shift_jis",
    );
    assert_eq!(title(folder.path(), 5), "倉庫");
}

#[test]
fn a_set_gains_nothing_from_its_own_export() {
    let folder = empty_set();
    let titles = [r"Caf\x82", "Café ", r" \x01\\ \4red\nby \iCrate:0\", r#"\"=\" ; ```"#];
    let level = |title| format!("level \"{title}\"\nstring \"{title}\"\n@$o\nsolution RIGHT\n");
    assert_eq!(import(folder.path(), GRID.to_owned() + &titles.map(level).concat(), "").0, 0);
    for format in ["grid", "text"] {
        let text = succeed(folder.path(), &format!("export g --solutions --format {format}"));
        assert_eq!(import(folder.path(), text, "").1, "g/g: 4 levels unchanged\n", "{format}");
    }
}

#[test]
fn fenced_blocks_are_read_and_a_grid_is_never_taken_for_sokoban() {
    let folder = empty_set();
    let level = |title: &str| format!("{GRID}# = $Wall\nlevel \"{title}\"\n#@$.#\n");
    let (one, two) = (level("One"), level("Two"));
    let post = format!("Try these.\n```text\n{one}```\n```\n($Class)\n```\n~~~\n{two}~~~\nEnjoy!");
    assert_eq!(import(folder.path(), post, "").1, "g/g: 2 levels added\n");
    assert_eq!(import(folder.path(), one.clone() + &two, "").1, "g/g: 2 levels unchanged\n");
    assert_eq!(import(folder.path(), "```\n@Three\nD 1 1\n```", "").1, "g/g: 1 level added\n");
    for damaged in [format!("Try this.\n{one}"), one.replace("heromesh grid 1\n", "")] {
        let (status, printed) = import(folder.path(), damaged, "");
        assert!(status == 1 && printed.contains("a grid file starts with"), "{printed}");
    }
}

#[test]
fn a_level_file_can_be_in_any_format_that_holds_one_level() {
    let folder = empty_set();
    let folder = folder.path();
    for text in [format!("{GRID}level \"\"\n@$o\nsolution RIGHT"), format!("{ROOM}\nR")] {
        fs::write(folder.join("one"), &text).unwrap();
        let printed = succeed(folder, "run g --level-file one --keys RIGHT --json");
        assert!(printed.starts_with(r#"{"status":"won","outcome":"won""#), "{printed}");
        succeed(folder, "solve g --level-file one");
        succeed(folder, "render g --level-file one --gif one.gif");
        fs::write(folder.join("two"), format!("{text}\n\n{text}")).unwrap();
        assert!(command(folder, "run g --level-file two").1.contains("has 2 levels"));
    }
}

#[test]
fn bad_levels_refuse_a_file_unless_they_are_to_be_skipped() {
    let folder = empty_set();
    let text = format!("One\n{ROOM}\nWide\n70#\n#@$.#\n\nThree\n{ROOM}");
    let printed =
        ["", "--skip-bad", "--skip-bad --json"].map(|flags| import(folder.path(), &text, flags));
    assert_eq!(printed.each_ref().map(|run| run.0), [1, 0, 0]);
    insta::assert_snapshot!(printed.map(|run| run.1).join("\n"));

    let grid = format!("{GRID}level \"A\"\n@x\ncode 2\nx = $Wall\nlevel B\n@.\nlevel \"C\"\n@x");
    for (text, summary) in [(&*grid, "2 levels left out"), ("D 99 1\n=\nD 1 1", "1 level left out")]
    {
        let printed = import(folder.path(), text, "--skip-bad").1;
        assert!(printed.starts_with(&format!("g/g: 1 level added, {summary}")), "{printed}");
    }
    assert_eq!(import(folder.path(), "#@$$.#", "--skip-bad").0, 1);
    assert!(import(folder.path(), "\n", "--skip-bad").1.contains("it is empty"));
}

#[test]
fn replacing_a_level_says_which_solution_it_costs() {
    let folder = empty_set();
    let level = |rows: &str| format!("{GRID}level \"A\"\n{rows}");
    import(folder.path(), level("@$o\nsolution RIGHT"), "");
    assert_eq!(import(folder.path(), level("@$o."), "--replace").1, "g/g: 1 level replaced\n");
    let printed = import(folder.path(), level("o$@\nsolution LEFT"), "--replace").1;
    assert_eq!(printed, "g/g: 1 level replaced, 1 solution recorded\n");
    insta::assert_snapshot!(import(folder.path(), level("@.$o"), "--level 1").1);
}

#[test]
fn the_command_that_new_suggests_works_on_an_empty_set() {
    let folder = empty_set();
    let printed = succeed(folder.path(), "import g g/levels.grid g/pictures.grid --replace");
    assert!(printed.contains("has no levels or pictures"), "{printed}");
    assert_eq!(command(folder.path(), "import g g/levels.grid").0, 1);
}
