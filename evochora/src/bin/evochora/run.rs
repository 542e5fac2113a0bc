//! `evochora run` and `evochora resume`.

use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard, is_same_file, report};
use evochora::checkpoint::Checkpoint;
use evochora::{Diagnostic, Diagnostics, FileLoader, provenance};

use crate::outputs::{Course, Outputs};
use crate::world::{self, Seed, World};

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora run examples/first.evo --ticks 10 --trace
  evochora run examples/ancestor.evo --sources seed,geyser,solar --ticks 100000 --png world.png
  evochora run a.evo b.evo --shape 128x128 --at 0,0 --at 0,64 --ticks 5000 --json
  evochora run --config evochora.conf --ticks 1000000 --out data --checkpoint run.ckpt")]
pub(super) struct Run {
    /// The number of ticks to run [default: that of --config]
    #[arg(long, value_name = "N")]
    ticks: Option<u64>,
    #[command(flatten)]
    world: World,
    #[command(flatten)]
    seed: Seed,
    #[command(flatten)]
    outputs: Outputs,
}

impl Run {
    pub(super) fn run(self) -> Result<(), Failure> {
        let guard = FileGuard::default();
        let config = self.world.config(&guard)?.with_seed(self.seed.seed).with_ticks(self.ticks);
        let config = config.with_sample_every(self.outputs.sample_every);
        let (experiment, start) = world::start(&config, &guard)?;
        let ticks = experiment.ticks().ok_or_else(world::no_length)?;
        // With thousands of founders these are large, and the run can use the room.
        drop((config, experiment));
        self.outputs.run(Course::new(start, ticks), &guard)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora resume run.ckpt --ticks 1000000 --out data --checkpoint run.ckpt
  evochora resume run.ckpt --until 5000000 --out data --checkpoint run.ckpt
  evochora resume run.ckpt --seed 7 --set mutation.rate=0.01 --ticks 1000000 --out branch
  evochora resume run.ckpt --ticks 0 --png world.png")]
pub(super) struct Resume {
    /// A checkpoint
    file: PathBuf,
    /// The number of further ticks to run
    #[arg(long, value_name = "N", required_unless_present = "until")]
    ticks: Option<u64>,
    /// Run until this many ticks have passed in all
    #[arg(long, value_name = "N", conflicts_with = "ticks")]
    until: Option<u64>,
    /// Branch: go on with new chance, from this seed
    #[arg(long)]
    seed: Option<u64>,
    /// Branch: go on with one key of the configuration changed, as in sources.geyser=off
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
    #[command(flatten)]
    outputs: Outputs,
}

impl Resume {
    pub(super) fn run(self) -> Result<(), Failure> {
        let start = Checkpoint::load(&FileLoader, &self.file)?;
        let ticks = further_ticks(&start, self.ticks, self.until)?.ok_or_else(world::no_length)?;
        let guard = FileGuard::default();
        let is_branch = self.seed.is_some() || !self.set.is_empty();
        // Saving over the resumed checkpoint carries it on. Nothing else may replace it.
        if is_branch || !self.outputs.checkpoint.iter().any(|own| is_same_file(own, &self.file)) {
            guard.note(&self.file);
        }
        let start = if is_branch { self.branch(start, &guard)? } else { start };
        self.outputs.run(Course::new(start, ticks), &guard)
    }

    fn branch(&self, parent: Checkpoint, guard: &FileGuard) -> Result<Checkpoint, Failure> {
        let Outputs { out, checkpoint, sample_every, .. } = &self.outputs;
        let folder = out.iter().find(|out| provenance::is_folder_of(&parent, out));
        let taken = (folder.map(|path| (path, "--out")))
            .or(checkpoint.iter().find(|path| parent.is_run_of(path)).zip(Some("--checkpoint")));
        if let Some((path, flag)) = taken {
            return Err(Failure::Usage(format!(
                "{} belongs to the run that this one branches from; give `{flag}` another name",
                path.display()
            )));
        }
        let changes =
            world::overrides(&self.set).with_seed(self.seed).with_sample_every(*sample_every);
        let (before, mut warnings) = (parent.machine().settings().clone(), Diagnostics::new());
        let branch = parent.branch(&changes, guard, &mut warnings);
        let is_idle = branch.as_ref().is_ok_and(|branch| *branch.machine().settings() == before);
        if is_idle && !self.set.is_empty() && warnings.is_empty() {
            warnings
                .push(Diagnostic::warning("`--set` gives the settings that the run has already"));
        }
        report(warnings);
        branch.map_err(world::failure)
    }
}

/// What `--ticks` or `--until` leaves to run from a checkpoint.
pub(super) fn further_ticks(
    start: &Checkpoint,
    ticks: Option<u64>,
    until: Option<u64>,
) -> Result<Option<u64>, Failure> {
    let now = start.machine().tick();
    let late = || Failure::Usage(format!("the checkpoint is already at tick {now}"));
    Ok(ticks.or(until.map(|end| end.checked_sub(now).ok_or_else(late)).transpose()?))
}
