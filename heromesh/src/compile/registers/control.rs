//! The places in the stack code that can be reached other than from the word before.

use std::collections::BTreeMap;

use super::frame::Frame;
use super::inline::{Node, Nodes};
use super::layout::{Layout, Register, Slot};
use super::select::calls_out;
use crate::compile::op::{Address, NOWHERE, Op};
use crate::compile::rules::Rules;

/// A longer loop is not searched for variables to keep in registers, which bounds the compiler's time.
const MAX_LOOP_WORDS: usize = 1024;

#[derive(Clone, Copy, Default)]
pub(super) struct Join {
    /// Its address, if code can start here with nothing in the registers.
    pub entry: Option<Address>,
    /// The last jump back to here from the same block.
    foot: Option<usize>,
    /// What the code here expects. It is what all the jumps seen so far agree on, until it is settled.
    frame: Option<Frame>,
    is_settled: bool,
}

/// The joins, by node.
pub(super) fn find_joins(rules: &Rules, Nodes { nodes, starts }: &Nodes) -> BTreeMap<usize, Join> {
    let mut joins = BTreeMap::<usize, Join>::new();
    let called =
        rules.code.iter().filter(|op| op.jump_target().is_none()).filter_map(|op| op.target());
    for address in rules.entry_points().chain(called).filter(|&address| address != NOWHERE) {
        joins.entry(starts[address as usize]).or_default().entry = Some(address);
    }
    for (index, node) in nodes.iter().enumerate() {
        let Some(to) = node.op.jump_target() else { continue };
        let join = joins.entry(node.to).or_default();
        let block = rules.block_at(node.site.address).filter(|_| node.site.caller == NOWHERE);
        if block.is_some_and(|block| to < block.start) {
            // Code that another block jumps back to is shared, and not the head of a loop.
            join.entry = Some(to);
        } else if node.to <= index {
            join.foot = Some(index);
        }
    }
    joins
}

impl Join {
    /// The body of the loop that starts here.
    pub(super) fn body<'a>(&self, nodes: &'a [Node], head: usize) -> &'a [Node] {
        let body = self.foot.map_or(&[][..], |foot| &nodes[head..=foot]);
        &body[..body.len().min(MAX_LOOP_WORDS)]
    }

    /// Notes a way here, and gives what it must conform to.
    pub(super) fn reach(&mut self, from: &Frame) -> Frame {
        let frame = self.frame.get_or_insert(*from);
        if !self.is_settled {
            frame.merge(from);
        }
        *frame
    }

    /// Fixes what the code here expects, once all the forward jumps to it have been seen.
    pub(super) fn settle(&mut self, rules: &Rules, layout: &Layout, body: &[Node]) -> Frame {
        let frame = self.frame.get_or_insert_default();
        if !std::mem::replace(&mut self.is_settled, true) && !body.is_empty() {
            prepare_loop(frame, rules, layout, body);
        }
        *frame
    }
}

/// Makes a frame that every lap can come back to. A loop that runs no other code keeps its variables in
/// registers throughout.
fn prepare_loop(frame: &mut Frame, rules: &Rules, layout: &Layout, body: &[Node]) {
    if body.iter().any(|node| calls_out(rules, node.op)) {
        let has_written = frame.has_written;
        *frame = Frame::default();
        frame.has_written = has_written;
        return;
    }
    (0..frame.height()).for_each(|index| frame.isolate(index));
    for node in body {
        let (slot, is_written) = match node.op {
            Op::Local(local) => (Slot::Local(local), false),
            Op::SetLocal(local) => (Slot::Local(local), true),
            Op::Global(global) => (Slot::Global(global), false),
            Op::SetGlobal(global) => (Slot::Global(global), true),
            _ => continue,
        };
        let bit = layout.variable(slot).map_or(0, Register::bit);
        frame.loaded |= bit;
        if is_written && frame.has_written {
            frame.unsaved |= bit;
        }
    }
}
