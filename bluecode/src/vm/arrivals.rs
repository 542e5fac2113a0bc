//! Who arrived at each cell last, so that `FLIP` need not search the processes.

use super::population::Id;

/// For each cell, a circular list of the processes in it, in order of arrival.
///
/// The first nodes are the processes, by id. After them each cell has a node that heads its list.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrivals {
    nodes: Vec<Node>,
    processes: usize,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    earlier: u32,
    later: u32,
}

impl Arrivals {
    pub(super) fn new(processes: usize, cells: usize) -> Self {
        let alone = |node| Node { earlier: node, later: node };
        Self { nodes: (0..(processes + cells) as u32).map(alone).collect(), processes }
    }

    /// Whether arrivals are recorded. The default records none.
    pub(super) fn is_kept(&self) -> bool {
        !self.nodes.is_empty()
    }

    #[inline(always)]
    pub(super) fn arrive(&mut self, id: Id, address: usize) {
        let nodes = self.nodes.as_mut_slice();
        let head = self.processes + address;
        let earlier = std::mem::replace(&mut nodes[head].earlier, id as u32);
        nodes[earlier as usize].later = id as u32;
        nodes[id] = Node { earlier, later: head as u32 };
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, id: Id) {
        let nodes = self.nodes.as_mut_slice();
        let Node { earlier, later } = nodes[id];
        nodes[earlier as usize].later = later;
        nodes[later as usize].earlier = earlier;
    }

    #[inline(always)]
    pub(super) fn last_at(&self, address: usize) -> Option<Id> {
        let last = self.nodes[self.processes + address].earlier;
        ((last as usize) < self.processes).then_some(last as usize)
    }
}
