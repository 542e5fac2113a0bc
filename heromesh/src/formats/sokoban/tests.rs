//! Collections as people lay them out.

use common::{Diagnostics, MemoryLoader, Source};
use proptest::prelude::*;

use crate::compile::compile;
use crate::formats::{Collection, grid};
use crate::import::{Format, Reader};
use crate::input::Input;
use crate::render::Text;

const RULES: &str =
    "($Floor (Density 9)) ($Wall (Height 1)) ($Goal (Density 5)) ($Box Shovable) ($Man Player)";
/// It stands for each `%` of a text, and `rRR` solves it.
const BOARD: &str = "#######\n#@ $ .#\n#######";

fn reader() -> Reader {
    Reader::new(&compile(&Source::new("set.class", RULES), &MemoryLoader::new()).unwrap())
}

fn try_read(text: &str) -> Result<Collection, Diagnostics> {
    reader().read(&Source::new("levels", text.replace('%', BOARD)))
}

fn read(text: &str) -> Collection {
    try_read(text).unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

fn titles(collection: &Collection) -> Vec<String> {
    collection.levels.iter().map(|level| Text::title(level).to_string()).collect()
}

/// Checks texts against their titles, which are joined by `|`.
fn check_titles(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(titles(&read(text)).join("|"), *expected, "{text}");
    }
}

fn as_grid(text: &str) -> String {
    let mut written = String::new();
    grid::write(&mut written, &read(text)).unwrap();
    written
}

fn sizes(text: &str) -> Vec<(u8, u8)> {
    read(text).levels.iter().map(|level| (level.width, level.height)).collect()
}

#[test]
fn a_title_line_is_the_last_lone_line_above_its_board() {
    check_titles(&[
        ("My set\n\nHall\n\n%\nA note.\n\nAttic\n%", "Hall|Attic"),
        ("Level 1\n%\nLevel 2\n%", "Level 1|Level 2"),
        ("; 1\n\n%\n; 2\n\n%\n; That is all", "1|2"),
        ("Two lines of\nfile notes\n\n%\n\nand two of\npuzzle notes\n\n%", "|"),
        (":: For editors ::\n\n%\n\n:: So is this\n%", "|"),
        ("Solution ahead\n\n%\n\nSolutions abound\n\n%", "Solution ahead|Solutions abound"),
        ("#1\n\n%\n\n** Two **\n\n%\n\n3.\n%\n\n# 4 #\n%", "#1|** Two **|3.|# 4 #"),
        ("A\n%\nB\n%\n\nDull\n\n%\n\nR2\n%", "A|B|Dull|R2"),
        (
            "Lulu\n\n%\n\nDull Lulu Rudd\n\n%\n\nMoves: a study\n\n%",
            "Lulu|Dull Lulu Rudd|Moves: a study",
        ),
        ("Intro: a start\n%\nFinale: the end\n%", "Intro: a start|Finale: the end"),
        ("Part 1: Dawn\n%\nPart 2: Dusk\n%", "Part 1: Dawn|Part 2: Dusk"),
        ("%\nDifficulty: easy\n\n%\nA remark", "|"),
        ("1\n%\n~\n2\n%\n-----\n3\n%", "1|2|3"),
        ("```text\nHall\n%\n```\n\n```\n%\n```", "Hall|"),
    ]);
}

#[test]
fn titles_are_found_where_collections_depart_from_the_format() {
    check_titles(&[
        ("; A set\n\n; 1\n\n%\n\n; 2\n'Oh!'\n\n%\n", "1|2 'Oh!'"),
        ("Level 1\n; 7 pushes\n'Hall'\n%", "Level 1 'Hall'"),
        ("%\n; 1\n\n%\n; 2\n", "1|2"),
        ("; A set\n\n%\n; 1\n\n%\n; 2\n", "1|2"),
        ("Title: One\n%\nTitle: Two\n%", "One|Two"),
        ("Title: One\n\n%\n\nTitle: Two\n\n%", "One|Two"),
        ("Title: One\nAuthor: A\n%\n\nTitle: Two\nAuthor: B\n%", "One by A|Two by B"),
        ("Title: One\n%\nAuthor: A\nTitle: Two\n%\nAuthor: B", "One by A|Two by B"),
        ("Hall\nAuthor: A\n%\n\nAttic\nAuthor: B\n%", "Hall by A|Attic by B"),
    ]);
}

#[test]
fn properties_under_a_board_are_its_own() {
    check_titles(&[
        ("Title: A set\n\n%\nTitle: One\nAuthor: A\n\n%\nTitle: Two", "One by A|Two"),
        ("1\n%\n\nTitle: One\n\nAuthor: A\n\n2\n%", "One by A|2"),
        ("%\n\nTitle: One\n%\n\nTitle: Two", "One|Two"),
        ("Collection: C\nAuthor: A\n%\n\n%", "|"),
        ("Title: A set\nAuthor: A\n\n%\n\n%", "|"),
        ("Hall\n%\n\nSolution\nrRR\nAuthor: A solver\n\nAttic\n%", "Hall|Attic"),
        ("%\nSolution: rRR\nTitle: One", "One"),
    ]);
}

#[test]
fn a_comment_block_hides_only_what_is_inside_it() {
    check_titles(&[
        ("One\n%\nComment:\nTitle: No\n%\nComment-End:\n\n%", "One|"),
        ("%\nComment:\n\n%\nComment: short\nComment-End:", "|"),
        ("%\nComment: short\n\n%\nComment-End:", "|"),
        ("%\nComment:\n\n%\nTitle: Two\nComment-End:", "|Two"),
    ]);
}

#[test]
fn the_shortest_solution_is_found_under_any_heading() {
    let texts = [
        "Solution: rRR",
        "Solution\nr R\nR",
        "\nrRR",
        "\nBest so far 3/2\n\nr*2R",
        "; Solution (3 moves): r2(R)",
        "Solution\nrlrRR\n\nSaved game\nr\n\nSolution\nrRR",
        "Solution\nrRRll",
        "Solution\n[r]LLl",
    ];
    for text in texts {
        let collection = read(&format!("%\n{text}\n\nNext\n%"));
        let expected = [Input::parse_all("RIGHT RIGHT RIGHT").unwrap(), Vec::new()];
        assert_eq!(collection.solutions, expected, "{text}");
        assert_eq!(titles(&collection), ["", "Next"], "{text}");
    }
}

#[test]
fn only_what_claims_to_be_a_solution_is_warned_of() {
    for silent in ["Solution: unknown", "Moves: 3", "Saved game\nrR"] {
        let collection = read(&format!("%\n{silent}"));
        assert!(collection.solutions[0].is_empty() && collection.warnings.is_empty(), "{silent}");
    }
    assert_eq!(read("%\nSolution: r3").warnings.len(), 1);
    assert_eq!(read("%\nSolution: 99999r").warnings.len(), 1);
}

#[test]
fn a_short_text_cannot_stand_for_endless_moves() {
    let level = format!("%\n{}\n", "Solution: 65000u\n".repeat(1000));
    assert_eq!(read(&level).levels.len(), 1);
    assert!(try_read(&level.repeat(5)).unwrap_err()[0].message().contains("too many"));
}

#[test]
fn floor_lies_only_inside_and_every_notation_gives_the_same_board() {
    let plain = as_grid(" ######\n##+$ *#\n#######");
    insta::assert_snapshot!(plain);
    for text in ["-6#|2#+$-*#|7#|", "_2(3#)\n##Pb_B#\n7#", " WWWWWW\nWWPb BW\nWWWWWWW"] {
        assert_eq!(as_grid(text), plain, "{text}");
    }
    assert_eq!(as_grid("\t ######\n\t##+$ *#\n\t#######\n\x1a"), plain);
}

#[test]
fn rows_without_walls_stay_with_their_board() {
    assert_eq!(sizes("   *\n  * *\n%\n  *\n ###"), [(7, 7)]);
    assert_eq!(sizes("-----\n%\n-\n###\n-----"), [(7, 5)]);
    assert_eq!(sizes("%\n-----\n%"), [(7, 3); 2]);
    assert_eq!(sizes("#####\n#pb.B\n#####\n  B"), [(5, 4)]);
    assert_eq!(sizes("############\n# My rooms #\n############\n\n%"), [(7, 3)]);
    assert_eq!(sizes("70-5#|70-#@$.#|70-5#"), [(5, 3)]);
}

#[test]
fn rows_that_are_passed_over_are_warned_of() {
    assert_eq!(read("############\n# My rooms #\n############\n\n%").warnings.len(), 0);
    assert_eq!(read("###\n# #\n###\n\n%").warnings.len(), 1);
    assert_eq!(read("#####\n#@$.#\n\n#####").warnings.len(), 1);
}

#[test]
fn bad_levels_are_all_reported_or_skipped() {
    let text = "#####\n# $.#\n\n#####\n#@$$.#\n\n#@$x.#\n\n%\n\n#####\n\t#@$.#\n\n#@$.70-#\n\n\
                #@$.2(-#\n\n##### top\n#@$.#\n#####";
    insta::assert_snapshot!(try_read(text).unwrap_err());
    let source = Source::new("levels", text.replace('%', BOARD));
    let collection = reader().with_skip_bad(true).read(&source).unwrap();
    assert!(collection.skipped().iter().map(|level| level.number()).eq([1, 2, 3, 5, 6, 7, 8]));
    assert_eq!(collection.levels[0].code, 4);
}

#[cfg(feature = "slc")]
#[test]
fn xml_gives_the_levels_that_plain_text_does() {
    let xml =
        |levels: &str| format!("<?xml version='1.0'?><SokobanLevels>{levels}</SokobanLevels>");
    let level = "<Title>Q & A</Title><Level Id='R&amp;D' Copyright='Zo&#235;'>
        <L>####&#35;</L><!-- <L>#</L> --><L><![CDATA[#@$.#]]>  </L><L>#####</L><L/><L> #</L></Level>";
    let plain = "R&D\n#####\n#@$.#\n#####\n-\n #\nAuthor: Zoë";
    assert_eq!(as_grid(&xml(level)), as_grid(plain));

    let broken =
        ["<Level><L>#@$.#</Level>", "<L>#@$.#</L>", "<Level/>", "<Level><L>#@x#</L></Level>"];
    let errors = broken.map(|levels| try_read(&xml(levels)).unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n\n"));

    let declared =
        b"<?xml version='1.0' encoding='windows-1251'?><Level Id='\xc4\xee\xec'><L>#@#</L></Level>";
    let loader = MemoryLoader::new().with("a.slc", &declared[..]);
    assert_eq!(titles(&reader().load(&loader, "a.slc").unwrap()), ["Дом"]);
}

proptest! {
    #![proptest_config(xtask::seeded(256))]

    #[test]
    fn no_note_moves_a_title_or_hides_a_board(
        notes in prop::collection::vec(
            prop::sample::select(&[
                "", "A remark.", "Date: 2001", ":: hidden", "Comment:", "Comment: short", "Solution",
                "rRR", "Solution: rRR", "Saved game\nr", "-----", "; more", "12", "Lulu",
            ][..]),
            0..8,
        ),
    ) {
        let text = format!("First\n%\n{}\n\nSecond\n\n%", notes.join("\n"));
        prop_assert_eq!(titles(&read(&text)), ["First", "Second"]);
    }

    #[test]
    fn any_text_is_read_or_refused_at_a_place(text in "Notes\n([#@$.*pB 3()|\t\n-]|\n\n|Title: |rR|é|Solution|;){0,40}") {
        match reader().with_format(Format::Xsb).read(&Source::new("levels", text)) {
            Ok(collection) => prop_assert!(collection.levels.iter().all(|level| level.width > 0)),
            Err(errors) => prop_assert!(errors.iter().all(|error| error.location().is_some())),
        }
    }
}
