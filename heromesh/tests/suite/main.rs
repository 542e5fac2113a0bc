//! The integration tests.
#![cfg(feature = "cli")]

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(env!("CARGO_BIN_EXE_heromesh"), env!("CARGO_MANIFEST_DIR")).unwrap();
}
