//! `cargo xtask`: the workspace's chores.

mod bench;
mod install;
mod playground;
mod workspace;

use std::io::{self, Write};

use anyhow::{Result, ensure};
use clap::Parser;

use workspace::{LANGUAGES, Profile};

/// The workspace's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the golden cases
    Golden {
        /// The languages to run them for [default: all]
        #[arg(value_parser = LANGUAGES)]
        languages: Vec<String>,
        /// Rewrite failing cases to expect what they got
        #[arg(long)]
        bless: bool,
    },
    /// Time the release binaries beside their peers
    Bench(bench::Options),
    /// Check installing from git and from .crate files, and use as a library
    Install(install::Options),
    /// Build the playground, as target/playground/index.html
    Playground(playground::Options),
}

fn main() -> Result<()> {
    match Task::parse() {
        Task::Golden { languages, bless } => golden(&workspace::chosen(&languages), bless),
        Task::Bench(options) => bench::run(&options),
        Task::Install(options) => install::run(&options),
        Task::Playground(options) => playground::run(&options),
    }
}

fn golden(languages: &[&str], bless: bool) -> Result<()> {
    let mut sound = true;
    for (language, binary) in languages.iter().zip(workspace::build(languages, Profile::Dev)?) {
        match xtask::golden::run(&binary, &workspace::root().join(language), bless) {
            Ok(count) => writeln!(io::stdout(), "{language}: {count} passed, 0 failed")?,
            Err(faults) => {
                writeln!(io::stdout(), "{language}: {faults:#}")?;
                sound = false;
            }
        }
    }
    ensure!(sound, "some golden cases failed");
    Ok(())
}
