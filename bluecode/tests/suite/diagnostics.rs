//! What the compiler accepts, and what it says of the rest.

use bluecode::{Settings, Source, compile};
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
    let text = "BATTLE_SIZ: 10\nMAX_FORK = 3\nMAX_CYCLES: 0\nBATTLE_SET: FULL\nWARRIORS: two\n";
    insta::assert_snapshot!(
        Settings::default().with_params(&Source::new("set.txt", text)).unwrap_err()
    );
}

fn soup() -> impl Strategy<Value = String> {
    let words = "JUMP COPY MSET WALL IFEQ KILL MAX_FORK a b é : * # @ , ; // += ++ = - 0 0x 7 99999999999999999999";
    let pieces: Vec<&str> =
        words.split(' ').chain([" ", " ", "\n", "\n", "\t", "\r", "\0"]).collect();
    prop_oneof![vec(select(pieces), 0..20).prop_map(|pieces| pieces.concat()), any::<String>()]
}

proptest! {
    #![proptest_config(xtask::seeded(500))]

    #[test]
    fn any_text_compiles_or_gets_errors_with_places(text in soup()) {
        let source = Source::new("soup", text);
        for errors in [compile(&source).err(), Settings::default().with_params(&source).err()].iter().flatten() {
            prop_assert!(errors.iter().all(|error| error.location().is_some()));
            prop_assert!(errors.to_string().contains("soup:"));
        }
    }
}
