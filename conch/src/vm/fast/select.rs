//! Building the node for an operation, with the handler that is specialised for its operands.
//!
//! A handler's type parameters must be known when Rust compiles, and the operands are known only
//! when Conch does. So each function here turns one operand into a type by a `match`, and passes it
//! on to the next. Together they name every combination once.

use super::frame::{Edge, Handler, Input, Interval, Node};
use super::handlers::{self, At, Binary, Compute, Literal, Memory, Pop, Quotient, Read, Variable};
use super::lower::{Computation, Operation, Place, Test};
use super::slots::Slot;
use crate::instructions::{Comparison, Operator};

/// Evaluates `$choice` with `$Type` naming the type that reads and writes a [`Place`].
macro_rules! with_type_of {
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
            Place::Cache { .. } | Place::Memory(_) | Place::Literal(_) => {
                type $Type = Memory;
                $choice
            }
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
        cache: Slot::SCRATCH,
        taken: Interval::default(),
        edge,
        uncharged: edge.cost.cycles() as u32,
        queue: 0,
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
        Place::Variable { slot, cache, .. } => Node { destination: slot, cache, ..node },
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

pub(super) fn send(value: Place, queue: u32, price: u8, edge: Edge) -> Node {
    let handler: Handler = with_type_of!(value, |Value| handlers::send::<Value>);
    placing(value, Node { left: input(value), queue, price, ..node(handler, edge) })
}

pub(super) fn listen(target: Place, queue: u32, price: u8, edge: Edge) -> Node {
    let handler: Handler = with_type_of!(target, |Target| handlers::listen::<Target>);
    placing(target, Node { queue, price, ..node(handler, edge) })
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

/// One node for an operation and a branch, if that compares the result with a literal. The caller
/// gives it the branch's edge.
pub(super) fn fused(operation: Operation, start: Edge, test: Test, wanted: bool) -> Option<Node> {
    let (Operation::Store(computation, place), Test::Compare(comparison, left, right)) =
        (operation, test)
    else {
        return None;
    };
    let is_result = match computation {
        Computation::Fetch { list, .. } => left == place || left == Place::Memory(list),
        Computation::Binary(..) => left == place,
    };
    let (Place::Literal(bound), true) = (right, is_result) else {
        return None;
    };
    let (low, high) = match (comparison, wanted) {
        (Comparison::Equal, true) => (bound, bound),
        (Comparison::Equal, false) => (bound.wrapping_add(1), bound.wrapping_sub(1)),
        (Comparison::Greater, true) => (bound.checked_add(1)?, i32::MAX),
        (Comparison::Greater, false) => (i32::MIN, bound),
        (Comparison::Less, true) => (i32::MIN, bound.checked_sub(1)?),
        (Comparison::Less, false) => (bound, i32::MAX),
    };
    let taken = Interval { low, width: high.wrapping_sub(low) as u32 };
    Some(Node { taken, ..computing(computation, Sink::StoreAndBranch(place), start) })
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
    let handler: Handler = with_type_of!(left, |Left| {
        with_type_of!(right, |Right| match wanted {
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
            let handler = with_type_of!(left, |Left| sinking::<Quotient<Left>>(sink));
            let (multiplier, shift) = reciprocal(divisor as u32);
            Node { shift, ..with(handler, left, Place::Literal(multiplier as i32)) }
        }
        Computation::Binary(operator, left, right) => {
            with(with_type_of!(left, |Left| operating::<Left>(operator, right, sink)), left, right)
        }
    };
    match sink {
        Sink::Store(place) | Sink::StoreAndBranch(place) => placing(place, node),
        Sink::Append(list) => Node { destination: list, ..node },
    }
}

fn fetching<const SHARED: bool>(index: Option<Place>, sink: Sink) -> Handler {
    match index {
        Some(index) => with_type_of!(index, |Index| sinking::<At<SHARED, Index>>(sink)),
        None => sinking::<Pop<SHARED>>(sink),
    }
}

/// A multiplier and a shift that divide. The multiplier over 2 to the shift exceeds 1 / `divisor`,
/// but by so little that no 32-bit dividend is carried past the next whole number.
fn reciprocal(divisor: u32) -> (u32, u8) {
    let shift = 31 + divisor.next_power_of_two().ilog2();
    (((1_u64 << shift) / u64::from(divisor) + 1) as u32, shift as u8)
}

fn operating<Left: Read>(operator: Operator, right: Place, sink: Sink) -> Handler {
    let choose = match operator {
        Operator::Add => binary::<{ Operator::Add as usize }, Left>,
        Operator::Sub => binary::<{ Operator::Sub as usize }, Left>,
        Operator::Mul => binary::<{ Operator::Mul as usize }, Left>,
        Operator::Div => binary::<{ Operator::Div as usize }, Left>,
        Operator::And => binary::<{ Operator::And as usize }, Left>,
        Operator::Or => binary::<{ Operator::Or as usize }, Left>,
        Operator::Xor => binary::<{ Operator::Xor as usize }, Left>,
    };
    choose(right, sink)
}

fn binary<const OPERATOR: usize, Left: Read>(right: Place, sink: Sink) -> Handler {
    if let Place::Literal(_) = right {
        return sinking::<Binary<OPERATOR, Left, Literal>>(sink);
    }
    with_type_of!(right, |Right| sinking::<Binary<OPERATOR, Left, Right>>(sink))
}

fn sinking<Value: Compute>(sink: Sink) -> Handler {
    match sink {
        Sink::Store(place) => {
            with_type_of!(place, |Target| handlers::store::<Value, Target, false>)
        }
        Sink::StoreAndBranch(place) => {
            with_type_of!(place, |Target| handlers::store::<Value, Target, true>)
        }
        Sink::Append(_) => handlers::append::<Value>,
    }
}
