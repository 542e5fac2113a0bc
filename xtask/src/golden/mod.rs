//! Golden cases: a command line with its files and what it must print, one JSON object a line.

mod expectation;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::process::{Finished, finish};

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    /// Text files, written to the empty folder that the command runs in.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    files: BTreeMap<String, String>,
    /// Likewise, in base64.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    binary: BTreeMap<String, String>,
    args: Vec<String>,
    /// 0 if absent.
    #[serde(skip_serializing_if = "Option::is_none")]
    exit: Option<i32>,
    /// JSON that standard output must contain.
    #[serde(skip_serializing_if = "Option::is_none")]
    expect: Option<Value>,
    /// Strings that standard error must contain.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    stderr: Vec<String>,
}

impl Case {
    fn run(&self, binary: &Path) -> Result<Finished> {
        let folder = tempfile::tempdir()?;
        let write = |name: &str, bytes: &[u8]| {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap_or(folder.path()))?;
            fs::write(path, bytes)
        };
        for (name, text) in &self.files {
            write(name, text.as_bytes())?;
        }
        for (name, encoded) in &self.binary {
            write(name, &BASE64_STANDARD.decode(encoded)?)?;
        }
        finish(Command::new(binary).args(&self.args).current_dir(folder.path()))
    }

    fn judge(&self, got: &Finished) -> Result<()> {
        let exit = self.exit.unwrap_or(0);
        ensure!(got.status == exit, "exit {}, expected {exit}: {:.300}", got.status, got.stderr);
        for text in &self.stderr {
            ensure!(
                got.stderr.contains(text),
                "standard error lacks {text:?}: {:.300}",
                got.stderr
            );
        }
        match &self.expect {
            Some(expected) => expectation::compare(expected, &printed_json(got)?, "$"),
            None => Ok(()),
        }
    }

    /// Takes over the exit status and the values that the case names. `stderr` is left to a person.
    fn bless(&mut self, got: &Finished) -> Result<()> {
        self.exit = Some(got.status).filter(|&status| status != 0);
        if let Some(expected) = &mut self.expect {
            expectation::update(expected, &printed_json(got)?);
        }
        self.judge(got)
    }
}

fn printed_json(got: &Finished) -> Result<Value> {
    serde_json::from_str(&got.stdout).with_context(|| format!("not JSON: {:.300}", got.stdout))
}

/// Runs the cases in a crate's `tests/golden` against its binary, and gives their number.
pub fn check(binary: impl AsRef<Path>, crate_dir: impl AsRef<Path>) -> Result<usize> {
    run(binary.as_ref(), crate_dir.as_ref(), crate::blessing())
}

/// As [`check`]; with `bless`, failing cases are rewritten to expect what they got.
pub fn run(binary: &Path, crate_dir: &Path, bless: bool) -> Result<usize> {
    let mut count = 0;
    let mut failures = Vec::new();
    for path in crate::files_in(&crate_dir.join("tests/golden"), "jsonl")? {
        let original = fs::read_to_string(&path)?;
        let mut blessed = String::new();
        for (index, line) in original.lines().enumerate() {
            let place = format!("{}:{}", path.display(), index + 1);
            let case: Case = serde_json::from_str(line).context(place.clone())?;
            let name = case.name.clone();
            let rewritten = run_case(case, binary, bless).unwrap_or_else(|fault| {
                failures.push(format!("{place}: {name}: {fault:#}"));
                None
            });
            blessed += rewritten.as_deref().unwrap_or(line);
            blessed.push('\n');
            count += 1;
        }
        if bless && blessed != original {
            fs::write(&path, blessed)?;
        }
    }
    ensure!(count > 0, "{} has no golden cases", crate_dir.display());
    if !failures.is_empty() {
        bail!(
            "{} of {count} cases failed:\n{}",
            failures.len(),
            failures[..failures.len().min(30)].join("\n")
        );
    }
    Ok(count)
}

/// Gives the case's new line if it was blessed.
fn run_case(mut case: Case, binary: &Path, bless: bool) -> Result<Option<String>> {
    let got = case.run(binary)?;
    match case.judge(&got) {
        Err(_) if bless => {
            case.bless(&got)?;
            Ok(Some(serde_json::to_string(&case)?))
        }
        verdict => verdict.map(|()| None),
    }
}
