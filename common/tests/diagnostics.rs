//! How diagnostics read.

use common::{Diagnostic, Diagnostics, Location, Source, Span};
use insta::assert_snapshot;
use proptest::prelude::*;

fn place(text: &str, word: &str) -> Location {
    let start = text.find(word).unwrap();
    Source::new("demo.txt", text).locate(Span::new(start, start + word.len()))
}

#[test]
fn an_error_shows_its_line_hints_and_notes() {
    let text = "start:\n\tJMUP start\n";
    let error = Diagnostic::error("unknown word `JMUP`")
        .at(place(text, "JMUP"))
        .with_suggestion("JMUP", ["COPY", "JUMP"])
        .with_note("in this block", place(text, "start"))
        .with_note("words are checked first", None);
    assert_snapshot!(error);
}

#[test]
fn a_heading_replaces_the_title_and_place() {
    let error = Diagnostic::error("bad").at(place("SET Q 1", "Q"));
    assert_snapshot!(error.with_heading("demo.txt: [line 1, col 5] bad"));
}

#[test]
fn a_huge_line_is_cut_but_keeps_its_column() {
    let text = format!("{0} fault {0}", "x".repeat(1_000_000));
    assert_snapshot!(Diagnostic::error("bad").at(place(&text, "fault")));
}

#[test]
fn a_lookalike_beside_the_fault_is_named() {
    let hints = |text, word| Diagnostic::error("bad").at(place(text, word)).hints().join("");
    assert!(hints("SET\u{a0}X 1", "SET").contains("no-break space (U+00A0)"));
    assert!(hints("SET X \u{2212}1", "\u{2212}").contains("Unicode minus"));
    assert!(hints("say \u{201c}hi\u{201d}", "hi").contains("curly quote"));
    assert_eq!(hints("SET Q 1 // it\u{2019}s fine", "Q"), "");
}

#[test]
fn a_flood_is_capped_and_counted() {
    let flood: Diagnostics = (0..1500).map(|_| Diagnostic::error("bad")).collect();
    assert_eq!(flood.len(), Diagnostics::LIMIT);
    assert!(flood.to_string().ends_with("1,400 more problems not shown"));
}

#[test]
fn a_long_chain_of_notes_keeps_its_ends() {
    let chain = (0..50)
        .fold(Diagnostic::error("deep"), |error, n| error.with_note(format!("call {n}"), None));
    assert_snapshot!(chain);
}

proptest! {
    #![proptest_config(xtask::seeded(500))]

    #[test]
    fn any_span_renders_without_terminal_commands(
        text in "[a-c \t\n\r\u{1b}\u{7}\u{9b}\u{202e}é語\u{301}]{0,300}",
        start in 0..700usize,
        len in 0..300usize,
    ) {
        let at = Source::new(&text, &text).locate(Span::new(start, start + len));
        let error = Diagnostic::error(&text).at(at.clone()).with_hint(&text).with_note(&text, at);
        let shown = error.to_string();
        let obeyed = ['\u{1b}', '\u{7}', '\u{9b}', '\u{202e}', '\r'];
        prop_assert!(!shown.contains(obeyed));
    }
}
