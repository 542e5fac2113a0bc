//! Exploring easier games, which have all but a few of the things taken out.
//!
//! They are played by the real rules, from every selection of so many things at the start, until all that
//! they can reach is known. Planners call the distances that this gives a pattern database.

use foldhash::HashSet;

use super::estimate::{Estimate, Estimator};
use super::graph::{Graph, Region};
use super::guess::Guesses;
use super::look::{Holder, Loose, Viewer, is_player, sum};
use super::regions::RegionId;
use super::walk::{Exit, Visitor, Walker};
use crate::tools::solver::finding::Finding;
use crate::tools::solver::needs::Need;
use crate::tools::solver::snapshot::{PieceId, PieceStore};
use crate::tools::solver::task::Task;
use crate::vm::Clues;

pub(super) struct Survey<'a> {
    task: &'a Task<'a>,
    /// The easier games have their own needs, so that they never make the real states keep more.
    needs: HashSet<Need>,
    store: PieceStore<'a>,
    guesses: Option<Guesses>,
    loose: Loose,
    size: usize,
    /// The next selection to start from, as ascending indices of the things.
    selection: Option<Vec<usize>>,
    found: Found,
}

/// A state that may be the first of a new region.
struct Entry {
    key: Box<[u8]>,
    /// The sum of its things, and the place of its player.
    things: u64,
    place: usize,
    /// The region that it was reached from, and the clues of that turn.
    origin: Option<(RegionId, Clues)>,
}

impl Entry {
    fn bytes(&self) -> usize {
        // The stack may be half empty, and the allocator has its share.
        2 * size_of::<Self>() + self.key.len() + 16
    }
}

#[derive(Default)]
struct Found {
    graph: Graph,
    waiting: Vec<Entry>,
    waiting_bytes: usize,
}

impl<'a> Survey<'a> {
    /// A survey of the games with `size` things, which must be no more than there are at the start.
    pub(super) fn new(
        task: &'a Task<'a>,
        mut needs: HashSet<Need>,
        loose: Loose,
        size: usize,
    ) -> Self {
        let store = PieceStore::new(task.game, &task.code, &mut needs);
        let (guesses, selection) = (Guesses::new(&store, &task.inputs), Some((0..size).collect()));
        Self { task, needs, store, guesses, loose, size, selection, found: Found::default() }
    }

    pub(super) fn is_complete(&self) -> bool {
        self.selection.is_none() && self.found.waiting.is_empty()
    }

    pub(super) fn into_graph(self) -> Graph {
        self.found.graph
    }

    pub(super) fn bytes(&self) -> usize {
        self.found.bytes()
            + 2 * self.store.bytes()
            + self.guesses.as_ref().map_or(0, Guesses::bytes)
    }

    /// Works for about so many turns, and tells how many states it walked through. `smaller` has the
    /// distances for fewer things, and no time is spent on a state that they doubt.
    pub(super) fn advance(
        &mut self,
        turns: u64,
        smaller: &Estimator,
        other_bytes: usize,
    ) -> Result<u64, Finding> {
        let mut walker = Walker::new(self.task, &self.store, &self.loose, self.guesses.take());
        walker.explorer.play_past_wins();
        let (count, known) = (walker.viewer.things(&[]).len(), self.needs.len());
        while walker.work() < turns && !self.is_complete() && self.needs.len() == known {
            let mut visitor = Mapper { found: &mut self.found, smaller, other_bytes };
            if let Some(entry) = visitor.found.waiting.pop() {
                visitor.explore(&entry, &mut walker)?;
            } else if let Some(selection) = self.selection.take() {
                let Walker { explorer, viewer, .. } = &mut walker;
                let mut indices = 0..;
                explorer.load(&[]);
                explorer.remove(|object| {
                    !is_player(object)
                        && self.loose.contains(&object.class)
                        && indices.next().is_some_and(|index| !selection.contains(&index))
                });
                let place = viewer.split(explorer.successor(), &mut Vec::new()).place;
                visitor.reach(explorer.key(), &viewer.things(explorer.successor()), place, None);
                self.selection = next_selection(selection, count);
                self.task.check_time()?;
            }
            self.needs.extend(walker.explorer.needs());
        }
        let (states, guesses) = (walker.states, walker.guesses.take());
        drop(walker);
        self.guesses = guesses;
        if self.needs.len() > known {
            *self = Self::new(self.task, self.needs.clone(), self.loose.clone(), self.size);
        }
        Ok(states)
    }
}

impl Found {
    fn bytes(&self) -> usize {
        self.graph.bytes() + self.waiting_bytes
    }

    fn link(&mut self, to: RegionId, origin: Option<(RegionId, Clues)>) {
        let Some((from, clues)) = origin else { return };
        let region = &mut self.graph.regions[to as usize];
        region.has_won |= clues.has_won;
        region.tally.get_or_insert(clues.tally);
        self.graph.moves.push((to, from));
    }
}

/// Makes each walk the newest region.
struct Mapper<'a> {
    found: &'a mut Found,
    smaller: &'a Estimator,
    other_bytes: usize,
}

impl Mapper<'_> {
    fn newest(&self) -> RegionId {
        (self.found.graph.regions.len() - 1) as RegionId
    }

    fn explore(&mut self, entry: &Entry, walker: &mut Walker<'_>) -> Result<(), Finding> {
        self.found.waiting_bytes -= entry.bytes();
        if let Some(region) = self.found.graph.states.find(entry.things, entry.place) {
            self.found.link(region, entry.origin);
            return Ok(());
        }
        self.found.graph.regions.push(Region { things: entry.things, tally: None, has_won: false });
        let newest = self.newest();
        self.found.link(newest, entry.origin);
        let walk = walker.walk(&entry.key, entry.origin.map(|(_, clues)| clues.tally), self)?;
        let region = &mut self.found.graph.regions[newest as usize];
        (region.has_won, region.tally) =
            (region.has_won || walk.has_won, region.tally.or(walk.tally));
        Ok(())
    }

    fn reach(
        &mut self,
        key: &[u8],
        things: &[u64],
        place: usize,
        origin: Option<(RegionId, Clues)>,
    ) {
        if let Some(region) = self.found.graph.states.find(sum(things), place) {
            self.found.link(region, origin);
        } else if self.smaller.estimate(things, place) != Estimate::Doubtful {
            let entry = Entry { key: key.into(), things: sum(things), place, origin };
            self.found.waiting_bytes += entry.bytes();
            self.found.waiting.push(entry);
        }
    }
}

impl Visitor for Mapper<'_> {
    fn enter(&mut self, _: &[PieceId], holder: Holder) -> bool {
        let (newest, graph) = (self.newest(), &mut self.found.graph);
        let region =
            graph.states.claim(graph.regions[newest as usize].things, holder.place, newest);
        graph.moves.extend((region != newest).then_some((region, newest)));
        region == newest
    }

    fn exit(&mut self, exit: &Exit<'_>, viewer: &mut Viewer<'_>) {
        if !exit.is_repeat {
            let origin = Some((self.newest(), exit.clues));
            self.reach(exit.key, &viewer.things(exit.pieces), exit.holder.place, origin);
        }
    }

    fn bytes(&self) -> usize {
        self.found.bytes() + self.other_bytes
    }
}

/// The selection that follows this one in dictionary order, among `count` things.
fn next_selection(mut selection: Vec<usize>, count: usize) -> Option<Vec<usize>> {
    let size = selection.len();
    let raised = (0..size).rfind(|&at| selection[at] + size - at < count)?;
    let lowest = selection[raised] + 1;
    selection.splice(raised.., lowest..lowest + size - raised);
    Some(selection)
}
