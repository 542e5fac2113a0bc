//! The places in the stack code that can be reached other than from the word before.

use std::collections::BTreeMap;

use super::frame::Frame;
use super::layout::{Layout, Register, Slot};
use super::select::calls_out;
use crate::compile::op::{Address, NOWHERE, Op};
use crate::compile::rules::Rules;

/// A longer loop is not searched for variables to keep in registers, which bounds the compiler's time.
const MAX_LOOP_WORDS: usize = 1024;

#[derive(Clone, Copy, Default)]
pub(super) struct Join {
    /// Whether code can start here with nothing in the registers.
    pub is_entry: bool,
    /// The last jump back to here from the same block.
    foot: Option<Address>,
    /// What the code here expects. It is what all the jumps seen so far agree on, until it is settled.
    frame: Option<Frame>,
    is_settled: bool,
}

pub(super) fn find_joins(rules: &Rules) -> BTreeMap<Address, Join> {
    let mut joins = BTreeMap::<Address, Join>::new();
    for address in rules.entry_points().filter(|&address| address != NOWHERE) {
        joins.entry(address).or_default().is_entry = true;
    }
    for (address, op) in (0..).zip(&rules.code) {
        let Some(to) = op.target() else { continue };
        let join = joins.entry(to).or_default();
        let is_from_later_block = || rules.block_at(address).is_some_and(|block| to < block.start);
        if matches!(op, Op::Call(_) | Op::Link(_) | Op::Next(..)) || is_from_later_block() {
            join.is_entry = true;
        } else if to <= address {
            join.foot = Some(address);
        }
    }
    joins
}

impl Join {
    /// The body of the loop that starts here.
    pub(super) fn body<'a>(&self, rules: &'a Rules, head: Address) -> &'a [Op] {
        let body = self.foot.map_or(&[][..], |foot| &rules.code[head as usize..=foot as usize]);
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
    pub(super) fn settle(&mut self, rules: &Rules, layout: &Layout, head: Address) -> Frame {
        let body = self.body(rules, head);
        let frame = self.frame.get_or_insert_default();
        if !std::mem::replace(&mut self.is_settled, true) && !body.is_empty() {
            prepare_loop(frame, rules, layout, body);
        }
        *frame
    }
}

/// Makes a frame that every lap can come back to. A loop that runs no other code keeps its variables in
/// registers throughout.
fn prepare_loop(frame: &mut Frame, rules: &Rules, layout: &Layout, body: &[Op]) {
    if body.iter().any(|&op| calls_out(rules, op)) {
        let has_written = frame.has_written;
        *frame = Frame::default();
        frame.has_written = has_written;
        return;
    }
    (0..frame.height()).for_each(|index| frame.isolate(index));
    for op in body {
        let (slot, is_written) = match *op {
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
