//! `new`, `import` and `export`.

use std::fs;
use std::path::Path;

use crate::support::{command, empty_set, folder, lump, succeed};

const LEGEND: &str =
    "heromesh grid 1\n. = $Floor\no = $Floor $Goal\n$ = $Floor $Crate\n@ = $Floor $Keeper\n";

fn import(folder: &Path, text: &str, flags: &str) -> (i32, String) {
    fs::write(folder.join("more.grid"), format!("{LEGEND}{text}")).unwrap();
    command(folder, format!("import g more.grid {flags}").trim_end())
}

fn files_of_set(folder: &Path) -> [Vec<u8>; 4] {
    ["class", "level", "solution", "xclass"]
        .map(|ending| fs::read(folder.join(format!("g/g.{ending}"))).unwrap())
}

#[test]
fn a_new_set_can_be_won_and_is_never_overwritten() {
    let folder = folder(&[]);
    insta::assert_snapshot!(succeed(folder.path(), "new my~café --from frostkeep"));
    succeed(folder.path(), "solve my~café --save");
    let (status, printed) = command(folder.path(), "new my~café");
    assert!(status == 1 && printed.contains("is there already"), "{printed}");
    succeed(folder.path(), "verify my~café");
}

#[test]
fn the_first_version_of_the_grid_format_is_read_whole() {
    let folder = empty_set();
    fs::write(folder.path().join("old"), include_str!("../stored/version-1.grid")).unwrap();
    succeed(folder.path(), "import g old");
    let pictures = succeed(folder.path(), "export g --pictures");
    let dot: Vec<&str> =
        pictures.split("\n\n").filter(|block| block.starts_with("picture \"dot\"")).collect();
    assert_eq!(dot.iter().map(|block| block.lines().count()).collect::<Vec<_>>(), [3, 2]);
    insta::assert_snapshot!(succeed(folder.path(), "export g --format text --solutions"));
}

#[test]
fn only_replace_touches_a_level_that_is_there() {
    let folder = empty_set();
    let folder = folder.path();
    assert_eq!(
        import(folder, "level \"A\"\n@$o\nsolution RIGHT", "").1,
        "g/g: 1 level added, 1 solution recorded\n"
    );
    assert_eq!(import(folder, "level \"A\"\n@$o", "").1, "g/g: 1 level unchanged\n");
    assert!(
        import(folder, "level \"A\"\no$@\nsolution LEFT", "")
            .1
            .contains("an earlier level has its title")
    );
    succeed(folder, "verify g");

    let (_, printed) = import(
        folder,
        "level \"A\"\n@$o.\nlevel \"B\"\n@.$o\nsolution RIGHT*2",
        "--replace --json",
    );
    assert_eq!(
        printed,
        "{\"added\":[3],\"replaced\":[1],\"unchanged\":[],\"solutions\":1,\"pictures\":0,\
         \"dropped_solutions\":[],\"moved\":[],\"removed\":[],\"skipped\":[]}\n"
    );
    succeed(folder, "verify g");
    import(folder, "level \"C\"\n@..$o", "--level 2");
    assert!(command(folder, "verify g --json").1.contains(r#"{"level":2,"result":"no-solution"}"#));
}

#[test]
fn a_solution_that_does_not_win_is_left_out() {
    let folder = empty_set();
    let (status, printed) = import(folder.path(), "level \"A\"\n@.$o\nsolution RIGHT", "");
    assert!(status == 0 && printed.contains("does not win"), "{printed}");
    assert_eq!(files_of_set(folder.path())[2], b"");
}

#[test]
fn a_refused_import_or_export_changes_nothing() {
    let folder = empty_set();
    let before = files_of_set(folder.path());
    for mistake in ["level \"B\"\n@x", "colour r 83\npicture wall\nr"] {
        assert_eq!(import(folder.path(), &format!("level \"A\"\n@$o\n{mistake}"), "").0, 1);
    }
    assert_eq!(import(folder.path(), "level \"A\"\n@$o", "--level 1").0, 1);
    assert_eq!(command(folder.path(), "export g --out g/g.class").0, 2);
    assert_eq!(files_of_set(folder.path()), before);
}

#[test]
fn importing_into_one_archive_keeps_every_lump() {
    let source = empty_set();
    let [class, level, _, pictures] = files_of_set(source.path());
    let strays = [
        lump("README", b"hello"),
        lump("0.LVL", b"unlisted"),
        lump("1.SOL", b"orphan"),
        lump("boom.WAV", b"RIFF"),
    ];
    let bundle = [
        strays[0].clone(),
        lump("x.class", &class),
        lump("x.level", &[level, strays[1].clone()].concat()),
        lump("x.solution", &strays[2]),
        lump("x.xclass", &[pictures, strays[3].clone()].concat()),
    ];
    let levels = format!("{LEGEND}level \"A\"\n@$o\nsolution RIGHT\ncolour r 83\npicture wall\nr");
    let folder = folder(&[("all.fhm", &bundle.concat()), ("more.grid", levels.as_bytes())]);
    succeed(folder.path(), "import all.fhm more.grid --replace");
    succeed(folder.path(), "verify all.fhm");
    let after = fs::read(folder.path().join("all.fhm")).unwrap();
    assert!(strays.iter().all(|stray| after.windows(stray.len()).any(|bytes| bytes == stray)));
}

#[test]
fn files_as_people_save_them_give_the_same_levels() {
    let texts = [
        format!("{LEGEND}level \"A\"\n@$o\n"),
        "; A\n\n ####\n#@$.#\n".to_owned(),
        "@A\nD 1 1\nF $Floor\n=\nD 2 1\n".to_owned(),
    ];
    let folder = empty_set();
    for text in texts {
        let utf16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let untidy = format!("\u{feff}{}", text.trim_end().replace('\n', " \t\r\n"));
        for (index, bytes) in
            [text.into_bytes(), utf16, untidy.into_bytes()].into_iter().enumerate()
        {
            fs::write(folder.path().join("my levels"), bytes).unwrap();
            assert_eq!(succeed(folder.path(), "import g my~levels").contains("added"), index == 0);
        }
    }
}

#[test]
fn sokoban_roles_can_be_given_to_any_classes() {
    let folder = folder(&[
        ("s.class", b"($Floor (Density 1)) ($Pit) ($Rock) ($Me Player)"),
        ("one.xsb", b"#@$.#"),
    ]);
    assert!(command(folder.path(), "import s one.xsb").1.contains("--role goal=CLASS"));
    succeed(folder.path(), "import s one.xsb --role goal=Pit --role box=Rock");
    assert!(succeed(folder.path(), "export s").ends_with("_@rp_\n"));
}
