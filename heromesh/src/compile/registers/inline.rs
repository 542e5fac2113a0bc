//! The stack code with its small subroutines copied to where they are called.

use super::code::Site;
use super::select::calls_out;
use crate::compile::op::{Address, NOWHERE, Op};
use crate::compile::rules::Rules;
use crate::compile::steps::cost_of_call;

/// The most words in a subroutine that is copied.
const MAX_WORDS: Address = 96;

/// A word of the code that is to be compiled.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub op: Op,
    pub site: Site,
    /// For a jump, the node that it leads to and the work that it counts as.
    pub to: usize,
    pub cost: u32,
}

pub(super) struct Nodes {
    pub nodes: Vec<Node>,
    /// The node at which each address starts.
    pub starts: Vec<usize>,
}

pub(super) fn inline_calls(rules: &Rules) -> Nodes {
    let (mut nodes, mut starts) = (Vec::new(), Vec::new());
    let max_nodes = 2 * rules.code.len() + 10_000;
    for (address, &op) in (0..).zip(&rules.code) {
        starts.push(nodes.len());
        if let Op::Call(entry) = op
            && nodes.len() < max_nodes
            && let Some(last) = end_of_leaf(rules, entry)
        {
            copy_leaf(rules, entry, last, address, &mut nodes);
        } else {
            nodes.push(Node { op, site: Site { address, caller: NOWHERE }, to: 0, cost: 0 });
        }
    }
    for node in nodes.iter_mut().filter(|node| node.site.caller == NOWHERE) {
        if let Some(to) = node.op.jump_target() {
            (node.to, node.cost) = (starts[to as usize], rules.cost_of_jump(node.site.address, to));
        }
    }
    Nodes { nodes, starts }
}

/// The last word of a short subroutine that runs no other code and jumps only within itself.
fn end_of_leaf(rules: &Rules, entry: Address) -> Option<Address> {
    let mut furthest = entry;
    for (address, &op) in (entry..entry + MAX_WORDS).zip(&rules.code[entry as usize..]) {
        let to = op.jump_target().unwrap_or(entry);
        if to < entry || calls_out(rules, op) {
            return None;
        }
        furthest = furthest.max(to);
        if op == Op::Return && address >= furthest {
            return Some(address);
        }
    }
    None
}

/// Each return becomes a jump to just after the copy, which pays for the call.
fn copy_leaf(rules: &Rules, entry: Address, last: Address, caller: Address, nodes: &mut Vec<Node>) {
    let first = nodes.len();
    let copy_of = |address: Address| first + (address - entry) as usize;
    let step = |address: Address| rules.steps[address as usize];
    for address in entry..=last {
        let (op, site) = (rules.code[address as usize], Site { address, caller });
        let cost = cost_of_call(step(entry), step(address) + 1);
        let exit = |op| Node { op, site, to: copy_of(last + 1), cost };
        nodes.push(match (op, op.jump_target()) {
            (Op::Return, _) => exit(Op::Jump(NOWHERE)),
            (Op::ReturnIf(truth), _) => exit(Op::ShortCircuit(truth, NOWHERE)),
            (_, Some(to)) => {
                Node { op, site, to: copy_of(to), cost: rules.cost_of_jump(address, to) }
            }
            (_, None) => Node { op, site, to: 0, cost: 0 },
        });
    }
}
