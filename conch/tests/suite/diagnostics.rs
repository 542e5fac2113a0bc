//! What errors look like.

use crate::support::Folder;

#[test]
fn every_faulty_line_is_shown_with_its_cause() {
    let text = "\
set X 1
SET x 1
ADDD X 1
SET COUNT 0
SET X ADD Y
INCR XC
ADD LIST0 1
ADD X POP LIST0
IF INCR X
SET X 99999999999
INCR X INCR Y INCR Z NOOP
TOP: NOOP
TOP: JUMP TOPP
JUMP TIP
REDO
REDO IF X
ENDIF
SEND X 1
NOOP # why
";
    insta::assert_snapshot!(Folder::new().with("p.conch", text).conch("check p.conch").screen());
}

#[test]
fn threads_report_errors_deadlock_and_the_limit() {
    let folder = Folder::new()
        .with("a.conch", "INCR X\nSET DAT0 POP LIST0\n")
        .with("b.conch", "  LSTN 3 Y\n")
        .with("c.conch", "AGAIN: JUMP AGAIN\n");
    insta::assert_snapshot!(folder.conch("run a.conch b.conch c.conch --max-cycles 50").screen());
}

#[test]
fn faulty_puzzles_name_the_place_and_the_cause() {
    let puzzles = [
        r#"{"tests": [{"args": [1],}]}"#,
        r#"{"tests": []}"#,
        r#"{"tests": [[]]}"#,
        r#"{"tests": [{"registers": {"W": 1}}]}"#,
        r#"{"tests": [{"expectedReturn": 2147483648}]}"#,
        r#"{"tests": [{"dat": [{"name": "OUT0"}]}]}"#,
        r#"{"tests": [{"args": [1.5]}]}"#,
        r#"{"starter": ["NOOP", "RET ARG1"], "tests": [{"args": [1], "expectedReturn": 1}]}"#,
    ];
    let screens =
        puzzles.map(|json| Folder::new().with("p.json", json).conch("test p.json").screen());
    insta::assert_snapshot!(screens.join("\n\n"));
}

#[test]
fn near_misses_get_a_hint_that_names_the_cause() {
    let cases = [
        ("IF X > 1", "a GTR b"),
        ("LOOP Y < 4", "a LSR b"),
        ("IF X == 1", "a EQL b"),
        ("IF X >= 1", "IFN a LSR b"),
        ("IF X != 1", "IFN a EQL b"),
        ("IF X GT 1", "a GTR b"),
        ("IF NOT X", "IFN"),
        ("IF X AND Y", "nest two IFs"),
        ("X = 1", "SET d v"),
        ("SET X Y + 1", "SET d ADD a b"),
        ("SET X DAT0[2]", "AT d list i"),
        ("SET X 0x1F", "decimal"),
        ("X ADD 1", "command comes first"),
        ("mov X 1", "SET d v"),
        ("PRINT X", "SET OUT0 v"),
        ("DUP", "no stack"),
        ("AGAIN INCR X", "`AGAIN:`"),
        ("JUMP END\nEND", "write `END:`"),
        ("JUMP FINISH", "`FINISH:`"),
        ("LOOP:\n  INCR X\nREDO", "this is a label"),
    ];
    for (text, hint) in cases {
        let errors = conch::compile(&conch::Source::new("p", text)).unwrap_err().to_string();
        assert!(errors.contains(hint), "{errors}");
    }
}

#[test]
fn slips_in_a_puzzle_are_warned_of_and_change_nothing() {
    let puzzle = r#"{"max_cycles": 5, "author": "x", "starter": ["RET 1"], "naiveSolution": [], "tests": [
{"ExpectedReturn": 5},
{"answer": 5},
{},
{"expectedReturn": 1, "note": "x", "expectedValue": 2, "expectedOut": [{"name": "OUT0", "value": [1]}]}
]}"#;
    let folder = Folder::new().with("p.json", puzzle);
    insta::assert_snapshot!(folder.conch("test p.json").screen());
    assert!(folder.conch("debug p.json").stderr.contains("`ExpectedReturn`"));
}

#[test]
fn a_puzzle_and_a_program_in_each_others_places_are_named() {
    let folder = Folder::new().with("p.json", r#"{"tests": [{}]}"#).with("s.conch", "RET 1");
    for line in ["run p.json", "check p.json", "disasm p.json", "test p.json p.json"] {
        assert!(folder.conch(line).stderr.contains("is a puzzle, and not a program"), "{line}");
    }
    assert!(folder.conch("test s.conch p.json").stderr.contains("the puzzle comes first"));
}
