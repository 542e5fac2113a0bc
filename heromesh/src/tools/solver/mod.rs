//! Finding a solution by searching the engine's own states: one with the fewest moves, or any at all.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use heromesh::solver::{Finding, Solver};
//! use heromesh::{Input, Level, Machine, MemoryLoader, Settings, Source, compile};
//!
//! let rules = "($Floor (Density 1))
//!              ($Hero Player Input (Rook Move))
//!              ($Exit (Arrivals InPlace) (ARRIVED WinLevel))";
//! let program = compile(&Source::new("walk.class", rules), &MemoryLoader::new())?;
//! let level = "D 3 1\nF $Floor\n3 1 $Hero 0 0 0 0 0\n1 1 $Exit 0 0 0 0 0";
//! let level = Level::parse(&program, &Source::new("level.txt", level))?;
//!
//! let game = Machine::new(&level, &Settings::default());
//! let finding = Solver::default().solve(&game, |_| ControlFlow::Continue(()));
//! assert_eq!(finding, Finding::Solved(Input::parse_all("LEFT LEFT")?));
//!
//! // With one job and no time limit a search needs neither threads nor a clock, as in a browser.
//! let finding = Solver::default().with_any_solution(true).solve(&game, |progress| {
//!     if progress.states() < 100_000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
//! });
//! assert!(matches!(finding, Finding::Solved(_)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod best_first;
mod breadth_first;
mod finding;
mod keys;
mod needs;
mod piece;
mod snapshot;
mod table;
mod task;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use foldhash::HashSet;

pub use self::finding::{Finding, Progress};
use self::task::Task;
use crate::compile::registers::{Reads, lower};
use crate::input::Input;
use crate::vm::{Machine, Status};

/// The limits of a search for a solution.
#[derive(Clone, Debug)]
pub struct Solver {
    inputs: Option<Vec<Input>>,
    takes_any: bool,
    jobs: usize,
    max_memory: usize,
    time_limit: Option<Duration>,
}

impl Default for Solver {
    fn default() -> Self {
        Self { inputs: None, takes_any: false, jobs: 1, max_memory: 1 << 30, time_limit: None }
    }
}

impl Solver {
    /// Tries only these inputs. By default it tries every key and click that the rules can tell apart.
    #[must_use]
    pub fn with_inputs(self, inputs: impl IntoIterator<Item = Input>) -> Self {
        let mut seen = HashSet::default();
        Self {
            inputs: Some(inputs.into_iter().filter(|&input| seen.insert(input)).collect()),
            ..self
        }
    }

    /// Whether any solution will do. That solves far larger levels, but the solution may not be the
    /// shortest. The default is to find one with the fewest moves.
    #[must_use]
    pub fn with_any_solution(self, takes_any: bool) -> Self {
        Self { takes_any, ..self }
    }

    /// Uses this many threads; the default is 1. It does not change what is found.
    #[must_use]
    pub fn with_jobs(self, jobs: usize) -> Self {
        Self { jobs: jobs.max(1), ..self }
    }

    /// Gives up when the states would take more than this many bytes. The default is 1 GiB.
    #[must_use]
    pub fn with_max_memory(self, max_memory: usize) -> Self {
        Self { max_memory, ..self }
    }

    /// Gives up after this long. By default there is no limit.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Searches from the present state of a game. `watch` is called often, and can stop the search.
    pub fn solve(
        &self,
        game: &Machine,
        mut watch: impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Finding {
        match game.status() {
            Status::Running => {}
            Status::Won => return Finding::Solved(Vec::new()),
            _ => return Finding::Unsolvable,
        }
        let max_memory = if self.takes_any {
            best_first::usable_memory(self.max_memory)
        } else {
            self.max_memory
        };
        let task = Task {
            game,
            code: lower(game.level.program.rules(), Reads::Checked),
            inputs: self.inputs.clone().unwrap_or_else(|| keys::inputs_that_matter(game.level())),
            jobs: self.jobs,
            max_memory,
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
        };
        let search = if self.takes_any { best_first::solve } else { breadth_first::solve };
        match search(&task, &mut watch) {
            Finding::Solved(moves) if !task.is_won_by(&moves) => Finding::Inconclusive,
            finding => finding,
        }
    }
}
