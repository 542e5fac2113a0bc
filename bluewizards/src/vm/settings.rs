//! What a run may vary.

use std::num::NonZeroU64;

use crate::instructions::Event;

/// What a run may vary.
///
/// By default the seed is 0, wizards are immortal, random omens come and there is no tick limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Settings {
    pub(super) seed: u64,
    pub(super) apples: Option<NonZeroU64>,
    pub(super) max_ticks: u64,
    pub(super) omens: Vec<(u64, Event)>,
    pub(super) random_omens: bool,
}

/// A tick must fit on a stack.
const LAST_TICK: u64 = i64::MAX as u64;

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 0, apples: None, max_ticks: LAST_TICK, omens: Vec::new(), random_omens: true }
    }
}

impl Settings {
    /// Seeds `WANDER`, `RITUAL_CHAOS` and the random omens.
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Makes wizards mortal, with this many apples, unless the source gives them a count.
    /// Counts outside 1 to 2⁶³−1 are taken as the nearer of those.
    #[must_use]
    pub fn with_apples(mut self, apples: u64) -> Self {
        self.apples = NonZeroU64::new(apples.max(1));
        self
    }

    /// Ends the run with [`Status::TickLimit`](crate::Status::TickLimit) after this tick.
    #[must_use]
    pub fn with_max_ticks(mut self, max_ticks: u64) -> Self {
        self.max_ticks = max_ticks.min(LAST_TICK);
        self
    }

    /// Adds an event at the end of a tick. Ticks count from 1, so one at 0 never comes.
    #[must_use]
    pub fn with_omen(mut self, tick: u64, event: Event) -> Self {
        self.omens.push((tick, event));
        self
    }

    /// Whether a random event comes every 81 to 120 ticks.
    #[must_use]
    pub fn with_random_omens(mut self, random_omens: bool) -> Self {
        self.random_omens = random_omens;
        self
    }
}
