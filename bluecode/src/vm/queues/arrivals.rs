//! Who arrived at each cell last, so that `FLIP` need not search the processes.

/// For each cell, a circular list of the processes in it, in order of arrival.
///
/// The first nodes are the processes, by their slots in the queues. After them each cell has a node
/// that heads its list.
#[derive(Clone, Debug, Default)]
pub(super) struct Arrivals {
    nodes: Vec<Node>,
    slots: usize,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    earlier: u32,
    later: u32,
}

impl Arrivals {
    pub(super) fn new(slots: usize, cells: usize) -> Self {
        let alone = |node| Node { earlier: node, later: node };
        Self { nodes: (0..(slots + cells) as u32).map(alone).collect(), slots }
    }

    /// Whether arrivals are recorded. The default records none.
    pub(super) fn is_kept(&self) -> bool {
        !self.nodes.is_empty()
    }

    #[inline(always)]
    pub(super) fn arrive(&mut self, slot: usize, address: usize) {
        let nodes = self.nodes.as_mut_slice();
        let head = self.slots + address;
        let earlier = std::mem::replace(&mut nodes[head].earlier, slot as u32);
        nodes[earlier as usize].later = slot as u32;
        nodes[slot] = Node { earlier, later: head as u32 };
    }

    #[inline(always)]
    pub(super) fn leave(&mut self, slot: usize) {
        let nodes = self.nodes.as_mut_slice();
        let Node { earlier, later } = nodes[slot];
        nodes[earlier as usize].later = later;
        nodes[later as usize].earlier = earlier;
    }

    /// Follows a process that stays in its cell to its next slot.
    #[inline(always)]
    pub(super) fn stay(&mut self, from: usize, to: usize) {
        let nodes = self.nodes.as_mut_slice();
        let node = nodes[from];
        nodes[to] = node;
        nodes[node.earlier as usize].later = to as u32;
        nodes[node.later as usize].earlier = to as u32;
    }

    #[inline(always)]
    pub(super) fn last_at(&self, address: usize) -> Option<usize> {
        let last = self.nodes[self.slots + address].earlier as usize;
        (last < self.slots).then_some(last)
    }
}
