//! What bad source is told, and that no source can cause a panic.

use bluewizards::{Machine, Settings, Source, compile};
use proptest::prelude::*;

use crate::errors;

#[test]
fn misspelt_names_get_suggestions() {
    insta::assert_snapshot!(errors(
        "5 3 ALCHEMY_AD\nprophecy_num &INV_SWOP\nagain: agian @GRUOND,0,0"
    ));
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
