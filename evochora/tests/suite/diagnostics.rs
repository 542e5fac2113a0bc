//! How errors read.

use insta::assert_snapshot;

use crate::support::compile_files;

fn errors(files: &[(&str, &str)]) -> String {
    compile_files("32x8", files).unwrap_err().to_string()
}

#[test]
fn every_error_of_a_file_is_reported_at_once() {
    let text = "LOOP: SETII %DR0 DATA:1
  SETI %DR9 5
  PUSI ENERGI:1
  PUSI DATA:0xZZ
  ADDI %DR0
  JMPI LOPP
  PUSI DATA:\u{2212}1
.INCLUDE \u{201c}lib.evo\u{201d}
.ORGG 0|1
.SCOPE OPEN
";
    assert_snapshot!(errors(&[("main.evo", text)]));
}

#[test]
fn an_error_shows_the_includes_and_macro_calls_that_led_to_it() {
    assert_snapshot!(errors(&[
        ("main.evo", ".INCLUDE \"moves.evo\"\n"),
        (
            "moves.evo",
            ".MACRO STEP WAY\n  SEKI WAY\n  JMPI DONE\n.ENDM\n.MACRO WALK\n  STEP 1|0\n.ENDM\nWALK\n"
        ),
    ]));
}

#[test]
fn a_faulty_call_points_at_the_procedure() {
    let main = ".REQUIRE \"lib.evo\" AS LIB\nCALL LIB.SHOWN REF %DR0\nCALL LIB.HIDDEN\nJMPI INSIDE\n.INCLUDE \"lib.evo\"\n";
    let library = ".PROC SHOWN EXPORT VAL A\nINSIDE: RET\n.ENDP\n.PROC HIDDEN\nRET\n.ENDP\n";
    assert_snapshot!(errors(&[("main.evo", main), ("lib.evo", library)]));
}

#[test]
fn code_that_wraps_onto_itself_is_one_error() {
    assert_snapshot!(errors(&[("main.evo", &"PUSV 1|2\n".repeat(15))]));
}

#[test]
fn a_near_miss_gets_a_hint_that_names_the_cause() {
    for (line, hint) in [
        ("AGAIN SYNC", "a label needs a colon: `AGAIN:`"),
        ("Harvest", "a label needs a colon: `Harvest:`"),
        ("SYNK", "did you mean `SYNC`?"),
        ("ORG 0|1", "a directive starts with a dot: `.ORG`"),
        ("ADD %DR0 %DR1", "write `ADDR` or `ADDI` or `ADDS`"),
        ("MOV %DR0 %DR1", "write `SETR` or `SETI` or `SETV`"),
        ("JMP THERE", "write `JMPI` or `JMPR` or `JMPS`"),
        ("SETI %DR0 %DR1", "`SETR` takes such operands"),
        ("PUSH DATA:1", "`PUSI` takes such operands"),
        ("SEEK 1|0", "`SEKI` takes such operands"),
        ("ADDR", "`ADDS` takes such operands"),
        ("SETR %DR0, %DR1", "operands have spaces between them"),
        ("PUSH DR0", "write `%DR0`"),
        ("PUSH %DP0", "`ADPI` selects one"),
        ("SEKI (1,0)", "a vector has bars"),
        ("SYNC ; where we are", "a comment starts with `#`"),
        ("SYNC // where we are", "a comment starts with `#`"),
        ("SPEED = 3", "`.DEFINE NAME VALUE`"),
    ] {
        let errors = errors(&[("main.evo", line)]);
        assert!(errors.contains(hint), "{errors}");
    }
}
