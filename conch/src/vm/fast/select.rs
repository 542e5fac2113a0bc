//! Building the node for an operation, with the handler that is specialised for its operands.
//!
//! A handler's type parameters must be known when Rust compiles, and the operands are known only
//! when Conch does. So each function here turns one operand into a type by a `match`, and passes it
//! on to the next. Together they name every combination once.

use std::marker::PhantomData;

use super::frame::{Edge, Handler, Input, Interval, Node};
use super::handlers;
use super::lower::{Computation, Operation, Place, Test};
use super::operands::{
    At, Binary, Compute, Literal, Memory, NoBranch, OnResult, OnVariable, Pop, Quotient, Read,
    Variable, Write,
};
use super::slots::Slot;
use crate::instructions::{Comparison, Operator};

/// Evaluates `$choice` with `$Type` naming the type that reads and writes a [`Place`], which is no
/// literal.
macro_rules! with_writer_of {
    ($place:expr, |$Type:ident| $choice:expr) => {
        match $place {
            Place::Variable { index: 0, .. } => {
                type $Type = Variable<0>;
                $choice
            }
            Place::Variable { index: 1, .. } => {
                type $Type = Variable<1>;
                $choice
            }
            Place::Variable { .. } => {
                type $Type = Variable<2>;
                $choice
            }
            _ => {
                type $Type = Memory;
                $choice
            }
        }
    };
}

/// Likewise for any place, which is only read.
macro_rules! with_reader_of {
    ($place:expr, |$Type:ident| $choice:expr) => {
        match $place {
            Place::Literal(_) => {
                type $Type = Literal;
                $choice
            }
            place => with_writer_of!(place, |$Type| $choice),
        }
    };
}

/// What becomes of a computed value.
#[derive(Clone, Copy)]
enum Sink {
    Store(Place),
    StoreAndBranch(Place),
    Append(Slot),
}

fn node(handler: Handler, edge: Edge) -> Node {
    Node {
        handler,
        left: Input::default(),
        right: Input::default(),
        destination: Slot::SCRATCH,
        other: Slot::SCRATCH,
        taken: Interval::default(),
        edge,
        uncharged: edge.cost.cycles() as u16,
        price: 0,
        shift: 0,
    }
}

fn input(place: Place) -> Input {
    match place {
        Place::Variable { slot, .. } | Place::Cache { slot, .. } | Place::Memory(slot) => {
            Input { slot, constant: 0 }
        }
        Place::Literal(constant) => Input { slot: Slot::ZERO, constant },
    }
}

/// Notes the slots that hold a place while its thread waits. For memory they hold it always.
fn placing(place: Place, node: Node) -> Node {
    match place {
        Place::Variable { slot, cache, .. } => Node { destination: slot, other: cache, ..node },
        Place::Cache { saved, .. } => Node { destination: saved, ..node },
        Place::Memory(_) | Place::Literal(_) => Node { destination: input(place).slot, ..node },
    }
}

pub(super) fn goto(edge: Edge) -> Node {
    node(handlers::goto, edge)
}

pub(super) fn await_turn(edge: Edge) -> Node {
    node(handlers::await_turn, edge)
}

pub(super) fn defer(edge: Edge) -> Node {
    node(handlers::defer, edge)
}

fn queue_input(queue: u32) -> Input {
    input(Place::Literal(queue as i32))
}

pub(super) fn send(value: Place, queue: u32, price: u8, edge: Edge) -> Node {
    let handler: Handler = with_reader_of!(value, |Value| handlers::send::<Value>);
    placing(
        value,
        Node { left: input(value), right: queue_input(queue), price, ..node(handler, edge) },
    )
}

pub(super) fn listen(target: Place, queue: u32, price: u8, edge: Edge) -> Node {
    let handler: Handler = with_writer_of!(target, |Target| handlers::listen::<Target>);
    placing(target, Node { right: queue_input(queue), price, ..node(handler, edge) })
}

/// `start` leads to the start of the operation's own line.
pub(super) fn operation(operation: Operation, start: Edge) -> Node {
    match operation {
        Operation::Store(computation, place) => computing(computation, Sink::Store(place), start),
        Operation::Append(computation, list) => computing(computation, Sink::Append(list), start),
        Operation::Reserve(list) => Node { destination: list, ..node(handlers::reserve, start) },
        Operation::Swap(variable) => {
            let handler: Handler = match variable {
                Place::Variable { index: 0, .. } => handlers::swap::<0>,
                Place::Variable { index: 1, .. } => handlers::swap::<1>,
                _ => handlers::swap::<2>,
            };
            node(handler, start)
        }
    }
}

/// One node for an operation and the branch after it, if there is a handler for the two. The caller
/// gives it the branch's edge.
pub(super) fn fused(operation: Operation, start: Edge, test: Test, wanted: bool) -> Option<Node> {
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
    // A division is left alone, since its own handler may do without dividing.
    if source != place || left == right || operator == Operator::Div {
        return None;
    }
    let handler = with_writer_of!(place, |Target| {
        let right = if let Place::Variable { index, .. } = right { Some(index) } else { None };
        let finish = StoreAndCompare::<Target> { left: index, right, target: PhantomData };
        operating::<Target>(operator, amount, finish)
    });
    Some(Node { handler, other, taken, ..self::operation(operation, start) })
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

pub(super) fn branch(test: Test, wanted: bool, edge: Edge) -> Node {
    const EQUAL: usize = Comparison::Equal as usize;
    const LESS: usize = Comparison::Less as usize;
    match test {
        Test::HasMore { list } => {
            let handler =
                if wanted { handlers::has_more::<true> } else { handlers::has_more::<false> };
            Node { left: input(Place::Memory(list)), ..node(handler, edge) }
        }
        Test::Compare(Comparison::Equal, left, right) => {
            comparing::<EQUAL>(left, right, wanted, edge)
        }
        Test::Compare(Comparison::Less, low, high)
        | Test::Compare(Comparison::Greater, high, low) => {
            comparing::<LESS>(low, high, wanted, edge)
        }
    }
}

fn comparing<const COMPARISON: usize>(left: Place, right: Place, wanted: bool, edge: Edge) -> Node {
    let handler: Handler = with_reader_of!(left, |Left| {
        with_reader_of!(right, |Right| match wanted {
            true => handlers::compare::<COMPARISON, true, Left, Right>,
            false => handlers::compare::<COMPARISON, false, Left, Right>,
        })
    });
    Node { left: input(left), right: input(right), ..node(handler, edge) }
}

fn computing(computation: Computation, sink: Sink, edge: Edge) -> Node {
    let with = |handler, left, right| Node {
        left: input(left),
        right: input(right),
        ..node(handler, edge)
    };
    let node = match computation {
        Computation::Fetch { list, index, is_shared } => {
            let choose = if is_shared { fetching::<true> } else { fetching::<false> };
            with(choose(index, sink), Place::Memory(list), index.unwrap_or(Place::Literal(0)))
        }
        Computation::Binary(Operator::Div, left, Place::Literal(divisor @ 1..)) => {
            let handler = with_reader_of!(left, |Left| sink.handler::<Quotient<Left>>());
            let (multiplier, shift) = reciprocal(divisor as u32);
            Node { shift, ..with(handler, left, Place::Literal(multiplier as i32)) }
        }
        Computation::Binary(operator, left, right) => with(
            with_reader_of!(left, |Left| operating::<Left>(operator, right, sink)),
            left,
            right,
        ),
    };
    match sink {
        Sink::Store(place) | Sink::StoreAndBranch(place) => placing(place, node),
        Sink::Append(list) => Node { destination: list, ..node },
    }
}

fn fetching<const SHARED: bool>(index: Option<Place>, sink: Sink) -> Handler {
    match index {
        Some(index) => with_reader_of!(index, |Index| sink.handler::<At<SHARED, Index>>()),
        None => sink.handler::<Pop<SHARED>>(),
    }
}

/// A multiplier and a shift that divide. The multiplier over 2 to the shift exceeds 1 / `divisor`,
/// but by so little that no 32-bit dividend is carried past the next whole number.
fn reciprocal(divisor: u32) -> (u32, u8) {
    let shift = 31 + divisor.next_power_of_two().ilog2();
    (((1_u64 << shift) / u64::from(divisor) + 1) as u32, shift as u8)
}

fn operating<Left: Read>(operator: Operator, right: Place, sink: impl Finish) -> Handler {
    match operator {
        Operator::Add => binary::<{ Operator::Add as usize }, Left>(right, sink),
        Operator::Sub => binary::<{ Operator::Sub as usize }, Left>(right, sink),
        Operator::Mul => binary::<{ Operator::Mul as usize }, Left>(right, sink),
        Operator::Div => binary::<{ Operator::Div as usize }, Left>(right, sink),
        Operator::And => binary::<{ Operator::And as usize }, Left>(right, sink),
        Operator::Or => binary::<{ Operator::Or as usize }, Left>(right, sink),
        Operator::Xor => binary::<{ Operator::Xor as usize }, Left>(right, sink),
    }
}

fn binary<const OPERATOR: usize, Left: Read>(right: Place, sink: impl Finish) -> Handler {
    with_reader_of!(right, |Right| sink.handler::<Binary<OPERATOR, Left, Right>>())
}

/// The last choice for a handler, once it is known what it computes.
trait Finish {
    fn handler<Value: Compute>(self) -> Handler;
}

impl Finish for Sink {
    fn handler<Value: Compute>(self) -> Handler {
        match self {
            Self::Store(place) => {
                with_writer_of!(place, |Target| handlers::store::<Value, Target, NoBranch>)
            }
            Self::StoreAndBranch(place) => {
                with_writer_of!(place, |Target| handlers::store::<Value, Target, OnResult>)
            }
            Self::Append(_) => handlers::append::<Value>,
        }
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
