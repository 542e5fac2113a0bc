//! Competing two genomes, and knocking out the instructions of one.
//!
//! In a *contest* equal numbers of founders of two programs start at random places in a fresh world
//! without mutation. Each seed has two, with the places swapped. With the `parallel` feature the
//! contests share rayon's current pool. The results are the same either way.
//!
//! ```
//! use evochora::assay::{Assay, knockouts};
//! use evochora::{MemoryLoader, Settings, Source, compile};
//!
//! // Reading an empty cell fails, and costs energy that the other keeps.
//! let shape = "64x64".parse()?;
//! let program = |text| compile(&Source::new("main.evo", text), &shape, &MemoryLoader::new());
//! let thrifty = program("REST: JMPI REST")?;
//! let wasteful = program("AGAIN: PEEK %DR0 %DR1\nJMPI AGAIN")?;
//!
//! let assay = Assay::new(&Settings::default()).with_energy(1000);
//! let comparison = assay.compete(&thrifty, &wasteful, |_progress| true)?;
//! assert_eq!(comparison.advantage(), 1.0);
//! assert!(comparison.interval()[0] > 0.0);
//!
//! let reading = &knockouts(&wasteful)[..1];
//! assert_eq!(reading[0].text(), "PEEK %DR0 %DR1");
//! assert_eq!(assay.knock_out(reading, |_progress| true)?[0].advantage(), 1.0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comparison;
mod contest;
mod knockout;
mod places;

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use common::parallel;

use crate::vm::plugin_settings::Kind;
use crate::{Mutation, Program, Settings, SetupError};
pub use comparison::{Comparison, SEEDS_FOR_A_VERDICT};
pub use contest::Contest;
use contest::Terms;
pub use knockout::{Knockout, knockouts};
use places::Footprint;

/// Why an assay has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum AssayError {
    /// The settings are out of range, or the programs are not for one shape and their dialect.
    #[error(transparent)]
    Setup(#[from] SetupError),
    /// There are fewer than two different seeds.
    #[error("a confidence interval needs at least two seeds")]
    TooFewSeeds,
    /// Only this many founders of each side found a place.
    #[error("the world has room for only {0} founders of each side")]
    NoRoom(u32),
    /// The caller said to stop.
    #[error("the assay was stopped")]
    Stopped,
}

/// How far an assay has come.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    contests: (usize, usize),
}

impl Progress {
    /// The contests done, and those in all.
    pub fn contests(self) -> (usize, usize) {
        self.contests
    }
}

/// The world and the terms on which genomes meet.
///
/// A contest ends when one side has died out, or at the limit of generations or of ticks.
#[derive(Clone, Debug)]
pub struct Assay {
    terms: Terms,
    seeds: BTreeSet<u64>,
    founders: u32,
}

impl Assay {
    /// Contests under these settings, less their seed, their schedule and all that mutates.
    pub fn new(settings: &Settings) -> Self {
        let settings = without_mutation(settings.clone().without_schedule());
        let terms = Terms { settings, energy: 100_000, generations: Some(8), ticks: 1_000_000 };
        Self { terms, seeds: (1..=10).collect(), founders: 8 }
    }

    /// Sets the seeds, 1 to 10 by default. A repeated one counts once.
    #[must_use]
    pub fn with_seeds(self, seeds: impl IntoIterator<Item = u64>) -> Self {
        Self { seeds: seeds.into_iter().collect(), ..self }
    }

    /// Sets the founders of each side, 8 by default and at least 1.
    #[must_use]
    pub fn with_founders(self, founders: u32) -> Self {
        Self { founders: founders.max(1), ..self }
    }

    /// Sets the energy that each founder starts with, 100,000 by default.
    #[must_use]
    pub fn with_energy(self, energy: u32) -> Self {
        Self { terms: Terms { energy, ..self.terms }, ..self }
    }

    /// Sets the mean generation of the living at which a contest ends, 8 by default.
    #[must_use]
    pub fn with_generations(self, generations: impl Into<Option<u32>>) -> Self {
        Self { terms: Terms { generations: generations.into(), ..self.terms }, ..self }
    }

    /// Sets the most ticks of a contest, a million by default.
    #[must_use]
    pub fn with_ticks(self, ticks: u64) -> Self {
        Self { terms: Terms { ticks, ..self.terms }, ..self }
    }

    /// How the challenger fares against the opponent. `go_on` is asked every few hundred ticks of
    /// each contest.
    pub fn compete(
        &self,
        challenger: &Program,
        opponent: &Program,
        go_on: impl Fn(Progress) -> bool + Sync,
    ) -> Result<Comparison, AssayError> {
        let sides = |_| [challenger.clone(), opponent.clone()];
        self.compare(1, sides, go_on)?.pop().ok_or(AssayError::Stopped)
    }

    /// How each knockout fares against its intact program. If `go_on` says no, the result holds
    /// only those at the front that were finished.
    pub fn knock_out(
        &self,
        knockouts: &[Knockout],
        go_on: impl Fn(Progress) -> bool + Sync,
    ) -> Result<Vec<Comparison>, AssayError> {
        let sides = |index: usize| [knockouts[index].program(), knockouts[index].intact().clone()];
        self.compare(knockouts.len(), sides, go_on)
    }

    /// Plays all contests of some pairs. A pair is built only when needed, since a large program
    /// has many knockouts and each is as large.
    fn compare(
        &self,
        pairs: usize,
        sides: impl Fn(usize) -> [Program; 2] + Sync,
        go_on: impl Fn(Progress) -> bool + Sync,
    ) -> Result<Vec<Comparison>, AssayError> {
        if self.seeds.len() < 2 {
            return Err(AssayError::TooFewSeeds);
        }
        let each: Vec<(u64, bool)> =
            self.seeds.iter().flat_map(|&seed| [(seed, false), (seed, true)]).collect();
        let all = pairs * each.len();
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let stopped = AtomicBool::new(false);
        let report = || {
            let stop = !go_on(Progress { contests: (done.load(Relaxed), all) });
            !(stopped.fetch_or(stop, Relaxed) || stop)
        };
        // Each thread takes one contest at a time, and in order, so the front is finished first.
        let work = |_| {
            let mut played = Vec::new();
            while report()
                && let index = next.fetch_add(1, Relaxed)
                && index < all
            {
                let (seed, is_swapped) = each[index % each.len()];
                let outcome = self.play(&sides(index / each.len()), seed, is_swapped, report);
                if outcome.is_err() {
                    // Those begun before it still end, so the first error does not depend on timing.
                    next.fetch_max(all, Relaxed);
                }
                done.fetch_add(1, Relaxed);
                played.push((index, outcome));
            }
            played
        };
        let mut played: Vec<_> =
            parallel::map(0..parallel::threads(), work).into_iter().flatten().collect();
        played.sort_by_key(|&(index, _)| index);
        let mut contests = Vec::new();
        for (_, outcome) in played {
            match outcome {
                Err(AssayError::Stopped) => break,
                outcome => contests.push(outcome?),
            }
        }
        Ok(contests.chunks_exact(each.len()).map(|pair| Comparison::new(pair.to_vec())).collect())
    }

    fn play(
        &self,
        sides: &[Program; 2],
        seed: u64,
        is_swapped: bool,
        go_on: impl Fn() -> bool,
    ) -> Result<Contest, AssayError> {
        if sides[0].shape() != sides[1].shape() {
            return Err(SetupError::WrongShape.into());
        }
        let wanted = 2 * self.founders as usize;
        let places = Footprint::of(sides, self.terms.settings.topology()).scatter(wanted, seed);
        if places.len() < wanted {
            return Err(AssayError::NoRoom(places.len() as u32 / 2));
        }
        self.terms.play(sides, &places, seed, is_swapped, go_on)?.ok_or(AssayError::Stopped)
    }
}

/// Decay and the rewriting of labels stay, since they change no genome.
fn without_mutation(mut settings: Settings) -> Settings {
    settings.mutation = Mutation { decay: settings.mutation.decay, ..Mutation::default() };
    settings.plugins.retain(|plugin| match plugin.0 {
        Kind::Seed { .. }
        | Kind::Geysers { .. }
        | Kind::Solar { .. }
        | Kind::Decay { .. }
        | Kind::LabelRewrite => true,
        Kind::Duplication { .. }
        | Kind::Deletion { .. }
        | Kind::Insertion { .. }
        | Kind::Substitution { .. } => false,
    });
    settings
}
