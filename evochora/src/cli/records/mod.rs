//! The CSV files of a run: a time series, and a row for each organism.
//!
//! When a run stops, each file gets closing rows: the last tick, and the living. A [`Bookmark`]
//! lies before those, so a resumed run drops them and ends with the files of an unbroken one.

mod stream;

use std::fs;
use std::num::NonZeroU64;
use std::path::Path;

use common::Diagnostic;
use common::cli::unwritable;
use serde::{Deserialize, Serialize};

use crate::tools::census::{self, Counts, census};
use crate::tools::fingerprint::Fingerprint;
use crate::{Machine, Organism};
use stream::Stream;

pub(super) const SERIES_FILE: &str = "series.csv";
pub(super) const ORGANISMS_FILE: &str = "organisms.csv";

/// How far the files had come when a checkpoint was saved.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Bookmark {
    series: Fingerprint,
    organisms: Fingerprint,
    sampled_tick: u64,
    sampled_counts: Counts,
}

#[derive(Debug)]
pub(super) struct Records {
    series: Stream,
    organisms: Stream,
    sampled_tick: u64,
    sampled_counts: Counts,
}

impl Records {
    pub(super) fn exist_in(folder: &Path) -> bool {
        [SERIES_FILE, ORGANISMS_FILE].iter().any(|name| folder.join(name).exists())
    }

    /// Starts both files anew, with a sample of the machine as it is.
    pub(super) fn start(folder: &Path, machine: &Machine) -> Result<Self, Diagnostic> {
        fs::create_dir_all(folder).map_err(|cause| unwritable(folder.display(), cause))?;
        let beginning = Bookmark {
            series: Fingerprint::EMPTY,
            organisms: Fingerprint::EMPTY,
            sampled_tick: machine.tick(),
            sampled_counts: Counts::default(),
        };
        let mut records = Self::reopen(folder, beginning)?;
        let columns = census(machine, &records.sampled_counts);
        records.series.push(columns.iter().map(|(head, _)| head));
        records.organisms.push(census::LIFE_HEADS);
        records.sample(machine);
        records.flush()?;
        Ok(records)
    }

    /// Takes the files up at a bookmark. Neither is changed unless both match it.
    pub(super) fn reopen(folder: &Path, bookmark: Bookmark) -> Result<Self, Diagnostic> {
        let mut series = Stream::open(&folder.join(SERIES_FILE), bookmark.series)?;
        let mut organisms = Stream::open(&folder.join(ORGANISMS_FILE), bookmark.organisms)?;
        series.cut()?;
        organisms.cut()?;
        let Bookmark { sampled_tick, sampled_counts, .. } = bookmark;
        Ok(Self { series, organisms, sampled_tick, sampled_counts })
    }

    pub(super) fn add_organism(&mut self, organism: Organism) {
        self.organisms.push(census::life(organism));
    }

    /// To be called whenever the machine has run, and at every multiple of `sample_every`.
    pub(super) fn update(
        &mut self,
        machine: &Machine,
        sample_every: NonZeroU64,
    ) -> Result<(), Diagnostic> {
        if machine.tick() % sample_every == 0 {
            self.sample(machine);
        }
        self.series.flush_if_full()?;
        self.organisms.flush_if_full()
    }

    fn sample(&mut self, machine: &Machine) {
        let columns = census(machine, &self.sampled_counts);
        self.series.push(columns.iter().map(|(_, field)| field));
        self.sampled_tick = machine.tick();
        self.sampled_counts = Counts::of(machine);
    }

    /// Lets readers see the rows so far.
    pub(super) fn flush(&mut self) -> Result<(), Diagnostic> {
        self.series.flush()?;
        self.organisms.flush()
    }

    /// The present place, with all before it safely on disk.
    pub(super) fn bookmark(&mut self) -> Result<Bookmark, Diagnostic> {
        self.series.sync()?;
        self.organisms.sync()?;
        Ok(Bookmark {
            series: self.series.contents,
            organisms: self.organisms.contents,
            sampled_tick: self.sampled_tick,
            sampled_counts: self.sampled_counts.clone(),
        })
    }

    /// Writes the closing rows.
    pub(super) fn close(mut self, machine: &Machine) -> Result<(), Diagnostic> {
        if machine.tick() != self.sampled_tick {
            self.sample(machine);
        }
        for organism in machine.organisms() {
            self.add_organism(organism);
            self.organisms.flush_if_full()?;
        }
        self.bookmark().map(drop)
    }
}
