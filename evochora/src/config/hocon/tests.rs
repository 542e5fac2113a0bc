//! The reader against the rules of HOCON.

use common::{Diagnostic, MemoryLoader, Source};
use proptest::prelude::*;

use super::{Document, Entry, Resolver, Value};

fn read_with(text: &str, loader: &MemoryLoader) -> Result<String, Diagnostic> {
    let mut document = Document::default();
    document.add(&Source::new("test.conf", text), loader)?;
    let environment = |name: &str| (name == "RUNS").then(|| "12".to_owned());
    let entries =
        Resolver::new(&document, &["long"], &environment).merged(|key| key != "skipped")?;
    Ok(show_entries(&entries))
}

fn read(text: &str) -> String {
    read_with(text, &MemoryLoader::new()).unwrap_or_else(|error| error.message().to_owned())
}

fn show_entries(entries: &[Entry]) -> String {
    let show_entry = |entry: &Entry| format!("{}={}", entry.key, show(&entry.node.value));
    entries.iter().map(show_entry).collect::<Vec<_>>().join(";")
}

fn show(value: &Value) -> String {
    match value {
        Value::Null => "~".to_owned(),
        Value::Text(text) => text.clone(),
        Value::Object(entries) => format!("{{{}}}", show_entries(entries)),
        Value::List(items) => {
            let items: Vec<_> = items.iter().map(|item| show(&item.value)).collect();
            format!("[{}]", items.join(","))
        }
    }
}

#[test]
fn json_and_its_relaxed_spellings_agree() {
    for text in [
        r#"{"a": {"b": [1, 2e+3]}, "c": null}"#,
        "a { b = [1\n2e+3,] } // note\nc : null # note",
        "a.b = [1] [2e+3], c =\n  null,",
    ] {
        assert_eq!(read(text), "a={b=[1,2e+3]};c=~");
    }
}

#[test]
fn strings_are_unescaped_and_joined() {
    assert_eq!(read(r#"a = "x\t\u00e9\ud83d\ude00"  y/z"#), "a=x\té😀  y/z");
    assert_eq!(read("a = \"\"\"one\n\\n\"\"\"\""), "a=one\n\\n\"");
    assert_eq!(read(r#""a.b".c d = 1"#), "a.b={c d=1}");
    assert_eq!(read("a . b = null null, 1e+3 = null${?NONE}"), "1e+3=~;a ={ b=null null}");
}

#[test]
fn objects_merge_until_another_value_comes_between() {
    assert_eq!(read("a {x=1, y=1}\na {y=2}\na.z=3"), "a={x=1;y=2;z=3}");
    assert_eq!(read("a {x=1}\na = null\na {y=2}"), "a={y=2}");
}

#[test]
fn substitutions_see_final_values_and_reach_through_one_another() {
    assert_eq!(read("a = ${b}\nb = 1\nb = 2"), "a=2;b=2");
    assert_eq!(read("a = ${b.x}\nb = ${c}\nc.x = 1"), "a=1;b={x=1};c={x=1}");
    assert_eq!(read("a.x = 1\nb = ${a} {y = ${b.x}}"), "a={x=1};b={x=1;y=1}");
}

#[test]
fn optional_substitutions_fall_back_to_the_environment_or_vanish() {
    assert_eq!(read("a = 1\na = ${?RUNS}\nb = 1\nb = ${?NONE}"), "a=12;b=1");
    assert_eq!(read("a = ${?NONE}\nb = [${?NONE}]\nc = x${?NONE}y"), "b=[];c=xy");
}

#[test]
fn a_key_can_build_on_its_earlier_value() {
    assert_eq!(read("a = x\na = ${a}y\na = ${a}z"), "a=xyz");
    assert_eq!(read("o { a += 1 }\no.a += 2"), "o={a=[1,2]}");
    assert_eq!(read(&"a += 1\n".repeat(250)).matches('1').count(), 250);
}

#[test]
fn what_is_passed_over_is_not_resolved() {
    assert_eq!(read("skipped = ${user.dir}/data\na = 1"), "a=1");
}

#[test]
fn includes_merge_where_they_stand() {
    let loader = MemoryLoader::new().with("base.conf", "x = 1, y = ${x}, z = ${top}");
    let text = "top = 5\na { include \"base\"\nx = 2 }\ninclude \"absent.conf\"";
    assert_eq!(read_with(text, &loader).unwrap(), "a={x=2;y=2;z=5};top=5");
    assert!(read("include required(file(\"absent.conf\"))").starts_with("cannot read absent.conf"));
}

#[test]
fn endless_and_exploding_documents_are_refused() {
    assert!(read("a = ${b}\nb = ${a}").contains("has no value"));
    assert!(read("a { b = ${a} }").contains("contain itself"));
    assert!(read(&format!("a = {}", "[".repeat(100_000))).contains("nested more than"));
    assert!(read(&format!("{}a = 1", "a.".repeat(100_000))).contains("nested more than"));
    assert!(read(&" ".repeat(3 << 20)).contains("may have 2,097,152 bytes"));
    assert!(read(&format!("a = [{}]", "1,".repeat(100_001))).contains("100,000 keys and values"));
    assert!(read(&format!("{} {{ a += 1 }}", "k".repeat(1000))).contains("whole path"));
    let doubling = (1..40).map(|n| format!("a{n} = ${{a{0}}}${{a{0}}}\n", n - 1));
    let text = format!("a0 = {}\n{}", "x".repeat(4096), doubling.collect::<String>());
    assert!(read(&text).contains("too large"));
    let loader = MemoryLoader::new().with("loop.conf", "include \"loop.conf\"");
    let error = read_with("include \"loop.conf\"", &loader).unwrap_err();
    assert_eq!(error.message(), "loop.conf includes itself");
}

#[test]
fn syntax_errors_point_at_their_cause() {
    let errors = [
        "a { b = 1",
        "a = [1, 2}",
        "a = \"C:\\work\"",
        "a = \"open",
        "seed 42",
        "a = 1 b = 2",
        "a = x {}",
        "include url(\"x\")",
    ]
    .map(|text| read_with(text, &MemoryLoader::new()).unwrap_err().to_string());
    insta::assert_snapshot!(errors.join("\n\n"));
}

proptest! {
    #![proptest_config(xtask::seeded(500))]

    #[test]
    fn every_error_has_a_place(
        text in r#"(a|b|é|\.|=|\+=|\{|\}|\[|\]|\$\{a\}|\$\{\?b\.a\}|\$\{|"|\\|,|\n| |1|#){0,24}"#
    ) {
        if let Err(error) = read_with(&text, &MemoryLoader::new()) {
            prop_assert!(error.location().is_some() && !error.message().is_empty());
        }
    }
}

#[test]
fn space_around_a_missing_value_stays() {
    assert_eq!(
        read("a = x ${?NONE}y\nb = x ${?NONE}  ${?NONE}\nc = ${?NONE} z"),
        "a=x y;b=x   ;c= z"
    );
    assert_eq!(read("a = ${?NONE} [1] ${?NONE}\nb\x1f=\x1c2"), "a=[1];b=2");
}

#[test]
fn the_keys_of_a_circle_agree() {
    assert_eq!(read("p = 5, q = 6, p = ${q}, q = ${p}"), "p=5;q=5");
    assert_eq!(read("p { q = 1, r = ${?p} }"), "p={q=1}");
}

#[test]
fn numbered_keys_are_a_list_where_one_is_needed() {
    assert_eq!(read("a { 10 = z, 2 = y, no = n }\na += w"), "a=[y,z,w]");
}

#[test]
fn an_include_finds_every_file_of_its_name() {
    let loader = MemoryLoader::new()
        .with("all.properties", "! note\na = first\nb.c : one\\\n   two\\u00e9\nd 1\nb = lost")
        .with("all.json", r#"{"d": 2, "e": 2}"#)
        .with("all.conf", "e = 3")
        .with("rate-0.5.conf", "rate = half")
        .with("own.hocon", "own = yes")
        .with(
            "sub/near.conf",
            r#"include file("sub/x.conf"), include file("y"), include "..\\own.hocon""#,
        )
        .with("sub/x.conf", "x = 1")
        .with("sub/y.conf", "y = 2");
    let read = |name: &str| read_with(&format!("include {name}"), &loader).unwrap();
    assert_eq!(read(r#""all""#), "a=first;b={c=onetwoé};d=2;e=3");
    assert_eq!(read(r#"required("rate-0.5")"#), "rate=half");
    assert_eq!(read(r#""sub\\near""#), "own=yes;x=1;y=2");
    assert_eq!(read(r#"url("file:all.conf")"#), "e=3");
    assert_eq!(read(r#"classpath("all.conf")"#), "");
}
