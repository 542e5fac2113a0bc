//! Finding a solution with the fewest moves, by breadth-first search of the engine's own states.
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
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod keys;
mod needs;
mod piece;
mod snapshot;
mod table;

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use foldhash::HashSet;

use self::needs::Need;
use self::snapshot::{Explorer, PieceStore, Successor};
use self::table::{StateId, Table};
use crate::compile::registers::{Reads, lower};
use crate::formats::MAX_MOVES;
use crate::input::Input;
use crate::vm::{Machine, Status};

/// How many states are expanded between looks at the table, and how many a thread takes at a time.
const BATCH: usize = 8192;
const SHARE: usize = 64;

/// The limits of a search for a solution.
#[derive(Clone, Debug)]
pub struct Solver {
    inputs: Option<Vec<Input>>,
    jobs: usize,
    max_memory: usize,
    time_limit: Option<Duration>,
}

impl Default for Solver {
    fn default() -> Self {
        Self { inputs: None, jobs: 1, max_memory: 1 << 30, time_limit: None }
    }
}

/// How a search ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// These inputs win, and no fewer can. They have been replayed.
    Solved(Vec<Input>),
    /// Every state that the inputs can reach has been seen, and none is a win.
    Unsolvable,
    /// The time ran out, or the caller stopped the search.
    OutOfTime,
    /// The states would not fit in the memory allowed.
    OutOfMemory,
    /// No win was found, but some turns could not be played within the engine's limits.
    Inconclusive,
}

/// How far a search has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Progress {
    states: u64,
    depth: usize,
    bytes: usize,
}

impl Progress {
    /// How many different states have been found.
    pub fn states(&self) -> u64 {
        self.states
    }

    /// There is no solution with this many moves or fewer.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// Roughly how many bytes of memory the states take.
    pub fn bytes(&self) -> usize {
        self.bytes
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
        let inputs = self.inputs.clone().unwrap_or_else(|| keys::inputs_that_matter(game.level()));
        let deadline = self.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let code = lower(game.level.program.rules(), Reads::Checked);
        let mut needs = HashSet::default();
        loop {
            let store = PieceStore::new(game, &code, &mut needs);
            let search = Search {
                solver: self,
                inputs: &inputs,
                store: &store,
                deadline,
                table: Table::new(),
            };
            match search.run(&mut needs, &mut watch) {
                Some(Finding::Solved(moves)) if !wins(game, &moves) => {
                    return Finding::Inconclusive;
                }
                Some(finding) => return finding,
                None => {}
            }
        }
    }
}

fn wins(game: &Machine, moves: &[Input]) -> bool {
    let mut replay = game.clone();
    replay.run(moves) == Status::Won && replay.inputs_used() - game.inputs_used() == moves.len()
}

struct Search<'a> {
    solver: &'a Solver,
    inputs: &'a [Input],
    store: &'a PieceStore<'a>,
    deadline: Option<Instant>,
    table: Table,
}

/// What came of expanding one share of a batch.
#[derive(Default)]
struct Expansion {
    /// The states that were not in the table, as its records.
    records: Vec<u8>,
    win: Option<(StateId, Input)>,
    has_unknowns: bool,
}

impl<'a> Search<'a> {
    /// Searches until there is a finding, or until the states turn out to need more than they keep.
    fn run(
        mut self,
        needs: &mut HashSet<Need>,
        watch: &mut impl FnMut(Progress) -> ControlFlow<()>,
    ) -> Option<Finding> {
        let mut explorers = vec![Explorer::new(self.store)];
        let (mut next, mut layer_end, mut depth, mut has_unknowns) =
            (Table::START, self.table.end(), 0, false);
        while next < self.table.end() && depth < MAX_MOVES {
            let batch = self.table.states(&mut next, layer_end, BATCH);
            let threads = self.solver.jobs.min(batch.len().div_ceil(SHARE));
            explorers.resize_with(explorers.len().max(threads), || Explorer::new(self.store));
            let expansions = self.expand(&batch, &mut explorers[..threads]);
            let known = needs.len();
            needs.extend(explorers.iter().flat_map(Explorer::needs));
            if needs.len() > known && expansions.is_ok() {
                return None;
            }
            if let Some(finding) = expansions
                .map_or_else(Some, |expansions| self.add_states(&expansions, &mut has_unknowns))
            {
                return Some(finding);
            }
            if next == layer_end {
                (layer_end, depth) = (self.table.end(), depth + 1);
            }
            if watch(Progress { states: self.table.len(), depth, bytes: self.bytes() }).is_break() {
                return Some(Finding::OutOfTime);
            }
        }
        Some(if has_unknowns || next < self.table.end() {
            Finding::Inconclusive
        } else {
            Finding::Unsolvable
        })
    }

    fn bytes(&self) -> usize {
        self.table.bytes() + self.store.bytes()
    }

    /// Adds the new states in the order of their parents, so that no thread's luck can show.
    fn add_states(&mut self, expansions: &[Expansion], has_unknowns: &mut bool) -> Option<Finding> {
        if let Some((state, last)) = expansions.iter().find_map(|expansion| expansion.win) {
            let path = self.table.path(state).into_iter().map(|input| self.inputs[input]);
            return Some(Finding::Solved(path.chain([last]).collect()));
        }
        for expansion in expansions {
            *has_unknowns |= expansion.has_unknowns;
            if !self
                .table
                .add(&expansion.records, self.solver.max_memory.saturating_sub(self.store.bytes()))
            {
                return Some(Finding::OutOfMemory);
            }
        }
        None
    }

    /// Expands a batch of states, with a thread for each explorer.
    fn expand(
        &self,
        batch: &[StateId],
        explorers: &mut [Explorer<'a>],
    ) -> Result<Vec<Expansion>, Finding> {
        let (taken, found_bytes, has_failed) =
            (AtomicUsize::new(0), AtomicUsize::new(0), AtomicBool::new(false));
        let work = |explorer: &mut Explorer<'a>| {
            let mut done = Vec::new();
            while !has_failed.load(Ordering::Relaxed) {
                let index = taken.fetch_add(1, Ordering::Relaxed);
                let Some(share) = batch.chunks(SHARE).nth(index) else {
                    break;
                };
                let expansion = self.expand_share(share, explorer, &found_bytes);
                has_failed.fetch_or(expansion.is_err(), Ordering::Relaxed);
                done.push((index, expansion));
            }
            done
        };
        let mut done = std::thread::scope(|scope| {
            let (own, others) = explorers.split_at_mut(1);
            let helpers: Vec<_> =
                others.iter_mut().map(|explorer| scope.spawn(|| work(explorer))).collect();
            let mut done = work(&mut own[0]);
            for helper in helpers {
                done.extend(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });
        done.sort_by_key(|share| share.0);
        done.into_iter().map(|share| share.1).collect()
    }

    fn expand_share(
        &self,
        share: &[StateId],
        explorer: &mut Explorer<'a>,
        found_bytes: &AtomicUsize,
    ) -> Result<Expansion, Finding> {
        // Reading the clock costs as much as a tenth of a small turn.
        const INPUTS_PER_LOOK: usize = 8;
        const BYTES_PER_SIFT: usize = 2048;
        let (mut expansion, mut unsifted) = (Expansion::default(), Vec::new());
        for &state in share {
            let parent = self.table.key(state);
            explorer.load(parent);
            for (index, &input) in self.inputs.iter().enumerate() {
                if index % INPUTS_PER_LOOK == 0 {
                    self.check_limits(
                        found_bytes.load(Ordering::Relaxed) + expansion.records.len(),
                    )?;
                }
                match explorer.play(input) {
                    Successor::State(key) if key == parent => {}
                    Successor::State(key) => Table::write_record(&mut unsifted, state, index, key),
                    Successor::Won => {
                        return Ok(Expansion { win: Some((state, input)), ..expansion });
                    }
                    Successor::DeadEnd => {}
                    Successor::Unknown => expansion.has_unknowns = true,
                }
                if unsifted.len() >= BYTES_PER_SIFT {
                    self.table.sift(&mut unsifted, &mut expansion.records);
                }
            }
        }
        self.table.sift(&mut unsifted, &mut expansion.records);
        found_bytes.fetch_add(expansion.records.len(), Ordering::Relaxed);
        Ok(expansion)
    }

    fn check_limits(&self, found_bytes: usize) -> Result<(), Finding> {
        if self.bytes() + found_bytes > self.solver.max_memory {
            return Err(Finding::OutOfMemory);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Finding::OutOfTime)
        } else {
            Ok(())
        }
    }
}
