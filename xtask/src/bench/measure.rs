//! The CPU time and peak memory of a command that must give the right answer.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use wait4::{ResourceUsage, Wait4};

use super::workloads::Invocation;

#[derive(Clone, Copy)]
pub(super) struct Usage {
    /// User and system time over all threads: the median of the runs.
    pub(super) seconds: f64,
    /// The largest resident set of any run.
    pub(super) mebibytes: f64,
}

pub(super) struct Run<'a> {
    program: PathBuf,
    invocation: &'a Invocation,
    samples: Vec<ResourceUsage>,
}

impl<'a> Run<'a> {
    pub(super) fn new(program: PathBuf, invocation: &'a Invocation) -> Self {
        Self { program, invocation, samples: Vec::new() }
    }

    /// Runs the command once more in `folder`.
    pub(super) fn measure(&mut self, folder: &Path) -> Result<()> {
        let mut command = Command::new(&self.program);
        // Free Hero Mesh opens a window unless told otherwise.
        command.current_dir(folder).env("SDL_VIDEODRIVER", "dummy").stdin(Stdio::null());
        for argument in self.invocation.arguments.split_whitespace() {
            if let Some(file) = argument.strip_prefix('<') {
                command.stdin(File::open(folder.join(file))?);
            } else if let Some(file) = argument.strip_prefix('@') {
                command.args(fs::read_to_string(folder.join(file))?.split_whitespace());
            } else {
                command.arg(argument);
            }
        }
        let log_path = folder.join("printed");
        let log = File::create(&log_path)?;
        let child = command.stdout(log.try_clone()?).stderr(log).spawn();
        let done =
            child.with_context(|| format!("cannot start {}", self.program.display()))?.wait4()?;

        let printed = String::from_utf8_lossy(&fs::read(log_path)?).into_owned();
        let answer = &self.invocation.answer;
        ensure!(
            done.status.success() && printed.contains(answer),
            "{} should print {answer:?}, but ended with {} after:\n{printed:.2000}",
            self.program.display(),
            done.status,
        );
        self.samples.push(done.rusage);
        Ok(())
    }

    pub(super) fn usage(&self) -> Usage {
        let mut times: Vec<_> = self.samples.iter().map(|used| used.utime + used.stime).collect();
        times.sort();
        let peak = self.samples.iter().map(|used| used.maxrss).max().unwrap_or(0);
        Usage {
            seconds: times[times.len() / 2].as_secs_f64(),
            mebibytes: peak as f64 / f64::from(1 << 20),
        }
    }
}
