//! `evochora run` and `evochora resume`.

use std::path::PathBuf;

use clap::Args;
use common::cli::{Failure, FileGuard};
use evochora::FileLoader;
use evochora::checkpoint::Checkpoint;

use crate::outputs::Outputs;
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
        let (experiment, machine) = world::start(&config, &guard)?;
        let ticks = experiment.ticks().ok_or_else(world::no_length)?;
        let start = Checkpoint::new(machine).with_sample_every(experiment.sample_every());
        self.outputs.run(start, ticks, &guard, None)
    }
}

#[derive(Debug, Args)]
#[command(after_help = "Examples:
  evochora resume run.ckpt --ticks 1000000 --out data --checkpoint run.ckpt
  evochora resume run.ckpt --until 5000000 --out data --checkpoint run.ckpt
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
    #[command(flatten)]
    outputs: Outputs,
}

impl Resume {
    pub(super) fn run(self) -> Result<(), Failure> {
        let start = Checkpoint::load(&FileLoader, &self.file)?;
        let now = start.machine().tick();
        let ticks = self.ticks.or_else(|| self.until?.checked_sub(now));
        let late = || Failure::Usage(format!("the checkpoint is already at tick {now}"));
        self.outputs.run(start, ticks.ok_or_else(late)?, &FileGuard::default(), Some(&self.file))
    }
}
