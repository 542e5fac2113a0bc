//! One best-first search of the real game, which goes a walk at a time.

use super::estimate::Estimator;
use super::expanded::Expanded;
use super::frontier::{Frontier, NodeId, Rating};
use super::look::{Holder, Viewer, hash};
use super::walk::{Exit, Route, Visitor, Walker};
use crate::formats::MAX_MOVES;
use crate::tools::solver::finding::Finding;
use crate::tools::solver::snapshot::{PieceId, decode};
use crate::tools::solver::task::Task;

/// How a spell of searching ends.
pub(super) enum Outcome {
    Unfinished,
    Won(Route),
    /// The frontier is empty.
    Exhausted,
}

pub(super) struct Search<'a> {
    pub walker: Walker<'a>,
    frontier: Frontier,
    expanded: Expanded,
    /// Whether some turn could not be followed.
    pub has_unknowns: bool,
}

impl<'a> Search<'a> {
    pub(super) fn new(walker: Walker<'a>, frontier: Frontier) -> Self {
        Self { walker, frontier, expanded: Expanded::new(), has_unknowns: false }
    }

    pub(super) fn bytes(&self) -> usize {
        self.walker.bytes() + self.frontier.bytes() + self.expanded.bytes()
    }

    /// Works for about so many turns. It stops at the first walk that has a need, which voids the search.
    pub(super) fn advance(
        &mut self,
        turns: u64,
        estimator: &Estimator,
        other_bytes: usize,
    ) -> Result<Outcome, Finding> {
        let (end, mut key) = (self.walker.work() + turns, Vec::new());
        while self.walker.work() < end && !self.walker.has_needs {
            if self.frontier.is_full() {
                return Err(Finding::OutOfMemory);
            }
            let Some(node) = self.frontier.take() else { return Ok(Outcome::Exhausted) };
            self.frontier.key(node).clone_into(&mut key);
            // A set cannot record a solution with more moves, so what lies beyond them is unknown.
            let (tally, spare_moves) =
                (self.frontier.tally(node), MAX_MOVES - self.frontier.moves(node));
            let Self { walker, frontier, expanded, has_unknowns } = self;
            let mut expansion = Expansion {
                node,
                spare_moves,
                frontier,
                expanded,
                has_unknowns,
                estimator,
                other_bytes,
            };
            let walk = walker.walk(&key, tally, &mut expansion)?;
            match walk.win {
                Some(rest) if rest.len() <= spare_moves => {
                    return Ok(Outcome::Won([self.frontier.route(node), rest].concat()));
                }
                win => self.has_unknowns |= walk.has_unknowns || win.is_some(),
            }
        }
        Ok(Outcome::Unfinished)
    }

    /// Orders the frontier by new estimates.
    pub(super) fn reorder(
        &mut self,
        task: &Task<'_>,
        estimator: &Estimator,
    ) -> Result<(), Finding> {
        let (viewer, mut pieces, mut board) = (&mut self.walker.viewer, Vec::new(), Vec::new());
        self.frontier.reorder(|key, tally, is_repeat| {
            task.check_time()?;
            decode(key, &mut pieces);
            let holder = viewer.split(&pieces, &mut board);
            Ok(rate(&pieces, holder, tally, is_repeat, viewer, estimator))
        })
    }
}

/// A state that repeats a look can be novel only in what is hidden.
fn rate(
    pieces: &[PieceId],
    holder: Holder,
    tally: u32,
    is_repeat: bool,
    viewer: &mut Viewer<'_>,
    estimator: &Estimator,
) -> Rating {
    let things = viewer.things(pieces);
    let estimate = estimator.estimate(&things, holder.place);
    let group = hash((tally, things.len(), estimate.changes()));
    let atoms = if is_repeat { viewer.contents(pieces) } else { things };
    Rating { estimate, is_repeat, group, atoms }
}

/// Puts the exits of the walk from a node on the frontier.
struct Expansion<'a> {
    node: NodeId,
    spare_moves: usize,
    frontier: &'a mut Frontier,
    expanded: &'a mut Expanded,
    has_unknowns: &'a mut bool,
    estimator: &'a Estimator,
    other_bytes: usize,
}

impl Visitor for Expansion<'_> {
    fn enter(&mut self, board: &[PieceId], holder: Holder) -> bool {
        self.expanded.insert(board, holder.piece)
    }

    fn exit(&mut self, exit: &Exit<'_>, viewer: &mut Viewer<'_>) {
        if self.frontier.knows(exit.key) || self.expanded.contains(exit.board, exit.holder.piece) {
            return;
        }
        let (route, tally) = (exit.route(), exit.clues.tally);
        if route.len() > self.spare_moves {
            *self.has_unknowns = true;
            return;
        }
        let is_repeat = exit.is_repeat || self.frontier.repeats(hash(exit.look));
        let rating = rate(exit.pieces, exit.holder, tally, is_repeat, viewer, self.estimator);
        self.frontier.add((self.node, &route), exit.key, tally, &rating);
    }

    fn bytes(&self) -> usize {
        self.frontier.bytes() + self.expanded.bytes() + self.other_bytes
    }
}
