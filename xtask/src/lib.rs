//! The test runners that the five languages share.
//!
//! With `BLESS=1` in the environment, each rewrites what it would have compared against.

pub mod generated;
pub mod golden;
mod process;
pub mod transcript;

use proptest::test_runner::{Config, RngSeed};

/// A proptest configuration with a fixed seed, so that every run tries the same cases.
///
/// `PROPTEST_CASES` and `PROPTEST_RNG_SEED` override it, for a longer hunt.
pub fn seeded(cases: u32) -> Config {
    let mut config = Config { failure_persistence: None, ..Config::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(0);
    }
    config
}

fn blessing() -> bool {
    std::env::var_os("BLESS").is_some_and(|value| value == "1")
}

/// The files in a folder that have this extension, by name.
fn files_in(folder: &std::path::Path, extension: &str) -> anyhow::Result<Vec<std::path::PathBuf>> {
    use anyhow::Context;

    let mut paths = Vec::new();
    for entry in folder.read_dir().with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        if path.extension().is_some_and(|found| found == extension) {
            paths.push(path);
        }
    }
    paths.sort();
    Ok(paths)
}
