//! What the tests share.

use assert_cmd::Command;
use conch::{Machine, Program, Settings, Source};
use tempfile::TempDir;

pub(crate) const BINARY: &str = env!("CARGO_BIN_EXE_conch");
pub(crate) const CRATE_DIR: &str = env!("CARGO_MANIFEST_DIR");

pub(crate) fn compile(text: &str) -> Program {
    conch::compile(&Source::new("p.conch", text))
        .unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

pub(crate) fn run(text: &str, settings: &Settings) -> Machine {
    let mut machine = Machine::new(&[compile(text)], settings);
    machine.run(u64::MAX);
    machine
}

/// A folder to run the command in.
pub(crate) struct Folder(TempDir);

pub(crate) struct Outcome {
    pub(crate) status: i32,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Outcome {
    pub(crate) fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.stderr))
    }

    pub(crate) fn screen(&self) -> String {
        format!("{}{}exit status {}", self.stdout, self.stderr, self.status)
    }
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
        self
    }

    pub(crate) fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    pub(crate) fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    /// A command line whose arguments hold no spaces, for a test that sets its streams.
    pub(crate) fn command(&self, line: &str) -> std::process::Command {
        self.command_with(line.split(' '))
    }

    /// Its progress file is `conch/progress.json` in the folder, and never in the real home.
    fn command_with<'a>(
        &self,
        arguments: impl IntoIterator<Item = &'a str>,
    ) -> std::process::Command {
        let mut command = std::process::Command::new(BINARY);
        command.args(arguments).current_dir(&self.0).env("XDG_DATA_HOME", self.0.path());
        command
    }

    /// Runs a command line whose arguments hold no spaces.
    pub(crate) fn conch(&self, line: &str) -> Outcome {
        self.conch_with(line.split(' '))
    }

    pub(crate) fn conch_with<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Outcome {
        let output = Command::from_std(self.command_with(arguments)).output().unwrap();
        Outcome {
            status: output.status.code().unwrap(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}
