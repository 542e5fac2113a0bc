//! The integration tests.

#![cfg(feature = "cli")]

mod assembler;
mod battles;
mod commands;
mod diagnostics;
mod files;
mod hill;
mod library;
mod limits;
mod parameters;
mod support;
mod tournaments;
mod tuning;

const BINARY: &str = env!("CARGO_BIN_EXE_bluecode");
const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}

#[test]
fn the_sessions_in_the_docs_run_as_shown() {
    xtask::transcript::check(BINARY, CRATE_DIR).unwrap();
}
