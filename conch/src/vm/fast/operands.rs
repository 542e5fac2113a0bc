//! The parts that handlers are made of: how to read, compute, write and test.
//!
//! A handler is generic over these, so the kind of each operand is settled before the code runs,
//! and X, Y and Z never leave the processor's registers. `SET Y ADD X 5` stores a [`Binary`] of a
//! [`Variable`] and a [`Literal`], which comes to a few machine instructions.

use std::marker::PhantomData;

use super::frame::{Frame, Input, Node, Variables};
use super::slots::Slot;
use crate::instructions::Operator;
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
/// A slot: a cache, an argument or the current value of a list.
pub(super) struct Memory;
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
        frame.slots.get(input.slot)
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
pub(super) fn list<'a>(frame: &'a mut Frame<'_>, slot: Slot) -> Option<&'a mut List> {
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

/// The branch that is fused with an operation.
pub(super) trait Branch {
    fn is_taken(frame: &Frame<'_>, node: &Node, variables: Variables, result: i32) -> bool;
}

pub(super) struct NoBranch;
/// It compares the operation's result with a literal, which is folded into the node's interval.
pub(super) struct OnResult;
/// It compares a variable with anything else.
pub(super) struct OnVariable<const INDEX: usize, Right>(PhantomData<Right>);

impl Branch for NoBranch {
    #[inline(always)]
    fn is_taken(_: &Frame<'_>, _: &Node, _: Variables, _: i32) -> bool {
        false
    }
}

impl Branch for OnResult {
    #[inline(always)]
    fn is_taken(_: &Frame<'_>, node: &Node, _: Variables, result: i32) -> bool {
        node.taken.contains(result.into())
    }
}

impl<const INDEX: usize, Right: Read> Branch for OnVariable<INDEX, Right> {
    #[inline(always)]
    fn is_taken(frame: &Frame<'_>, node: &Node, variables: Variables, _: i32) -> bool {
        let right = Right::read(frame, Input { slot: node.other, constant: 0 }, variables);
        node.taken.contains(i64::from(variables[INDEX]) - i64::from(right))
    }
}
