//! What the verbs that play duels share.

use std::ops::ControlFlow;

use bluecode::Score;
use bluecode::tournament::Standing;
use common::text::grouped;
use serde::Serialize;

use super::run::NamedScore;

pub(super) const SCORE_HEADS: [&str; 6] =
    ["wins", "draws", "losses", "points", "per round", "95% interval"];

pub(super) fn score_columns(score: Score, [low, high]: [f64; 2]) -> [String; 6] {
    [
        grouped(score.wins()),
        grouped(score.draws()),
        grouped(score.losses()),
        grouped(score.points()),
        format!("{:.2}", score.points_per_round()),
        format!("{low:.2} to {high:.2}"),
    ]
}

/// A report of progress that never gives up.
pub(super) fn advance(count: impl Fn(u64) + Sync) -> impl Fn(u64) -> ControlFlow<()> + Sync {
    move |rounds| {
        count(rounds);
        ControlFlow::Continue(())
    }
}

/// A standing as JSON.
#[derive(Serialize)]
pub(super) struct Row<'a> {
    #[serde(flatten)]
    score: NamedScore<'a>,
    rank: usize,
    points_per_round: f64,
    interval: [f64; 2],
    against: Vec<NamedScore<'a>>,
}

impl<'a> Row<'a> {
    pub(super) fn new(standing: &'a Standing, all: &'a [Standing]) -> Self {
        let duels = all.iter().zip(standing.against());
        Self {
            score: NamedScore::new(standing.name(), standing.total()),
            rank: standing.rank(),
            points_per_round: standing.total().points_per_round(),
            interval: standing.interval(),
            against: duels
                .filter_map(|(opponent, &score)| Some(NamedScore::new(opponent.name(), score?)))
                .collect(),
        }
    }
}
