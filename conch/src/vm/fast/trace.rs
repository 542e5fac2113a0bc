//! Stringing lines into traces: straight runs that follow jumps, so that a free LOOP or a plain
//! JUMP costs nothing. Steps and cycles are summed here, and charged only at an edge.

use std::collections::BTreeMap;

use super::frame::{Cost, Edge, Node};
use super::lower::{Flow, Lowering, Operation, Test};
use super::scheduler::Position;
use super::sharing::{Sharing, shared_lists};
use super::slots::ThreadSlots;
use super::{fusion, select};
use crate::compile::{Line, MAX_LINE_CYCLES};
use crate::syntax::Channel;
use crate::vm::run::Run;
use crate::vm::thread::{Status, Thread};

const MAX_TRACE_LINES: usize = 40;
/// A trace this long joins another instead of copying it.
const COPIED_LINES: usize = 12;
/// A trace goes round a short loop again while it stays within this length.
const UNROLLED_LINES: usize = 16;
/// About the most lines that a thread runs before its handlers return. Where their calls do not
/// become jumps, this bounds the depth of the stack.
const SLICE_STEPS: u64 = match () {
    _ if cfg!(debug_assertions) => 128,
    _ if cfg!(target_family = "wasm") => 1024,
    _ => 8192,
};

/// The traces of all the threads of a run.
#[derive(Clone, Debug)]
pub(super) struct Code {
    nodes: Vec<Node>,
    /// For each thread and address, the first node of the trace that starts there. It is
    /// [`Position::NO_NODE`] while that trace is still to be built.
    entries: Vec<Vec<Option<u32>>>,
    slots: Vec<ThreadSlots>,
    sharing: Sharing,
    /// The queue of each channel's senders. Its listeners' comes next.
    queues: BTreeMap<Channel, u32>,
    /// The most cycles on any edge.
    longest_edge: u32,
    /// The cycles in which no thread runs more than [`SLICE_STEPS`] lines.
    slice: u64,
}

impl Code {
    /// Code without any trace yet, or none if the run is too large for a frame.
    pub(super) fn new(run: &Run, sharing: Sharing) -> Option<Self> {
        let no_entries = |thread: &Thread| vec![None; thread.program().code().len() + 1];
        let density = run.threads.iter().map(|thread| thread.program().steps_per_cycle()).max()?;
        (density <= SLICE_STEPS).then_some(Self {
            slice: SLICE_STEPS / density,
            slots: ThreadSlots::allot(&run.threads)?,
            nodes: Vec::new(),
            entries: run.threads.iter().map(no_entries).collect(),
            sharing,
            queues: BTreeMap::new(),
            longest_edge: 0,
        })
    }

    pub(super) fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    pub(super) fn slots(&self) -> &[ThreadSlots] {
        &self.slots
    }

    pub(super) fn sharing(&self) -> &Sharing {
        &self.sharing
    }

    pub(super) fn slice(&self) -> u64 {
        self.slice
    }

    pub(super) fn queue_count(&self) -> usize {
        2 * self.queues.len()
    }

    /// How far a clock can get past the deadline: along one edge, and through a meeting at its end.
    pub(super) fn overrun(&self) -> u64 {
        u64::from(self.longest_edge) + MAX_LINE_CYCLES
    }

    pub(super) fn entry(&self, thread: usize, address: usize) -> Option<u32> {
        self.entries[thread][address]
    }

    /// The node of the SEND or LSTN at an entry.
    pub(super) fn message_node(&self, thread: usize, address: usize) -> Option<&Node> {
        let awaits_turn = self.sharing.is_ordered(thread, address);
        self.nodes.get(self.entry(thread, address)? as usize + usize::from(awaits_turn))
    }

    fn lacks_entry(&self, thread: &Thread) -> bool {
        thread.status() == Status::Running
            && self.entry(thread.state.number, thread.address()).is_none()
    }

    /// Whether a trace starts wherever a thread stands.
    pub(super) fn has_entries(&self, run: &Run) -> bool {
        !run.threads.iter().any(|thread| self.lacks_entry(thread))
    }

    pub(super) fn add_entries(&mut self, run: &Run) {
        let shared_lists = &shared_lists(run);
        for (number, thread) in run.threads.iter().enumerate() {
            if self.lacks_entry(thread) {
                let builder = Builder {
                    thread: number,
                    lines: thread.program().code(),
                    lowering: Lowering {
                        lists: &run.lists,
                        shared_lists,
                        slots: self.slots[number],
                    },
                    code: self,
                    pending: Vec::new(),
                    jumps: Vec::new(),
                    operations: Vec::new(),
                    unfused: Vec::new(),
                };
                builder.build(thread.address());
            }
        }
    }
}

struct Builder<'a> {
    code: &'a mut Code,
    thread: usize,
    lines: &'a [Line],
    lowering: Lowering<'a>,
    /// The addresses at which a trace is still to be built.
    pending: Vec<usize>,
    /// The nodes whose edges lead to other traces.
    jumps: Vec<usize>,
    /// Those of the line in hand.
    operations: Vec<Operation>,
    /// Each node that runs one operation and nothing else, with that operation.
    unfused: Vec<(usize, Operation)>,
}

/// A trace while it is being built.
#[derive(Default)]
struct Trace {
    len: usize,
    /// Its lines, without the earlier rounds of a loop that it goes round again.
    addresses: Vec<usize>,
    /// What has run since the last charge.
    steps: u16,
    cycles: u32,
    /// The operation of the last node and the start of its line, if a test may still be fused.
    fusable: Option<(Operation, Edge)>,
}

impl Trace {
    /// Starts another round of a loop, if the address closes one and there is room for it.
    fn repeat(&mut self, address: usize) -> bool {
        let head = self.addresses.iter().position(|&earlier| earlier == address);
        let head = head.filter(|head| self.len + self.addresses.len() - head <= UNROLLED_LINES);
        head.inspect(|&head| self.addresses.truncate(head)).is_some()
    }
}

impl Builder<'_> {
    /// Builds the trace at an address, and all that it leads to.
    fn build(mut self, address: usize) {
        self.request(address);
        while let Some(address) = self.pending.pop() {
            self.code.entries[self.thread][address] = Some(self.code.nodes.len() as u32);
            self.trace(address);
        }
        self.pair_operations();
        for jump in self.jumps {
            let to = &mut self.code.nodes[jump].edge.to;
            to.node = self.code.entries[self.thread][to.address as usize].unwrap_or(to.node);
        }
    }

    /// Lets a node run the next one too, where it can. That one keeps a handler that is right for
    /// itself, so pairs may overlap.
    fn pair_operations(&mut self) {
        for neighbours in self.unfused.windows(2) {
            if let &[(node, first), (next, second)] = neighbours
                && next == node + 1
                && let Some(handler) = fusion::pair(first, second)
            {
                self.code.nodes[node].handler = handler;
            }
        }
    }

    fn request(&mut self, address: usize) {
        if let entry @ None = &mut self.code.entries[self.thread][address] {
            *entry = Some(Position::NO_NODE);
            self.pending.push(address);
        }
    }

    fn trace(&mut self, mut address: usize) {
        let mut trace = Trace::default();
        loop {
            let Some(flow) = self.lower(address) else {
                let edge = self.edge(&trace, address);
                return self.code.nodes.push(select::defer(edge));
            };
            trace.repeat(address);
            // A loop's test is repeated at its foot, which saves a jump on every turn.
            let is_bare_test = self.operations.is_empty() && matches!(flow, Flow::Branch { .. });
            if trace.len == MAX_TRACE_LINES || (self.should_join(&trace, address) && !is_bare_test)
            {
                let edge = self.edge(&trace, address);
                return self.push_jump(select::goto(edge));
            }
            trace.addresses.push(address);
            trace.len += 1;
            address = self.line(&mut trace, address, flow);
        }
    }

    fn lower(&mut self, address: usize) -> Option<Flow> {
        self.operations.clear();
        self.lowering.action(self.lines.get(address)?.action, &mut self.operations)
    }

    /// Adds the nodes of a line, and returns the address at which the trace goes on.
    fn line(&mut self, trace: &mut Trace, address: usize, flow: Flow) -> usize {
        if self.code.sharing.is_ordered(self.thread, address) {
            let edge = self.charge(trace, address);
            self.code.nodes.push(select::await_turn(edge));
        }
        let cycles = self.lines[address].cycles;
        if let Flow::Send(channel, place) | Flow::Listen(channel, place) = flow {
            let (senders, edge) = (self.senders(channel), self.charge(trace, address + 1));
            self.code.nodes.push(match flow {
                Flow::Send(..) => select::send(place, senders, cycles as u8, edge),
                _ => select::listen(place, senders + 1, cycles as u8, edge),
            });
            return address + 1;
        }
        let start = self.edge(trace, address);
        for &operation in &self.operations {
            self.unfused.push((self.code.nodes.len(), operation));
            self.code.nodes.push(select::operation(operation, start));
            trace.fusable = Some((operation, start));
        }
        (trace.steps, trace.cycles) = (trace.steps + 1, trace.cycles + cycles);
        match flow {
            Flow::Goto(target) => target,
            Flow::Branch { test, wanted, target } => {
                // The trace goes on with the way that is not a jump, unless that leads back into
                // code that it has, or the jump starts another round.
                let takes_jump = match target > address {
                    true => !trace.repeat(address + 1) && self.should_join(trace, address + 1),
                    false => trace.repeat(target),
                };
                let (stays, leaves) =
                    if takes_jump { (target, address + 1) } else { (address + 1, target) };
                self.branch(trace, test, wanted != takes_jump, leaves);
                stays
            }
            Flow::Next | Flow::Send(..) | Flow::Listen(..) => address + 1,
        }
    }

    fn should_join(&self, trace: &Trace, address: usize) -> bool {
        let has_entry = self.code.entry(self.thread, address).is_some();
        trace.addresses.contains(&address) || (has_entry && trace.addresses.len() >= COPIED_LINES)
    }

    fn senders(&mut self, channel: Channel) -> u32 {
        let unused = self.code.queue_count() as u32;
        *self.code.queues.entry(channel).or_insert(unused)
    }

    fn edge(&mut self, trace: &Trace, address: usize) -> Edge {
        self.code.longest_edge = self.code.longest_edge.max(trace.cycles);
        let to = Position { address: address as u32, node: Position::NO_NODE };
        Edge { cost: Cost::new(trace.cycles.into(), trace.steps), to }
    }

    /// The edge of a node that needs the exact clock, and after which the same trace goes on.
    fn charge(&mut self, trace: &mut Trace, address: usize) -> Edge {
        let mut edge = self.edge(trace, address);
        edge.to.node = self.code.nodes.len() as u32 + 1;
        (trace.steps, trace.cycles, trace.fusable) = (0, 0, None);
        edge
    }

    fn push_jump(&mut self, node: Node) {
        self.request(node.edge.to.address as usize);
        self.jumps.push(self.code.nodes.len());
        self.code.nodes.push(node);
    }

    fn branch(&mut self, trace: &mut Trace, test: Test, wanted: bool, target: usize) {
        let (edge, last) = (self.edge(trace, target), trace.fusable.take());
        match last
            .and_then(|(operation, start)| fusion::with_branch(operation, start, test, wanted))
        {
            Some(fused) => {
                self.code.nodes.pop();
                self.unfused.pop();
                self.push_jump(Node { edge, ..fused });
            }
            None => self.push_jump(select::branch(test, wanted, edge)),
        }
    }
}
