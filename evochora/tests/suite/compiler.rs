//! The compiler's rules where the golden cases are silent.

use evochora::{MemoryLoader, Source};
use proptest::prelude::*;

use crate::support::*;

fn assert_same_cells(text: &str, plain: &str) {
    assert_eq!(cells(&program("128x16", text)), cells(&program("128x16", plain)));
}

#[test]
fn libraries_work_with_dotted_names_and_arguments_left_on_the_stack() {
    let main = r#".REQUIRE "parts/shapes.evo" AS SHAPES
        SETI %DR3 DATA:7; CALL SHAPES.SQUARE REF %DR3; REST: JMPI REST
        .ORG 0|2; .INCLUDE "parts/shapes.evo"; .ORG 0|4; .INCLUDE "parts/stack.evo""#;
    let shapes = r#".REQUIRE "stack.evo" AS STACK
        .PROC SHAPES.SQUARE EXPORT REF SIDE; PUSH %SIDE; DUP; CALL STACK.TIMES; POP SIDE; RET; .ENDP"#;
    let stack = ".PROC STACK.TIMES EXPORT VAL LEFT RIGHT; MULS; RET; .ENDP";
    let files =
        [("app/main.evo", main), ("app/parts/shapes.evo", shapes), ("app/parts/stack.evo", stack)];
    let machine = run_program(&compile_files("64x8", &files).unwrap(), 50);
    assert_eq!(register(&machine, "DR3"), "DATA:49");
    assert_eq!(founder(&machine).failures(), 0);
}

#[test]
fn a_path_is_tried_from_the_main_folder_and_then_from_the_naming_file() {
    let files = [
        ("main.evo", r#".INCLUDE "lib/a.evo""#),
        ("lib/a.evo", r#".INCLUDE "both.evo"; .INCLUDE "near.evo"; .INCLUDE "../main.evo""#),
        ("both.evo", "DUP"),
        ("lib/both.evo", "SWAP"),
        ("lib/near.evo", "DROP"),
    ];
    assert_eq!(
        cells(&compile_files("128x16", &files).unwrap()),
        cells(&program("128x16", "DUP; DROP"))
    );
}

#[test]
fn a_conditional_skips_a_whole_call_or_return() {
    let procedures = "REST: JMPI REST
        .PROC BUMP REF X; INI X DATA:5; RET; ADDI X DATA:1; RET; .ENDP
        .PROC OLD WITH X; ADDI X DATA:1; RET; .ENDP";
    for (guarded, result) in [
        ("IFI %DR0 DATA:0; CALL BUMP REF %DR0", "DATA:5"),
        ("IFI %DR0 DATA:5; CALL BUMP REF %DR0", "DATA:6"),
        ("LTI %DR0 DATA:0; CALL OLD WITH %DR0", "DATA:5"),
        ("LTI %DR0 DATA:0; HERE: CALL OLD WITH %DR0", "DATA:5"),
    ] {
        let machine = run(&format!("SETI %DR0 DATA:5; {guarded}; {procedures}"), 30);
        assert_eq!(register(&machine, "DR0"), result, "{guarded}");
        assert_eq!(
            (founder(&machine).failures(), founder(&machine).data_stack().count()),
            (0, 0),
            "{guarded}"
        );
    }
}

#[test]
fn a_named_constant_can_be_passed_by_reference() {
    let text = ".DEFINE FIVE DATA:5; SETI %DR0 DATA:1; CALL SUM REF %DR0 FIVE; REST: JMPI REST
        .PROC SUM REF A B; ADDR A B; RET; .ENDP";
    let machine = run(text, 20);
    assert_eq!(
        (register(&machine, "DR0").as_str(), founder(&machine).data_stack().count()),
        ("DATA:6", 0)
    );
}

#[test]
fn placements_follow_the_last_origin_and_the_later_one_wins() {
    assert_same_cells(
        ".ORG 4|5; DUP; .PLACE DATA:1 1..2|1; .PLACE DATA:2 2|1",
        ".PLACE CODE:60 4|5; .PLACE DATA:1 5|6; .PLACE DATA:2 6|6",
    );
}

#[test]
fn case_never_matters() {
    let text = "TOP: GTR %DR0 %PR1; CALL WORK REF %DR0; DPLR %LR1; JMPI TOP; .PROC WORK REF A; LTI A DATA:1; RET; .ENDP";
    assert_same_cells(&text.to_lowercase().replacen("top", "Top", 1), text);
}

#[test]
fn every_number_format_works_everywhere() {
    assert_same_cells(
        ".DEFINE N DATA:-0x10; .ORG 0x10|0o10; .DIR -0b1|0; PUSI N; PUSI DATA:0o77; .PLACE DATA:0b11 0x1..0o2|0b1",
        ".ORG 16|8; .DIR -1|0; PUSI DATA:-16; PUSI DATA:63; .PLACE DATA:3 1..2|1",
    );
}

#[test]
fn a_definition_stands_for_any_text_also_in_other_files() {
    let definitions =
        ".DEFINE N 3; .DEFINE R %DR2; .DEFINE UP 0|-N; .DEFINE BUMP ADDI R; .DEFINE ENERGY DATA:N";
    let main =
        r#".INCLUDE "names.evo"; BUMP ENERGY; SETV R UP; PUSI ENERGY:N; .PLACE DATA:N 1..N|N"#;
    let program_with_names =
        compile_files("128x16", &[("main.evo", main), ("names.evo", definitions)]).unwrap();
    let plain =
        program("128x16", "ADDI %DR2 DATA:3; SETV %DR2 0|-3; PUSI ENERGY:3; .PLACE DATA:3 1..3|3");
    assert_eq!(cells(&program_with_names), cells(&plain));
}

#[test]
fn scopes_keep_labels_apart_and_procedures_their_aliases() {
    assert_same_cells(
        ".SCOPE A; X: JMPI X; .ENDS; .SCOPE B; X: JMPI X; .ENDS
         .REG %T %DR0; .PROC P; .PREG %T %PR1; PUSH %T; .ENDP; PUSH %T",
        "X1: JMPI X1; X2: JMPI X2; PUSH %PR1; PUSH %DR0",
    );
}

#[test]
fn an_alias_may_give_its_register_by_number() {
    assert_same_cells(
        ".REG %N 3; PUSH %N; .PROC P; .PREG %M 1; PUSH %M; .ENDP",
        "PUSH %DR3; PUSH %PR1",
    );
    assert_eq!(refusal("8x8", ".REG %N 8"), "expected a register, or 0 to 7, found `8`");
}

#[test]
fn a_comment_ends_at_any_kind_of_line_break() {
    assert_same_cells("DUP # one\rSWAP # two\nDROP # three\r\nROT", "DUP; SWAP; DROP; ROT");
}

#[test]
fn a_vector_needs_a_component_for_each_axis() {
    for text in ["SEKI 1", "PUSV 1|2|3", ".ORG 1|2|3", ".DIR 1", ".PLACE DATA:1 *"] {
        assert!(refusal("8x8", text).contains("but the world has 2 dimensions"), "{text}");
    }
}

#[test]
fn setting_a_component_takes_a_literal_value() {
    assert_eq!(register(&run("SETV %DR0 1|2; VSTI %DR0 DATA:1 DATA:9", 2), "DR0"), "1|9");
    assert!(refusal("8x8", "VSTI %DR0 DATA:1 %DR1").starts_with("expected a literal"));
}

#[test]
fn a_last_label_names_the_next_free_cell() {
    assert_same_cells("PUSV END; END:", "PUSV 3|0");
}

#[test]
fn what_could_never_work_is_refused() {
    for (text, reason) in [
        (".MACRO A; B; .ENDM; .MACRO B; A; .ENDM; A", "calls itself"),
        (".DEFINE A B; .DEFINE B A; PUSI A", "never ends"),
        (".PLACE DATA:1 1:0:5|1", "step"),
        ("PUSV 1|1; PUSV 1|1; PUSV 1|1", "already code at 0|0"),
        (".PROC P REF A B C D E VAL F G H I; .ENDP", "at most 8 parameters"),
        ("ADDI: NOP", "cannot be a name"),
    ] {
        assert!(refusal("8x8", text).contains(reason), "{text}");
    }
}

#[test]
fn files_compile_alike_however_they_were_saved() {
    let (main, included) = (".INCLUDE \"é b.evo\"\nPUSI DATA:-1 # café\n", "DUP # é\nSWAP\n");
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| format!("\u{feff}{text}").into_bytes(),
        |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.chars().map(|character| character as u8).collect(),
        |text| text.replace('\n', " \t\r\n").trim_end().into(),
        |text| text.replace("PUSI ", "PUSI\u{a0}").into_bytes(),
    ];
    for encode in encodings {
        let loader = MemoryLoader::new().with("é b.evo", encode(included));
        let source = Source::decode("main.evo", &encode(main)).unwrap();
        let compiled = evochora::compile(&source, &"8x8".parse().unwrap(), &loader).unwrap();
        assert_eq!(cells(&compiled), cells(&program("8x8", "DUP; SWAP; PUSI DATA:-1")));
    }
}

#[test]
fn the_listing_shows_coordinates_molecules_and_source_lines() {
    let text = "START: GTI %DR0 DATA:0\n  CALL HALVE REF %DR0\n.ORG 0|1\n.PROC HALVE REF X\n  DIVI X DATA:2\n  RET\n.ENDP\n.PLACE ENERGY:9 0..3|2";
    insta::assert_snapshot!(program("64x8", text).listing());
}

fn statement() -> impl Strategy<Value = String> {
    let heads = "JMPI CALL RET IFI SETV PUSI POKI FRKI A M A: .DEFINE .MACRO .ENDM .PROC .ENDP .SCOPE .ENDS .ORG .DIR .PLACE .REG .PREG .INCLUDE .REQUIRE";
    let terms = "A M -A L.A %A %DR0 %LR0 REF VAL WITH EXPORT AS L 1 0|1 A|-1 *|1..3 0:A:9 DATA:1 A:A , \"main.evo\" 2147483647|0 é";
    let pick = |words: &'static str| prop::sample::select(words.split(' ').collect::<Vec<_>>());
    (pick(heads), prop::collection::vec(pick(terms), 0..4))
        .prop_map(|(head, terms)| format!("{head} {}", terms.join(" ")))
}

proptest! {
    #![proptest_config(xtask::seeded(400))]

    #[test]
    fn no_source_panics_and_every_error_has_a_place(statements in prop::collection::vec(statement(), 0..8)) {
        match compile_files("16x4", &[("main.evo", &statements.join("\n"))]) {
            Ok(program) => prop_assert_eq!(run_program(&program, 50).tick(), 50),
            Err(errors) => prop_assert!(errors.iter().all(|error| error.location().is_some())),
        }
    }
}
