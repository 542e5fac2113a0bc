//! What the compiler accepts, and what it says of the rest.

use bluecode::{Settings, Source, TokenKind, compile, tokens};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::support::program;

#[test]
fn every_way_of_writing_a_cell_is_listed_in_one_form() {
    let text = "\
        a: b: #-10\n7#\nend\n#JUMP\n\
        copy 1, *a // size 1\nFLIP\nwall\nSPIN a,*b\n\
        a++\nMSET a, -=, -0x10\n*a*=*b\n\
        IFEQ a b#\nIFEQ @1 FORK\nété: JUMP\u{a0}ÉTÉ\nkill: JUMP kill\nend:";
    insta::assert_snapshot!(program(text).listing());
}

#[test]
fn every_error_in_a_file_is_reported_at_once() {
    let text = "\
        start: JMUP 1\nJUMP strat\nSTART: 0\nwait: 0\nCOPY 1\nSPIN 1 2 3 4\nCOPY 1-2\n\
        WAIT 12ab\nWAIT 0x80000000\nWALL *1\nJUMP @1\n*1\n1 2\nMSET 1 2\nstart +=\nstart++ 1\n\
        EVAL 1 2\nKILL\nOPEX 1\nFLPI\nBEAM \u{2212}5\nJUMP \u{1b}[2J\n";
    insta::assert_snapshot!(compile(&Source::new("bad.blue", text)).unwrap_err());
}

#[test]
fn every_error_in_a_parameter_file_is_reported_at_once() {
    let text = "BATTLE_SIZ: 10\nMAX_FORK = 3\nMAX_CYCLES: 0\nBATTLE_SET: FULL\nWARRIORS: two\nCORESIZE: 8000\nBATTLE_SIZE: 8,000\n";
    insta::assert_snapshot!(
        Settings::default().with_params(&Source::new("set.txt", text)).unwrap_err()
    );
}

/// Each line with the messages and hints that it gets, alone in a warrior with a label `aim`.
fn advice(lines: &[&str]) -> String {
    let mut advice = String::new();
    for line in lines {
        advice += &format!("{line}\n");
        for error in &compile(&Source::new("near", format!("{line}\naim: JUMP 0"))).unwrap_err() {
            advice += &format!("    {}\n", error.message());
            error.hints().iter().for_each(|hint| advice += &format!("      {hint}\n"));
        }
    }
    advice
}

#[test]
fn near_misses_get_a_hint_that_names_the_cause() {
    insta::assert_snapshot!(advice(&[
        "top BEAM -3\nJUMP top",
        "top aim += 4",
        "count 7",
        "top",
        "fire",
        "stop 0",
        ":top",
        "JUMP aim:",
        "JMUP end",
        "MEST aim = 1",
        "imp MOV.I $0, $1",
        "jmp aim",
        "CONST step 4",
        "ROF",
        "stride = 4",
        "JUMP CORESIZE",
        "END",
        "END aim",
        "DAT #0, #0",
        "COPY.I 1 0",
        "COPY $1, <2",
        "COPY @aim 0",
        "GOTO aim",
        "INC aim",
        "SET aim = 1",
        "HALT",
        "IFNE aim 0",
        "# a comment",
        "JUMP 0 # a comment",
        "/* a comment */",
        "```",
        "IFEQ aim == 3",
        "IFEQ aim < 3",
        "JUMP aim +1",
        "aim = *aim + 1",
        "++aim",
        "JUMP * aim",
        "JUMP **aim",
        "BEAM - 5",
        "JUMP [aim]",
        "WAIT 1.5",
    ]));
}

#[test]
fn every_word_of_redcode_is_named_as_such() {
    let words =
        "DAT MOV ADD SUB MUL DIV MOD JMP JMZ JMN DJN SPL SLT CMP SEQ SNE NOP LDP STP ORG END PIN";
    for word in words.split(' ') {
        for line in [
            word.to_owned(),
            format!("{} #4, @-1", word.to_lowercase()),
            format!("start {word}.AB 1, 2"),
        ] {
            assert!(advice(&[&line]).contains("is Redcode"), "{line}");
        }
    }
    assert_eq!(program("mov: add += 1\nJUMP mov\nadd: end\nend:").cells().len(), 3);
}

#[test]
fn tokens_have_their_kinds_in_a_faulty_file_too() {
    let source =
        Source::new("tokens", "a: b :COPY *a, -0x1 // é\nx+=1#\nIFEQ @a jump\n12z ¿ 9999999999 -");
    let shown = tokens(&source)
        .into_iter()
        .map(|token| format!("{:?} {}", token.kind(), &source.text()[token.span().range()]));
    insta::assert_snapshot!(shown.collect::<Vec<_>>().join("\n"));
}

fn soup() -> impl Strategy<Value = String> {
    let words = "JUMP COPY MSET WALL IFEQ EQU FOR ROF ( ) + / KILL MOV END MAX_FORK a b é : * # @ , ; // += ++ = - 0 0x 7 99999999999999999999";
    let pieces: Vec<&str> =
        words.split(' ').chain([" ", " ", "\n", "\n", "\t", "\r", "\0"]).collect();
    prop_oneof![vec(select(pieces), 0..20).prop_map(|pieces| pieces.concat()), any::<String>()]
}

proptest! {
    #![proptest_config(xtask::seeded(500))]

    #[test]
    fn tokens_cover_all_but_the_blanks_in_order(text in soup()) {
        let source = Source::new("soup", text);
        let mut end = 0;
        for token in tokens(&source) {
            let range = token.span().range();
            prop_assert!(!range.is_empty() && source.text()[end..range.start].trim().is_empty());
            prop_assert!(token.kind() != TokenKind::Invalid || compile(&source).is_err());
            end = range.end;
        }
        prop_assert!(source.text()[end..].trim().is_empty());
    }

    #[test]
    fn any_text_compiles_or_gets_errors_with_places(text in soup()) {
        let source = Source::new("soup", text);
        for errors in [compile(&source).err(), Settings::default().with_params(&source).err()].iter().flatten() {
            prop_assert!(errors.iter().all(|error| error.location().is_some()));
            prop_assert!(errors.to_string().contains("soup:"));
        }
    }
}
