//! A folder with a small experiment in it, in which commands are run.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use tempfile::TempDir;

/// Crowded and harsh, so that a few thousand ticks see every kind of event.
const CONFIG: &str = "
environment.shape = [120, 24]
organisms = [
  { program = ancestor.evo, initialEnergy = 500000 }
  { program = ancestor.evo, initialEnergy = 500000, placement.positions = [20, 8] }
  { program = ancestor.evo, initialEnergy = 900, placement.positions = [40, 16] }
]
sources { seed.percentage = 0.01, geyser.count = 4, solar.probability = 0.01 }
mutation { rate = 0.005, substitution = 0.3, insertion = 0.2, deletion = 0.2, duplication = 0.2 }
mutation { cosmic-rays = 0.02, decay = 700 }
sample-every = 300
";
/// What makes it an experiment of dialect 2.
const DIALECT_2: &str = r#"
sources.geyser = null
sources.geyser.percentage = 0.002
plugin-options {
  GeneSubstitutionPlugin.substitutionRate = 0.3, GeneDeletionPlugin.deletionRate = 0.2
  GeneInsertionPlugin.mutationRate = 0.5, DecayOnDeath.replacement = "ENERGY:50"
}
"#;
const ANCESTOR: &str = include_str!("../../../benches/workloads/evochora/replicator.evo");

pub(crate) struct Lab(TempDir);

pub(crate) struct Ended {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

pub(crate) type Row = BTreeMap<String, String>;

impl Lab {
    pub(crate) fn new() -> Self {
        let lab = Self(tempfile::tempdir().unwrap());
        lab.write("lab.conf", CONFIG);
        lab.write("ancestor.evo", ANCESTOR);
        lab
    }

    /// The experiment in dialect 1, and in dialect 2.
    pub(crate) fn in_each_dialect() -> [Self; 2] {
        let second = Self::new();
        second.write("lab.conf", format!("{CONFIG}{DIALECT_2}"));
        [Self::new(), second]
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
    }

    /// Copies in the files of a folder of `tests/stored`.
    pub(crate) fn add_stored(&self, folder: &str, name: &str) {
        let stored = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored");
        for (file, bytes) in tree(&stored.join(folder)) {
            self.write(&format!("{name}/{file}"), bytes);
        }
    }

    /// Every file under a folder, by its path from there.
    pub(crate) fn tree(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        tree(&self.path(folder))
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// Both CSV files of a run.
    pub(crate) fn data(&self, folder: &str) -> [String; 2] {
        ["series", "organisms"].map(|name| self.text(&format!("{folder}/{name}.csv")))
    }

    pub(crate) fn rows(&self, name: &str) -> Vec<Row> {
        let mut reader = csv::Reader::from_path(self.path(name)).unwrap();
        reader.deserialize().map(Result::unwrap).collect()
    }

    /// Starts a command line whose arguments hold no spaces.
    pub(crate) fn start(&self, line: &str) -> Running {
        let mut command = Command::new(env!("CARGO_BIN_EXE_evochora"));
        command.args(line.split(' ')).current_dir(&self.0).env("LAB_SEED", "7");
        Running(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()))
    }

    /// Runs a shell script in which `$EVOCHORA` is the command.
    #[cfg(unix)]
    pub(crate) fn shell(&self, script: &str) -> Ended {
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(&self.0);
        command.env("EVOCHORA", env!("CARGO_BIN_EXE_evochora"));
        Running(Some(command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap())).wait()
    }

    /// Runs a command line that succeeds with this in its warnings.
    pub(crate) fn warns(&self, line: &str, warning: &str) {
        let ended = self.start(line).wait();
        assert_eq!(ended.status, Some(0), "{line}\n{}", ended.stderr);
        assert!(ended.stderr.contains(warning), "{line}\n{}", ended.stderr);
    }

    /// Runs a command line that succeeds with no warning.
    pub(crate) fn is_quiet(&self, line: &str) {
        let ended = self.start(line).wait();
        assert_eq!((ended.status, &*ended.stderr), (Some(0), ""), "{line}");
    }

    pub(crate) fn ok(&self, line: &str) -> String {
        let ended = self.start(line).wait();
        assert_eq!(ended.status, Some(0), "{line}\n{}", ended.stderr);
        ended.stdout
    }

    pub(crate) fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{line} --json"))).unwrap()
    }

    pub(crate) fn refuses(&self, line: &str, status: i32, reason: &str) {
        let ended = self.start(line).wait();
        assert_eq!(ended.status, Some(status), "{line}\n{}", ended.stderr);
        assert!(ended.stderr.contains(reason), "{line}\n{}", ended.stderr);
    }
}

fn tree(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            files.extend(
                tree(&path).into_iter().map(|(rest, bytes)| (format!("{name}/{rest}"), bytes)),
            );
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
}

/// A process that is killed if a test fails before it ends.
pub(crate) struct Running(Option<Child>);

impl Running {
    pub(crate) fn wait(mut self) -> Ended {
        let output = self.0.take().unwrap().wait_with_output().unwrap();
        Ended {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[cfg(unix)]
    pub(crate) fn signal(self, name: &str) -> Ended {
        let script = format!("kill -{name} {}", self.0.as_ref().unwrap().id());
        assert!(Command::new("sh").args(["-c", &script]).status().unwrap().success());
        self.wait()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if let Some(child) = &mut self.0 {
            _ = child.kill().and_then(|()| child.wait());
        }
    }
}

pub(crate) fn wait_until(mut holds: impl FnMut() -> bool) {
    let started = Instant::now();
    while !holds() {
        assert!(started.elapsed() < Duration::from_secs(120), "it never came about");
        std::thread::sleep(Duration::from_micros(200));
    }
}
