//! The next move of a solution, found on another thread so that a screen stays alive.
//!
//! ```
//! use heromesh::hint::{Adviser, Hint};
//! use heromesh::{FileLoader, Machine, PuzzleSet, Settings, Solver, Status, Timeline};
//!
//! let level = PuzzleSet::load(&FileLoader, "examples/sokoban")?.level(1)?;
//! let mut timeline = Timeline::new(Machine::new(&level, &Settings::default()));
//! let mut adviser = Adviser::new(Solver::default().with_max_memory(64 << 20));
//! while timeline.machine().status() == Status::Running {
//!     match adviser.ask(&timeline) {
//!         Hint::Searching => std::thread::yield_now(),
//!         Hint::Move { input, .. } => _ = timeline.step(input),
//!         other => panic!("{other:?}"),
//!     }
//! }
//! assert_eq!(timeline.machine().status(), Status::Won);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, TryRecvError, channel};

use super::solver::{Finding, Solver};
use super::timeline::Timeline;
use crate::input::Input;

/// What is known about the way on from a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// The search goes on, so ask again.
    Searching,
    /// The next move of a solution.
    Move {
        /// The move.
        input: Input,
        /// How many moves the solution has left, counting this one.
        left: usize,
    },
    /// No moves win from here.
    Hopeless,
    /// The solver met one of its limits.
    GaveUp,
}

/// Gives hints for one level. It searches again only when the game leaves the solution that it knows.
#[derive(Debug)]
pub struct Adviser {
    solver: Solver,
    /// Moves that win from the start of the timeline.
    solution: Vec<Input>,
    search: Option<Search>,
}

#[derive(Debug)]
struct Search {
    /// The moves that it starts after.
    after: Vec<Input>,
    finding: Receiver<Finding>,
    /// The thread stops when this is dropped.
    _wanted: Arc<()>,
}

impl Adviser {
    /// An adviser whose searches have the limits of this solver.
    pub fn new(solver: Solver) -> Self {
        Self { solver, solution: Vec::new(), search: None }
    }

    /// Gives it moves that are known to win, such as the recorded solution.
    #[must_use]
    pub fn with_solution(self, solution: Vec<Input>) -> Self {
        Self { solution, ..self }
    }

    /// The hint for a game's present position. It never waits, but starts a search if it must.
    pub fn ask(&mut self, timeline: &Timeline) -> Hint {
        let made = timeline.moves_made();
        if let Some(rest @ [input, ..]) = self.solution.strip_prefix(made) {
            return Hint::Move { input: *input, left: rest.len() };
        }
        let search = self.search.take().filter(|search| search.after == made);
        let search = search.unwrap_or_else(|| self.start(timeline));
        match search.finding.try_recv() {
            Err(TryRecvError::Empty) => {
                self.search = Some(search);
                Hint::Searching
            }
            Ok(Finding::Solved(moves)) if !moves.is_empty() => {
                self.solution = [made, &moves].concat();
                Hint::Move { input: moves[0], left: moves.len() }
            }
            Ok(Finding::Unsolvable) => Hint::Hopeless,
            _ => Hint::GaveUp,
        }
    }

    /// Stops any search, as dropping the adviser does.
    pub fn cancel(&mut self) {
        self.search = None;
    }

    fn start(&self, timeline: &Timeline) -> Search {
        let (solver, game) = (self.solver.clone(), timeline.settled());
        let (wanted, (sender, finding)) = (Arc::new(()), channel());
        let watch = Arc::downgrade(&wanted);
        // If there is no thread to be had the sender is dropped, which reads as giving up.
        _ = std::thread::Builder::new().spawn(move || {
            _ = sender.send(solver.solve(&game, |_| match watch.strong_count() {
                0 => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            }));
        });
        Search { after: timeline.moves_made().to_vec(), finding, _wanted: wanted }
    }
}
