//! Choosing between stretches and single ticks, by what each has lately cost.

use super::checkpoint::Checkpoint;
use super::code::Mode;
use super::stretch::Stretch;
use super::traces::Traces;
use crate::vm::kingdom::Kingdom;

/// Stretches start this long, and double while they pay and are not interrupted.
const SHORTEST_STRETCH: u64 = 128;
const LONGEST_STRETCH: u64 = 1 << 20;
/// The stretch of a crowd has at most this many turns, which bounds the journals and what a
/// rollback wastes.
const MOST_TURNS_AT_RISK: u64 = 1 << 18;
/// A checkpoint copies at most this many values, so that it does not double a large run's memory.
const LARGEST_CHECKPOINT: u64 = 1 << 18;

/// Costs are counted in turns of the complete step.
const COST_OF_STRETCH: u64 = 8;
const COST_OF_SAVING_WIZARD: u64 = 6;
const VALUES_COPIED_PER_TURN: u64 = 16;
/// Where stretches do not pay, trying them takes one part in this many of the time. Tests try
/// them far more often, as that is where the two ways of running could differ.
const PATIENCE: u64 = if cfg!(any(test, fuzzing)) { 0 } else { 256 };

#[derive(Debug, Default)]
pub(in crate::vm) struct Engine {
    traces: Traces,
    stretch: Stretch,
    /// How long the next stretch may be.
    length: u64,
    /// How many ticks were left to the complete step after the last stretch, for not paying.
    pause: u64,
}

/// The engine holds nothing that a run depends on, so a snapshot of a machine starts a new one.
impl Clone for Engine {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl Engine {
    /// Takes one stretch, no further than `stop`. Tells how many ticks the complete step should
    /// take before the next, which is 1 or more if the stretch was empty.
    pub(in crate::vm) fn advance(
        &mut self,
        kingdom: &mut Kingdom,
        stop: u64,
        is_checked: bool,
    ) -> u64 {
        let awake = || kingdom.living.iter().filter(|wizard| wizard.is_awake());
        let (start, count) = (kingdom.tick, awake().count() as u64);
        if count == 0 {
            kingdom.settle(kingdom.horizon(stop));
            return 1;
        }
        let mode = Mode { is_crowded: count > 1, is_checked, is_short: false };
        let mut cost = COST_OF_STRETCH + kingdom.living.len() as u64;
        self.length = self.length.clamp(SHORTEST_STRETCH, LONGEST_STRETCH);
        if mode.is_crowded {
            let size = awake().map(Checkpoint::size_for).sum::<usize>() as u64;
            if size > LARGEST_CHECKPOINT {
                return SHORTEST_STRETCH;
            }
            cost += count * COST_OF_SAVING_WIZARD + size / VALUES_COPIED_PER_TURN;
            self.length = self.length.max(size / count).min(MOST_TURNS_AT_RISK / count);
        }

        let limit = stop.min(start + self.length);
        let horizon = kingdom.horizon(limit);
        if horizon == start {
            return 1;
        }
        let outcome = self.stretch.run(kingdom, &mut self.traces, mode, horizon);
        kingdom.settle(outcome.end);

        cost += outcome.cost;
        let ticks = outcome.end - start;
        if ticks * count > cost {
            self.pause = 0;
            let was_interrupted = mode.is_crowded && outcome.end < horizon;
            self.length = 2 * if was_interrupted { ticks } else { self.length };
        } else {
            self.pause = (2 * self.pause + 1).min(PATIENCE * (cost - ticks * count + 1) / count);
            self.length = SHORTEST_STRETCH;
        }
        self.pause + u64::from(outcome.end < limit)
    }
}
