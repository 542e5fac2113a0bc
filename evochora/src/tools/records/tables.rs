//! The files of a run: a time series, a row for each organism, and the genomes.
//!
//! When a run stops, each CSV file gets closing rows: the last tick, and the living. A [`Bookmark`]
//! lies before those, so a resumed run drops them and ends with the files of an unbroken one.

use std::fs;
use std::num::NonZeroU64;
use std::path::{Path, PathBuf};

use common::Diagnostic;
use common::files::{replace_file, unwritable};

use super::genomes::Genomes;
use super::stream::{Stream, mismatch};
use super::{lives, samples};
use crate::tools::census::Counts;
use crate::tools::checkpoint::{Bookmark, Checkpoint};
use crate::tools::fingerprint::Fingerprint;
use crate::tools::genomes::store::GENOMES_FILE;
use crate::{Event, Machine, Organism};

/// The name of the file with a row for each sample.
pub const SERIES_FILE: &str = "series.csv";
/// The name of the file with a row for each organism.
pub const ORGANISMS_FILE: &str = "organisms.csv";
/// It names the run that writes a folder, since two runs' files can begin alike.
const OWNER_FILE: &str = ".run";

/// The files that recording into a folder writes.
pub fn files(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    [SERIES_FILE, ORGANISMS_FILE, GENOMES_FILE, OWNER_FILE]
        .map(|name| folder.as_ref().join(name))
        .into()
}

pub(crate) fn exist_in(folder: &Path) -> bool {
    [SERIES_FILE, ORGANISMS_FILE].iter().any(|name| folder.join(name).exists())
}

/// What the owner file holds: the version of its format, and the run.
fn owner_line(state: &Checkpoint) -> String {
    format!("1 {:016x}\n", state.run)
}

#[derive(Debug)]
pub(super) struct Tables {
    series: Stream,
    organisms: Stream,
    /// A folder that was begun without them goes on without.
    genomes: Option<Genomes>,
    /// The columns of the series. A file that an earlier release began has only the first ones.
    width: usize,
    sampled_tick: u64,
    sampled_counts: Counts,
}

impl Tables {
    /// Starts the files anew, with a sample of the machine as it is.
    pub(super) fn start(folder: &Path, state: &Checkpoint) -> Result<Self, Diagnostic> {
        fs::create_dir_all(folder).map_err(|cause| unwritable(folder.display(), cause))?;
        let machine = &state.machine;
        let beginning = Bookmark {
            series: Fingerprint::EMPTY,
            organisms: Fingerprint::EMPTY,
            sampled_tick: machine.tick(),
            sampled_counts: Counts::default(),
        };
        let mut tables = Self::open(folder, beginning)?;
        tables.genomes = Some(Genomes::start(folder, machine)?);
        replace_file(&folder.join(OWNER_FILE), |out| out.write_all(owner_line(state).as_bytes()))?;
        tables.cut()?;
        let columns = samples::columns(machine, machine.tick(), &tables.sampled_counts);
        tables.series.push(columns.iter().map(|(head, _)| head));
        tables.width = columns.len();
        tables.organisms.push(lives::HEADS);
        tables.add_sample(machine, &columns);
        tables.flush()?;
        Ok(tables)
    }

    /// Takes the files up at a bookmark. None is changed unless all are this run's.
    pub(super) fn reopen(
        folder: &Path,
        state: &Checkpoint,
        bookmark: Bookmark,
    ) -> Result<Self, Diagnostic> {
        let mut tables = Self::open_own(folder, state, bookmark)?;
        tables.genomes = Genomes::reopen(folder, &state.machine)?;
        tables.cut()?;
        Ok(tables)
    }

    /// Opens the CSV files, without changing them, if they are this run's.
    pub(super) fn open_own(
        folder: &Path,
        state: &Checkpoint,
        bookmark: Bookmark,
    ) -> Result<Self, Diagnostic> {
        let tables = Self::open(folder, bookmark)?;
        let is_own = match fs::read_to_string(folder.join(OWNER_FILE)) {
            Ok(owner) => owner.trim() == owner_line(state).trim(),
            Err(_) => tables.would_write_the_rest(state)?,
        };
        if is_own { Ok(tables) } else { Err(mismatch(&folder.join(SERIES_FILE))) }
    }

    fn open(folder: &Path, bookmark: Bookmark) -> Result<Self, Diagnostic> {
        let series = Stream::open(&folder.join(SERIES_FILE), bookmark.series)?;
        let organisms = Stream::open(&folder.join(ORGANISMS_FILE), bookmark.organisms)?;
        let Bookmark { sampled_tick, sampled_counts, .. } = bookmark;
        let width = series.width()?;
        Ok(Self { series, organisms, genomes: None, width, sampled_tick, sampled_counts })
    }

    /// The genomes come first, so that a flush writes no row before the genome that it names.
    fn streams(&mut self) -> impl Iterator<Item = &mut Stream> {
        let genomes = self.genomes.iter_mut().map(|genomes| &mut genomes.stream);
        genomes.chain([&mut self.series, &mut self.organisms])
    }

    fn cut(&mut self) -> Result<(), Diagnostic> {
        self.streams().try_for_each(Stream::cut)
    }

    /// Whether this run would write every sample after the bookmark, so that cutting them loses
    /// nothing. Two seeds can agree for many rows, so one row is not enough.
    fn would_write_the_rest(&self, state: &Checkpoint) -> Result<bool, Diagnostic> {
        let (mut machine, mut counts) = (state.machine.clone(), self.sampled_counts.clone());
        // Only the first row is sure to have been sampled at the checkpoint's interval.
        let mut longest_gap = state.sample_every.get();
        let mut last_tick = self.sampled_tick;
        for row in self.series.later_rows() {
            let row = row?;
            let tick = row.split(',').next().and_then(|tick| tick.parse::<u64>().ok());
            let gap = tick.and_then(|tick| tick.checked_sub(machine.tick()));
            let Some(gap) = gap.filter(|&gap| gap <= longest_gap) else {
                return Ok(false);
            };
            machine.run(gap);
            let columns = samples::columns(&machine, last_tick, &counts);
            if !columns.iter().take(self.width).map(|(_, field)| field).eq(row.split(',')) {
                return Ok(false);
            }
            (last_tick, counts, longest_gap) = (machine.tick(), Counts::of(&machine), u64::MAX);
        }
        Ok(true)
    }

    pub(super) fn observe(&mut self, event: Event<'_>) {
        if let Some(genomes) = &mut self.genomes {
            genomes.observe(event);
        }
        if let Event::Died(organism) = event {
            self.add_organism(organism);
        }
    }

    fn add_organism(&mut self, organism: Organism) {
        self.organisms.push(lives::row(organism));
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
        self.flush_if_full()
    }

    /// All are flushed together, so that the files of a killed run end in the same tick.
    fn flush_if_full(&mut self) -> Result<(), Diagnostic> {
        if self.streams().any(|stream| stream.is_full()) { self.flush() } else { Ok(()) }
    }

    fn sample(&mut self, machine: &Machine) {
        let columns = samples::columns(machine, self.sampled_tick, &self.sampled_counts);
        self.add_sample(machine, &columns);
    }

    fn add_sample(&mut self, machine: &Machine, columns: &[(String, String)]) {
        self.series.push(columns.iter().take(self.width).map(|(_, field)| field));
        self.sampled_tick = machine.tick();
        self.sampled_counts = Counts::of(machine);
    }

    /// Lets readers see the rows so far.
    pub(super) fn flush(&mut self) -> Result<(), Diagnostic> {
        self.streams().try_for_each(Stream::flush)
    }

    /// The present place, with all before it safely on disk.
    pub(super) fn bookmark(&mut self) -> Result<Bookmark, Diagnostic> {
        self.streams().try_for_each(Stream::sync)?;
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
            self.flush_if_full()?;
        }
        self.bookmark().map(drop)
    }
}
