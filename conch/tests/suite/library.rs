//! The library as its users see it.

use conch::{Diagnostic, ListName, Machine, Register, Settings, Source, Status};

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
