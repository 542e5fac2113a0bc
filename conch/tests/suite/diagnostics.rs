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
        r#"{"starter": ["NOOP", "RET ARG1"], "tests": [{"args": [1]}]}"#,
    ];
    let screens =
        puzzles.map(|json| Folder::new().with("p.json", json).conch("test p.json").screen());
    insta::assert_snapshot!(screens.join("\n\n"));
}
