//! What the nodes of a trace do. Type parameters fix the kind of each operand.

use std::marker::PhantomData;

use super::FIRST_LIST_SLOT;
use super::lower::Input;
use crate::instructions::{Comparison, MAX_OPS_PER_LINE, Operator};
use crate::vm::List;

/// Takes the rest of the code, from its own node on, and X, Y and Z: six words, which is as many
/// as travel in registers. Returns the address at which the fast loop was left.
pub(super) type Handler = fn(&mut Frame<'_>, &[Node], i32, i32, i32) -> u32;
type Variables = [i32; 3];

/// What a handler returns if the code ends without `goto` or `leave`, which no trace does. To panic
/// there instead would make every handler set up a stack frame.
const OFF_THE_END: u32 = u32::MAX;

/// A size of 64 bytes makes a jump cheaper to address.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Node {
    pub(super) handler: Handler,
    pub(super) left: Input,
    pub(super) right: Input,
    pub(super) destination: u8,
    /// The results for which a fused branch is taken.
    pub(super) taken: Interval,
    pub(super) edge: Edge,
}

/// A way out of a trace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    /// For all the lines since the top of the trace.
    pub(super) toll: Toll,
    pub(super) address: u32,
    /// The first node of the trace at that address.
    pub(super) node: u32,
}

/// Steps and cycles in one word, so that one subtraction charges both and tests the fuel.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Toll(i64);

impl Toll {
    pub(super) fn new(steps: u64, cycles: u64) -> Self {
        Self(((steps << 32) | cycles) as i64)
    }

    pub(super) fn steps(self) -> u64 {
        self.0 as u64 >> 32
    }

    pub(super) fn cycles(self) -> u64 {
        u64::from(self.0 as u32)
    }
}

/// The numbers from `low` to `low + width`, wrapping around. Any comparison with a literal, or its
/// negation, is one of these.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Interval {
    pub(super) low: i32,
    pub(super) width: u32,
}

impl Interval {
    #[inline(always)]
    fn contains(self, value: i32) -> bool {
        value.wrapping_sub(self.low) as u32 <= self.width
    }
}

pub(super) struct Frame<'a> {
    /// Any `u8` indexes it without a check. The slots of X, Y and Z are stale while handlers run.
    pub(super) slots: [i32; 256],
    fuel: Toll,
    code: &'a [Node],
    pub(super) lists: &'a mut [List],
}

impl<'a> Frame<'a> {
    pub(super) fn new(code: &'a [Node], lists: &'a mut [List]) -> Self {
        Self { slots: [0; 256], fuel: Toll::default(), code, lists }
    }

    /// Runs from a node until an edge exhausts the fuel or leads to the plain evaluator. Returns
    /// the next address, and what was spent.
    pub(super) fn run(&mut self, node: usize, fuel: Toll) -> (usize, Toll) {
        self.fuel = fuel;
        let variables = [0, 1, 2].map(|variable| self.slots[2 * variable]);
        let address = self.call(&self.code[node..], variables);
        debug_assert_ne!(address, OFF_THE_END);
        (address as usize, Toll(fuel.0 - self.fuel.0))
    }

    #[inline(always)]
    fn call(&mut self, code: &[Node], [x, y, z]: Variables) -> u32 {
        code.first().map_or(OFF_THE_END, |node| (node.handler)(self, code, x, y, z))
    }

    #[inline(always)]
    fn follow(&mut self, edge: &Edge, variables: Variables) -> u32 {
        self.fuel.0 -= edge.toll.0;
        if self.fuel.0 < 0 {
            std::hint::cold_path();
            return self.stop(edge, variables);
        }
        if edge.node as usize >= self.code.len() {
            return OFF_THE_END;
        }
        self.call(&self.code[edge.node as usize..], variables)
    }

    #[inline(always)]
    fn leave(&mut self, edge: &Edge, variables: Variables) -> u32 {
        self.fuel.0 -= edge.toll.0;
        self.stop(edge, variables)
    }

    #[inline(always)]
    fn stop(&mut self, edge: &Edge, [x, y, z]: Variables) -> u32 {
        (self.slots[0], self.slots[2], self.slots[4]) = (x, y, z);
        edge.address
    }

    #[inline(always)]
    fn list(&mut self, slot: u8) -> Option<&mut List> {
        self.lists.get_mut(usize::from(slot).wrapping_sub(FIRST_LIST_SLOT))
    }
}

/// Where an operand is kept.
pub(super) trait Place {
    fn read(frame: &Frame<'_>, input: Input, variables: Variables) -> i32;
}

/// A place that can be written.
pub(super) trait Writable {
    fn write(frame: &mut Frame<'_>, slot: u8, variables: &mut Variables, value: i32);
}

/// X, Y or Z.
pub(super) struct Variable<const INDEX: usize>;
/// Any other operand, even a literal.
pub(super) struct Slot;
/// A literal on the right, which is common enough to have its own handlers.
pub(super) struct Literal;

impl<const INDEX: usize> Place for Variable<INDEX> {
    #[inline(always)]
    fn read(_: &Frame<'_>, _: Input, variables: Variables) -> i32 {
        variables[INDEX]
    }
}

impl<const INDEX: usize> Writable for Variable<INDEX> {
    #[inline(always)]
    fn write(frame: &mut Frame<'_>, _: u8, variables: &mut Variables, value: i32) {
        frame.slots[2 * INDEX + 1] = std::mem::replace(&mut variables[INDEX], value);
    }
}

impl Place for Slot {
    #[inline(always)]
    fn read(frame: &Frame<'_>, input: Input, _: Variables) -> i32 {
        frame.slots[usize::from(input.slot)].wrapping_add(input.constant)
    }
}

impl Writable for Slot {
    #[inline(always)]
    fn write(frame: &mut Frame<'_>, slot: u8, _: &mut Variables, value: i32) {
        frame.slots[usize::from(slot)] = value;
    }
}

impl Place for Literal {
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
/// Division by 2 to the power of the right constant.
pub(super) struct Halve<Left>(PhantomData<Left>);
pub(super) struct Pop;
pub(super) struct At<Index>(PhantomData<Index>);

impl<const OPERATOR: usize, Left: Place, Right: Place> Compute for Binary<OPERATOR, Left, Right> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let left = Left::read(frame, node.left, variables);
        const { Operator::ALL[OPERATOR] }.apply(left, Right::read(frame, node.right, variables))
    }
}

impl<Left: Place> Compute for Halve<Left> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let (value, shift) = (Left::read(frame, node.left, variables), node.right.constant as u32);
        // A shift rounds down, so a negative value is first raised by the divisor less one.
        let bias = (value >> 31) & !(-1_i32).wrapping_shl(shift);
        value.wrapping_add(bias).wrapping_shr(shift)
    }
}

impl Compute for Pop {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, _: Variables) -> i32 {
        let value = frame.list(node.left.slot).map_or(0, List::advance);
        frame.slots[usize::from(node.left.slot)] = value;
        value
    }
}

impl<Index: Place> Compute for At<Index> {
    #[inline(always)]
    fn compute(frame: &mut Frame<'_>, node: &Node, variables: Variables) -> i32 {
        let index = Index::read(frame, node.right, variables);
        let value = frame.list(node.left.slot).map_or(0, |list| list.at(index));
        frame.slots[usize::from(node.left.slot)] = value;
        value
    }
}

/// A handler's own node and the code after it, for one bounds check.
macro_rules! split {
    ($code:expr) => {
        match $code {
            [node, _, ..] => (node, &$code[1..]),
            _ => return OFF_THE_END,
        }
    };
}

pub(super) fn store<Value: Compute, Target: Writable, const BRANCHES: bool>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) -> u32 {
    let ((node, rest), mut variables) = (split!(code), [x, y, z]);
    let value = Value::compute(frame, node, variables);
    Target::write(frame, node.destination, &mut variables, value);
    if BRANCHES && node.taken.contains(value) {
        return frame.follow(&node.edge, variables);
    }
    frame.call(rest, variables)
}

pub(super) fn append<Value: Compute>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) -> u32 {
    let (node, rest) = split!(code);
    if frame.list(node.destination).is_none_or(|list| list.room_in_place() == 0) {
        return frame.leave(&node.edge, [x, y, z]);
    }
    let value = Value::compute(frame, node, [x, y, z]);
    frame.slots[usize::from(node.destination)] = value;
    if let Some(list) = frame.list(node.destination)
        && list.values.len() != list.values.capacity()
    {
        list.values.push(value);
    }
    frame.call(rest, [x, y, z])
}

pub(super) fn reserve(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) -> u32 {
    let (node, rest) = split!(code);
    if frame.list(node.destination).is_none_or(|list| list.room_in_place() < MAX_OPS_PER_LINE) {
        return frame.leave(&node.edge, [x, y, z]);
    }
    frame.call(rest, [x, y, z])
}

pub(super) fn swap<const INDEX: usize>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) -> u32 {
    let mut variables = [x, y, z];
    std::mem::swap(&mut variables[INDEX], &mut frame.slots[2 * INDEX + 1]);
    frame.call(split!(code).1, variables)
}

/// `COMPARISON` indexes [`Comparison::ALL`].
pub(super) fn compare<const COMPARISON: usize, const WANTED: bool, Left: Place, Right: Place>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) -> u32 {
    let ((node, rest), variables) = (split!(code), [x, y, z]);
    let left = Left::read(frame, node.left, variables);
    let right = Right::read(frame, node.right, variables);
    if const { Comparison::ALL[COMPARISON] }.holds(left, right) == WANTED {
        return frame.follow(&node.edge, variables);
    }
    frame.call(rest, variables)
}

pub(super) fn has_more<const WANTED: bool>(
    frame: &mut Frame<'_>,
    code: &[Node],
    x: i32,
    y: i32,
    z: i32,
) -> u32 {
    let (node, rest) = split!(code);
    if frame.list(node.left.slot).is_some_and(|list| list.has_more()) == WANTED {
        return frame.follow(&node.edge, [x, y, z]);
    }
    frame.call(rest, [x, y, z])
}

pub(super) fn goto(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) -> u32 {
    code.first().map_or(OFF_THE_END, |node| frame.follow(&node.edge, [x, y, z]))
}

pub(super) fn leave(frame: &mut Frame<'_>, code: &[Node], x: i32, y: i32, z: i32) -> u32 {
    code.first().map_or(OFF_THE_END, |node| frame.leave(&node.edge, [x, y, z]))
}
