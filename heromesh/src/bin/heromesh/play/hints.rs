//! The hint key.

use std::time::Duration;

use common::text::counted;
use heromesh::hint::{Adviser, Hint};
use heromesh::{Input, Solver, Timeline};

const TIME_LIMIT: Duration = Duration::from_secs(10);
const MAX_MEMORY: usize = 256 << 20;

pub(super) struct Hints {
    adviser: Adviser,
    /// The answer for the present position, if the player has asked.
    shown: Option<Hint>,
}

impl Hints {
    /// The recorded solution saves a search while the player follows it.
    pub(super) fn new(solution: Option<Vec<Input>>) -> Self {
        let solver = Solver::default()
            .with_any_solution(true)
            .with_time_limit(TIME_LIMIT)
            .with_max_memory(MAX_MEMORY);
        let adviser = Adviser::new(solver).with_solution(solution.unwrap_or_default());
        Self { adviser, shown: None }
    }

    pub(super) fn ask(&mut self, timeline: &Timeline) {
        self.shown = Some(self.adviser.ask(timeline));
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
