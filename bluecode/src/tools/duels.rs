//! Playing duels on many threads, and saying how sure their results are.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};

use common::parallel;

use crate::compile::Program;
use crate::vm::{Machine, Score, Settings, SetupError, Verdicts};

/// The points for winning a duel. A draw gives 1.
const POINTS_FOR_A_WIN: f64 = 3.0;

/// The standard errors on each side of a 95% confidence interval.
const Z_95: f64 = 1.96;

/// Progress is told after this many steps, since telling takes longer than a short round.
const STEPS_BETWEEN_REPORTS: u64 = 100_000;

/// A pair's rounds are cut into this many parts for each thread, so that one slow pair is shared.
const PARTS_PER_THREAD: u64 = 4;

/// Plays duels until it is told to stop.
pub(super) struct Referee<F> {
    progress: F,
    cancelled: AtomicBool,
}

impl<F: Fn(u64) -> ControlFlow<()> + Sync> Referee<F> {
    pub(super) fn new(progress: F) -> Self {
        Self { progress, cancelled: AtomicBool::new(false) }
    }

    /// The scores of each pair, or `None` if it was told to stop.
    ///
    /// A pair fights in the order of its names, so that every tool plays the same rounds for it.
    pub(super) fn play<'a>(
        self,
        pairs: impl Iterator<Item = [&'a Program; 2]>,
        settings: &Settings,
        rounds: u32,
    ) -> Result<Option<Vec<[Score; 2]>>, SetupError> {
        let duels = parallel::map(pairs, |[a, b]| {
            if (a.name(), a.file()) <= (b.name(), b.file()) {
                return self.play_duel(&[a.clone(), b.clone()], settings, rounds.into());
            }
            self.play_duel(&[b.clone(), a.clone()], settings, rounds.into()).map(|[b, a]| [a, b])
        });
        let scores = duels.into_iter().collect::<Result<_, _>>()?;
        Ok((!self.cancelled.into_inner()).then_some(scores))
    }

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
        let verdicts = Verdicts::new(settings);
        let scores =
            parallel::map(ranges, |range| self.play_rounds(pair, settings, &verdicts, range));
        let scores = scores.into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok([0, 1].map(|warrior| scores.iter().map(|part| part[warrior]).sum()))
    }

    fn play_rounds(
        &self,
        pair: &[Program; 2],
        settings: &Settings,
        verdicts: &Verdicts,
        rounds: Range<u64>,
    ) -> Result<[Score; 2], SetupError> {
        let mut scores = [Score::default(); 2];
        if self.cancelled.load(Ordering::Relaxed) {
            return Ok(scores);
        }
        let mut machine = Machine::new(pair, settings)?;
        let (mut untold_rounds, mut untold_steps) = (0, 0u64);
        for round in rounds.clone() {
            let [first, second] = verdicts.scores(&mut machine, round);
            scores[0] += first;
            scores[1] += second;
            untold_rounds += 1;
            // A round whose verdict was known counts as the last one played, if any was.
            untold_steps = untold_steps.saturating_add(machine.steps().max(1));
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

/// A warrior's name, or its path if another has that name too.
pub(super) fn unique_name<'a>(warrior: &'a Program, all: &[Program]) -> &'a str {
    let namesakes = all.iter().filter(|other| other.name() == warrior.name());
    if namesakes.count() > 1 { warrior.file() } else { warrior.name() }
}

/// The 95% confidence interval of the points per round in some duels together.
pub(super) fn interval(duels: impl IntoIterator<Item = Score>) -> [f64; 2] {
    let (mut total, mut variance) = (Score::default(), 0.0);
    for score in duels {
        total += score;
        variance += variance_of_points(score);
    }
    let margin = Z_95 * variance.sqrt() / total.rounds().max(1) as f64;
    let mean = total.points_per_round();
    [(mean - margin).max(0.0), (mean + margin).min(POINTS_FOR_A_WIN)]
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
