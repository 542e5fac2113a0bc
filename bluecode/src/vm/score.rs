//! Adding up rounds.

use std::iter::Sum;
use std::ops::AddAssign;

/// A warrior's results over some rounds. Scores add up with `+=` and `sum`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Score {
    wins: u64,
    draws: u64,
    losses: u64,
    points: u64,
}

impl Score {
    pub(super) const LOSS: Self = Self { wins: 0, draws: 0, losses: 1, points: 0 };

    /// The score of each warrior left `standing` at the end of a round between `warriors`.
    pub(super) fn of_standing(standing: usize, warriors: usize) -> Self {
        let won = standing == 1 && warriors > 1;
        Self {
            wins: won.into(),
            draws: (!won).into(),
            losses: 0,
            points: ((warriors * warriors - 1) / standing) as u64,
        }
    }

    /// The score for these wins, draws and losses in a duel.
    pub(crate) fn of_duel([wins, draws, losses]: [u64; 3]) -> Self {
        let [win, draw] = [1, 2].map(|standing| Self::of_standing(standing, 2).points);
        Self { wins, draws, losses, points: wins * win + draws * draw }
    }

    /// The other side's score in the same duel.
    pub(crate) fn of_opponent(self) -> Self {
        Self::of_duel([self.losses, self.draws, self.wins])
    }

    /// The rounds in which it alone was left standing.
    pub fn wins(&self) -> u64 {
        self.wins
    }

    /// The rounds in which it was left standing with others, or lived with no opponent.
    pub fn draws(&self) -> u64 {
        self.draws
    }

    /// The other rounds.
    pub fn losses(&self) -> u64 {
        self.losses
    }

    /// Its points. In a duel a win is worth 3 and a draw 1.
    pub fn points(&self) -> u64 {
        self.points
    }

    /// The rounds played.
    pub fn rounds(&self) -> u64 {
        self.wins + self.draws + self.losses
    }

    /// Its mean points, or 0 if no round was played.
    pub fn points_per_round(&self) -> f64 {
        self.points as f64 / self.rounds().max(1) as f64
    }
}

impl AddAssign for Score {
    fn add_assign(&mut self, other: Self) {
        self.wins += other.wins;
        self.draws += other.draws;
        self.losses += other.losses;
        self.points += other.points;
    }
}

impl Sum for Score {
    fn sum<I: Iterator<Item = Self>>(scores: I) -> Self {
        let mut total = Self::default();
        scores.for_each(|score| total += score);
        total
    }
}
