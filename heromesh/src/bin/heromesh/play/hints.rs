//! The hint key.

use std::time::Duration;

use common::text::counted;
use heromesh::hint::{Adviser, Hint};
use heromesh::{Input, Solver, Timeline};

/// A solution that is merely some solution can wander, so the shortest is tried for first.
const TIME_FOR_SHORTEST: Duration = Duration::from_secs(1);
const TIME_FOR_ANY: Duration = Duration::from_secs(10);
const MAX_MEMORY: usize = 256 << 20;

pub(super) struct Hints {
    adviser: Adviser,
    /// The adviser that takes any solution. It takes over for good when the other gives up.
    fallback: Option<Adviser>,
    /// The answer for the present position, if the player has asked.
    shown: Option<Hint>,
}

impl Hints {
    /// The recorded solution saves a search while the player follows it.
    pub(super) fn new(solution: Option<Vec<Input>>) -> Self {
        let adviser = |solver: Solver| {
            Adviser::new(solver.with_max_memory(MAX_MEMORY))
                .with_solution(solution.clone().unwrap_or_default())
        };
        let shortest = Solver::default().with_time_limit(TIME_FOR_SHORTEST);
        let any = Solver::default().with_any_solution(true).with_time_limit(TIME_FOR_ANY);
        Self { adviser: adviser(shortest), fallback: Some(adviser(any)), shown: None }
    }

    pub(super) fn ask(&mut self, timeline: &Timeline) {
        let mut hint = self.adviser.ask(timeline);
        if let Some(fallback) = self.fallback.take_if(|_| hint == Hint::GaveUp) {
            self.adviser = fallback;
            hint = self.adviser.ask(timeline);
        }
        self.shown = Some(hint);
    }

    /// Says whether a search has just ended.
    pub(super) fn tick(&mut self, timeline: &Timeline) -> bool {
        let was_searching = self.shown == Some(Hint::Searching);
        if was_searching {
            self.ask(timeline);
        }
        was_searching && self.shown != Some(Hint::Searching)
    }

    pub(super) fn dismiss(&mut self) {
        self.adviser.cancel();
        self.shown = None;
    }

    pub(super) fn offered_move(&self) -> Option<Input> {
        if let Some(Hint::Move { input, .. }) = self.shown { Some(input) } else { None }
    }

    pub(super) fn text(&self) -> Option<String> {
        Some(match self.shown? {
            Hint::Searching => "searching...".to_owned(),
            Hint::Move { input, left } => {
                format!("{input}, to win in {}. ! plays it.", counted(left as u64, "move"))
            }
            Hint::Hopeless => "there is no way to win from here. u takes back a move.".to_owned(),
            _ => "the solver found none within its time and memory.".to_owned(),
        })
    }
}
