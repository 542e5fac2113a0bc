//! The states that wait to be walked from, and the order in which they are taken.
//!
//! No one order suits every game, so several queues take turns. Each state is in at least one of them,
//! which is why an empty frontier is a proof.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashSet;

use super::estimate::Estimate;
use super::memory::peak_map_bytes;
use super::novelty::{NOTHING_NEW, Novelty};
use super::walk::Route;
use crate::tools::solver::table::{StateId, Table};

pub(super) type NodeId = u32;

/// What a state is ordered by.
pub(super) struct Rating {
    pub estimate: Estimate,
    /// Whether it looks like an earlier state, and so differs only in what is hidden.
    pub is_repeat: bool,
    /// States compete for novelty only with those of the same group.
    pub group: u64,
    /// Hashes of the simple facts that hold in the state.
    pub atoms: Vec<u64>,
}

/// A state that is or was on the frontier, with the way to it.
struct Node {
    state: StateId,
    /// Where its route from the parent ends in `routes`. It starts where that of the node before ends.
    route_end: usize,
    parent: NodeId,
    moves: u32,
    /// The tally of the turn that led to it.
    tally: u32,
    is_repeat: bool,
    is_taken: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Queue {
    /// By estimate.
    Nearest,
    /// Those with a new atom, those with a new pair, and the rest, each by estimate.
    Newest,
    /// The states that are doubtful, by novelty.
    Doubtful,
    /// The states that look like an earlier one, by the novelty of what they hide.
    Repeats,
}

pub(super) struct Frontier {
    known: Table,
    nodes: Vec<Node>,
    routes: Route,
    looks: HashSet<u64>,
    novelty: Novelty,
    queues: [BinaryHeap<Reverse<(u32, u32, NodeId)>>; 4],
    /// The order in which the queues take turns. Only `Nearest` may be left out.
    turns: &'static [Queue],
    turn: usize,
    max_memory: usize,
}

impl Frontier {
    const START: NodeId = 0;

    /// A frontier with just the starting state.
    pub(super) fn new(turns: &'static [Queue], max_memory: usize) -> Self {
        let start = Node {
            state: Table::START,
            route_end: 0,
            parent: Self::START,
            moves: 0,
            tally: 0,
            is_repeat: false,
            is_taken: false,
        };
        let mut frontier = Self {
            known: Table::new(),
            nodes: vec![start],
            routes: Route::new(),
            looks: HashSet::default(),
            novelty: Novelty::new(max_memory),
            queues: Default::default(),
            turns,
            turn: 0,
            max_memory,
        };
        frontier.push(Queue::Newest, 0, 0, Self::START);
        frontier
    }

    pub(super) fn bytes(&self) -> usize {
        let queues = self.queues.iter().map(|queue| size_of_val(queue.as_slice())).sum::<usize>();
        let paths = size_of_val(&*self.nodes) + size_of_val(&*self.routes);
        let looks = peak_map_bytes::<u64>(self.looks.capacity());
        self.known.peak_bytes() + paths + looks + self.novelty.bytes() + queues
    }

    /// Whether it has run out of numbers for its nodes, or soon will.
    pub(super) fn is_full(&self) -> bool {
        self.nodes.len() > (NodeId::MAX / 2) as usize
    }

    pub(super) fn key(&self, node: NodeId) -> &[u8] {
        self.known.key(self.nodes[node as usize].state)
    }

    /// How many moves lead to a node.
    pub(super) fn moves(&self, node: NodeId) -> usize {
        self.nodes[node as usize].moves as usize
    }

    pub(super) fn route(&self, mut node: NodeId) -> Route {
        let mut backwards = Route::new();
        while node != Self::START {
            let (before, this) = (&self.nodes[node as usize - 1], &self.nodes[node as usize]);
            backwards.extend(self.routes[before.route_end..this.route_end].iter().rev());
            node = this.parent;
        }
        backwards.reverse();
        backwards
    }

    /// The tally of the turn that led to a node, if one did.
    pub(super) fn tally(&self, node: NodeId) -> Option<u32> {
        (node != Self::START).then(|| self.nodes[node as usize].tally)
    }

    /// Whether a state is on the frontier, or has been.
    pub(super) fn knows(&self, key: &[u8]) -> bool {
        self.known.find(key).is_some()
    }

    /// Notes a look, and tells whether an earlier node has it.
    pub(super) fn repeats(&mut self, look: u64) -> bool {
        !self.looks.insert(look)
    }

    /// Adds a state that it does not know.
    pub(super) fn add(
        &mut self,
        (parent, route): (NodeId, &[u16]),
        key: &[u8],
        tally: u32,
        rating: &Rating,
    ) {
        let (state, node) = (self.known.intern(key), self.nodes.len() as NodeId);
        self.routes.extend(route);
        self.nodes.push(Node {
            state,
            route_end: self.routes.len(),
            parent,
            moves: (self.moves(parent) + route.len()) as u32,
            tally,
            is_repeat: rating.is_repeat,
            is_taken: false,
        });
        self.enqueue(node, rating);
    }

    fn enqueue(&mut self, node: NodeId, rating: &Rating) {
        let is_repeat = rating.is_repeat;
        let staleness = self.novelty.count(rating.group, &rating.atoms);
        match rating.estimate {
            Estimate::Near(estimate) if is_repeat => {
                self.push(Queue::Repeats, staleness, estimate, node);
            }
            Estimate::Near(estimate) => {
                self.push(Queue::Nearest, estimate, staleness, node);
                self.push(Queue::Newest, staleness.min(NOTHING_NEW), estimate, node);
            }
            Estimate::Doubtful => self.push(Queue::Doubtful, staleness, is_repeat.into(), node),
        }
    }

    fn push(&mut self, queue: Queue, first: u32, second: u32, node: NodeId) {
        self.queues[queue as usize].push(Reverse((first, second, node)));
    }

    pub(super) fn take(&mut self) -> Option<NodeId> {
        let turns = self.turns;
        for _ in 0..turns.len() {
            self.turn = (self.turn + 1) % turns.len();
            while let Some(Reverse((.., node))) = self.queues[turns[self.turn] as usize].pop() {
                if !std::mem::replace(&mut self.nodes[node as usize].is_taken, true) {
                    return Some(node);
                }
            }
        }
        None
    }

    /// Orders the waiting states afresh. `rate` is given a key, a tally, and whether it is a repeat.
    pub(super) fn reorder<Stop>(
        &mut self,
        mut rate: impl FnMut(&[u8], u32, bool) -> Result<Rating, Stop>,
    ) -> Result<(), Stop> {
        self.queues.iter_mut().for_each(BinaryHeap::clear);
        self.novelty = Novelty::new(self.max_memory);
        for node in 0..self.nodes.len() as NodeId {
            let Node { tally, is_repeat, is_taken, .. } = self.nodes[node as usize];
            if !is_taken {
                let rating = rate(self.key(node), tally, is_repeat)?;
                self.enqueue(node, &rating);
            }
        }
        Ok(())
    }
}
