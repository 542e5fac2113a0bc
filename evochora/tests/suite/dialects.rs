//! The compiler's rules in dialect 2, and the choice between the dialects.

use evochora::{
    Compiler, Diagnostics, Dialect, MemoryLoader, Program, Source, SourceRoot, SourceRootError,
    Topology,
};
use insta::assert_snapshot;
use proptest::prelude::*;

use crate::support::cells;

type Files<'a> = &'a [(&'a str, &'a str)];

fn compiler() -> Compiler {
    Compiler::new(&"128x16".parse().unwrap())
}

fn loader(files: Files) -> MemoryLoader {
    files.iter().fold(MemoryLoader::new(), |loader, (name, text)| loader.with(name, *text))
}

/// Compiles the first of some files as dialect 2.
fn compile(files: Files) -> Result<Program, Diagnostics> {
    compiler().with_dialect(Dialect::Two).compile_file(files[0].0, &loader(files))
}

fn program(files: Files) -> Program {
    compile(files).unwrap_or_else(|errors| panic!("{errors}"))
}

fn refusal(text: &str) -> String {
    compile(&[("main.evo", text)]).unwrap_err()[0].message().to_owned()
}

#[track_caller]
fn assert_same_cells(text: &str, plain: &str) {
    assert_eq!(cells(&program(&[("main.evo", text)])), cells(&program(&[("main.evo", plain)])));
}

/// The code on one line, with each label by its full name.
fn code(files: Files) -> String {
    let words = |entry: evochora::Entry<'_>| match entry.labels() {
        [label] => format!("{label}:"),
        _ => format!("{};", entry.text()),
    };
    program(files).entries().map(words).collect::<Vec<_>>().join(" ")
}

#[test]
fn a_label_is_the_hash_of_its_full_name() {
    let files = [("main.evo", r#"l: CALL A.F; .IMPORT "a" AS a"#), ("a", "EXPORT f:")];
    let expected = ["[0, 0] LABEL:76", "[1, 0] CODE:20564", "[2, 0] LABELREF:63961"];
    assert_eq!(cells(&program(&files)), [&expected[..], &["[3, 0] LABEL:63961"]].concat());
}

#[test]
fn a_label_as_a_vector_takes_all_the_cells_of_one() {
    assert_same_cells("L: PUSV L; DUP", "L: CALL L; NOP; DUP; .PLACE CODE:12371 1|0");
    assert!(code(&[("main.evo", "CALL P VAL P; .PROC P VAL X; .ENDP")]).starts_with("PUSV 80|0;"));
}

#[test]
fn only_a_call_takes_a_literal_for_a_label() {
    assert_same_cells("L: CALL LABELREF:76; .DEFINE K LABELREF:76; CALL K", "L: CALL L; CALL L");
    assert_eq!(refusal("JMPI LABELREF:76"), "expected a label, found `LABELREF:76`");
    assert_eq!(refusal("L: PUSI L"), "`L` is a label, not a constant");
}

#[test]
fn a_placement_ignores_org_and_the_later_one_wins() {
    assert_same_cells(
        ".ORG 4|5; .PLACE DATA:1 1..2|1; .PLACE DATA:2 2|1",
        ".PLACE DATA:1 1|1; .PLACE DATA:2 2|1",
    );
}

#[test]
fn a_conditional_directly_before_a_sequence_skips_all_of_it() {
    let text = "IFI %DR0 DATA:1; CALL P REF %DR0; IFER; CALL P; LTS; NOP; CALL P REF %DR1
                .PROC P REF X; GTR X %DR0; RET; INER; RET; .ENDP";
    assert_eq!(
        code(&[("main.evo", r#".IMPORT "m" AS M"#), ("m", text)]),
        "INI %DR0 DATA:1; JMPI M._SAFE_CALL_0; PUSH %DR0; CALL M.P; POP %DR0; M._SAFE_CALL_0: \
         IFER; CALL M.P; LTS; NOP; PUSH %DR1; CALL M.P; POP %DR1; M.P: POP %FDR0; \
         LETR %FDR0 %DR0; JMPI M._SAFE_RET_0; PUSH %FDR0; RET; M._SAFE_RET_0: \
         IFER; JMPI M._SAFE_RET_1; PUSH %FDR0; RET; M._SAFE_RET_1:"
    );
}

#[test]
fn constants_may_be_vectors_and_stand_in_directives() {
    assert_same_cells(
        ".DEFINE N 3; .DEFINE UP 0|-N; .DEFINE FOOD ENERGY:N; .DEFINE AT N|N; .DEFINE R %DR2
         .ORG AT; .DIR UP; SETV R UP; DUP^N; .REPEAT N DROP; .PLACE FOOD 5..9|N; .PLACE N N|0",
        ".ORG 3|3; .DIR 0|-3; SETV %DR2 0|-3; DUP^3; DROP^3; .PLACE ENERGY:3 5..9|3; .PLACE DATA:3 3|0",
    );
}

#[test]
fn a_procedure_shadows_its_module_with_constants_parameters_and_labels() {
    assert_same_cells(
        ".DEFINE N 1; .DEFINE X 2; .DEFINE Y 3; .REG %X %DR5
         .PROC P VAL X; .DEFINE N 2; DUP^N; PUSH X; PUSH %X; JMPI Y; Y: .ENDP; DROP^N; PUSI X",
        ".PROC P VAL A; DUP^2; PUSH A; PUSH %DR5; JMPI Y; Y: .ENDP; DROP; PUSI DATA:2",
    );
    assert_eq!(refusal(".DEFINE X 1; X: NOP"), "`X` is defined twice");
}

#[test]
fn a_sourced_file_shares_the_names_of_its_module() {
    let sourced = "PUSI K; JMPI HOME; .MACRO GO; JMPI AWAY; PUSI K; .ENDM; AWAY:";
    let files = [("main.evo", r#".DEFINE K 4; HOME: .SOURCE "s"; GO"#), ("s", sourced)];
    assert_eq!(code(&files), "HOME: PUSI DATA:4; JMPI HOME; AWAY: JMPI AWAY; PUSI DATA:4;");
}

#[test]
fn repeats_nest_and_end_wherever_a_statement_may() {
    for (text, plain) in [
        (".REPEAT 2\nDUP\n.ENDR\nDROP", "DUP; DUP; DROP"),
        (".REPEAT 2; .REPEAT 2; DUP; .ENDR; ROT; .ENDR; DROP", "DUP^2; ROT; DUP^2; ROT; DROP"),
        (".REPEAT 2; .REPEAT 2 DUP; ROT^2 .ENDR", "DUP^2; ROT^2; DUP^2; ROT^2"),
        ("A: B: DUP^2", "A:; B:; DUP; DUP"),
        ("EXPORT A: DUP^2^2", "A:; DUP; DUP; DUP; DUP"),
        (".MACRO M N; DUP^N; .ENDM; M 2^2; M 0", "DUP^4"),
    ] {
        assert_same_cells(text, plain);
    }
}

#[test]
fn a_label_may_end_a_procedure_and_an_import_share_its_line() {
    let files = [("main.evo", r#"DUP; L: .IMPORT "a" AS A; DROP"#), ("a", ".PROC P; E: .ENDP")];
    assert_eq!(code(&files), "DUP; L: A.P: A.E: DROP;");
}

#[test]
fn labels_of_one_name_get_different_full_names() {
    let text = ".MACRO SPIN; .SCOPE S; L: JMPI L; .ENDS; .ENDM; SPIN; SPIN
                .PROC P; A: JMPI A; B: JMPI B; .ENDP; .PROC Q; A: JMPI A; .ENDP; B: JMPI B";
    assert_eq!(
        code(&[("main.evo", text)]),
        "S.L: JMPI S.L; S.L$2: JMPI S.L$2; P: A: JMPI A; P.B: JMPI P.B; Q: Q.A: JMPI Q.A; B: JMPI B;"
    );
}

#[test]
fn an_export_may_carry_its_alias_in_its_name() {
    let main = r#"CALL LEGS.HOP; CALL LEGS.RUN; .IMPORT "legs" AS LEGS"#;
    let files = [("main.evo", main), ("legs", "EXPORT LEGS.HOP: EXPORT RUN: EXPORT LEGS.RUN:")];
    assert!(code(&files).starts_with("CALL LEGS.LEGS.HOP; CALL LEGS.RUN;"));
}

#[test]
fn a_file_imported_twice_is_reached_through_each_alias() {
    let main = r#".IMPORT "m" AS A; .IMPORT "m" AS B; JMPI A.GO; JMPI B.GO"#;
    let files = [("main.evo", main), ("m", "EXPORT GO: JMPI GO")];
    assert_eq!(code(&files), "A.GO: JMPI A.GO; B.GO: JMPI B.GO; JMPI A.GO; JMPI B.GO;");
}

#[test]
fn a_required_module_may_be_imported_later_but_not_handed_on() {
    let files = |outer| {
        [
            ("main.evo", r#".IMPORT "outer" AS O USING LATE AS GIVEN; .IMPORT "late" AS LATE"#),
            ("outer", outer),
            ("inner", r#".REQUIRE "x" AS NEEDED"#),
            ("late", "EXPORT GO:"),
        ]
    };
    assert_eq!(code(&files(r#".REQUIRE "x" AS GIVEN; JMPI GIVEN.GO"#)), "JMPI LATE.GO; LATE.GO:");
    let hands_on = r#".REQUIRE "x" AS GIVEN; .IMPORT "inner" AS I USING GIVEN AS NEEDED"#;
    let errors = compile(&files(hands_on)).unwrap_err();
    assert_eq!(errors[0].message(), "`GIVEN` is only required here, so it cannot be handed on");
}

#[test]
fn an_error_at_a_constant_says_whether_it_came_too_late() {
    let error = |text| compile(&[("main.evo", text)]).unwrap_err()[0].clone();
    let late = error(".DEFINE A B; .DEFINE B DATA:1; PUSI A");
    assert_eq!(late.message(), "`A` stands for `B`, which was not defined before it");
    assert!(error("PUSV K; .DEFINE K 1|0").hints()[0].contains("holds from"));
    assert!(error(".DEFINE K 1; JMPI K").hints().is_empty());
}

#[test]
fn code_does_not_wrap_around_a_bounded_world() {
    let lab = crate::lab::Lab::new();
    lab.write("long.evo", "DUP^6; WAIT^6");
    lab.refuses("run long.evo --shape 8x2 --ticks 0", 1, "wraps around");
    let state =
        lab.json("run long.evo --shape 8x2 --ticks 0 --cells --set environment.topology=BOUND");
    assert_eq!(state["cells"].as_array().unwrap().len(), 8);
    assert_eq!(state["cells"][0]["molecule"], "CODE:12480");

    let compile = |text| {
        let compiler = compiler().with_dialect(Dialect::Two).with_topology(Topology::Bounded);
        compiler.compile(&Source::new("main.evo", text), &MemoryLoader::new())
    };
    let program = compile("DUP^128\nWAIT\n.PLACE DATA:1 -4:2:-2|0").unwrap();
    let lines = [0, 128, -2, -3, 129].map(|x| program.location(&[x, 0]).map(|place| place.line()));
    assert_eq!((lines, program.cells().len()), ([Some(1), Some(2), Some(3), None, None], 128));
    let errors = compile(".ORG -2|0; DUP; .ORG -2|0; DUP").unwrap_err();
    assert_eq!(errors[0].message(), "there is already code at -2|0");
}

#[test]
fn a_bare_call_reaches_any_label_and_any_code_any_local_register() {
    let main = r#"CALL A.HIDDEN; CALL INSIDE; PUSH %PDR0; PUSL %FLR1
                  .PROC P; INSIDE: .ENDP; .IMPORT "a" AS A"#;
    let code = code(&[("main.evo", main), ("a", "HIDDEN:")]);
    assert!(code.starts_with("CALL A.HIDDEN; CALL INSIDE; PUSH %PDR0; PUSL %FLR1;"), "{code}");
}

#[test]
fn case_and_number_formats_never_matter() {
    let text = "A.B: GTR %DR0 %SDR1; CALL P LREF %LR0; JMPI A.B; .PROC P LREF X; IFER; RET; .ENDP";
    assert_same_cells(&text.to_lowercase(), text);
    assert_same_cells(
        "PUSI DATA:-0x10; PUSI DATA:0o17; DUP^0b10",
        "PUSI DATA:-16; PUSI DATA:15; DUP^2",
    );
}

#[test]
fn what_could_never_work_is_refused() {
    for (text, reason) in [
        ("PUSV 1|2|3", "the world has 2 dimensions"),
        ("VSTI %DR0 DATA:1 %DR1", "expected a literal"),
        (".MACRO A; A; .ENDM; A", "calls itself"),
        (".PLACE DATA:1 1:0:5|1", "step"),
        ("NOP^128; L:", "already code at 0|0"),
        (".PROC P REF A B C D E VAL F G H I; .ENDP", "at most 8 parameters"),
        (".PROC P VAL X; .REG %Y X; .ENDP", "only the name"),
        (".DEFINE A A; JMPI A", "is a constant"),
        (".REG %N 3", "expected a register"),
        (".REPEAT 2000000000; .ENDR", "expands to more than"),
        (&format!("NOP{}", "^1".repeat(100)), "nest more than 64"),
        (r#".SOURCE "main.evo""#, "leads back to itself"),
        (r#".SOURCE "https://example.org/a.evo""#, "URLs are not fetched"),
    ] {
        assert!(refusal(text).contains(reason), "{text}: {}", refusal(text));
    }
}

#[test]
fn a_prefix_has_two_characters_and_a_root_is_no_url() {
    let parse = |text: &str| text.parse::<SourceRoot>();
    assert_eq!(parse("lib:STD_2").unwrap().prefix(), Some("STD_2"));
    assert_eq!(parse(r"C:\Organisms"), Ok(SourceRoot::new(r"C:\Organisms")));
    assert_eq!(parse("lib:S"), Err(SourceRootError::BadPrefix));
    assert_eq!(parse("https://example.org/lib"), Err(SourceRootError::Url));
}

#[test]
fn a_main_file_is_sought_in_the_roots_and_then_as_it_is() {
    let files = [("a/x.evo", "DUP"), ("x.evo", "DROP"), ("y.evo", r#".SOURCE "x.evo""#)];
    let first = |root: &str, file| {
        let program = compiler().with_source_root(root.parse().unwrap());
        let program = program.compile_file(file, &loader(&files));
        program.map(|program| program.entries().next().unwrap().text().to_owned())
    };
    assert_eq!(first("a", "x.evo").unwrap(), "DUP");
    assert_eq!(first("a", "y.evo").unwrap(), "DUP");
    assert!(first("a:AA", "y.evo").unwrap_err()[0].message().contains("needs a prefix"));
}

fn chosen(texts: &[&str]) -> Result<Dialect, String> {
    let files: Vec<_> = ["a.evo", "b.evo"].into_iter().zip(texts.iter().copied()).collect();
    let names: Vec<_> = files.iter().map(|(name, _)| name).collect();
    let programs = compiler().compile_files(&names, &loader(&files));
    programs.map(|programs| programs[0].dialect()).map_err(|errors| errors.to_string())
}

#[test]
fn what_compiles_in_dialect_1_stays_there() {
    for text in ["DUP", "WAIT: JMPI WAIT", ".REG %PDR0 %DR0; PUSH %PDR0", ".PROC P REF LVAL; .ENDP"]
    {
        assert_eq!(chosen(&[text]), Ok(Dialect::One), "{text}");
    }
}

#[test]
fn any_sign_in_any_file_chooses_dialect_2() {
    for text in [
        "NOP^2",
        ".repeat 2 NOP",
        "EXPORT L:",
        "L: wait",
        "PUSH %SDR0",
        "PUSL %PLR0",
        "PUSI LABEL:1",
        ".PROC P LVAL X; .ENDP",
        r#".SOURCE "a.evo""#,
    ] {
        assert_eq!(chosen(&["DUP", text]), Ok(Dialect::Two), "{text}");
    }
}

#[test]
fn with_no_sign_the_errors_are_those_of_dialect_1() {
    for text in ["WAIT: PUSH %PR9 # NOP^2", ".MACRO WAIT; .ENDM; WAIT; PUSH %PR9"] {
        assert!(chosen(&[text]).unwrap_err().contains("%PR0 to %PR7"), "{text}");
    }
}

#[test]
fn a_file_that_mixes_the_dialects_is_told_which_belongs_where() {
    let text = "NOP^4\n.INCLUDE \"b.evo\"\n.PROC P EXPORT\nPUSH %PR0\n.ENDP\n";
    assert_snapshot!(chosen(&[text]).unwrap_err());
}

#[test]
fn a_word_of_dialect_2_is_named_as_such_in_dialect_1() {
    let source = Source::new("main.evo", "INCR %DR0\nNOP^2\nPUSH %PDR0\n");
    let errors = compiler().with_dialect(Dialect::One).compile(&source, &MemoryLoader::new());
    assert_snapshot!(errors.unwrap_err());
}

#[test]
fn errors_between_modules_say_what_is_missing() {
    let main = ".IMPORT \"lib.evo\" AS LIB\nPUSI LIB.SECRET\nJMPI NOWHERE^3\n";
    let library = ".REQUIRE \"map.evo\" AS MAP\n.DEFINE SECRET 7\n";
    assert_snapshot!(compile(&[("main.evo", main), ("lib.evo", library)]).unwrap_err());
}

#[test]
fn a_file_that_is_missing_is_the_only_error() {
    let errors =
        compile(&[("app/main.evo", ".SOURCE \"macros.evo\"\nSTEP\nJMPI HOME")]).unwrap_err();
    assert_eq!(errors.len(), 1);
    assert!(errors[0].hints()[0].ends_with("macros.evo`"), "{errors}");
    assert_eq!(refusal(r#".SOURCE "STD:x.evo""#), "no source root has the prefix `STD`");
}

#[test]
fn the_listing_names_labels_in_full_and_folds_repeated_nops() {
    let main = "TOP: NOP^5\n  CALL EYE.LOOK LVAL TOP\n.ORG 0|1\n.IMPORT \"eye.evo\" AS EYE\n";
    let eye = "EXPORT .PROC LOOK LVAL FROM\n  SKLR FROM\n  SCNI %SDR0 0|1\n  RET\n.ENDP\n";
    assert_snapshot!(program(&[("main.evo", main), ("eye.evo", eye)]).listing());
}

fn statement() -> impl Strategy<Value = String> {
    let heads = "JMPI CALL RET IFER SETV PUSI LRLI A M A: EXPORT .DEFINE .MACRO .ENDM .PROC .ENDP \
                 .SCOPE .ENDS .ORG .PLACE .REG .REPEAT .ENDR .SOURCE .REQUIRE .IMPORT";
    let terms = "A M -A A.A A: %A %DR0 %FLR0 REF VAL LREF LVAL AS USING 2 ^ ^2 A|-1 LABEL:A , .PROC \
                 .ENDR \"b\" \"b\"_AS_A \"b\"_AS_M_USING_A_AS_A";
    let pick = |words: &'static str| prop::sample::select(words.split(' ').collect::<Vec<_>>());
    (pick(heads), prop::collection::vec(pick(terms), 0..3))
        .prop_map(|(head, terms)| format!("{head} {}", terms.join(" ").replace('_', " ")))
}

proptest! {
    #![proptest_config(xtask::seeded(1000))]

    #[test]
    fn no_source_panics_and_every_error_has_a_place(
        texts in prop::array::uniform2(prop::collection::vec(statement(), 0..6)),
    ) {
        let [main, other] = texts.map(|statements| statements.join("\n"));
        match compile(&[("main.evo", &main), ("b", &other)]) {
            Ok(program) => {
                prop_assert!(program.entries().all(|entry| program.location(entry.at()).is_some()));
            }
            Err(errors) => prop_assert!(errors.iter().all(|error| error.location().is_some())),
        }
    }
}

#[test]
fn the_compiling_commands_take_roots_and_a_configuration() {
    let lab = crate::lab::Lab::new();
    lab.write("src/main.evo", r#".SOURCE "part.evo""#);
    lab.write("src/part.evo", "L: WAIT");
    lab.write(
        "two.conf",
        "compiler.source-roots = [{ path = src }], organisms = [{ program = main.evo }]
         environment.shape = [9, 5]",
    );
    let configured = lab.json("compile --config two.conf");
    assert_eq!(configured["cells"][0]["molecule"], "LABEL:76");
    assert_eq!(lab.json("compile --source-root src --file=main.evo --shape 9x5"), configured);
    assert_eq!(lab.json("check src/main.evo")["dialect"], 2);
    assert_eq!(lab.json("disasm src/part.evo")["instructions"][1]["text"], "WAIT");
    lab.refuses("check src/part.evo --dialect 1", 1, "belongs to dialect 2");
    lab.refuses("check src/part.evo --dialect 3", 2, "the dialects are 1 and 2");
}
