//! From a line to steps whose operands are resolved, and that cannot fail.

use super::{FIRST_ARG_SLOT, FIRST_LIST_SLOT, ZERO_SLOT};
use crate::compile::Action;
use crate::instructions::{Comparison, Keyword, Operand, Operator};
use crate::syntax::{Condition, Guard, Op, Value};
use crate::vm::lists::Lists;

/// A number to read: the sum of a slot and a constant. A literal uses the slot that is always 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Input {
    pub(super) slot: u8,
    pub(super) constant: i32,
}

impl Input {
    pub(super) fn literal(constant: i32) -> Self {
        Self { slot: ZERO_SLOT as u8, constant }
    }

    pub(super) fn as_literal(self) -> Option<i32> {
        (usize::from(self.slot) == ZERO_SLOT).then_some(self.constant)
    }
}

/// A list is known by the slot of its current value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Computation {
    Binary(Operator, Input, Input),
    Pop { list: u8 },
    At { list: u8, index: Input },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Store(Computation, u8),
    /// Leaves the fast loop instead if the list is full, or would have to allocate.
    Append(Computation, u8),
    /// Leaves the fast loop unless the list has room for all that one line can append.
    Reserve(u8),
    Swap(u8),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Compare(Comparison, Input, Input),
    HasMore { list: u8 },
}

/// Where a line goes after its steps.
#[derive(Clone, Copy, Debug)]
pub(super) enum Flow {
    Next,
    Goto(usize),
    Branch { test: Test, wanted: bool, target: usize },
}

/// Adds the steps of an action. `None` means that it must be left to the plain evaluator.
pub(super) fn lower(action: Action, lists: &Lists, steps: &mut Vec<Step>) -> Option<Flow> {
    let resolver = Resolver(lists);
    match action {
        Action::Ops(ops) => {
            // A line must not be left half done, so those with several ops look for room first.
            if ops.len() > 1 {
                let appended = ops.iter().filter_map(|op| resolver.list(op.destination?));
                steps.extend(appended.map(Step::Reserve));
            }
            ops.iter().try_for_each(|op| resolver.op(op, steps))?;
            Some(Flow::Next)
        }
        Action::Pass => Some(Flow::Next),
        Action::Goto(target) => Some(Flow::Goto(target)),
        Action::Branch(guard, target) => resolver.branch(guard, target),
        Action::CountDown(counter, target) => {
            if lists.resolve(counter).is_none() {
                let input = resolver.input(counter)?;
                let less_one = Computation::Binary(Operator::Sub, input, Input::literal(1));
                steps.push(Step::Store(less_one, input.slot));
            }
            resolver.branch(Guard::when(Condition::Nonzero(counter)), target)
        }
        Action::Return(_) | Action::Send(..) | Action::Listen(..) => None,
    }
}

struct Resolver<'a>(&'a Lists);

impl Resolver<'_> {
    fn list(&self, operand: Operand) -> Option<u8> {
        u8::try_from(FIRST_LIST_SLOT + self.0.resolve(operand)?).ok()
    }

    fn input(&self, operand: Operand) -> Option<Input> {
        let slot = match operand {
            Operand::Literal(constant) => return Some(Input::literal(constant)),
            Operand::Register(register) => register as u8,
            Operand::Arg(index) if self.0.resolve(operand).is_none() => {
                FIRST_ARG_SLOT as u8 + index
            }
            _ => self.list(operand)?,
        };
        Some(Input { slot, constant: 0 })
    }

    fn op(&self, op: &Op, steps: &mut Vec<Step>) -> Option<()> {
        let slot = match op.destination {
            Some(Operand::Literal(_)) => return None,
            Some(destination) => Some(self.input(destination)?.slot),
            None => None,
        };
        if op.value != Value::Nothing {
            let computation = self.computation(op.value)?;
            let appends =
                op.destination.is_some_and(|destination| self.0.resolve(destination).is_some());
            steps.push(match (slot, computation) {
                (Some(_), _) if appends && op.keyword != Keyword::Set => return None,
                (Some(list), _) if appends => Step::Append(computation, list),
                (Some(slot), _)
                | (None, Computation::Pop { list: slot } | Computation::At { list: slot, .. }) => {
                    Step::Store(computation, slot)
                }
                (None, Computation::Binary(..)) => return None,
            });
        }
        if op.swaps {
            steps.push(Step::Swap(slot?));
        }
        Some(())
    }

    fn computation(&self, value: Value) -> Option<Computation> {
        let (operator, left, right) = match value {
            Value::Nothing => return None,
            Value::Copy(source) => (Operator::Add, source, Operand::Literal(0)),
            Value::Not(source) => (Operator::Xor, source?, Operand::Literal(-1)),
            Value::Binary(operator, left, right) => (operator, left, right),
            Value::Pop(list) => {
                return Some(Computation::Pop { list: self.list(list)? });
            }
            Value::At(list, index) => {
                return Some(Computation::At { list: self.list(list)?, index: self.input(index)? });
            }
        };
        Some(Computation::Binary(operator, self.input(left)?, self.input(right)?))
    }

    fn branch(&self, Guard { condition, wanted }: Guard, target: usize) -> Option<Flow> {
        let (test, wanted) = match condition {
            Condition::Compare(comparison, left, right) => {
                (Test::Compare(comparison, self.input(left)?, self.input(right)?), wanted)
            }
            Condition::Nonzero(list) if self.0.resolve(list).is_some() => {
                (Test::HasMore { list: self.list(list)? }, wanted)
            }
            Condition::Nonzero(number) => {
                (Test::Compare(Comparison::Equal, self.input(number)?, Input::literal(0)), !wanted)
            }
        };
        Some(Flow::Branch { test, wanted, target })
    }
}
