//! What the nodes of a trace do.

use super::frame::{Frame, Input, Node};
use super::operands::{Branch, Compute, Read, Variable, Write, list};
use super::scheduler::Position;
use super::slots::Slot;
use crate::instructions::{Comparison, MAX_OPS_PER_LINE};

/// A handler's own node and the code after it. One bounds check serves this node and the next.
macro_rules! split {
    ($code:expr) => {
        match $code {
            [node, _, ..] => (node, &$code[1..]),
            _ => return,
        }
    };
}

pub(super) fn store<Value: Compute, Target: Write, Fused: Branch>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) {
    let ((node, rest), mut variables) = (split!(code), [x, y, z]);
    let value = Value::compute(frame, node, variables);
    Target::write(frame, node, &mut variables, value);
    if Fused::is_taken(frame, node, variables, value) {
        return frame.follow(&node.edge, variables);
    }
    frame.call(rest, variables);
}

/// Runs the next node too. With `FORWARDS`, the first result stands in for that node's right side,
/// which spares a wait for memory.
pub(super) fn store_twice<First, Target, Second, Updated, const FORWARDS: bool>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) where
    First: Compute,
    Target: Write,
    Second: Compute,
    Updated: Write,
{
    let ([first, second, _, ..], mut variables) = (code, [x, y, z]) else {
        return;
    };
    let value = First::compute(frame, first, variables);
    Target::write(frame, first, &mut variables, value);
    let forwarded = Node { right: Input { slot: Slot::ZERO, constant: value }, ..*second };
    let value = Second::compute(frame, if FORWARDS { &forwarded } else { second }, variables);
    Updated::write(frame, second, &mut variables, value);
    frame.call(&code[2..], variables);
}

pub(super) fn append<Value: Compute>(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    let (node, rest) = split!(code);
    if list(frame, node.destination).is_none_or(|list| list.room_in_place() == 0) {
        return grow(frame, code, x, y, z);
    }
    let value = Value::compute(frame, node, [x, y, z]);
    frame.slots.set(node.destination, value);
    // The second test is always true. It lets the compiler drop the call that would allocate.
    if let Some(list) = list(frame, node.destination)
        && list.values.len() != list.values.capacity()
    {
        list.values.push(value);
    }
    frame.call(rest, [x, y, z]);
}

pub(super) fn reserve(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    let (node, rest) = split!(code);
    if list(frame, node.destination).is_none_or(|list| list.room_in_place() < MAX_OPS_PER_LINE) {
        return grow(frame, code, x, y, z);
    }
    frame.call(rest, [x, y, z]);
}

/// Makes room for a line's appends and runs the node again. Near the list's limit it defers.
#[cold]
#[inline(never)]
fn grow(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    match list(frame, split!(code).0.destination) {
        Some(list) if list.room() >= MAX_OPS_PER_LINE => {
            list.values.reserve(MAX_OPS_PER_LINE);
            frame.call(code, [x, y, z]);
        }
        _ => defer(frame, code, x, y, z),
    }
}

pub(super) fn swap<const INDEX: usize>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) {
    let ((node, rest), mut variables) = (split!(code), [x, y, z]);
    let cached = frame.slots.get(Slot::of_cache(INDEX));
    Variable::<INDEX>::write(frame, node, &mut variables, cached);
    frame.call(rest, variables);
}

/// `COMPARISON` indexes [`Comparison::ALL`].
pub(super) fn compare<const COMPARISON: usize, const WANTED: bool, Left: Read, Right: Read>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) {
    let ((node, rest), variables) = (split!(code), [x, y, z]);
    let left = Left::read(frame, node.left, variables);
    let right = Right::read(frame, node.right, variables);
    if const { Comparison::ALL[COMPARISON] }.holds(left, right) == WANTED {
        return frame.follow(&node.edge, variables);
    }
    frame.call(rest, variables);
}

pub(super) fn has_more<const WANTED: bool>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) {
    let (node, rest) = split!(code);
    if list(frame, node.left.slot).is_some_and(|list| list.has_more()) == WANTED {
        return frame.follow(&node.edge, [x, y, z]);
    }
    frame.call(rest, [x, y, z]);
}

pub(super) fn goto(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    if let Some(node) = code.first() {
        frame.follow(&node.edge, [x, y, z]);
    }
}

/// Holds the thread before a line that must not run out of turn, until it is the earliest.
pub(super) fn await_turn(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    let (node, rest) = split!(code);
    frame.charge(&node.edge);
    if frame.time() < frame.turn_ends {
        return frame.call(rest, [x, y, z]);
    }
    let time = frame.suspend(node.edge.to, [x, y, z]);
    frame.scheduler.hold(time);
}

/// Holds the thread before a line that the complete step will run once it is the earliest.
pub(super) fn defer(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    if let Some(Node { edge, .. }) = code.first() {
        frame.charge(edge);
        let time = frame.suspend(Position { node: Position::NO_NODE, ..edge.to }, [x, y, z]);
        frame.scheduler.hold(time);
    }
}

pub(super) fn send<Value: Read>(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    let ((node, rest), variables) = (split!(code), [x, y, z]);
    frame.charge(&node.edge);
    let Some(listener) = frame.scheduler.dequeue(node.queue() ^ 1) else {
        return frame.wait(node, variables);
    };
    let value = Value::read(frame, node.left, variables);
    let message = frame.scheduler.context(listener).message;
    frame.slots.set(message.cache, frame.slots.get(message.slot));
    frame.slots.set(message.slot, value);
    frame.meet(node, rest, listener, variables);
}

pub(super) fn listen<Target: Write>(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) {
    let ((node, rest), mut variables) = (split!(code), [x, y, z]);
    frame.charge(&node.edge);
    let Some(sender) = frame.scheduler.dequeue(node.queue() ^ 1) else {
        return frame.wait(node, variables);
    };
    let message = frame.scheduler.context(sender).message;
    let value = frame.slots.get(message.slot).wrapping_add(message.constant);
    Target::write(frame, node, &mut variables, value);
    frame.meet(node, rest, sender, variables);
}
