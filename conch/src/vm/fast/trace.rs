//! Stringing lines into traces: straight runs that are entered only at the top.

use super::Company;
use super::handlers::{Edge, Node, Toll};
use super::lower::{Flow, Step, Test, lower};
use super::select;
use crate::compile::Line;
use crate::vm::lists::Lists;

pub(super) const MAX_TRACE_LINES: usize = 40;
/// A trace this long joins another instead of copying it.
const COPIED_LINES: usize = 12;

#[derive(Debug)]
pub(super) struct Traces {
    pub(super) nodes: Vec<Node>,
    /// For each address, the first node of the trace that starts there.
    starts: Vec<Option<u32>>,
}

impl Traces {
    pub(super) fn build(code: &[Line], lists: &Lists, company: Company) -> Self {
        let mut builder = Builder {
            code,
            lists,
            company,
            nodes: Vec::new(),
            is_start: vec![false; code.len() + 1],
            pending: Vec::new(),
            steps: Vec::new(),
        };
        let mut starts = vec![None; code.len() + 1];
        builder.request(0);
        while let Some(address) = builder.pending.pop() {
            starts[address] = Some(builder.nodes.len() as u32);
            builder.trace(address);
        }
        let mut nodes = builder.nodes;
        for node in &mut nodes {
            node.edge.node = starts[node.edge.address as usize].unwrap_or(0);
        }
        Self { nodes, starts }
    }

    #[inline]
    pub(super) fn entry(&self, address: usize) -> Option<usize> {
        self.starts.get(address)?.map(|node| node as usize)
    }
}

struct Builder<'a> {
    code: &'a [Line],
    lists: &'a Lists,
    company: Company,
    nodes: Vec<Node>,
    is_start: Vec<bool>,
    pending: Vec<usize>,
    /// The steps of the line in hand.
    steps: Vec<Step>,
}

/// A trace while it is being built.
#[derive(Default)]
struct Trail {
    addresses: Vec<usize>,
    cycles: u64,
    /// The step of the last node, if a test may still be fused with it.
    open_step: Option<Step>,
}

impl Trail {
    fn edge_to(&self, address: usize) -> Edge {
        Edge {
            toll: Toll::new(self.addresses.len() as u64, self.cycles),
            address: address as u32,
            node: 0,
        }
    }
}

impl Builder<'_> {
    fn request(&mut self, address: usize) {
        if address <= self.code.len() && !std::mem::replace(&mut self.is_start[address], true) {
            self.pending.push(address);
        }
    }

    fn trace(&mut self, mut address: usize) {
        let mut trail = Trail::default();
        loop {
            let Some(flow) = self.lower_line(address) else {
                self.nodes.push(select::leave(trail.edge_to(address)));
                return self.request_successors(address);
            };
            // A loop's test is repeated at its foot, which saves a jump on every turn.
            let is_bare_test = self.steps.is_empty() && matches!(flow, Flow::Branch { .. });
            if trail.addresses.len() == MAX_TRACE_LINES
                || (self.should_join(&trail, address) && !is_bare_test)
            {
                self.request(address);
                return self.nodes.push(select::goto(trail.edge_to(address)));
            }
            for &step in &self.steps {
                self.nodes.push(select::step(step, trail.edge_to(address)));
                trail.open_step = Some(step);
            }
            trail.addresses.push(address);
            trail.cycles += u64::from(self.code[address].cycles);
            address = match flow {
                Flow::Next => address + 1,
                Flow::Goto(target) => target,
                Flow::Branch { test, wanted, target } => {
                    if self.should_join(&trail, address + 1) && target > address {
                        self.branch(&mut trail, test, !wanted, address + 1);
                        target
                    } else {
                        self.branch(&mut trail, test, wanted, target);
                        address + 1
                    }
                }
            };
        }
    }

    fn should_join(&self, trail: &Trail, address: usize) -> bool {
        trail.addresses.contains(&address)
            || (self.is_start[address] && trail.addresses.len() >= COPIED_LINES)
    }

    fn lower_line(&mut self, address: usize) -> Option<Flow> {
        let line = self.code.get(address)?;
        self.steps.clear();
        let is_allowed = self.company == Company::Alone || self.lists.is_private(line);
        lower(line.action, self.lists, &mut self.steps).filter(|_| is_allowed)
    }

    /// Starts traces wherever the plain evaluator may go after a line that was left to it.
    fn request_successors(&mut self, address: usize) {
        self.request(address + 1);
        if let Some(target) = self.code.get(address).and_then(|line| line.action.target()) {
            self.request(target);
        }
    }

    fn branch(&mut self, trail: &mut Trail, test: Test, wanted: bool, target: usize) {
        self.request(target);
        let edge = trail.edge_to(target);
        let fused = trail
            .open_step
            .take()
            .and_then(|step| select::step_and_branch(step, test, wanted, edge));
        if fused.is_some() {
            self.nodes.pop();
        }
        self.nodes.push(fused.unwrap_or_else(|| select::branch(test, wanted, edge)));
    }
}
