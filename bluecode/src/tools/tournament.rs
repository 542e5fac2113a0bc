//! A round robin of duels.
//!
//! Each pair plays the rounds that a [`Machine`](crate::Machine) plays with the two in the order of their names, so
//! the result depends neither on the order of the warriors nor on the number of threads.
//!
//! ```
//! use bluecode::{Settings, Source, compile, tournament};
//!
//! let warriors = [("idler", "JUMP 0"), ("gunner", "BEAM -21 \n JUMP -1"), ("imp", "COPY 1 0")];
//! let warriors = warriors.map(|(name, text)| compile(&Source::new(name, text)).unwrap());
//!
//! let standings = tournament::play(&warriors, &Settings::default(), 10)?;
//! assert_eq!((standings[0].name(), standings[0].total().wins()), ("gunner", 20));
//! # Ok::<(), bluecode::SetupError>(())
//! ```

use std::cmp::Reverse;
use std::ops::ControlFlow;

use super::duels::{self, Referee, unique_name};
use crate::compile::Program;
use crate::vm::{Score, Settings, SetupError};

/// One warrior's results.
#[derive(Clone, Debug)]
pub struct Standing {
    name: String,
    warrior: Program,
    rank: usize,
    total: Score,
    against: Vec<Option<Score>>,
}

/// Plays `rounds` between each two warriors, and gives the standings, best first.
pub fn play(
    warriors: &[Program],
    settings: &Settings,
    rounds: u32,
) -> Result<Vec<Standing>, SetupError> {
    Ok(play_with(warriors, settings, rounds, |_| ControlFlow::Continue(()))?.unwrap_or_default())
}

/// The same as [`play`], but now and then it tells `progress` how many more rounds are done. If that
/// breaks, the tournament is given up and there are no standings.
pub fn play_with(
    warriors: &[Program],
    settings: &Settings,
    rounds: u32,
    progress: impl Fn(u64) -> ControlFlow<()> + Sync,
) -> Result<Option<Vec<Standing>>, SetupError> {
    let mut warriors = warriors.to_vec();
    warriors.sort_by(|a, b| (a.name(), a.file()).cmp(&(b.name(), b.file())));
    let count = warriors.len();
    let pairs: Vec<(usize, usize)> =
        (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))).collect();
    let duels = pairs.iter().map(|&(a, b)| [&warriors[a], &warriors[b]]);
    let Some(duels) = Referee::new(progress).play(duels, settings, rounds)? else {
        return Ok(None);
    };
    let mut results = vec![vec![None; count]; count];
    for (&(a, b), scores) in pairs.iter().zip(duels) {
        [results[a][b], results[b][a]] = scores.map(Some);
    }
    Ok(Some(rank(&warriors, &results)))
}

/// The standings from each warrior's score against each other. Equals keep their order.
pub(super) fn rank(warriors: &[Program], results: &[Vec<Option<Score>>]) -> Vec<Standing> {
    let totals: Vec<Score> =
        results.iter().map(|row| row.iter().flatten().copied().sum()).collect();
    let mut order: Vec<usize> = (0..warriors.len()).collect();
    order.sort_by_key(|&index| Reverse((totals[index].points(), totals[index].wins())));
    let standing = |&index: &usize| Standing {
        name: unique_name(&warriors[index], warriors).to_owned(),
        warrior: warriors[index].clone(),
        rank: 1 + order.partition_point(|&other| totals[other].points() > totals[index].points()),
        total: totals[index],
        against: order.iter().map(|&other| results[index][other]).collect(),
    };
    order.iter().map(standing).collect()
}

impl Standing {
    /// The warrior's name, or its path if another has that name too.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The warrior.
    pub fn warrior(&self) -> &Program {
        &self.warrior
    }

    /// Its rank, from 1. Warriors with equal points share one.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// Its score over all its duels.
    pub fn total(&self) -> Score {
        self.total
    }

    /// Its score against each warrior, in the order of the standings. Against itself it has none.
    pub fn against(&self) -> &[Option<Score>] {
        &self.against
    }

    /// The 95% confidence interval of its points per round, against these same opponents.
    pub fn interval(&self) -> [f64; 2] {
        duels::interval(self.against.iter().flatten().copied())
    }
}
