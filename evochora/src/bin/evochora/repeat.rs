//! `evochora repeat`.

use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard, is_same_file, report};
use common::text::quote;
use evochora::provenance::{self, Provenance};
use evochora::{Diagnostic, records};

use crate::outputs::{Course, Outputs};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora repeat data --out again
  evochora repeat sweep/seed-3 --until 50000 --checkpoint early.ckpt")]
pub(super) struct Repeat {
    /// The --out folder of a run, which is left as it is
    dir: PathBuf,
    /// The tick to stop at [default: the one at which the run stopped]
    #[arg(long, value_name = "N")]
    until: Option<u64>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Repeat {
    pub(super) fn run(self) -> Result<(), Failure> {
        if self.outputs.out.iter().any(|out| is_same_file(out, &self.dir)) {
            return Err(Failure::Usage(
                "give `--out` another folder than the one to repeat".into(),
            ));
        }
        let provenance = Provenance::read(&self.dir)?;
        let (theirs, ours) = (provenance.release(), env!("CARGO_PKG_VERSION"));
        if theirs != ours {
            let theirs = quote(theirs);
            report(Diagnostic::warning(format!(
                "version {theirs} made this run, and this is {ours}"
            )));
        }
        let guard = FileGuard::default();
        let inputs =
            records::files(&self.dir).into_iter().chain(provenance::files(&self.dir, None));
        inputs.for_each(|file| guard.note(file));
        let (first, end) =
            (provenance.machine().tick(), self.until.unwrap_or(provenance.last_tick()));
        let early = || Failure::Usage(format!("the folder begins at tick {first}"));
        let ticks = end.checked_sub(first).ok_or_else(early)?;
        if ticks == 0 && self.until.is_none() {
            let warning =
                Diagnostic::warning(format!("the run was not saved or stopped after tick {first}"));
            report(warning.with_hint("if it was killed, say how far to go with `--until N`"));
        }
        let sampling = match self.outputs.sample_every {
            Some(_) => Vec::new(),
            None => provenance.sampling().to_vec(),
        };
        self.outputs.run(Course { sampling, ..Course::new(provenance.into_start(), ticks) }, &guard)
    }
}
