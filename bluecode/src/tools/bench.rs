//! Scoring one warrior against a set.
//!
//! Each duel has the rounds that it would have in a [`tournament`](crate::tournament), but the
//! opponents do not fight one another.
//!
//! ```
//! use bluecode::{Settings, Source, bench, compile};
//!
//! let gunner = compile(&Source::new("gunner", "BEAM -21 \n JUMP -1"))?;
//! let idler = compile(&Source::new("idler", "JUMP 0"))?;
//!
//! let report = bench::play(&gunner, &[idler], &Settings::default(), 200)?;
//! assert_eq!(report.total().wins(), 200);
//! assert!(report.interval()[0] > 2.9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::ops::ControlFlow;

use super::duels::{self, Referee};
use crate::compile::Program;
use crate::vm::{Score, Settings, SetupError};

/// How a warrior did against a set.
#[derive(Clone, Debug, Default)]
pub struct Report {
    duels: Vec<Duel>,
}

/// How it did against one opponent.
#[derive(Clone, Debug)]
pub struct Duel {
    name: String,
    score: Score,
}

/// Plays `rounds` against each opponent.
pub fn play(
    warrior: &Program,
    opponents: &[Program],
    settings: &Settings,
    rounds: u32,
) -> Result<Report, SetupError> {
    Ok(play_with(warrior, opponents, settings, rounds, |_| ControlFlow::Continue(()))?
        .unwrap_or_default())
}

/// The same as [`play`], but now and then it tells `progress` how many more rounds are done. If that
/// breaks, there is no report.
pub fn play_with(
    warrior: &Program,
    opponents: &[Program],
    settings: &Settings,
    rounds: u32,
    progress: impl Fn(u64) -> ControlFlow<()> + Sync,
) -> Result<Option<Report>, SetupError> {
    if opponents.is_empty() {
        return Err(SetupError::NoOpponent);
    }
    let pairs = opponents.iter().map(|opponent| [warrior, opponent]);
    let scores = Referee::new(progress).play(pairs, settings, rounds)?;
    let duel = |(opponent, [score, _]): (&Program, [Score; 2])| Duel {
        name: duels::unique_name(opponent, opponents).to_owned(),
        score,
    };
    Ok(scores.map(|scores| Report { duels: opponents.iter().zip(scores).map(duel).collect() }))
}

impl Report {
    /// A duel for each opponent, in the order given.
    pub fn duels(&self) -> &[Duel] {
        &self.duels
    }

    /// The score over all the duels.
    pub fn total(&self) -> Score {
        self.duels.iter().map(Duel::score).sum()
    }

    /// The 95% confidence interval of the points per round, against these same opponents.
    pub fn interval(&self) -> [f64; 2] {
        duels::interval(self.duels.iter().map(Duel::score))
    }
}

impl Duel {
    /// The opponent's name, or its path if another has that name too.
    pub fn opponent(&self) -> &str {
        &self.name
    }

    /// The warrior's score against it.
    pub fn score(&self) -> Score {
        self.score
    }

    /// The 95% confidence interval of the points per round.
    pub fn interval(&self) -> [f64; 2] {
        duels::interval([self.score])
    }
}
