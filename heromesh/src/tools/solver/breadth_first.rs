//! The search for a solution with the fewest moves.

use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashSet;

use super::finding::{Finding, Progress};
use super::needs::Need;
use super::snapshot::{Explorer, PieceStore, Successor};
use super::table::{StateId, Table};
use super::task::{INPUTS_PER_LOOK, Observer, Task, share_out};
use crate::formats::MAX_MOVES;
use crate::input::Input;

/// How many states are expanded between looks at the table, and how many a thread takes at a time.
const BATCH: usize = 8192;
const SHARE: usize = 64;

pub(super) fn solve(task: &Task<'_>, watch: Observer<'_>) -> Finding {
    let mut needs = HashSet::default();
    loop {
        let store = PieceStore::new(task.game, &task.code, &mut needs);
        let search = Search { task, store: &store, table: Table::new() };
        if let Some(finding) = search.run(&mut needs, watch) {
            return finding;
        }
    }
}

struct Search<'a> {
    task: &'a Task<'a>,
    store: &'a PieceStore<'a>,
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
    fn run(mut self, needs: &mut HashSet<Need>, watch: Observer<'_>) -> Option<Finding> {
        let mut explorers = vec![Explorer::new(self.store)];
        let (mut next, mut layer_end, mut depth, mut has_unknowns) =
            (Table::START, self.table.end(), 0, false);
        while next < self.table.end() && depth < MAX_MOVES {
            let batch = self.table.states(&mut next, layer_end, BATCH);
            let threads = self.task.jobs.min(batch.len().div_ceil(SHARE));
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
            let path = self.table.path(state).into_iter().map(|input| self.task.inputs[input]);
            return Some(Finding::Solved(path.chain([last]).collect()));
        }
        for expansion in expansions {
            *has_unknowns |= expansion.has_unknowns;
            if !self
                .table
                .add(&expansion.records, self.task.max_memory.saturating_sub(self.store.bytes()))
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
        let found_bytes = AtomicUsize::new(0);
        share_out(explorers, batch.chunks(SHARE), |explorer, share| {
            self.expand_share(share, explorer, &found_bytes)
        })
    }

    fn expand_share(
        &self,
        share: &[StateId],
        explorer: &mut Explorer<'a>,
        found_bytes: &AtomicUsize,
    ) -> Result<Expansion, Finding> {
        const BYTES_PER_SIFT: usize = 2048;
        let (mut expansion, mut unsifted) = (Expansion::default(), Vec::new());
        for &state in share {
            let parent = self.table.key(state);
            explorer.load(parent);
            for (index, &input) in self.task.inputs.iter().enumerate() {
                if index % INPUTS_PER_LOOK == 0 {
                    self.task.check_limits(
                        self.bytes()
                            + found_bytes.load(Ordering::Relaxed)
                            + expansion.records.len(),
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
}
