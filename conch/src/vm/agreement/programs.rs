//! Strategies for programs that compile.

use proptest::prelude::*;
use proptest::sample::select;

const VARIABLES: &[&str] = &["X", "Y", "Z"];
const WRITABLE: &[&str] = &["X", "Y", "Z", "X", "Y", "Z", "ARG1"];
/// ARG0 is supplied as a list, and ARG1 as a number.
const LISTS: &[&str] = &["LIST0", "LISTX", "DAT0", "ARG0"];
const OPERANDS: &[&str] = &[
    "X",
    "Y",
    "Z",
    "X",
    "Y",
    "Z",
    "XC",
    "YC",
    "ZC",
    "ARG0",
    "ARG1",
    "LISTX",
    "DAT0",
    "0",
    "1",
    "2",
    "3",
    "8",
    "-1",
    "-4",
    "2147483647",
    "-2147483648",
];
const OPERATORS: &[&str] = &["ADD", "SUB", "MUL", "DIV", "AND", "OR", "XOR"];
const COMPARISONS: &[&str] = &["EQL", "GTR", "LSR"];
const LABELS: &[&str] = &["A", "B", "C"];
const RARE_LINES: &[&str] =
    &["RET X", "SET DAT0 1", "POP 1 LIST0", "POP X Y", "INCR ARG0", "INCR X NOT", "LSTN 0 ARG0"];

/// A word from each set in turn.
fn phrase(parts: &[&'static [&'static str]]) -> BoxedStrategy<String> {
    let words: Vec<_> = parts.iter().map(|&choices| select(choices)).collect();
    words.prop_map(|words| words.join(" ")).boxed()
}

fn op() -> impl Strategy<Value = String> {
    let set: &[&str] = &[
        "SET X",
        "SET Y",
        "SET Z",
        "SWP SET X",
        "SWP SET Z",
        "SET ARG1",
        "SET LISTX",
        "SET ARG0",
        "SET OUT0",
    ];
    prop_oneof![
        4 => phrase(&[OPERATORS, WRITABLE, OPERANDS]),
        4 => phrase(&[set, OPERATORS, OPERANDS, OPERANDS]),
        2 => phrase(&[&["INCR", "DECR", "NOT", "SWP"], VARIABLES]),
        1 => phrase(&[set, &["", "NOT"], OPERANDS]),
        1 => phrase(&[set, &["POP"], LISTS]),
        1 => phrase(&[&["POP", "POP X", "POP ARG1"], LISTS]),
        1 => phrase(&[&["AT", "AT Y", "SET Z AT", "SET LISTX AT"], LISTS, OPERANDS]),
    ]
}

/// Two lines, of which the second goes on with the result of the first.
fn chain() -> impl Strategy<Value = String> {
    let literals: &[&str] = &["0", "1", "3", "10", "-4", "2147483647"];
    let first = phrase(&[OPERATORS, VARIABLES, literals]);
    let second = (select(OPERATORS), select(VARIABLES), select(literals), 0..3);
    (select(WRITABLE), first, second).prop_map(|(result, first, second)| {
        let (operator, other, literal, form) = second;
        let second = match form {
            0 => format!("{operator} {result} {literal}"),
            1 => format!("{operator} {other} {result}"),
            _ => format!("SET {other} {operator} {result} {other}"),
        };
        format!("SET {result} {first}\n {second}")
    })
}

fn condition() -> impl Strategy<Value = String> {
    prop_oneof![3 => phrase(&[OPERANDS, COMPARISONS, OPERANDS]), 1 => phrase(&[WRITABLE]), 1 => phrase(&[LISTS])]
}

fn line() -> impl Strategy<Value = String> {
    let heads: &[&str] = &["IF", "IFN", "LOOP", "REDO", "JUMP A", "JUMP B", "JUMP C"];
    prop_oneof![
        40 => op(),
        10 => chain(),
        8 => prop::collection::vec(op(), 2..=3).prop_map(|ops| ops.join(" ")),
        24 => (select(heads), condition()).prop_map(|(head, condition)| format!("{head} {condition}")),
        2 => phrase(&[&["JUMP"], LABELS]),
        2 => phrase(&[&["SEND 0", "LSTN 0", "SEND 1", "LSTN 1"], WRITABLE]),
        2 => phrase(&[&["LOOP", "NOOP"]]),
        1 => phrase(&[RARE_LINES]),
    ]
}

/// A program that tends to run for long, since it is all inside one loop.
pub(super) fn program() -> impl Strategy<Value = String> {
    let lines = prop::collection::vec((1..4_usize, line()), 1..24);
    (lines, any::<[prop::sample::Index; 3]>()).prop_map(|(lines, places)| {
        let mut lines: Vec<String> =
            lines.iter().map(|(indent, line)| " ".repeat(*indent) + line).collect();
        for (label, place) in LABELS.iter().zip(places) {
            lines.insert(place.index(lines.len()), format!(" {label}:"));
        }
        format!("LOOP\n{}\nREDO\n", lines.join("\n"))
    })
}

/// A thread that first sets up, then loops for a while, and then ends. Each uses only a few of the
/// lists and channels, in only a few ways, so that a team has every mix of private and shared.
pub(super) fn team_member() -> impl Strategy<Value = String> {
    let lists: &[&str] = &["LISTX", "LISTY", "ARG0", "OUT0"];
    let sources: &[&str] = &["LISTX", "LISTY", "LIST0", "DAT0", "DAT0", "DAT0"];
    let channels: &[&str] = &["0", "0", "1", "2"];
    let line = prop_oneof![
        8 => phrase(&[&["ADD", "SUB", "XOR"], VARIABLES, &["X", "YC", "Z", "1", "7", "ARG1"]]),
        3 => phrase(&[&["IF", "IFN"], VARIABLES, COMPARISONS, &["0\n   INCR Y", "Z\n   SWP X"]]),
        1 => (1..40).prop_map(|turns| format!("SET ARG2 {turns}\n LOOP\n  INCR Z\n  REDO ARG2")),
        4 => phrase(&[&["SEND"], channels, &["X", "Y", "ZC", "5", "ARG1"]]),
        1 => phrase(&[&["SEND"], channels, sources]),
        4 => phrase(&[&["LSTN"], channels, &["X", "Y", "Z", "ARG3"]]),
        4 => phrase(&[&["AT X", "AT"], sources, &["Y", "1", "2", "ARG1"]]),
        2 => phrase(&[&["POP", "POP Y", "INCR X POP Z", "ADD Z"], sources]),
        1 => phrase(&[&["IF", "IFN"], sources, &["\n   DECR X", "GTR 2\n   DECR Y"]]),
        2 => phrase(&[&["SET"], lists, VARIABLES]),
    ];
    let lines =
        |count| prop::collection::vec(line.clone(), count).prop_map(|lines| lines.join("\n "));
    let foot = phrase(&[&["JUMP TOP", "DECR ARG1\nJUMP TOP ARG1 GTR 640"]]);
    let last = phrase(&[&["RET X", "RET DAT0", "", ""]]);
    (lines(0..2), lines(1..6), foot, lines(0..2), last).prop_map(
        |(start, body, foot, end, last)| {
            format!(" {start}\nTOP:\n {body}\n{foot}\n {end}\n{last}\n")
        },
    )
}

/// Lines of the language's words in any order, few of which compile.
pub(super) fn word_soup() -> impl Strategy<Value = String> {
    let others: &[&str] = &[
        "SET", "SWP", "NOT", "POP", "AT", "INCR", "NOOP", "IF", "IFN", "LOOP", "REDO", "JUMP",
        "RET", "SEND", "LSTN", ":", "\n", "\n", "\n", "\n  ", "\t", "//", "é", "-",
    ];
    let words = [others, others, OPERANDS, OPERATORS, COMPARISONS, LABELS].concat();
    prop::collection::vec(select(words), 0..10).prop_map(|words| words.join(" "))
}
