//! `cargo xtask install`: each way of getting a language works outside the checkout.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{self, output_of};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const COMMON: &str = "bestiary-common";
/// What only a binary needs.
const CLI_ONLY: [&str; 3] = ["clap", "ratatui", "indicatif"];

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The languages to check [default: all]
    #[arg(value_parser = workspace::LANGUAGES)]
    languages: Vec<String>,
    /// Install debug builds, which is much quicker
    #[arg(long)]
    debug: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let languages = workspace::chosen(&options.languages);
    let folder = tempfile::tempdir()?;
    let outside = Outside { folder: folder.path(), debug: options.debug };
    outside.unpack_crates(&languages)?;
    for language in languages {
        let passed = |what: &str| writeln!(io::stdout(), "{language}: {what}");
        outside.install_from_git(language)?;
        passed("installs from git and runs its README's session")?;
        outside.install_from_crate(language)?;
        passed("installs from its .crate file and runs its README's session")?;
        outside.use_as_library(language)?;
        passed("runs its README's example as a dependency without default features")?;
    }
    Ok(())
}

/// A scratch folder beyond the reach of the workspace's configuration.
struct Outside<'a> {
    folder: &'a Path,
    debug: bool,
}

impl Outside<'_> {
    fn cargo(&self) -> Command {
        let mut command = workspace::cargo();
        command.current_dir(self.folder).env("CARGO_TARGET_DIR", self.folder.join("target"));
        command
    }

    /// Cargo, with the unpacked common crate standing in for the published one.
    fn patched_cargo(&self) -> Command {
        let mut command = self.cargo();
        let patch =
            format!("patch.crates-io.{COMMON}.path = '{}'", self.unpacked(COMMON).display());
        command.args(["--config", &patch]);
        command
    }

    fn unpacked(&self, package: &str) -> PathBuf {
        self.folder.join(format!("{package}-{VERSION}"))
    }

    fn unpack_crates(&self, languages: &[&str]) -> Result<()> {
        let packages = || languages.iter().chain(&[COMMON]);
        let mut command = self.cargo();
        command.args(["package", "--quiet", "--no-verify", "--allow-dirty", "--manifest-path"]);
        command.arg(workspace::root().join("Cargo.toml"));
        output_of(command.args(packages().flat_map(|package| ["--package", package])))?;
        for package in packages() {
            let archive = format!("target/package/{package}-{VERSION}.crate");
            output_of(Command::new("tar").args(["-xzf", &archive]).current_dir(self.folder))?;
        }
        Ok(())
    }

    /// This installs the last commit, not the working tree.
    fn install_from_git(&self, language: &str) -> Result<()> {
        let url = format!("file://{}", workspace::root().display());
        self.install(self.cargo().args(["install", "--locked", "--git", &url, language]), language)
    }

    fn install_from_crate(&self, language: &str) -> Result<()> {
        self.install(
            self.patched_cargo().args(["install", "--path"]).arg(self.unpacked(language)),
            language,
        )
    }

    fn install(&self, cargo_install: &mut Command, language: &str) -> Result<()> {
        let prefix = tempfile::tempdir()?;
        cargo_install.args(["--quiet", "--root"]).arg(prefix.path());
        output_of(cargo_install.args(self.debug.then_some("--debug")))?;

        let package = self.unpacked(language);
        let home = tempfile::tempdir()?;
        xtask::transcript::copy_tree(&package.join("examples"), &home.path().join("examples"))?;
        let bin_dir = prefix.path().join("bin");
        let commands =
            xtask::transcript::check_page(&package.join("README.md"), &bin_dir, home.path())?;
        ensure!(commands > 0, "the README of {language} shows no session");
        Ok(())
    }

    fn use_as_library(&self, language: &str) -> Result<()> {
        let package = self.unpacked(language);
        let readme = fs::read_to_string(package.join("README.md"))?;
        let example = readme.split_once("```rust\n").and_then(|(_, rest)| rest.split_once("```"));
        let (example, _) =
            example.with_context(|| format!("the README of {language} has no example"))?;

        let project = self.folder.join(format!("uses-{language}"));
        fs::create_dir_all(project.join("src"))?;
        fs::write(project.join("src/main.rs"), example)?;
        let manifest = format!(
            "[package]\nname = 'uses-{language}'\nedition = '2024'\n\n[dependencies]\n\
             {language} = {{ path = '{}', default-features = false }}\n",
            package.display()
        );
        fs::write(project.join("Cargo.toml"), manifest)?;
        output_of(self.patched_cargo().args(["run", "--quiet"]).current_dir(&project))?;

        let tree =
            output_of(self.patched_cargo().args(["tree", "--prefix=none"]).current_dir(&project))?;
        let unwanted = tree.lines().find(|line| CLI_ONLY.iter().any(|name| line.starts_with(name)));
        ensure!(unwanted.is_none(), "{language} pulls in {unwanted:?} without its `cli` feature");
        Ok(())
    }
}
