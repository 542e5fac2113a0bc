//! The advantage that some contests show, and how sure it is.

use super::contest::Contest;

/// The chance on each side of a 95% confidence interval.
const TAIL: f64 = 0.025;

/// The fewest seeds with which an interval can leave out 0. Even sides give a clean sweep of fewer
/// too often.
pub const SEEDS_FOR_A_VERDICT: usize = 6;

/// The contests of two programs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    /// Two for each seed, of at least two seeds.
    contests: Vec<Contest>,
}

impl Comparison {
    pub(super) fn new(contests: Vec<Contest>) -> Self {
        Self { contests }
    }

    /// The contests, by seed.
    pub fn contests(&self) -> &[Contest] {
        &self.contests
    }

    /// The mean of each seed's two contests. They share a world, so only seeds are independent.
    fn by_seed(&self) -> Vec<f64> {
        self.contests.chunks(2).map(|pair| mean(&advantages(pair))).collect()
    }

    /// The mean of the contests' advantages: 0 if the sides are even, 1 if only the challenger
    /// is ever left, and -1 if only the opponent is.
    pub fn advantage(&self) -> f64 {
        mean(&self.by_seed())
    }

    /// The 95% confidence interval of the advantage.
    ///
    /// It is Wilson's interval for the challenger's share of the living, with the sample size that
    /// the spread between seeds implies and Student's t. Unlike a plain t interval, it holds up
    /// where one side often dies out.
    pub fn interval(&self) -> [f64; 2] {
        let (seeds, contests) = (self.by_seed(), advantages(&self.contests));
        let advantage = mean(&seeds);
        // By Clopper and Pearson, what no seed showed may still happen in this share of them.
        let unseen = 1.0 - TAIL.powf(1.0 / seeds.len() as f64);
        if all_alike(&contests) {
            // An unseen loss counts as large as the wins, so the verdict is that of the sign test.
            let other = |end: f64| if end * advantage < 0.0 { -advantage } else { end };
            return [-1.0, 1.0].map(|end| advantage + unseen * (other(end) - advantage));
        }
        // Seeds that agree exactly, as when a genome meets itself, say nothing of the noise.
        let noise = variance_of_mean(if all_alike(&seeds) { &contests } else { &seeds });
        // Wilson's t² / n, for the n at which so many coin tosses would be as noisy.
        let weight = student(seeds.len() - 1).powi(2) * noise / (1.0 - advantage.powi(2));
        let margin = (weight * (1.0 - advantage.powi(2) + weight)).sqrt();
        let [low, high] = [-margin, margin].map(|by| (advantage + by) / (1.0 + weight));
        // No result proves more than winning every contest outright does.
        let most = 1.0 - 2.0 * unseen;
        [low.min(most).max(-1.0), high.max(-most).min(1.0)]
    }
}

fn advantages(contests: &[Contest]) -> Vec<f64> {
    contests.iter().map(Contest::advantage).collect()
}

/// The variance would not tell, since rounding can leave that of equal values above 0.
fn all_alike(values: &[f64]) -> bool {
    values.iter().all(|&value| value == values[0])
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn variance_of_mean(values: &[f64]) -> f64 {
    let (mean, count) = (mean(values), values.len() as f64);
    values.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (count - 1.0) / count
}

/// The 97.5th percentile of Student's t, to three decimals. Past the table it is the
/// Cornish-Fisher expansion about the normal one.
fn student(freedom: usize) -> f64 {
    const FIRST: [f64; 5] = [12.706, 4.303, 3.182, 2.776, 2.571];
    const TERMS: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_85, 1.589_534];
    let expansion = || TERMS.iter().rfold(0.0, |sum, term| sum / freedom as f64 + term);
    FIRST.get(freedom - 1).copied().unwrap_or_else(expansion)
}

#[cfg(test)]
mod tests {
    use common::Rng;

    use super::*;

    fn comparison(alive: impl IntoIterator<Item = [u64; 2]>) -> Comparison {
        let contest =
            |alive| Contest { seed: 0, is_swapped: false, ticks: 0, alive, births: alive };
        Comparison::new(alive.into_iter().map(contest).collect())
    }

    #[test]
    fn the_percentiles_are_those_of_the_tables() {
        for (freedom, t) in [(1, 12.706), (6, 2.447), (9, 2.262), (29, 2.045), (1000, 1.962)] {
            assert!((student(freedom) - t).abs() < 0.001, "{freedom}: {}", student(freedom));
        }
    }

    #[test]
    fn a_clean_sweep_is_no_certainty_and_needs_enough_seeds() {
        let low = |seeds: usize| comparison(vec![[9, 0]; 2 * seeds]).interval()[0];
        assert!(low(SEEDS_FOR_A_VERDICT - 1) < 0.0 && 0.0 < low(SEEDS_FOR_A_VERDICT));
        assert!(low(SEEDS_FOR_A_VERDICT) < low(10) && low(10) < 0.4);
        assert_eq!(comparison([[0, 9]; 20]).interval(), [-1.0, -low(10)]);
    }

    #[test]
    fn contests_or_seeds_that_all_end_alike_leave_some_doubt() {
        for pair in [[[0, 0]; 2], [[8, 8]; 2], [[11, 9]; 2], [[7, 3], [2, 3]]] {
            let comparison = comparison(pair.repeat(10));
            let ([low, high], advantage) = (comparison.interval(), comparison.advantage());
            assert!(low + 0.03 < advantage && advantage < high - 0.1, "{pair:?}: {low} to {high}");
        }
        let low = |seeds: usize| comparison(vec![[4, 2]; 2 * seeds]).interval()[0];
        assert!(low(SEEDS_FOR_A_VERDICT - 1) < 0.0 && 0.0 < low(SEEDS_FOR_A_VERDICT));
    }

    #[test]
    fn the_interval_holds_the_truth_nineteen_times_in_twenty() {
        // A contest of one toss is all or nothing, and one of many is nearly normal.
        let kinds = [(1, 0.5), (1, 0.54), (1, 0.7), (1, 0.82), (3, 0.97), (10, 0.5), (40, 0.2)];
        for (tosses, share) in kinds {
            for seeds in [2, 3, 5, 10, 20] {
                let mut rng = Rng::new(tosses, seeds);
                let mut contest = || {
                    let ours = (0..tosses).filter(|_| rng.chance(share)).count() as u64;
                    [ours, tosses - ours]
                };
                // Where the world decides all, a seed's second contest only repeats its first.
                for repeats in [1, 2] {
                    let holds = |_: &u32| {
                        let drawn = (0..2 * seeds as usize / repeats).map(|_| contest());
                        let contests = drawn.flat_map(|one| std::iter::repeat_n(one, repeats));
                        let [low, high] = comparison(contests).interval();
                        (low..=high).contains(&(2.0 * share - 1.0))
                    };
                    let held = (0..1000).filter(holds).count();
                    assert!(held >= 930, "{held}: {seeds} seeds, {tosses} at {share}, {repeats}");
                }
            }
        }
    }
}
