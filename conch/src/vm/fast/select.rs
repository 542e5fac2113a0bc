//! Choosing the handler that is specialised for a step's operands.

use super::handlers::{
    self, At, Binary, Compute, Edge, Halve, Handler, Interval, Literal, Node, Place, Pop, Slot,
    Variable,
};
use super::lower::{Computation, Input, Step, Test};
use crate::instructions::{Comparison, Operator, Register};

const X: u8 = Register::X as u8;
const Y: u8 = Register::Y as u8;
const Z: u8 = Register::Z as u8;

/// Evaluates `$choice` with `$Place` naming the [`Place`] of a slot.
macro_rules! with_place {
    ($slot:expr, |$Place:ident| $choice:expr) => {
        match $slot {
            X => {
                type $Place = Variable<0>;
                $choice
            }
            Y => {
                type $Place = Variable<1>;
                $choice
            }
            Z => {
                type $Place = Variable<2>;
                $choice
            }
            _ => {
                type $Place = Slot;
                $choice
            }
        }
    };
}

/// What becomes of a computed value.
#[derive(Clone, Copy)]
enum Sink {
    Store(u8),
    StoreAndBranch(u8),
    Append(u8),
}

fn node(handler: Handler, edge: Edge) -> Node {
    Node {
        handler,
        left: Input::default(),
        right: Input::default(),
        destination: 0,
        taken: Interval::default(),
        edge,
    }
}

pub(super) fn leave(edge: Edge) -> Node {
    node(handlers::leave, edge)
}

pub(super) fn goto(edge: Edge) -> Node {
    node(handlers::goto, edge)
}

/// `retreat` leads back to the start of the step's line.
pub(super) fn step(step: Step, retreat: Edge) -> Node {
    match step {
        Step::Store(computation, slot) => computing(computation, Sink::Store(slot), retreat),
        Step::Append(computation, list) => computing(computation, Sink::Append(list), retreat),
        Step::Reserve(list) => Node { destination: list, ..node(handlers::reserve, retreat) },
        Step::Swap(X) => node(handlers::swap::<0>, retreat),
        Step::Swap(Y) => node(handlers::swap::<1>, retreat),
        Step::Swap(_) => node(handlers::swap::<2>, retreat),
    }
}

/// One node for a step and a branch, if that compares what the step stored with a literal.
pub(super) fn step_and_branch(step: Step, test: Test, wanted: bool, edge: Edge) -> Option<Node> {
    let (Step::Store(computation, slot), Test::Compare(comparison, left, right)) = (step, test)
    else {
        return None;
    };
    let bound = right.as_literal().filter(|_| left.slot == slot)?;
    let (low, high) = match (comparison, wanted) {
        (Comparison::Equal, true) => (bound, bound),
        (Comparison::Equal, false) => (bound.wrapping_add(1), bound.wrapping_sub(1)),
        (Comparison::Greater, true) => (bound.checked_add(1)?, i32::MAX),
        (Comparison::Greater, false) => (i32::MIN, bound),
        (Comparison::Less, true) => (i32::MIN, bound.checked_sub(1)?),
        (Comparison::Less, false) => (bound, i32::MAX),
    };
    let taken = Interval { low, width: high.wrapping_sub(low) as u32 };
    Some(Node { taken, ..computing(computation, Sink::StoreAndBranch(slot), edge) })
}

pub(super) fn branch(test: Test, wanted: bool, edge: Edge) -> Node {
    const EQUAL: usize = Comparison::Equal as usize;
    const LESS: usize = Comparison::Less as usize;
    match (test, wanted) {
        (Test::HasMore { list }, _) => {
            let handler =
                if wanted { handlers::has_more::<true> } else { handlers::has_more::<false> };
            Node { left: list_input(list), ..node(handler, edge) }
        }
        (Test::Compare(Comparison::Equal, left, right), true) => {
            comparing::<EQUAL, true>(left, right, edge)
        }
        (Test::Compare(Comparison::Equal, left, right), false) => {
            comparing::<EQUAL, false>(left, right, edge)
        }
        (
            Test::Compare(Comparison::Less, low, high)
            | Test::Compare(Comparison::Greater, high, low),
            true,
        ) => comparing::<LESS, true>(low, high, edge),
        (
            Test::Compare(Comparison::Less, low, high)
            | Test::Compare(Comparison::Greater, high, low),
            false,
        ) => comparing::<LESS, false>(low, high, edge),
    }
}

fn comparing<const COMPARISON: usize, const WANTED: bool>(
    left: Input,
    right: Input,
    edge: Edge,
) -> Node {
    let handler: Handler = with_place!(left.slot, |Left| {
        with_place!(right.slot, |Right| handlers::compare::<COMPARISON, WANTED, Left, Right>)
    });
    Node { left, right, ..node(handler, edge) }
}

fn list_input(slot: u8) -> Input {
    Input { slot, constant: 0 }
}

fn computing(computation: Computation, sink: Sink, edge: Edge) -> Node {
    let (handler, left, right) = match computation {
        Computation::Pop { list } => (sinking::<Pop>(sink), list_input(list), Input::default()),
        Computation::At { list, index } => {
            (with_place!(index.slot, |Index| sinking::<At<Index>>(sink)), list_input(list), index)
        }
        Computation::Binary(Operator::Div, left, right) if let Some(shift) = exact_log2(right) => (
            with_place!(left.slot, |Left| sinking::<Halve<Left>>(sink)),
            left,
            Input::literal(shift),
        ),
        Computation::Binary(operator, left, right) => {
            (with_place!(left.slot, |Left| operating::<Left>(operator, right, sink)), left, right)
        }
    };
    let (Sink::Store(destination) | Sink::StoreAndBranch(destination) | Sink::Append(destination)) =
        sink;
    Node { left, right, destination, ..node(handler, edge) }
}

fn exact_log2(divisor: Input) -> Option<i32> {
    let divisor = u32::try_from(divisor.as_literal()?).ok()?;
    divisor.is_power_of_two().then(|| divisor.ilog2() as i32)
}

fn operating<Left: Place>(operator: Operator, right: Input, sink: Sink) -> Handler {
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

fn binary<const OPERATOR: usize, Left: Place>(right: Input, sink: Sink) -> Handler {
    if right.as_literal().is_some() {
        return sinking::<Binary<OPERATOR, Left, Literal>>(sink);
    }
    with_place!(right.slot, |Right| sinking::<Binary<OPERATOR, Left, Right>>(sink))
}

fn sinking<Value: Compute>(sink: Sink) -> Handler {
    match sink {
        Sink::Store(slot) => with_place!(slot, |Target| handlers::store::<Value, Target, false>),
        Sink::StoreAndBranch(slot) => {
            with_place!(slot, |Target| handlers::store::<Value, Target, true>)
        }
        Sink::Append(_) => handlers::append::<Value>,
    }
}
