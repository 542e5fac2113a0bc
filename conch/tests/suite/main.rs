//! The integration tests, a module for each topic.
#![cfg(feature = "cli")]

mod campaign;
mod commands;
mod diagnostics;
mod examples;
mod files;
mod library;
mod limits;
mod optimizer;
mod seeded;
mod support;

use support::{BINARY, CRATE_DIR};

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}

#[test]
fn the_sessions_in_the_docs_are_true() {
    xtask::transcript::check(BINARY, CRATE_DIR).unwrap();
}
