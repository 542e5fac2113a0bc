//! A round robin of duels.
//!
//! Each pair plays the rounds that a [`Machine`] plays with the two in the order of their names, so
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
use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};

use common::parallel;

use crate::compile::Program;
use crate::vm::{Machine, Score, Settings, SetupError};

/// The points for winning a duel. A draw gives 1.
const POINTS_FOR_A_WIN: f64 = 3.0;

/// The standard errors on each side of a 95% confidence interval.
const Z_95: f64 = 1.96;

/// Progress is told after this many steps, since telling takes longer than a short round.
const STEPS_BETWEEN_REPORTS: u64 = 100_000;

/// A pair's rounds are cut into this many parts for each thread, so that one slow pair is shared.
const PARTS_PER_THREAD: u64 = 4;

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
    let referee = Referee { progress, cancelled: AtomicBool::new(false) };
    let duels = parallel::map(&pairs, |&(a, b)| {
        referee.play_duel(&[warriors[a].clone(), warriors[b].clone()], settings, rounds.into())
    });

    let mut results = vec![vec![None; count]; count];
    for (&(a, b), scores) in pairs.iter().zip(duels) {
        [results[a][b], results[b][a]] = scores?.map(Some);
    }
    Ok((!referee.cancelled.into_inner()).then(|| rank(&warriors, &results)))
}

/// Plays duels until it is told to stop.
struct Referee<F> {
    progress: F,
    cancelled: AtomicBool,
}

impl<F: Fn(u64) -> ControlFlow<()> + Sync> Referee<F> {
    fn play_duel(
        &self,
        pair: &[Program; 2],
        settings: &Settings,
        rounds: u64,
    ) -> Result<[Score; 2], SetupError> {
        let parts = match parallel::threads() as u64 {
            1 => 1,
            threads => rounds.clamp(1, threads * PARTS_PER_THREAD),
        };
        let ranges = (0..parts).map(|part| part * rounds / parts..(part + 1) * rounds / parts);
        let scores = parallel::map(ranges, |range| self.play_rounds(pair, settings, range));
        let scores = scores.into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok([0, 1].map(|warrior| scores.iter().map(|part| part[warrior]).sum()))
    }

    fn play_rounds(
        &self,
        pair: &[Program; 2],
        settings: &Settings,
        rounds: Range<u64>,
    ) -> Result<[Score; 2], SetupError> {
        let mut scores = [Score::default(); 2];
        if self.cancelled.load(Ordering::Relaxed) {
            return Ok(scores);
        }
        let mut machine = Machine::new(pair, settings)?;
        let (mut untold_rounds, mut untold_steps) = (0, 0u64);
        for round in rounds.clone() {
            machine.start_round(round);
            machine.run(u64::MAX);
            scores[0] += machine.score(0);
            scores[1] += machine.score(1);
            untold_rounds += 1;
            untold_steps = untold_steps.saturating_add(machine.steps());
            if untold_steps >= STEPS_BETWEEN_REPORTS || round + 1 == rounds.end {
                untold_steps = 0;
                let stops = (self.progress)(std::mem::take(&mut untold_rounds)).is_break();
                if self.cancelled.fetch_or(stops, Ordering::Relaxed) || stops {
                    break;
                }
            }
        }
        Ok(scores)
    }
}

fn rank(warriors: &[Program], results: &[Vec<Option<Score>>]) -> Vec<Standing> {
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

/// A warrior's name, or its path if another has that name too.
fn unique_name<'a>(warrior: &'a Program, all: &[Program]) -> &'a str {
    let namesakes = all.iter().filter(|other| other.name() == warrior.name());
    if namesakes.count() > 1 { warrior.file() } else { warrior.name() }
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
        let variance: f64 = self.against.iter().flatten().copied().map(variance_of_points).sum();
        let margin = Z_95 * variance.sqrt() / self.total.rounds().max(1) as f64;
        let mean = self.total.points_per_round();
        [(mean - margin).max(0.0), (mean + margin).min(POINTS_FOR_A_WIN)]
    }
}

/// The variance of the points in one duel's rounds together.
///
/// One more win and one more loss are counted in, so that a few like results do not pass for certainty.
fn variance_of_points(score: Score) -> f64 {
    let rounds = score.rounds() as f64;
    let (wins, draws, counted) = (score.wins() as f64 + 1.0, score.draws() as f64, rounds + 2.0);
    let mean = (POINTS_FOR_A_WIN * wins + draws) / counted;
    let mean_square = (POINTS_FOR_A_WIN * POINTS_FOR_A_WIN * wins + draws) / counted;
    rounds * (mean_square - mean * mean)
}
