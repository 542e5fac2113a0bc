//! What bad source is told, and that no source can cause a panic.

use bluewizards::{Machine, Settings, Source, compile};
use proptest::prelude::*;

use crate::errors;

#[test]
fn misspelt_names_get_suggestions() {
    insta::assert_snapshot!(errors(
        "40 2 ALCHEMY_AD\nprophecy_num &INV_SWOP\nagain: agian @GRUOND,0,0"
    ));
}

#[test]
fn near_misses_get_a_hint_that_names_the_cause() {
    for (text, hint) in [
        ("1 2 ADD", "`ALCHEMY_ADD`"),
        ("1 2 add", "`ALCHEMY_ADD`"),
        ("1 2 -", "`ALCHEMY_SUB`"),
        ("1 2 >", "`RUNE_GT`"),
        ("1 2 <", "`INV_SWAP RUNE_GT`"),
        ("1 2 ==", "`ALCHEMY_SUB RUNE_ISZERO`"),
        ("1 DUP", "`INV_CLONE`"),
        ("1 2 2dup", "`INV_CLONE2`"),
        ("1 pop", "`INV_DROP`"),
        ("1 PRINT", "`PROPHECY_NUM`, `PROPHECY_STR` or `PROPHECY_CHAR`"),
        ("&SWAP", "`&INV_SWAP`"),
        ("DAWN", "`EVENT_DAWN`"),
        ("[wizard role=farmer]", "`ROLE_FARMER`"),
        ("PUSH 1", "pushes itself"),
        ("loop 1 loop RITUAL_WARP", "`loop:`"),
        ("loop 5 loop . RITUAL_CYCLE", "`loop:`"),
        ("top : 1", "no space"),
        (":top 1", "after its name"),
        ("top:1", "a space after"),
        ("Top: 1 Top", "small letter: `top`"),
        ("1,2", "only spaces"),
        ("_5", "starts with `-`"),
        ("PROPHECY_NUM(5)", "before their opcode"),
    ] {
        assert!(errors(text).contains(hint), "{}", errors(text));
    }
}

#[test]
fn a_j_script_gets_one_error_that_says_so() {
    insta::assert_snapshot!(errors("NB. Sums.\nspell =: 6 , 7 , ALCHEMY_MUL\necho 'done'\n"));
    assert!(!errors("NB =: is J\nOOPS").contains("J script"));
}

#[test]
fn every_unreadable_token_is_reported() {
    insta::assert_snapshot!(errors(
        "1.5 99999999999999999999 + Loop:\n\"a\\q\" \"open\n(open\n[witch] [wizard hat=1] @1,,2 # note"
    ));
}

#[test]
fn a_clash_shows_both_places_once() {
    insta::assert_snapshot!(errors("top: 1 2 3\n@1 7 8 9\n@50 top:"));
}

#[test]
fn what_does_not_fit_the_world_is_explained() {
    insta::assert_snapshot!(errors(
        "[world 1 2 3] 1 2 3 4 5 6\n@GROUND,0,0 MIRROR\n@0,1,0 [wizard role=9] [wizard dir=1] @0,1\n[world 1 1 1]"
    ));
}

#[test]
fn pasted_lookalikes_are_named() {
    for (text, name) in [
        ("5\u{a0}3", "no-break space"),
        ("\u{2212}5", "Unicode minus"),
        ("\u{201c}Hi\u{201d}", "curly quote"),
        ("[wizard\u{a0}role=1]", "no-break space"),
        ("[wizard dir=0,0,\u{2013}1]", "typographic dash"),
    ] {
        assert!(errors(text).contains(name), "{text}");
    }
}

fn fragments() -> impl Strategy<Value = String> {
    let pieces = "[world |[wizard |]|\"|\\|(|)|@|,|GROUND|-|1|4096|9223372036854775807|a|:|&|.| | |\n|\r|NB|→|é|\
                  NB Subroutine at 9:|role=|items=|dir=|FORK|MAP";
    let pieces: Vec<_> = pieces.split('|').chain([" | "]).collect();
    prop::collection::vec(prop::sample::select(pieces), 0..14).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(xtask::seeded(1500))]

    #[test]
    fn tokens_cover_all_but_the_separators_in_order(text in fragments()) {
        let source = Source::new("test.bw", text);
        let mut end = 0;
        for range in bluewizards::tokens(&source).iter().map(|token| token.span().range()) {
            prop_assert!(source.text()[end..range.start].trim().is_empty() && !range.is_empty());
            end = range.end;
        }
        prop_assert!(source.text()[end..].trim().is_empty());
    }

    #[test]
    fn any_source_runs_or_is_refused_with_a_place(text in prop_oneof![4 => fragments(), 1 => ".{0,40}"]) {
        match compile(&Source::new("test.bw", text)) {
            Ok(program) => {
                prop_assert!(program.listing().starts_with("world"));
                let mut machine = Machine::new(&program, &Settings::default());
                machine.run(50);
                prop_assert!(machine.tick() > 0);
            }
            Err(errors) => {
                prop_assert!(errors.iter().all(|error| error.location().is_some()));
                prop_assert!(errors[0].to_string().contains("test.bw"));
            }
        }
    }
}
