//! Expanding a state together with all that the players can walk to from it.
//!
//! No states are merged. Unless the walker guesses, each that a walk passes through is a real state from
//! which every input is played, and each result is either walked on from or handed over as an exit. So
//! it does not matter to a proof whether a step can be taken back, or what it changes out of sight.

use std::ops::Range;

use foldhash::HashMap;

use super::guess::Guesses;
use super::look::{Holder, Look, Loose, Viewer};
use crate::tools::solver::finding::Finding;
use crate::tools::solver::snapshot::{Explorer, PieceId, PieceStore, Successor, decode, encode};
use crate::tools::solver::task::{INPUTS_PER_LOOK, Task};
use crate::vm::Clues;

/// A walk takes in no more states than this many turns can expand. Several players have very many poses.
const MAX_TURNS: usize = 1 << 14;
/// About this many states can be walked through by guessing in the time of one turn.
const GUESSES_PER_TURN: u64 = 8;

/// A turn that runs into the engine's limits is so slow that it counts as this many more.
const TURNS_PER_UNKNOWN: u64 = 1 << 10;

/// The indices of some inputs.
pub(super) type Route = Vec<u16>;

/// What a walk tells of the states that it meets.
pub(super) trait Visitor {
    /// Takes a state into the walk, unless an earlier walk had it.
    fn enter(&mut self, board: &[PieceId], holder: Holder) -> bool;

    fn exit(&mut self, exit: &Exit<'_>, viewer: &mut Viewer<'_>);

    /// How much memory is in use, apart from the walker's.
    fn bytes(&self) -> usize;
}

/// A state that a walk leads to, but does not go on from.
pub(super) struct Exit<'a> {
    pub key: &'a [u8],
    pub pieces: &'a [PieceId],
    pub board: &'a [PieceId],
    pub holder: Holder,
    pub look: Look,
    pub clues: Clues,
    /// Whether the walk has passed through a state that looks the same.
    pub is_repeat: bool,
    steps: &'a [Step],
    way: Way,
}

impl Exit<'_> {
    pub(super) fn route(&self) -> Route {
        self.way.route(self.steps)
    }
}

/// What a walk found, apart from states.
#[derive(Default)]
pub(super) struct Walk {
    pub win: Option<Route>,
    pub has_unknowns: bool,
    /// Whether `WinLevel` ran in a turn that led to no exit.
    pub has_won: bool,
    /// The tally of a turn that moved the player.
    pub tally: Option<u32>,
}

/// A step, and the index of an input that is played from it.
#[derive(Clone, Copy, Default)]
struct Way {
    from: usize,
    input: u16,
}

impl Way {
    fn route(self, steps: &[Step]) -> Route {
        let before = |way: &Self| (way.from != 0).then(|| steps[way.from].way);
        let mut route: Route =
            std::iter::successors(Some(self), before).map(|it| it.input).collect();
        route.reverse();
        route
    }
}

#[derive(Clone)]
struct Step {
    /// A range of `boards`, which is that of the step before if the board is the same.
    board: Range<usize>,
    holder: Holder,
    pose: u64,
    way: Way,
}

pub(super) struct Walker<'a> {
    task: &'a Task<'a>,
    store: &'a PieceStore<'a>,
    pub explorer: Explorer<'a>,
    pub viewer: Viewer<'a>,
    pub guesses: Option<Guesses>,
    /// How many states it has walked through, and how many turns it has played.
    pub states: u64,
    turns: u64,
    /// Whether a turn has needed what the states leave out, which voids all that it has found.
    pub has_needs: bool,
    /// The walk in progress.
    scenery: u64,
    max_steps: usize,
    steps: Vec<Step>,
    boards: Vec<PieceId>,
    by_pose: HashMap<u64, usize>,
    /// Room for the state in hand.
    pieces: Vec<PieceId>,
    board: Vec<PieceId>,
    key: Vec<u8>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(
        task: &'a Task<'a>,
        store: &'a PieceStore<'a>,
        loose: &Loose,
        guesses: Option<Guesses>,
    ) -> Self {
        Self {
            task,
            store,
            explorer: Explorer::new(store),
            viewer: Viewer::new(store, loose),
            guesses,
            states: 0,
            turns: 0,
            has_needs: false,
            scenery: 0,
            max_steps: 0,
            steps: Vec::new(),
            boards: Vec::new(),
            by_pose: HashMap::default(),
            pieces: Vec::new(),
            board: Vec::new(),
            key: Vec::new(),
        }
    }

    /// Its work so far, in turns.
    pub(super) fn work(&self) -> u64 {
        self.turns + self.states / GUESSES_PER_TURN
    }

    /// Includes the pieces, with what the threads have worked out about them.
    pub(super) fn bytes(&self) -> usize {
        let walk = size_of_val(&*self.steps) + size_of_val(&*self.boards);
        2 * self.store.bytes() + walk + self.guesses.as_ref().map_or(0, Guesses::bytes)
    }

    /// Walks breadth first from a state. It guesses only if it has the tally of the turn that led there.
    pub(super) fn walk(
        &mut self,
        start: &[u8],
        tally: Option<u32>,
        visitor: &mut impl Visitor,
    ) -> Result<Walk, Finding> {
        let mut walk = Walk::default();
        decode(start, &mut self.pieces);
        let holder = self.viewer.split(&self.pieces, &mut self.boards);
        if !visitor.enter(&self.boards, holder) {
            return Ok(walk);
        }
        let look = self.viewer.look(&self.pieces);
        self.scenery = look.scenery;
        self.max_steps = MAX_TURNS.div_ceil(self.task.inputs.len().max(1));
        self.steps.clear();
        self.by_pose.clear();
        self.add(Step {
            board: 0..self.boards.len(),
            holder,
            pose: look.pose,
            way: Way::default(),
        });
        if let Some((guesses, tally)) = self.guesses.as_mut().zip(tally) {
            guesses.load(&self.boards, tally, &mut self.viewer);
        }
        let mut from = 0;
        // A turn with a need may have made a state that cannot be loaded.
        while from < self.steps.len() && walk.win.is_none() && !self.has_needs {
            // The guesses know only the board that the walk began on.
            let is_guessed = self.steps[from].board == self.steps[0].board;
            self.expand(from, tally.filter(|_| is_guessed), visitor, &mut walk)?;
            from += 1;
        }
        Ok(walk)
    }

    fn expand(
        &mut self,
        from: usize,
        tally: Option<u32>,
        visitor: &mut impl Visitor,
        walk: &mut Walk,
    ) -> Result<(), Finding> {
        let step = self.steps[from].clone();
        let guesses = self.guesses.as_ref().filter(|_| tally.is_some());
        let surroundings = guesses.map(|it| it.surroundings(step.holder, &mut self.viewer));
        let row = guesses.zip(surroundings).and_then(|(guesses, it)| guesses.row(it));
        // A state whose every turn is guessed need never be put into the world.
        let mut is_loaded = false;
        for (input, &played) in (0..).zip(&self.task.inputs) {
            let way = Way { from, input };
            let guess = self.guesses.as_ref().zip(row).and_then(|(it, row)| it.guess(row, input));
            if guess.is_some_and(|holder| self.follow(&step, way, holder, visitor)) {
                continue;
            }
            if self.turns.is_multiple_of(INPUTS_PER_LOOK as u64) {
                self.task.check_limits(self.bytes() + visitor.bytes())?;
            }
            self.turns += 1;
            if !std::mem::replace(&mut is_loaded, true) {
                self.viewer.join(&self.boards[step.board.clone()], step.holder, &mut self.pieces);
                encode(&self.pieces, &mut self.key);
                self.explorer.load(&self.key);
            }
            let stays_on_board = match self.explorer.play(played) {
                Successor::State(key) if *key == self.key => Some(step.holder),
                Successor::State(_) => self.arrive(&step, way, visitor, walk),
                Successor::Won => {
                    walk.win = Some(way.route(&self.steps));
                    break;
                }
                failure => {
                    if matches!(failure, Successor::Unknown) {
                        walk.has_unknowns = true;
                        self.turns += TURNS_PER_UNKNOWN;
                        // The caller can stop the search only between walks, so a slow one ends soon.
                        self.max_steps = 0;
                    }
                    walk.has_won |= self.explorer.clues().has_won;
                    None
                }
            };
            let (clues, Some(holder)) = (self.explorer.clues(), stays_on_board) else { continue };
            walk.has_won |= clues.has_won;
            // A turn with a tally of its own has asked something that the others do not.
            let is_plain = !clues.has_won && (clues.tally == 0 || Some(clues.tally) == tally);
            if let Some((guesses, surroundings)) = self.guesses.as_mut().zip(surroundings)
                && is_plain
            {
                guesses.learn(surroundings, input, step.holder, holder);
            }
        }
        self.has_needs |= is_loaded && self.explorer.needs().next().is_some();
        Ok(())
    }

    /// Follows a guess. It fails if that would make an exit, which takes a real turn.
    #[inline]
    fn follow(
        &mut self,
        from: &Step,
        way: Way,
        holder: Holder,
        visitor: &mut impl Visitor,
    ) -> bool {
        if holder.piece == from.holder.piece {
            return true;
        }
        let pose = from.pose.wrapping_sub(from.holder.pose).wrapping_add(holder.pose);
        match self.by_pose.get(&pose).map(|&twin| &self.steps[twin]) {
            Some(twin) => twin.holder.piece == holder.piece && twin.board == from.board,
            None if self.is_full() => false,
            None => {
                if visitor.enter(&self.boards[from.board.clone()], holder) {
                    self.add(Step { board: from.board.clone(), holder, pose, way });
                }
                true
            }
        }
    }

    /// Takes the state that the explorer has reached as a step or as an exit. It gives the state's
    /// holder if nothing else has changed.
    fn arrive(
        &mut self,
        from: &Step,
        way: Way,
        visitor: &mut impl Visitor,
        walk: &mut Walk,
    ) -> Option<Holder> {
        let (pieces, clues) = (self.explorer.successor(), self.explorer.clues());
        let (look, holder) = (self.viewer.look(pieces), self.viewer.split(pieces, &mut self.board));
        let has_same_board = self.board == self.boards[from.board.clone()];
        let is_step = look.scenery == self.scenery;
        // A twin is a step that looks the same. Unless it is the very same state, this one is an exit,
        // so that a counter cannot make a walk endless.
        let twin = self.by_pose.get(&look.pose).filter(|_| is_step).map(|&it| &self.steps[it]);
        let is_same =
            |it: &Step| it.holder == holder && self.boards[it.board.clone()] == self.board;
        if is_step {
            walk.tally.get_or_insert(clues.tally);
            walk.has_won |= clues.has_won;
        }
        if is_step && twin.is_none() && !self.is_full() {
            if visitor.enter(&self.board, holder) {
                let mut board = from.board.clone();
                if !has_same_board {
                    board = self.boards.len()..self.boards.len() + self.board.len();
                    self.boards.extend(&self.board);
                }
                self.add(Step { board, holder, pose: look.pose, way });
            }
        } else if !twin.is_some_and(is_same) {
            let (key, board, steps) = (self.explorer.key(), &self.board, &self.steps);
            let is_repeat = twin.is_some();
            let exit = Exit { key, pieces, board, holder, look, clues, is_repeat, steps, way };
            visitor.exit(&exit, &mut self.viewer);
        }
        has_same_board.then_some(holder)
    }

    fn is_full(&self) -> bool {
        self.steps.len() >= self.max_steps
    }

    fn add(&mut self, step: Step) {
        self.by_pose.insert(step.pose, self.steps.len());
        self.steps.push(step);
        self.states += 1;
    }
}
