//! What each version of a checkpoint holds. Fields are stored by position, so a change to any of
//! these types needs a new version.

use std::num::NonZeroU64;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::archive::CheckpointError;
use crate::config::Programs;
use crate::tools::census::{Counts, Life};
use crate::tools::fingerprint::Fingerprint;
use crate::vm::{Snapshot, SnapshotV1};
use crate::{Death, Machine};

#[derive(Serialize, Deserialize)]
pub(super) struct Stored<World, Dead> {
    pub(super) header: Header,
    pub(super) machine: World,
    pub(super) sample_every: NonZeroU64,
    pub(super) bookmark: Option<Bookmark>,
    pub(super) dead: Dead,
    pub(super) origin: Origin,
}

/// Where a run came from, as far as that is known.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Origin {
    pub(super) programs: Programs,
    pub(super) parent: Option<(u64, u64)>,
}

/// It comes first, so that it can be read without building the machine.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Header {
    pub(super) run: u64,
    pub(super) tick: u64,
}

impl Header {
    pub(super) fn of(version: u32, state: &[u8]) -> Result<Self, CheckpointError> {
        if version > 1 {
            return postcard::from_bytes(state).map_err(|_| CheckpointError::Damaged);
        }
        // Version 1 does not name its run, so the run is taken to begin with the checkpoint.
        let mut whole = Fingerprint::EMPTY;
        whole.add(state);
        Ok(Self { run: whole.hash, tick: 0 })
    }
}

/// How far the CSV files had come when a checkpoint was saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Bookmark {
    pub(crate) series: Fingerprint,
    pub(crate) organisms: Fingerprint,
    pub(crate) sampled_tick: u64,
    pub(crate) sampled_counts: Counts,
}

/// A dead organism. Version 1 has `()` for its genome.
#[derive(Serialize, Deserialize)]
struct StoredLife<Genome> {
    id: u64,
    parent: Option<u64>,
    born: u64,
    alive: bool,
    death: Option<StoredDeath>,
    energy: i64,
    entropy: i64,
    failures: u64,
    genome: Genome,
}

#[derive(Serialize, Deserialize)]
enum StoredDeath {
    Energy,
    Entropy,
}

impl StoredLife<Option<u64>> {
    fn of(life: &Life) -> Self {
        let Life { id, parent, born, death, energy, entropy, failures, genome } = *life;
        let death = death.map(|cause| match cause {
            Death::Energy => StoredDeath::Energy,
            Death::Entropy => StoredDeath::Entropy,
        });
        Self { id, parent, born, alive: death.is_none(), death, energy, entropy, failures, genome }
    }
}

impl<Genome> StoredLife<Genome> {
    fn restore(self, genome: fn(Genome) -> Option<u64>) -> Life {
        let Self { id, parent, born, energy, entropy, failures, .. } = self;
        let death = self.death.map(|cause| match cause {
            StoredDeath::Energy => Death::Energy,
            StoredDeath::Entropy => Death::Entropy,
        });
        Life { id, parent, born, death, energy, entropy, failures, genome: genome(self.genome) }
    }
}

pub(super) fn write(stored: Stored<Snapshot, &[Life]>) -> postcard::Result<Vec<u8>> {
    let Stored { header, machine, sample_every, bookmark, dead, origin } = stored;
    let dead: Vec<_> = dead.iter().map(StoredLife::of).collect();
    postcard::to_stdvec(&Stored { header, machine, sample_every, bookmark, dead, origin })
}

pub(super) fn read(
    version: u32,
    state: &[u8],
) -> Result<Stored<Machine, Vec<Life>>, CheckpointError> {
    let header = Header::of(version, state)?;
    let mut origin = Origin::default();
    let (machine, sample_every, bookmark, dead) = if version == 1 {
        let (machine, sample_every, bookmark, dead): (SnapshotV1, _, _, Vec<StoredLife<()>>) =
            decode(state)?;
        let dead = dead.into_iter().map(|life| life.restore(|()| None));
        (Snapshot::from(machine).restore(), sample_every, bookmark, dead.collect())
    } else {
        let stored: Stored<Snapshot, Vec<StoredLife<Option<u64>>>> = decode(state)?;
        origin = stored.origin;
        let dead = stored.dead.into_iter().map(|life| life.restore(|genome| genome));
        (stored.machine.restore(), stored.sample_every, stored.bookmark, dead.collect())
    };
    let machine = machine.map_err(|cause| CheckpointError::Unusable(cause.to_string()))?;
    if !origin.programs.0.keys().all(|name| Programs::allows(name)) {
        return Err(CheckpointError::Damaged);
    }
    Ok(Stored { header, machine, sample_every, bookmark, dead, origin })
}

fn decode<T: DeserializeOwned>(state: &[u8]) -> Result<T, CheckpointError> {
    match postcard::take_from_bytes(state) {
        Ok((value, [])) => Ok(value),
        _ => Err(CheckpointError::Damaged),
    }
}
