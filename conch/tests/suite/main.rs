//! The integration tests, a module for each topic.
#![cfg(feature = "cli")]

const BINARY: &str = env!("CARGO_BIN_EXE_conch");
const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}
