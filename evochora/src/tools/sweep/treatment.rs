//! What the runs of a sweep that differ only in their seeds have in common.

use std::num::NonZeroU64;
use std::sync::Arc;

use crate::config::Experiment;
use crate::tools::checkpoint::Checkpoint;
use crate::tools::fingerprint::Fingerprint;
use crate::vm::SavedSettings;
use crate::{Settings, SetupError};

#[derive(Debug)]
pub(super) struct Treatment {
    origin: Origin,
    pub(super) settings: Settings,
    /// The tick at which its runs end.
    pub(super) end: u64,
    /// The hash of all that decides a run but its settings and its length.
    start: Fingerprint,
}

#[derive(Debug)]
enum Origin {
    Founders(Box<Experiment>),
    Branch { parent: Arc<Checkpoint>, sample_every: NonZeroU64 },
}

impl Treatment {
    pub(super) fn new(experiment: Experiment, ticks: u64) -> Self {
        let mut start = Fingerprint::EMPTY;
        start.add(format!("{} {}", experiment.shape(), experiment.sample_every()).as_bytes());
        for founder in experiment.founders() {
            start.add_encoded(&(founder.start(), founder.energy()));
            (founder.program())
                .for_each_write(|at, molecule| start.add_encoded(&(at, molecule.word())));
        }
        let settings = experiment.settings().clone();
        Self { origin: Origin::Founders(Box::new(experiment)), settings, end: ticks, start }
    }

    /// Branches that go on for so many ticks more.
    pub(super) fn branch(
        parent: Arc<Checkpoint>,
        settings: Settings,
        sample_every: NonZeroU64,
        ticks: u64,
    ) -> Self {
        let (tick, mut start) = (parent.machine().tick(), Fingerprint::EMPTY);
        start.add_encoded(&("branch", parent.run, tick, sample_every));
        let origin = Origin::Branch { parent, sample_every };
        Self { origin, settings, end: tick.saturating_add(ticks), start }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.end, self.start, &self.settings) == (other.end, other.start, &other.settings)
    }

    pub(super) fn first_tick(&self) -> u64 {
        match &self.origin {
            Origin::Founders(_) => 0,
            Origin::Branch { parent, .. } => parent.machine().tick(),
        }
    }

    /// The number of founders, or for a branch the last founder that has living descendants.
    pub(super) fn founders(&self) -> u64 {
        match &self.origin {
            Origin::Founders(experiment) => experiment.founders().len() as u64,
            Origin::Branch { parent, .. } => {
                parent.machine().organisms().map(|one| one.founder()).max().unwrap_or(0)
            }
        }
    }

    /// Stored folders hold this hash, so what goes into it must not change.
    pub(super) fn identity(&self, seed: u64) -> String {
        let mut whole = self.start;
        whole.add_encoded(&SavedSettings::of(&self.settings.clone().with_seed(seed)));
        format!("{:016x}", whole.hash)
    }

    pub(super) fn start(&self, seed: u64) -> Result<Checkpoint, SetupError> {
        match &self.origin {
            Origin::Founders(experiment) => Checkpoint::of(&experiment.clone().with_seed(seed)),
            Origin::Branch { parent, sample_every } => {
                let branch = Checkpoint::clone(parent).branch_under(&self.settings, Some(seed))?;
                Ok(branch.with_sample_every(*sample_every))
            }
        }
    }
}
