//! Shortening a solution, by finding the shortest way through the states that lie near it.

use std::collections::VecDeque;

use foldhash::HashMap;

use super::walk::Route;
use crate::tools::solver::finding::Progress;
use crate::tools::solver::snapshot::{Explorer, PieceStore, Successor};
use crate::tools::solver::table::{StateId, Table};
use crate::tools::solver::task::{INPUTS_PER_LOOK, Observer, Task};

const MAX_PASSES: usize = 4;
/// A pass expands as many states as the search did, within these bounds on its turns.
const FEWEST_TURNS: u64 = 1 << 12;
const MOST_TURNS: u64 = 1 << 16;
/// Stands for every state that is won.
const WON: StateId = StateId::MAX;

/// A move, as the state that it is made from, the index of its input, and the state that it leads to.
type Move = (StateId, u16, StateId);

/// The shortest solution that is found within the limits, which may be the one given.
pub(super) fn shorten(
    task: &Task<'_>,
    store: &PieceStore<'_>,
    mut route: Route,
    progress: Progress,
    watch: Observer<'_>,
) -> Route {
    let inputs = task.inputs.len() as u64;
    let states = (progress.states * inputs).clamp(FEWEST_TURNS, MOST_TURNS) / inputs;
    for _ in 0..MAX_PASSES {
        if watch(progress).is_break() {
            break;
        }
        let (explorer, table) = (Explorer::new(store), Table::new());
        let mut pass = Pass { task, store, explorer, table, moves: Vec::new(), turns: 0 };
        // A pass that is cut short still has its moves, and they may be enough.
        _ = pass.explore(&route, states);
        match shortest_way(pass.moves) {
            Some(way) if way.len() < route.len() => route = way,
            _ => break,
        }
    }
    route
}

struct Pass<'a> {
    task: &'a Task<'a>,
    store: &'a PieceStore<'a>,
    explorer: Explorer<'a>,
    table: Table,
    moves: Vec<Move>,
    turns: usize,
}

impl Pass<'_> {
    /// Follows a solution, and then expands up to `most` states in order of their distance from it.
    fn explore(&mut self, route: &[u16], most: u64) -> Option<()> {
        let mut state = Table::START;
        for &input in route {
            state = self.play(state, input)?;
            if state == WON {
                break;
            }
        }
        let mut next = Table::START;
        for _ in 0..most {
            let from = self.table.states(&mut next, self.table.end(), 1).pop()?;
            (0..self.task.inputs.len()).try_for_each(|it| self.play(from, it as u16).map(drop))?;
        }
        Some(())
    }

    /// Gives `None` when going on is no longer cheap: at a limit, an endless turn, or a new need.
    fn play(&mut self, from: StateId, input: u16) -> Option<StateId> {
        if self.turns.is_multiple_of(INPUTS_PER_LOOK) {
            let moves = 3 * size_of_val(&*self.moves);
            self.task.check_limits(self.table.peak_bytes() + self.store.bytes() + moves).ok()?;
        }
        self.turns += 1;
        self.explorer.load(self.table.key(from));
        let to = match self.explorer.play(self.task.inputs[usize::from(input)]) {
            Successor::State(key) => self.table.intern(key),
            Successor::Won => WON,
            Successor::DeadEnd => from,
            Successor::Unknown => return None,
        };
        if self.explorer.needs().next().is_some() {
            return None;
        }
        self.moves.extend((to != from).then_some((from, input, to)));
        Some(to)
    }
}

fn shortest_way(mut moves: Vec<Move>) -> Option<Route> {
    moves.sort_unstable();
    let mut ways = HashMap::default();
    let mut waiting = VecDeque::from([Table::START]);
    while !ways.contains_key(&WON) {
        let state = waiting.pop_front()?;
        let first = moves.partition_point(|it| it.0 < state);
        for &(from, input, to) in moves[first..].iter().take_while(|it| it.0 == state) {
            ways.entry(to).or_insert_with(|| {
                waiting.push_back(to);
                (from, input)
            });
        }
    }
    let (mut route, mut state) = (Route::new(), WON);
    while state != Table::START {
        let (from, input) = ways[&state];
        route.push(input);
        state = from;
    }
    route.reverse();
    Some(route)
}
