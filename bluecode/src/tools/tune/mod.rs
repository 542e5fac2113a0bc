//! Searching for the best values of a warrior's marked constants.
//!
//! A constant is marked by a comment with its range. A seed gives one result, whatever the number of
//! threads.
//!
//! ```
//! use bluecode::tune::Tuner;
//! use bluecode::{Settings, Source, compile};
//!
//! let gunner = Source::new("gunner", "power EQU 3 ;tune 1..21 \n BEAM -power \n JUMP -1");
//! let idler = compile(&Source::new("idler", "JUMP 0"))?;
//!
//! let mut tuner = Tuner::new(&gunner, vec![idler], Settings::default(), 20)?;
//! while tuner.generation() < 5 {
//!     tuner.advance();
//! }
//! let tuned = tuner.finish();
//! assert!(tuned.source().text().starts_with("power EQU 21 ;tune 1..21"));
//! assert!(tuned.after().total().wins() > tuned.before().total().wins());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod marks;

use std::cmp::Reverse;

use common::{Diagnostic, Diagnostics, Rng, Source, parallel};

use super::bench::{self, Report};
use crate::compile::Program;
use crate::vm::{Machine, Settings, SetupError};
pub use marks::Constant;

/// The sets of values in a generation, and how many of the best live on.
const CANDIDATES: usize = 16;
const SURVIVORS: usize = 4;

/// The last two trials have this many times the rounds of a generation's.
const FINAL_ROUNDS_FACTOR: u32 = 5;

/// A small range has few new values to find, so the search for them gives up after so many tries.
const TRIES: usize = 10 * CANDIDATES;

const CHANCE_OF_FRESH_START: f64 = 0.2;
const CHANCE_OF_ANOTHER_CHANGE: f64 = 0.4;

/// A search that improves a generation at a time. The caller decides when to stop.
#[derive(Clone, Debug)]
pub struct Tuner {
    source: Source,
    constants: Vec<Constant>,
    opponents: Vec<Program>,
    settings: Settings,
    rounds: u32,
    generation: u32,
    /// Best first, and never empty.
    survivors: Vec<Candidate>,
    original: Candidate,
}

#[derive(Clone, Debug)]
struct Candidate {
    values: Vec<i32>,
    warrior: Program,
    report: Report,
}

/// The result of a search.
#[derive(Clone, Debug)]
pub struct Tuned {
    source: Source,
    values: Vec<(Constant, i32)>,
    before: Report,
    after: Report,
}

impl Tuner {
    /// Sets up a search in which each set of values plays `rounds` against each opponent.
    pub fn new(
        source: &Source,
        mut opponents: Vec<Program>,
        settings: Settings,
        rounds: u32,
    ) -> Result<Self, Diagnostics> {
        let warrior = settings.compiler().with_warriors(2).compile(source)?;
        let constants = marks::find(source)?;
        let refusal = |error: SetupError| Diagnostic::error(error.to_string());
        if opponents.is_empty() {
            return Err(refusal(SetupError::NoOpponent).into());
        }
        opponents.sort_by(|a, b| (a.name(), a.file()).cmp(&(b.name(), b.file())));
        for opponent in &opponents {
            Machine::new(&[warrior.clone(), opponent.clone()], &settings).map_err(refusal)?;
        }
        let values = constants.iter().map(Constant::value).collect();
        let original = Candidate { values, warrior, report: Report::default() };
        let (source, survivors) = (source.clone(), vec![original.clone()]);
        Ok(Self {
            source,
            constants,
            opponents,
            settings,
            rounds,
            generation: 0,
            survivors,
            original,
        })
    }

    /// The generations tried so far.
    pub fn generation(&self) -> u32 {
        self.generation
    }

    /// How the best of this generation did, perhaps by luck.
    pub fn leader(&self) -> &Report {
        &self.survivors[0].report
    }

    /// Tries new values beside the best so far, all at places new to this generation.
    pub fn advance(&mut self) {
        let mut rng = self.next_stream();
        let mut candidates = self.survivors.clone();
        for _ in 0..TRIES {
            let values = self.propose(&mut rng);
            if candidates.len() < CANDIDATES
                && candidates.iter().all(|known| known.values != values)
            {
                // Values that do not compile, such as a wall too thick, are passed over.
                let source = marks::rewrite(&self.source, &self.constants, &values);
                let warrior = self.settings.compiler().with_warriors(2).compile(&source);
                candidates.extend(warrior.map(|warrior| Candidate {
                    values,
                    warrior,
                    report: Report::default(),
                }));
            }
        }
        self.survivors = ranked(self.rate(candidates, self.rounds, rng.next_u64()));
        self.survivors.truncate(SURVIVORS);
    }

    /// Picks among the best and the original, which wins a tie. The pick is then scored at other
    /// places, so that the luck which chose it is not in its score.
    pub fn finish(mut self) -> Tuned {
        let (mut rng, rounds) =
            (self.next_stream(), self.rounds.saturating_mul(FINAL_ROUNDS_FACTOR));
        let rivals = self.survivors.iter().filter(|rival| rival.values != self.original.values);
        let finalists = [&self.original].into_iter().chain(rivals).cloned().collect();
        let best = ranked(self.rate(finalists, rounds, rng.next_u64())).swap_remove(0);
        let mut pair = self.rate(vec![self.original.clone(), best], rounds, rng.next_u64());
        let (after, before) = (pair.swap_remove(1), pair.swap_remove(0));
        Tuned {
            source: marks::rewrite(&self.source, &self.constants, &after.values),
            values: self.constants.into_iter().zip(after.values).collect(),
            before: before.report,
            after: after.report,
        }
    }

    fn next_stream(&mut self) -> Rng {
        self.generation = self.generation.saturating_add(1);
        Rng::new(self.settings.seed(), self.generation.into())
    }

    fn propose(&self, rng: &mut Rng) -> Vec<i32> {
        if rng.chance(CHANCE_OF_FRESH_START) {
            return self.constants.iter().map(|constant| anywhere(constant, rng)).collect();
        }
        let mut values = self.survivors[rng.index(self.survivors.len())].values.clone();
        loop {
            let index = rng.index(values.len());
            values[index] = near(&self.constants[index], values[index], rng);
            if !rng.chance(CHANCE_OF_ANOTHER_CHANGE) {
                return values;
            }
        }
    }

    /// One that has grown too long to fit beside an opponent gets no points.
    fn rate(&self, candidates: Vec<Candidate>, rounds: u32, seed: u64) -> Vec<Candidate> {
        let settings = self.settings.clone().with_seed(seed);
        parallel::map(candidates, |candidate| Candidate {
            report: bench::play(&candidate.warrior, &self.opponents, &settings, rounds)
                .unwrap_or_default(),
            ..candidate
        })
    }
}

/// Best first. Of two that score alike, the earlier stays ahead.
fn ranked(mut candidates: Vec<Candidate>) -> Vec<Candidate> {
    candidates.sort_by_key(|candidate| Reverse(candidate.report.total().points()));
    candidates
}

fn anywhere(constant: &Constant, rng: &mut Rng) -> i32 {
    let (low, high) = constant.range().into_inner();
    rng.between(low.into(), high.into()) as i32
}

/// A step whose size is as likely to be of one power of two as of another, since a power of a beam
/// and a stride round memory need steps of very different sizes.
fn near(constant: &Constant, value: i32, rng: &mut Rng) -> i32 {
    let (low, high) = constant.range().into_inner();
    let scales = u32::BITS - high.abs_diff(low).leading_zeros();
    let reach = 1 << rng.below(scales.max(1).into());
    let step = rng.between(1, reach) * if rng.chance(0.5) { 1 } else { -1 };
    (i64::from(value) + step).clamp(low.into(), high.into()) as i32
}

impl Tuned {
    /// The source with the best values, and otherwise as it was.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// Each marked constant, with its best value.
    pub fn values(&self) -> &[(Constant, i32)] {
        &self.values
    }

    /// How the original did in the last trial.
    pub fn before(&self) -> &Report {
        &self.before
    }

    /// How the best values did, at the same places.
    pub fn after(&self) -> &Report {
        &self.after
    }
}
