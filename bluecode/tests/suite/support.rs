//! Running the command in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use assert_cmd::Command;
use bluecode::{Program, Source, compile};
use serde_json::Value;
use tempfile::TempDir;

pub(crate) const IDLER: &str = "JUMP 0\n";
pub(crate) const GUNNER: &str = "fire: BEAM -21\nJUMP fire\n";

pub(crate) fn program(text: &str) -> Program {
    compile(&Source::new("test.blue", text)).unwrap()
}

pub(crate) struct Folder(TempDir);

pub(crate) struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    /// A folder with `idler.blue`, `gunner.blue` and a copy of `examples`.
    pub(crate) fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        xtask::transcript::copy_tree(
            &PathBuf::from(crate::CRATE_DIR).join("examples"),
            &folder.path("examples"),
        )
        .unwrap();
        folder.with("idler.blue", IDLER).with("gunner.blue", GUNNER)
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a command line whose arguments have no spaces.
    pub(crate) fn run(&self, line: &str) -> Outcome {
        self.run_with(line.split(' '))
    }

    pub(crate) fn run_with<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Outcome {
        let mut command = Command::new(crate::BINARY);
        command.args(arguments).current_dir(self.0.path()).timeout(Duration::from_secs(300));
        let output = command.output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    /// The JSON of a command that must succeed.
    pub(crate) fn json(&self, line: &str) -> Value {
        let outcome = self.run(&format!("{line} --json"));
        assert_eq!(outcome.status, Some(0), "{}", outcome.stderr);
        outcome.json()
    }

    #[track_caller]
    pub(crate) fn assert_refuses(&self, line: &str, status: i32, cause: &str) {
        let outcome = self.run(line);
        assert_eq!(outcome.status, Some(status), "{line}: {}", outcome.stderr);
        assert!(outcome.stderr.contains(cause), "{line}: {}", outcome.stderr);
    }
}

impl Outcome {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
