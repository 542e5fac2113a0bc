//! Finding and building the workspace's crates.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

pub(crate) const LANGUAGES: [&str; 5] =
    ["bluecode", "bluewizards", "conch", "evochora", "heromesh"];

#[derive(Clone, Copy)]
pub(crate) enum Profile {
    Dev,
    Release,
}

/// The languages named, or all if none is.
pub(crate) fn chosen(names: &[String]) -> Vec<&'static str> {
    LANGUAGES
        .into_iter()
        .filter(|name| names.is_empty() || names.iter().any(|n| n == name))
        .collect()
}

pub(crate) fn root() -> &'static Path {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask)
}

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(root());
    command
}

/// Runs a command to its end and gives its standard output.
pub(crate) fn output_of(command: &mut Command) -> Result<String> {
    let done = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot start {command:?}"))?;
    ensure!(done.status.success(), "{command:?} ended with {}", done.status);
    Ok(String::from_utf8_lossy(&done.stdout).into_owned())
}

/// Builds the languages' binaries and gives their paths, in the same order.
pub(crate) fn build(languages: &[&str], profile: Profile) -> Result<Vec<PathBuf>> {
    let profile = match profile {
        Profile::Dev => "dev",
        Profile::Release => "release",
    };
    let mut command = cargo();
    command.args(["build", "--message-format=json-render-diagnostics", "--profile", profile]);
    command.args(languages.iter().flat_map(|language| ["--package", language]));
    let messages = output_of(&mut command)?;
    let messages: Vec<Value> =
        messages.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;
    let executable = |language: &&str| {
        let built = messages.iter().filter(|message| message["target"]["name"] == *language);
        let path = built.filter_map(|message| message["executable"].as_str()).next();
        path.map(PathBuf::from).with_context(|| format!("cargo built no binary for {language}"))
    };
    languages.iter().map(executable).collect()
}
