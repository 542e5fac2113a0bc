//! What an editor is given: tokens, and the source of a cell.

use evochora::{Source, tokens};
use proptest::prelude::*;

use crate::support::program;

#[test]
fn tokens_have_their_kinds_in_either_dialect_and_after_a_fault() {
    let text = ".DEFINE FAR 0x10 # cells
EXPORT Top: setv %DR0 -FAR|-1; NOP^2
WAIT: JMPI WAIT; WAIT
.PLACE ENERGY:9z 1..3|*, é
.IMPORT \"legs.evo\" AS LEGS
.INCLUDE \"open";
    let source = Source::new("main.evo", text);
    let mut lines = vec![Vec::new(); text.lines().count()];
    for token in tokens(&source) {
        let place = source.locate(token.span());
        lines[place.line() - 1].push(format!("{:?}({})", token.kind(), place.text()));
    }
    let lines: Vec<String> = lines.iter().map(|words| words.join(" ")).collect();
    insta::assert_snapshot!(lines.join("\n"));
}

#[test]
fn a_cell_leads_to_the_last_statement_that_fills_it() {
    let program = program("8x8", ".ORG -1|0\nPUSV 1|2\n.ORG 0|0\n.PLACE DATA:1 1:4:9|0..1");
    let line = |at: &[i64]| program.location(at).map(|location| location.line());
    assert_eq!([line(&[7, 0]), line(&[-1, 0]), line(&[0, 0])], [Some(2); 3]);
    assert_eq!([line(&[1, 0]), line(&[5, 1])], [Some(4); 2]);
    assert_eq!([line(&[2, 0]), line(&[1, 2]), line(&[0])], [None; 3]);
}

proptest! {
    #![proptest_config(xtask::seeded(300))]

    #[test]
    fn tokens_cover_all_but_white_space_in_order(text in "([a-cX0-9.:;|^%\"#+é \n-]|DATA|NOP){0,30}") {
        let source = Source::new("main.evo", text);
        let mut end = 0;
        for range in tokens(&source).iter().map(|token| token.span().range()) {
            prop_assert!(!range.is_empty() && source.text()[end..range.start].trim().is_empty());
            end = range.end;
        }
        prop_assert!(source.text()[end..].trim().is_empty());
    }
}
