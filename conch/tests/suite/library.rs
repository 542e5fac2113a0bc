//! The library as its users see it.

use std::ops::ControlFlow;

use conch::{
    Diagnostic, ListName, Machine, Register, Settings, Source, Status, Timeline, TokenKind, render,
};
use proptest::prelude::*;

use crate::support::{compile, run};

fn place(error: &Diagnostic) -> (usize, usize) {
    let at = error.location().unwrap();
    (at.line(), at.column())
}

#[test]
fn parse_errors_are_data() {
    let errors =
        conch::compile_strict(&Source::new("p", "incr X\nNOOP // fine\nJUMP END")).unwrap_err();
    assert_eq!(errors.iter().map(place).collect::<Vec<_>>(), [(1, 1), (2, 6), (3, 6)]);
    assert_eq!(errors[0].hints(), ["commands and names are upper case: write `INCR`"]);
}

#[test]
fn a_run_time_error_is_data_and_freezes_the_count() {
    let mut machine = run("INCR X\nSET Y NOT\nINCR X", &Settings::default());
    let error = machine.threads()[0].error().unwrap();
    assert_eq!((place(&error), error.message()), ((2, 7), "NOT has no source"));
    assert_eq!((machine.step(), machine.cycles()), (Status::Error, 4));
}

#[test]
fn a_step_shows_who_waits_and_who_is_next() {
    let programs = [compile("LSTN 0 X"), compile("INCR Y\nSEND 0 Y")];
    let mut machine =
        Machine::new(&programs, &Settings::default().with_register(1, Register::Y, 6));
    machine.step();
    assert!(machine.threads()[0].is_waiting());
    assert_eq!(machine.next_thread(), Some(1));
    assert_eq!(machine.run(2), Status::Finished);
    assert_eq!((machine.threads()[0].register(Register::X), machine.threads()[0].waited()), (7, 4));
}

#[test]
fn settings_that_name_nothing_have_no_effect() {
    let machine =
        run("RET X", &Settings::default().with_arg(100, 1).with_register(1, Register::X, 1));
    assert_eq!((machine.threads()[0].result(), machine.threads()[0].args().count()), (Some(0), 0));
    assert_eq!(Machine::new(&[], &Settings::default()).step(), Status::Finished);
}

#[test]
fn list_names_read_in_any_case_and_print_in_upper_case() {
    for name in ["DAT0", "DAT99", "OUT0", "OUT99", "LIST0", "LIST99", "LISTX", "LISTZ"] {
        assert_eq!(name.to_lowercase().parse::<ListName>().unwrap().to_string(), name);
    }
    for name in ["LIST", "LIST01", "LIST100", "OUTX", "DAT-1"] {
        assert!(name.parse::<ListName>().is_err(), "{name}");
    }
}

fn pair() -> Machine {
    let texts =
        ["LOOP\n  SET LISTX INCR X\n  SEND 0 X\nREDO", "LOOP\n  LSTN 0 Y\n  ADD Z LISTX\nREDO"];
    Machine::new(&texts.map(compile), &Settings::default().with_max_cycles(100_000))
}

#[test]
fn a_timeline_is_where_a_fresh_run_would_be_after_any_seek() {
    let mut timeline = Timeline::new(pair());
    for position in [40_000, 39_999, 7, 20_001, u64::MAX, 33_333, 0] {
        timeline.seek(position);
        let mut fresh = pair();
        fresh.run(position);
        assert_eq!(timeline.position(), fresh.position());
        assert_eq!(render::machine(timeline.machine()), render::machine(&fresh));
    }
    assert!(!timeline.step_back());
}

#[test]
fn a_timeline_finds_a_breakpoint_far_behind() {
    let program = compile("NOOP\nNOOP\nLOOP\nREDO");
    let mut timeline = Timeline::new(Machine::new(&[program], &Settings::default()));
    timeline.toggle_breakpoint(0, 1);
    timeline.run(100_000);
    assert_eq!(timeline.position(), 1);
    timeline.run(100_000);
    timeline.back_to_breakpoint();
    assert_eq!(timeline.position(), 1);
    timeline.back_to_breakpoint();
    assert_eq!(timeline.position(), 0);
}

#[test]
fn an_observer_sees_both_lines_of_a_meeting_and_can_stop_the_run() {
    let (mut machine, mut lines) = (pair(), Vec::new());
    machine.run_with(u64::MAX, |machine, event| {
        let place = machine.threads()[event.thread()].program().location(event.address());
        lines.push((event.thread(), place.unwrap().line(), event.waited()));
        if event.address() == 2 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    assert_eq!(lines, [(0, 1, 0), (0, 2, 0), (1, 1, 0), (0, 3, 0), (1, 2, 8)]);
    assert_eq!((machine.position(), machine.status()), (5, Status::Running));
}

#[test]
fn every_instruction_is_described_and_is_a_token() {
    let instructions = conch::instructions();
    let send = instructions.iter().find(|info| info.name() == "SEND").unwrap();
    assert_eq!((send.operands(), send.group()), ("channel v", "Channels"));
    for info in &instructions {
        let kind = conch::tokens(&Source::new("p", info.name()))[0].kind();
        assert!(matches!(kind, TokenKind::Instruction | TokenKind::Keyword), "{info:?}");
        assert!(info.description().contains("Cycles: "));
    }
}

#[test]
fn a_label_is_known_by_its_place_whatever_it_spells() {
    use TokenKind::*;
    let tokens = conch::tokens(&Source::new("p", "LOOP: JUMP GTR X 1 Y:\nJUMP SET é"));
    let kinds: Vec<_> = tokens.iter().map(|token| token.kind()).collect();
    let first = [Label, Punctuation, Instruction, Keyword, Register, Number, Name, Punctuation];
    assert_eq!(kinds, [&first[..], &[Instruction, Name, Invalid]].concat());
}

proptest! {
    #![proptest_config(xtask::seeded(200))]

    #[test]
    fn tokens_are_in_order_and_cover_all_but_the_blanks(text in "(JUMP|GTR|X|-|7|:|/|é| |\t|\n|\r|.){0,30}") {
        let source = Source::new("p", text);
        let (text, mut end) = (source.text(), 0);
        for range in conch::tokens(&source).iter().map(|token| token.span().range()) {
            prop_assert!(text[end..range.start].trim().is_empty() && !range.is_empty());
            end = range.end;
        }
        prop_assert!(text[end..].trim().is_empty());
    }
}
