//! The integration tests.
#![cfg(feature = "cli")]

mod authoring;
mod diagnostics;
mod differences;
mod examples;
mod files;
mod importing;
mod library;
mod limits;
mod loops;
mod pictures;
mod rendering;
mod sketching;
mod sokoban;
mod solving;
mod solving_any;
mod support;
mod syncing;
mod workspace;

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(env!("CARGO_BIN_EXE_heromesh"), env!("CARGO_MANIFEST_DIR")).unwrap();
}

#[test]
fn the_sessions_in_the_docs_run_as_shown() {
    xtask::transcript::check(env!("CARGO_BIN_EXE_heromesh"), env!("CARGO_MANIFEST_DIR")).unwrap();
}
