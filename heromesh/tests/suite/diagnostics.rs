//! What authors are told.

use heromesh::{MemoryLoader, PuzzleSet, Source, compile};
use insta::assert_snapshot;

use crate::support::{command, errors, folder, lump, play, program};

#[test]
fn misspelt_words_and_pasted_quotes_are_all_reported() {
    assert_snapshot!(errors("($A\n  ('RIHGT E Mvoe)\n  (INIT \u{201c}hi\u{201d} PopUp 1 =Xloc))"));
}

#[test]
fn near_misses_are_told_their_cause() {
    let code = ["1 2 >=", "1 2 ==", "drop", "PRINT", "DUP", "// note", "Hen", "sum", "LEFT", "```"];
    let hints = code.map(|code| {
        let source = Source::new("set.class", format!("($Hen (INIT @sum {code}))"));
        let errors = compile(&source, &MemoryLoader::new()).unwrap_err();
        format!("{code}: {}", errors[0].hints().join("; "))
    });
    let keys = ["right", "'UP", "UP,DOWN", "rrUL"].map(|keys| {
        format!("{keys}: {}", keys.parse::<heromesh::Input>().unwrap_err().hint().unwrap())
    });
    assert_snapshot!([hints.join("\n"), keys.join("\n")].join("\n"));
}

#[test]
fn mistakes_in_code_are_all_reported() {
    assert_snapshot!(errors("($Box (Shape 4))\n($A (INIT $Bx . begin then\n  =:nowhere))"));
}

#[test]
fn an_error_is_traced_through_macros_and_includes() {
    let loader = MemoryLoader::new().with(
        "parts.include",
        "{define \"inner\" %v}\n{define \"outer\" {inner} .}\n(INIT {outer})",
    );
    assert_snapshot!(
        compile(&Source::new("set.class", "{include \"parts.include\"}"), &loader).unwrap_err()
    );
}

#[test]
fn a_run_time_error_shows_the_chain_of_sends() {
    let rules = "($Hero Input (Strength 1) ('RIGHT E Move))\n($Rock (Height 1)\n  (HITBY #crack 0 0 Send)\n  (#crack 10 Arg1 /))";
    assert_snapshot!(play(rules, "Hero Rock", "RIGHT").error().unwrap());
}

#[test]
fn a_handler_that_litters_the_stack_is_named() {
    assert_snapshot!(play("($A (INIT 1 2))", "A", "").error().unwrap());
}

#[test]
fn a_damaged_archive_is_refused_with_its_lump_and_offset() {
    let load = |levels: Vec<u8>| {
        PuzzleSet::load(
            &MemoryLoader::new().with("set.class", "($A)").with("set.level", levels),
            "set",
        )
    };
    let archive =
        [lump("LEVEL.IDX", &[7, 0]), lump("7.LVL", &[0, 0, 0, 0, 0, 0, 0, 0x40, 1])].concat();
    assert_snapshot!(load(archive[..30].to_vec()).unwrap_err(), @"error: set.level: in lump `7.LVL` at offset 26: the data ends before the 9 bytes of the lump");
    assert_snapshot!(load(archive).unwrap().level(1).unwrap_err(), @"error: set.level: in lump `7.LVL` at offset 34: the data ends before an object's class");
}

#[test]
fn the_listing_has_a_line_for_each_word() {
    let rules = "(&twice 2 *)\n($A Input (Rook Move)\n  (INIT begin %i 1 + =%i %i &twice 9 gt until \"done\" PopUp))";
    assert_snapshot!(program(rules).listing());
}

#[test]
fn each_instruction_knows_its_source() {
    let program = program("($A (INIT\n  1 if &f then))\n(&f)");
    let call = program.instructions().find(|instruction| instruction.text() == "call").unwrap();
    assert_eq!((call.class(), call.block().as_str()), (Some("A"), "INIT"));
    assert_eq!(program.location(call.address()).unwrap().text(), "&f");
    assert_eq!(program.location(call.target().unwrap()).unwrap().line(), 3);
    assert!(program.location(program.instructions().len() + 1).is_none());
}

#[test]
fn the_table_describes_words_and_variables() {
    let table = heromesh::instructions();
    let row = |name| table.iter().find(|row| row.name() == name).unwrap();
    assert_eq!((row("swap").group(), row("swap").operands()), ("Stack", "a b -- b a"));
    assert_eq!((row("Hard").group(), row("Hard").operands()), ("Variables", "side -- a"));
}

const RULES: &str = "($Floor (Density 1))\n($Hero Player Input (Strength 1) (Rook Move))\n\
    ($Box Shovable (Height 1) (HITBY #thud 1 2 Send .) (#thud Self Arg1 0 Trace 7) (MOVED $Box 0 3 SetInventory \"Moved\" PopUp))";
const LEVEL: &str = "@Shed\nD 4 1\nF $Floor\n1 1 $Hero 0 0 0 0 0\n2 1 $Box 0 0 0 0 0\n";

fn run(flags: &str) -> (i32, String) {
    let folder = folder(&[("set.class", RULES.as_bytes()), ("level.txt", LEVEL.as_bytes())]);
    command(folder.path(), &format!("run set --level-file level.txt --keys RIGHT {flags}"))
}

#[test]
fn run_draws_the_board_and_lists_messages_as_a_tree() {
    assert_snapshot!(run("--trace-messages").1);
}

#[test]
fn the_messages_can_be_filtered() {
    let (_, shown) = run("--trace-messages=Box,#thud,KEY");
    assert!(
        shown.ends_with("key 1: RIGHT\n  #thud(1 2 0) to <Box 2 1> from <Box 2 1> -> 7\n"),
        "{shown}"
    );
    assert_eq!(run("--trace-messages=Crate").0, 2);
}
