//! Handlers that do two things, since a dispatch takes longer than most operations.

use std::marker::PhantomData;

use super::frame::{Edge, Handler, Input, Interval, Node};
use super::handlers;
use super::lower::{Computation, Operation, Place, Test};
use super::operands::{Compute, Literal, Memory, OnVariable, Quotient, Read, Variable, Write};
use super::select::{
    self, Finish, Sink, computing, input, unless_dividing, with_reader_of, with_variable,
    with_writer_of,
};
use crate::instructions::{Comparison, Operator};

/// One node for an operation and the branch after it, if there is a handler for the two. The caller
/// gives it the branch's edge.
pub(super) fn with_branch(
    operation: Operation,
    start: Edge,
    test: Test,
    wanted: bool,
) -> Option<Node> {
    let (Operation::Store(computation, place), Test::Compare(comparison, left, right)) =
        (operation, test)
    else {
        return None;
    };
    // Literals go to the right and variables to the left, in their order.
    let (comparison, left, right) = match order(left) <= order(right) {
        true => (comparison, left, right),
        false => (comparison.mirrored(), right, left),
    };
    let Input { slot: other, constant } = input(right);
    let taken = interval(comparison, wanted, constant.into());

    let is_fetched =
        matches!(computation, Computation::Fetch { list, .. } if left == Place::Memory(list));
    if (left == place || is_fetched) && matches!(right, Place::Literal(_)) {
        return Some(Node { taken, ..computing(computation, Sink::StoreAndBranch(place), start) });
    }
    // Other comparisons are fused only with ops in place, which keeps the handlers few.
    let (Computation::Binary(operator, source, amount), Place::Variable { index, .. }) =
        (computation, left)
    else {
        return None;
    };
    if source != place || left == right {
        return None;
    }
    let handler = with_writer_of!(place, |Target| {
        let right = if let Place::Variable { index, .. } = right { Some(index) } else { None };
        let finish = StoreAndCompare::<Target> { left: index, right, target: PhantomData };
        with_reader_of!(amount, |Amount| unless_dividing::<Target, Amount, _>(operator, finish))
    })?;
    Some(Node { handler, other, taken, ..select::operation(operation, start) })
}

/// A handler that runs the nodes of two operations in a row, if there is one. The first must
/// combine a variable with a literal. The second must work in place: on that result with a literal,
/// or on a variable with that result. Any more would make the handlers too many.
pub(super) fn pair(first: Operation, second: Operation) -> Option<Handler> {
    let (
        Operation::Store(Computation::Binary(operator, source, Place::Literal(literal)), target),
        Operation::Store(Computation::Binary(then, left, right), updated),
    ) = (first, second)
    else {
        return None;
    };
    let Place::Variable { index: source, .. } = source else {
        return None;
    };
    let update = match (updated, right) {
        _ if left != updated => return None,
        (_, Place::Literal(literal)) if updated == target => Update::OfResult(then, literal),
        (Place::Variable { index, .. }, _) if right == target => Update::ByResult(then, index),
        _ => return None,
    };
    let finish = StoreAndUpdate { target, update };
    with_variable!(source, |Source| by_literal::<Source, _>(operator, literal, finish))?
}

fn order(place: Place) -> usize {
    match place {
        Place::Variable { index, .. } => index,
        Place::Cache { .. } | Place::Memory(_) => 3,
        Place::Literal(_) => 4,
    }
}

/// The numbers whose comparison with `bound` gives `wanted`.
fn interval(comparison: Comparison, wanted: bool, bound: i64) -> Interval {
    let (low, high) = match (comparison, wanted) {
        (Comparison::Equal, true) => (bound, bound),
        (Comparison::Equal, false) => (bound + 1, bound - 1),
        (Comparison::Greater, true) => (bound + 1, i64::MAX),
        (Comparison::Greater, false) => (i64::MIN, bound),
        (Comparison::Less, true) => (i64::MIN, bound - 1),
        (Comparison::Less, false) => (bound, i64::MAX),
    };
    Interval { low, width: high.wrapping_sub(low) as u64 }
}

/// The choice for an operation with a literal. To divide by a positive one is only to multiply.
fn by_literal<Left: Read, F: Finish>(
    operator: Operator,
    literal: i32,
    finish: F,
) -> Option<F::Choice> {
    match (operator, literal) {
        (Operator::Div, 1..) => Some(finish.handler::<Quotient<Left>>()),
        _ => unless_dividing::<Left, Literal, _>(operator, finish),
    }
}

/// A store to `Target`, and a branch on the variable `left` and on the later variable `right`, or
/// else on a slot.
struct StoreAndCompare<Target> {
    left: usize,
    right: Option<usize>,
    target: PhantomData<Target>,
}

impl<Target: Write> Finish for StoreAndCompare<Target> {
    type Choice = Handler;

    fn handler<Value: Compute>(self) -> Handler {
        match (self.left, self.right) {
            (0, None) => handlers::store::<Value, Target, OnVariable<0, Memory>>,
            (1, None) => handlers::store::<Value, Target, OnVariable<1, Memory>>,
            (_, None) => handlers::store::<Value, Target, OnVariable<2, Memory>>,
            (0, Some(1)) => handlers::store::<Value, Target, OnVariable<0, Variable<1>>>,
            (0, Some(_)) => handlers::store::<Value, Target, OnVariable<0, Variable<2>>>,
            (_, Some(_)) => handlers::store::<Value, Target, OnVariable<1, Variable<2>>>,
        }
    }
}

/// The second operation of a pair.
#[derive(Clone, Copy)]
enum Update {
    /// It changes the first result by this literal.
    OfResult(Operator, i32),
    /// It changes the variable with this index by the first result.
    ByResult(Operator, usize),
}

struct StoreAndUpdate {
    target: Place,
    update: Update,
}

impl Finish for StoreAndUpdate {
    type Choice = Option<Handler>;

    fn handler<First: Compute>(self) -> Option<Handler> {
        with_writer_of!(self.target, |Target| match self.update {
            Update::OfResult(operator, literal) => {
                let finish = StoreTwice::<First, Target, Target, false>(PhantomData);
                by_literal::<Target, _>(operator, literal, finish)
            }
            Update::ByResult(operator, index) => with_variable!(index, |Updated| {
                let finish = StoreTwice::<First, Target, Updated, true>(PhantomData);
                // The first result is forwarded as the second node's constant, so it reads as one.
                unless_dividing::<Updated, Literal, _>(operator, finish)
            }),
        })
    }
}

/// A pair of which all is chosen but what the second operation computes.
struct StoreTwice<First, Target, Updated, const FORWARDS: bool>(
    PhantomData<(First, Target, Updated)>,
);

impl<First: Compute, Target: Write, Updated: Write, const FORWARDS: bool> Finish
    for StoreTwice<First, Target, Updated, FORWARDS>
{
    type Choice = Handler;

    fn handler<Second: Compute>(self) -> Handler {
        handlers::store_twice::<First, Target, Second, Updated, FORWARDS>
    }
}
