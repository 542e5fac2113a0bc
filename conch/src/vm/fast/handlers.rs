//! What the nodes of a trace do.
//!
//! Each handler is generic over where its operands are, so that the kind of an operand is settled
//! when the code is compiled and X, Y and Z never leave the processor's registers. So
//! `SET Y ADD X 5` is [`store`] of a [`Binary`] of a [`Variable`] and a [`Literal`], which comes to
//! a few machine instructions.

use std::marker::PhantomData;

use super::frame::{Frame, Input, Node, Variables};
use super::scheduler::Position;
use super::slots::Slot;
use crate::instructions::{Comparison, MAX_OPS_PER_LINE, Operator};
use crate::vm::lists::List;

/// Where an operand is read from.
pub(super) trait Read {
    fn read(frame: &Frame<'_>, input: Input, variables: Variables) -> i32;
}

/// Where a node's result is written to.
pub(super) trait Write {
    fn write(frame: &mut Frame<'_>, node: &Node, variables: &mut Variables, value: i32);
}

/// X, Y or Z.
pub(super) struct Variable<const INDEX: usize>;
/// Any other operand, even a literal.
pub(super) struct Memory;
/// A literal on the right, which is common enough to have its own handlers.
pub(super) struct Literal;

impl<const INDEX: usize> Read for Variable<INDEX> {
    #[inline(always)]
    fn read(_: &Frame<'_>, _: Input, variables: Variables) -> i32 {
        variables[INDEX]
    }
}

impl<const INDEX: usize> Write for Variable<INDEX> {
    #[inline(always)]
    fn write(frame: &mut Frame<'_>, _: &Node, variables: &mut Variables, value: i32) {
        frame.slots.set(Slot::of_cache(INDEX), std::mem::replace(&mut variables[INDEX], value));
    }
}

impl Read for Memory {
    #[inline(always)]
    fn read(frame: &Frame<'_>, input: Input, _: Variables) -> i32 {
        frame.slots.get(input.slot).wrapping_add(input.constant)
    }
}

impl Write for Memory {
    #[inline(always)]
    fn write(frame: &mut Frame<'_>, node: &Node, _: &mut Variables, value: i32) {
        frame.slots.set(node.destination, value);
    }
}

impl Read for Literal {
    #[inline(always)]
    fn read(_: &Frame<'_>, input: Input, _: Variables) -> i32 {
        input.constant
    }
}

/// What a node computes from its `left` and `right`.
pub(super) trait Compute {
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32;
}

/// `OPERATOR` indexes [`Operator::ALL`].
pub(super) struct Binary<const OPERATOR: usize, Left, Right>(PhantomData<(Left, Right)>);
/// Division by a positive literal, whose scaled reciprocal is the right constant.
pub(super) struct Quotient<Left>(PhantomData<Left>);
/// With `SHARED`, other threads may fetch from the list too, and ahead of this one.
pub(super) struct Pop<const SHARED: bool>;
pub(super) struct At<const SHARED: bool, Index>(PhantomData<Index>);

impl<const OPERATOR: usize, Left: Read, Right: Read> Compute for Binary<OPERATOR, Left, Right> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let left = Left::read(frame, node.left, variables);
        const { Operator::ALL[OPERATOR] }.apply(left, Right::read(frame, node.right, variables))
    }
}

impl<Left: Read> Compute for Quotient<Left> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let dividend = Left::read(frame, node.left, variables);
        let product = i64::from(dividend) * i64::from(node.right.constant as u32);
        // The shift rounds down, which for a negative dividend is always one too far.
        (product.wrapping_shr(node.shift.into()) as i32).wrapping_sub(dividend >> 31)
    }
}

impl<const SHARED: bool> Compute for Pop<SHARED> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, _: Variables) -> i32 {
        fetch(frame, node, SHARED, List::advance)
    }
}

impl<const SHARED: bool, Index: Read> Compute for At<SHARED, Index> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let index = Index::read(frame, node.right, variables);
        fetch(frame, node, SHARED, |list| list.at(index))
    }
}

#[inline(always)]
fn list<'a>(frame: &'a mut Frame<'_>, slot: Slot) -> Option<&'a mut List> {
    frame.lists.get_mut(slot.list())
}

#[inline(always)]
fn fetch(
    frame: &mut Frame<'_>,
    node: &Node,
    is_shared: bool,
    get: impl FnOnce(&mut List) -> i32,
) -> i32 {
    let time = frame.time().after(node.uncharged.into());
    let Some(list) = list(frame, node.left.slot) else {
        return 0;
    };
    let value = get(list);
    if !is_shared || list.note_fetch(time) {
        frame.slots.set(node.left.slot, value);
    }
    value
}

/// A handler's own node and the code after it. One bounds check serves this node and the next.
macro_rules! split {
    ($code:expr) => {
        match $code {
            [node, _, ..] => (node, &$code[1..]),
            _ => return,
        }
    };
}

/// With `BRANCHES`, it follows its edge if the result is in the node's interval.
pub(super) fn store<Value: Compute, Target: Write, const BRANCHES: bool>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) {
    let ((node, rest), mut variables) = (split!(code), [x, y, z]);
    let value = Value::compute(frame, node, variables);
    Target::write(frame, node, &mut variables, value);
    if BRANCHES && node.taken.contains(value) {
        return frame.follow(&node.edge, variables);
    }
    frame.call(rest, variables);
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
    let Some(listener) = frame.scheduler.dequeue(node.queue ^ 1) else {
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
    let Some(sender) = frame.scheduler.dequeue(node.queue ^ 1) else {
        return frame.wait(node, variables);
    };
    let message = frame.scheduler.context(sender).message;
    let value = frame.slots.get(message.slot).wrapping_add(message.constant);
    Target::write(frame, node, &mut variables, value);
    frame.meet(node, rest, sender, variables);
}
