//! What the five commands do alike.

mod colours;
mod controls;
mod guard;
mod output;
mod screen;
mod signals;
pub mod style;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::process::ExitCode;

pub use colours::ColourDepth;
pub use controls::{Control, Pace};
pub use guard::{FileGuard, is_same_file};
pub use output::{print_check, print_json, progress, report, stderr, stdout, stdout_if_open};
pub use screen::{Interactive, catch_screen_interrupts, interact, require_terminal};
pub use signals::catch_interrupts;

pub use crate::files::{replace_file, unwritable};
use crate::{Diagnostic, Diagnostics};

/// Why a command did not succeed.
#[derive(Debug)]
pub enum Failure {
    /// Bad input, which is reported: exit status 1.
    Input(Diagnostics),
    /// A failed check that the command has reported itself: exit status 1.
    Reported,
    /// Arguments that do not fit together: exit status 2.
    Usage(String),
    /// Standard output or the terminal failed. A closed pipe ends the command quietly.
    Output(io::Error),
}

impl From<Diagnostics> for Failure {
    fn from(diagnostics: Diagnostics) -> Self {
        Self::Input(diagnostics)
    }
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(diagnostic.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

/// Parses the command line, runs the command, and reports how it failed.
pub fn main<Arguments: clap::Parser>(
    run: impl FnOnce(Arguments) -> Result<(), Failure>,
) -> ExitCode {
    let (status, diagnostics) = match run(Arguments::parse()) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Input(diagnostics)) => (1, diagnostics),
        Err(Failure::Output(error)) => (1, unwritable("the output", error).into()),
        Err(Failure::Usage(message)) => {
            (2, Diagnostic::error(message).with_hint("for more information, try `--help`").into())
        }
    };
    report(diagnostics);
    ExitCode::from(status)
}

/// The subcommands that describe a command. Flatten them into its own.
#[derive(Debug, clap::Subcommand)]
pub enum Describe {
    /// Print a shell completion script
    Completions {
        /// The shell to print it for
        shell: clap_complete::Shell,
    },
    /// Write the man pages into a folder
    Man {
        /// The folder, such as ~/.local/share/man/man1
        dir: std::path::PathBuf,
    },
}

impl Describe {
    /// Describes the command whose arguments are `Arguments`.
    pub fn run<Arguments: clap::CommandFactory>(self) -> Result<(), Failure> {
        let mut command = Arguments::command();
        match self {
            Self::Completions { shell } => {
                // The generator panics if a write fails, so it gets a buffer.
                let mut script = Vec::new();
                let name = command.get_name().to_owned();
                clap_complete::generate(shell, &mut command, name, &mut script);
                let mut out = stdout();
                out.write_all(&script)?;
                Ok(out.flush()?)
            }
            Self::Man { dir } => std::fs::create_dir_all(&dir)
                .and_then(|()| clap_mangen::generate_to(command, &dir))
                .map_err(|error| unwritable(dir.display(), error).into()),
        }
    }
}

/// The `--jobs` flag.
#[derive(Clone, Copy, Debug, clap::Args)]
pub struct Jobs {
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Jobs {
    /// The number of threads to start.
    pub fn threads(self) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        self.jobs.map_or_else(cores, usize::from)
    }

    /// Does the work with a pool of that many threads, which [`parallel::map`](crate::parallel::map) uses.
    #[cfg(feature = "parallel")]
    pub fn install<T: Send>(self, work: impl FnOnce() -> T + Send) -> Result<T, Failure> {
        let threads = self.threads();
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let refusal = |cause| Diagnostic::error(format!("cannot start {threads} threads: {cause}"));
        Ok(pool.map_err(refusal)?.install(work))
    }
}

/// Parses the value of a `--seconds` flag.
pub fn parse_seconds(text: &str) -> Result<std::time::Duration, String> {
    match text.parse::<f64>() {
        Ok(seconds) if (0.0..=1e9).contains(&seconds) => {
            Ok(std::time::Duration::from_secs_f64(seconds))
        }
        _ => Err("expected a number of seconds, such as 30 or 0.5".to_owned()),
    }
}
