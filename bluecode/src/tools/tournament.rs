//! A round robin of duels.

use std::cmp::Reverse;

use rayon::prelude::*;

use crate::{Machine, Program, Score, Settings, SetupError};

/// The points for winning a duel. A draw gives 1.
pub(crate) const POINTS_FOR_A_WIN: f64 = 3.0;

/// The standard errors on each side of a 95% confidence interval.
const Z_95: f64 = 1.96;

/// One warrior's results.
#[derive(Debug)]
pub(crate) struct Standing {
    pub name: String,
    /// From 1. Warriors with equal points share one.
    pub rank: usize,
    pub total: Score,
    /// Against each warrior, in the order of the standings. Against itself there is none.
    pub against: Vec<Option<Score>>,
}

/// Plays `rounds` between each two warriors, and gives the standings, best first.
///
/// Each pair plays the rounds that `run` would play with the two in the order of their names.
pub(crate) fn play(
    mut warriors: Vec<Program>,
    settings: &Settings,
    rounds: u32,
    on_round: impl Fn() + Sync,
) -> Result<Vec<Standing>, SetupError> {
    warriors.sort_by(|a, b| (a.name(), a.file()).cmp(&(b.name(), b.file())));
    let count = warriors.len();
    let pairs: Vec<(usize, usize)> =
        (0..count).flat_map(|a| (a + 1..count).map(move |b| (a, b))).collect();
    let duel = |&(a, b): &(usize, usize)| {
        let machine = Machine::new(&[warriors[a].clone(), warriors[b].clone()], settings)?;
        Ok(play_duel(&machine, rounds, &on_round))
    };
    let duels: Vec<Result<[Score; 2], SetupError>> = pairs.par_iter().map(duel).collect();

    let mut results = vec![vec![None; count]; count];
    for (&(a, b), scores) in pairs.iter().zip(duels) {
        [results[a][b], results[b][a]] = scores?.map(Some);
    }
    Ok(rank(&warriors, &results))
}

fn play_duel(machine: &Machine, rounds: u32, on_round: &(impl Fn() + Sync)) -> [Score; 2] {
    let play_round = |machine: &mut Machine, round: u32| {
        machine.start_round(round.into());
        machine.run(u64::MAX);
        on_round();
        [machine.score(0), machine.score(1)]
    };
    let add = |mut sums: [Score; 2], [first, second]: [Score; 2]| {
        sums[0] += first;
        sums[1] += second;
        sums
    };
    (0..rounds)
        .into_par_iter()
        .map_init(|| machine.clone(), play_round)
        .reduce(Default::default, add)
}

fn rank(warriors: &[Program], results: &[Vec<Option<Score>>]) -> Vec<Standing> {
    let totals: Vec<Score> =
        results.iter().map(|row| row.iter().flatten().copied().sum()).collect();
    let mut order: Vec<usize> = (0..warriors.len()).collect();
    order.sort_by_key(|&index| Reverse((totals[index].points(), totals[index].wins())));
    let standing = |&index: &usize| Standing {
        name: unique_name(&warriors[index], warriors).to_owned(),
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

pub(crate) fn rounds_in(score: Score) -> u64 {
    score.wins() + score.draws() + score.losses()
}

pub(crate) fn points_per_round(score: Score) -> f64 {
    score.points() as f64 / rounds_in(score) as f64
}

impl Standing {
    /// The 95% confidence interval of its points per round, against these same opponents.
    pub(crate) fn interval(&self) -> [f64; 2] {
        let variance: f64 = self.against.iter().flatten().copied().map(variance_of_points).sum();
        let margin = Z_95 * variance.sqrt() / rounds_in(self.total) as f64;
        let mean = points_per_round(self.total);
        [(mean - margin).max(0.0), (mean + margin).min(POINTS_FOR_A_WIN)]
    }
}

/// The variance of the points in one duel's rounds together.
///
/// One more win and one more loss are counted in, so that a few like results do not pass for certainty.
fn variance_of_points(score: Score) -> f64 {
    let rounds = rounds_in(score) as f64;
    let (wins, draws, counted) = (score.wins() as f64 + 1.0, score.draws() as f64, rounds + 2.0);
    let mean = (POINTS_FOR_A_WIN * wins + draws) / counted;
    let mean_square = (POINTS_FOR_A_WIN * POINTS_FOR_A_WIN * wins + draws) / counted;
    rounds * (mean_square - mean * mean)
}
