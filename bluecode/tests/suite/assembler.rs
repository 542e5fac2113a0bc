//! Constants, expressions, blocks, parameters and credits.

use bluecode::{Cell, Compiler, Source, TokenKind, compile, tokens};

use crate::support::{Folder, program};

/// The cells of a source whose lines are parted by `|`, parted in the same way.
fn cells(text: &str) -> String {
    let warrior = program(&text.replace('|', "\n"));
    warrior.cells().iter().map(Cell::to_string).collect::<Vec<_>>().join("|")
}

fn messages(compiler: Compiler, text: &str) -> Vec<String> {
    let errors = compiler.compile(&Source::new("test", text.replace('|', "\n"))).unwrap_err();
    errors.iter().map(|error| error.message().to_owned()).collect()
}

#[test]
fn expressions_and_constants_become_numbers() {
    for (text, plain) in [
        ("top: WAIT 2+3*4|JUMP top+1", "WAIT 14|JUMP 0"),
        ("SPIN (2+3)*4 10-3-2 -7/2|-7%2|-(1 -2)", "SPIN 20 5 -3|-1|1"),
        ("COPY 5 - 1 -1|COPY 5 *(end-1)|end:", "COPY 4 -1 1|COPY 5 *0 1"),
        ("a: a+1+=n*-2|n EQU m+1|m: equ 2", "MSET 1 += -6"),
        ("n EQU 1+1|WAIT N*3", "WAIT 6"),
        ("top: FLIP|n EQU 8/top|JUMP n", "FLIP 0|JUMP -8"),
        ("next EQU top+1|top: JUMP next|JUMP next", "JUMP 1|JUMP 0"),
        ("a: IFEQ a+1 b-a|b: IFEQ n #a|n EQU 7", "IFEQ @1 1|IFEQ 7 -1"),
        ("COPY BATTLE_SIZE/2 -min_spawn_sep WARRIORS", "COPY 5000 -1000 2"),
    ] {
        assert_eq!(cells(text), plain, "{text}");
    }
}

#[test]
fn blocks_repeat_with_a_counter_and_labels_of_their_own() {
    for (text, plain) in [
        ("i FOR 2|j FOR i|WAIT i*10+j|ROF|ROF", "WAIT 11|WAIT 21|WAIT 22"),
        ("top: FOR 2|me: COPY me top end|end: ROF", "COPY 0 0 1|COPY 0 -1 1"),
        ("FOR 0|not even code|ROF|FLIP", "FLIP 0"),
        ("n EQU 2|i FOR n|k EQU i*i|WALL k|ROF", "WALL 1|WALL 4"),
    ] {
        assert_eq!(cells(text), plain, "{text}");
    }
}

#[test]
fn what_the_manual_allows_keeps_its_meaning() {
    for (text, plain) in [
        (
            "JUMP-1|JUMP*2|COPY 1 -2 +3|COPY 1 *2|JUMP#",
            "JUMP -1|JUMP *2|COPY 1 -2 3|COPY 1 *2 1|17",
        ),
        ("a: a--|a-=-1|a*=*a|a %= 2", "MSET 0 --|MSET -1 -= -1|MSET -2 *= *-2|MSET -3 %= 2"),
        ("for: for ++|equ: equ = for|rof: rof|JUMP equ", "MSET 0 ++|MSET 0 = -1|0|JUMP -2"),
        ("JUMP max_fork|max_fork:", "JUMP 1"),
        ("equ: equ|JUMP for|for: for", "0|JUMP 1|0"),
        (";tune this|; name x|;names|//name x|FLIP ;name x", "FLIP 0"),
    ] {
        assert_eq!(cells(text), plain, "{text}");
        let source = Source::new("plain", text.replace('|', "\n"));
        assert!(Compiler::default().with_strict(true).compile(&source).is_ok(), "{text}");
    }
}

#[test]
fn each_mistake_and_each_limit_gets_one_error() {
    let doubling: String =
        (0..60).map(|n| format!("c{n} EQU c{0}-c{0}{1:999}+ 0|", n + 1, "")).collect();
    let chain: String = (0..201).map(|n| format!("c{n} EQU c{}|", n + 1)).collect();
    for (text, cause) in [
        ("FOR 9|JUMP 1/0|ROF", "`1/0` divides by zero"),
        ("JUMP 65536*65536", "is 4294967296, which does not fit"),
        ("a EQU a+1|JUMP a|JUMP a", "in terms of itself"),
        ("unused EQU nowhere|FLIP", "unknown label `nowhere`"),
        ("unused EQU 1/0+nowhere|FLIP", "unknown label `nowhere`"),
        ("n EQU 8/top|top: JUMP n", "`8/top` divides by zero"),
        ("a EQU 1 2|JUMP a", "expected one expression"),
        ("a EQU|JUMP a", "expected a number or a name"),
        ("a: a = *a + 1", "read at run time"),
        ("JUMP (1", "expected an operator or `)`"),
        ("FOR 2|FLIP", "never closed"),
        ("FOR -1|FLIP|ROF", "-1 times"),
        ("a: FOR a|FLIP|ROF", "is a label"),
        ("FOR 1|a: FLIP|ROF|JUMP a", "not known here"),
        ("FOR 2147483647|ROF", "at most 1,000,000 times"),
        (&format!("JUMP {}", "(".repeat(9999)), "at most 16 deep"),
        (&"FOR 1|".repeat(17), "at most 16 deep"),
        (&format!("{doubling}c60 EQU 1|JUMP c0"), "at most 16,777,216 bytes"),
        (&format!("{chain}c201 EQU 1|JUMP c0"), "more than 200"),
    ] {
        let mut found = messages(Compiler::default(), text);
        found.truncate(if text.starts_with("c0 EQU c1|") { 1 } else { 9 });
        assert!(found.len() == 1 && found[0].contains(cause), "{cause}: {found:?}");
    }
}

#[test]
fn strict_refuses_each_extension_and_accepts_the_listing() {
    let text =
        ";name Far Leap\n;author A. Model\nn EQU 2\nFOR n\nJUMP 1+1\nROF\nWAIT BATTLE_SIZE\n";
    assert_eq!(messages(Compiler::default().with_strict(true), text).len(), 6);
    assert_eq!(messages(Compiler::default().with_strict(true), ";name a|;name b|FLIP").len(), 2);
    let folder = Folder::new().with("far.blue", text);
    folder.assert_refuses("check far.blue --strict", 1, "beyond the B2511 manual");
    let facts = &folder.json("check far.blue")["warriors"][0];
    assert_eq!(
        [&facts["name"], &facts["title"], &facts["author"]],
        ["far", "Far Leap", "A. Model"]
    );
    let listing = folder.run("disasm far.blue --battle-size 77").stdout;
    assert!(listing.contains("WAIT 77"));
    folder.with("plain.blue", listing).json("check plain.blue --strict");
}

#[test]
fn a_battle_gives_its_own_parameters() {
    let folder = Folder::new().with("w.blue", "SPIN WARRIORS BATTLE_SIZE\nJUMP 0");
    let result = folder.json("run w.blue --battle-size 50 --at 0 --max-cycles 1 --state");
    assert_eq!(result["rounds"][0]["cells"][0][1], "SPIN 50 1");
}

#[test]
fn directives_are_tokens_only_where_they_direct() {
    let source = Source::new("tokens", "n EQU 2\nrof: rof\ni FOR n\nJUMP equ\nROF\nequ:");
    assert!(compile(&source).is_ok());
    let directives =
        tokens(&source).into_iter().filter(|token| token.kind() == TokenKind::Directive);
    let texts: Vec<_> = directives.map(|token| &source.text()[token.span().range()]).collect();
    assert_eq!(texts, ["EQU", "FOR", "ROF"]);
}
