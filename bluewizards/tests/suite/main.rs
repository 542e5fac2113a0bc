//! The integration tests.

#![cfg(feature = "cli")]

mod chance;
mod commands;
mod diagnostics;
mod examples;
mod files;
mod limits;

use bluewizards::{Machine, Settings, Source, compile};

const BINARY: &str = env!("CARGO_BIN_EXE_bluewizards");
const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

fn load(text: &str, settings: &Settings) -> Machine {
    Machine::new(&compile(&Source::new("test.bw", text)).unwrap(), settings)
}

/// The rendered errors of a bad source.
fn errors(text: &str) -> String {
    compile(&Source::new("test.bw", text)).unwrap_err().to_string()
}

fn command() -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(BINARY);
    command.current_dir(CRATE_DIR).env("NO_COLOR", "1");
    command
}

/// The standard output and standard error of a command that must succeed.
fn printed(arguments: &[&str]) -> (String, String) {
    let outcome = command().args(arguments).assert().success();
    let text = |bytes: &[u8]| String::from_utf8(bytes.to_vec()).unwrap();
    (text(&outcome.get_output().stdout), text(&outcome.get_output().stderr))
}

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}

#[test]
fn the_sessions_in_the_docs_are_true() {
    xtask::transcript::check(BINARY, CRATE_DIR).unwrap();
}
