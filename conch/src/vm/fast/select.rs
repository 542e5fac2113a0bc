//! Building the node for an operation, with the handler that is specialised for its operands.
//!
//! A handler's type parameters must be known when Rust compiles, and the operands are known only
//! when Conch does. So each function here turns one operand into a type by a `match`, and passes it
//! on to the next. Together they name every combination once.

use super::frame::{Edge, Handler, Input, Interval, Node};
use super::handlers;
use super::lower::{Computation, Operation, Place, Test};
use super::operands::{
    At, Binary, Compute, Literal, Memory, NoBranch, OnResult, Pop, Quotient, Read, Variable,
};
use super::slots::Slot;
use crate::instructions::{Comparison, Operator};

/// Evaluates `$choice` with `$Type` naming the type that reads and writes X, Y or Z.
macro_rules! with_variable {
    ($index:expr, |$Type:ident| $choice:expr) => {
        match $index {
            0 => {
                type $Type = Variable<0>;
                $choice
            }
            1 => {
                type $Type = Variable<1>;
                $choice
            }
            _ => {
                type $Type = Variable<2>;
                $choice
            }
        }
    };
}

/// Likewise for a [`Place`] that is no literal.
macro_rules! with_writer_of {
    ($place:expr, |$Type:ident| $choice:expr) => {
        match $place {
            Place::Variable { index, .. } => with_variable!(index, |$Type| $choice),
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

pub(super) use {with_reader_of, with_variable, with_writer_of};

/// What becomes of a computed value.
#[derive(Clone, Copy)]
pub(super) enum Sink {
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

pub(super) fn input(place: Place) -> Input {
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

pub(super) fn computing(computation: Computation, sink: Sink, edge: Edge) -> Node {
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
        Computation::Binary(operator, left, right) => {
            let handler = with_reader_of!(left, |Left| {
                with_reader_of!(right, |Right| binary::<Left, Right>(operator, sink))
            });
            with(handler, left, right)
        }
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

fn binary<Left: Read, Right: Read>(operator: Operator, sink: Sink) -> Handler {
    unless_dividing::<Left, Right, _>(operator, sink)
        .unwrap_or_else(|| sink.handler::<Binary<{ Operator::Div as usize }, Left, Right>>())
}

/// The choice for any operator but DIV. Fusion stops at that `None`, since a division takes so long
/// that to save its dispatch would gain nothing.
pub(super) fn unless_dividing<Left: Read, Right: Read, F: Finish>(
    operator: Operator,
    finish: F,
) -> Option<F::Choice> {
    Some(match operator {
        Operator::Add => finish.handler::<Binary<{ Operator::Add as usize }, Left, Right>>(),
        Operator::Sub => finish.handler::<Binary<{ Operator::Sub as usize }, Left, Right>>(),
        Operator::Mul => finish.handler::<Binary<{ Operator::Mul as usize }, Left, Right>>(),
        Operator::And => finish.handler::<Binary<{ Operator::And as usize }, Left, Right>>(),
        Operator::Or => finish.handler::<Binary<{ Operator::Or as usize }, Left, Right>>(),
        Operator::Xor => finish.handler::<Binary<{ Operator::Xor as usize }, Left, Right>>(),
        Operator::Div => return None,
    })
}

/// The last choice for a handler, once it is known what it computes.
pub(super) trait Finish {
    type Choice;

    fn handler<Value: Compute>(self) -> Self::Choice;
}

impl Finish for Sink {
    type Choice = Handler;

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
