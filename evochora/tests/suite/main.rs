//! The integration tests, a module for each topic.
#![cfg(feature = "cli")]

mod assays;
mod branches;
mod checkpoints;
mod choice;
mod compiler;
mod diagnostics;
mod dialects;
mod editing;
mod examples;
mod experiments;
mod genomes;
mod lab;
mod limits;
mod machine;
mod machine_2;
mod nature;
mod outputs;
mod phylogenies;
mod plugins;
mod provenance;
mod reports;
#[cfg(unix)]
mod slurm;
mod support;
mod sweeps;

const BINARY: &str = env!("CARGO_BIN_EXE_evochora");
const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

#[test]
fn the_golden_cases_pass() {
    xtask::golden::check(BINARY, CRATE_DIR).unwrap();
}

#[test]
fn the_sessions_in_the_docs_are_true() {
    xtask::transcript::check(BINARY, CRATE_DIR).unwrap();
}
