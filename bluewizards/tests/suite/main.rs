//! The integration tests.

#![cfg(feature = "cli")]

mod paths;
mod programs;

const BINARY: &str = env!("CARGO_BIN_EXE_bluewizards");
const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}
