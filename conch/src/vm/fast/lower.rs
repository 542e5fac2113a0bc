//! From a line to operations whose operands are resolved, and that cannot fail.

use super::slots::{Slot, ThreadSlots};
use crate::compile::Action;
use crate::instructions::{Comparison, Keyword, Operand, Operator};
use crate::syntax::{Channel, Condition, Guard, Op, Value};
use crate::vm::lists::Lists;

/// A number to read or write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    /// X, Y or Z, counted from 0. The slots hold it and its cache while its thread waits.
    Variable {
        index: usize,
        slot: Slot,
        cache: Slot,
    },
    /// A cache, with its slots while its thread runs and while it waits.
    Cache {
        slot: Slot,
        saved: Slot,
    },
    Memory(Slot),
    Literal(i32),
}

/// A list is known by the slot of its current value.
#[derive(Clone, Copy, Debug)]
pub(super) enum Computation {
    Binary(Operator, Place, Place),
    /// AT with an index, and POP without one.
    Fetch {
        list: Slot,
        index: Option<Place>,
        is_shared: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Store(Computation, Place),
    /// Leaves the line to the complete step if the list is full.
    Append(Computation, Slot),
    /// Likewise, unless the list has room for all that one line can append.
    Reserve(Slot),
    Swap(Place),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    Compare(Comparison, Place, Place),
    HasMore { list: Slot },
}

/// Where a line goes after its operations.
#[derive(Clone, Copy, Debug)]
pub(super) enum Flow {
    Next,
    Goto(usize),
    Branch { test: Test, wanted: bool, target: usize },
    Send(Channel, Place),
    Listen(Channel, Place),
}

/// Lowers the lines of one thread.
pub(super) struct Lowering<'a> {
    pub(super) lists: &'a Lists,
    /// For each list, whether several threads name it.
    pub(super) shared_lists: &'a [bool],
    pub(super) slots: ThreadSlots,
}

impl Lowering<'_> {
    /// Adds the operations of an action. `None` means that it ends the thread, by RET or by a
    /// fault, which is left to the complete step.
    pub(super) fn action(&self, action: Action, operations: &mut Vec<Operation>) -> Option<Flow> {
        Some(match action {
            Action::Ops(ops) => {
                // A line must not be left half done, so those with several ops look for room first.
                if ops.len() > 1 {
                    let appended = ops.iter().filter_map(|op| self.list(op.destination?));
                    operations.extend(appended.map(Operation::Reserve));
                }
                ops.iter().try_for_each(|op| self.op(op, operations))?;
                Flow::Next
            }
            Action::Pass => Flow::Next,
            Action::Goto(target) => Flow::Goto(target),
            Action::Branch(guard, target) => self.branch(guard, target)?,
            Action::CountDown(counter, target) => {
                if self.list(counter).is_none() {
                    let place = self.place(counter)?;
                    let less_one = Computation::Binary(Operator::Sub, place, Place::Literal(1));
                    operations.push(Operation::Store(less_one, place));
                }
                self.branch(Guard::when(Condition::Nonzero(counter)), target)?
            }
            Action::Send(channel, value) => Flow::Send(channel, self.place(value)?),
            Action::Listen(channel, destination) if self.list(destination).is_none() => {
                Flow::Listen(channel, self.place(destination)?)
            }
            Action::Listen(..) | Action::Return(_) => return None,
        })
    }

    fn list(&self, operand: Operand) -> Option<Slot> {
        self.lists.resolve(operand).map(Slot::of_list)
    }

    fn place(&self, operand: Operand) -> Option<Place> {
        Some(match operand {
            Operand::Literal(value) => Place::Literal(value),
            Operand::Register(register) if register == register.variable() => Place::Variable {
                index: register as usize / 2,
                slot: self.slots.saved(register),
                cache: self.slots.saved(register.cache()),
            },
            Operand::Register(cache) => Place::Cache {
                slot: Slot::of_cache(cache as usize / 2),
                saved: self.slots.saved(cache),
            },
            Operand::Arg(index) => {
                Place::Memory(self.list(operand).unwrap_or_else(|| self.slots.arg(index)))
            }
            Operand::List(_) => Place::Memory(self.list(operand)?),
        })
    }

    fn op(&self, op: &Op, operations: &mut Vec<Operation>) -> Option<()> {
        let destination = match op.destination {
            Some(Operand::Literal(_)) => return None,
            Some(destination) => self.place(destination)?,
            None => Place::Memory(Slot::SCRATCH),
        };
        if op.value != Value::Nothing {
            let computation = self.computation(op.value, destination)?;
            operations.push(match op.destination.and_then(|destination| self.list(destination)) {
                Some(list) if op.keyword == Keyword::Set => Operation::Append(computation, list),
                Some(_) => return None,
                None => Operation::Store(computation, destination),
            });
        }
        if op.swaps {
            operations.push(Operation::Swap(destination));
        }
        Some(())
    }

    fn computation(&self, value: Value, destination: Place) -> Option<Computation> {
        let (operator, left, right) = match value {
            Value::Nothing => return None,
            Value::Copy(source) => (Operator::Add, source, Operand::Literal(0)),
            Value::Not(source) => (Operator::Xor, source?, Operand::Literal(-1)),
            Value::Binary(operator, left, right) => (operator, left, right),
            Value::Pop(list) => return self.fetch(list, None),
            Value::At(list, index) => return self.fetch(list, Some(self.place(index)?)),
        };
        let (left, right) = (self.place(left)?, self.place(right)?);
        // Fusion looks for the destination on the left, and for a literal on the right.
        if operator.commutes() && (right == destination || matches!(left, Place::Literal(_))) {
            return Some(Computation::Binary(operator, right, left));
        }
        Some(Computation::Binary(operator, left, right))
    }

    fn fetch(&self, source: Operand, index: Option<Place>) -> Option<Computation> {
        let list = self.list(source)?;
        Some(Computation::Fetch { list, index, is_shared: self.shared_lists[list.list()] })
    }

    fn branch(&self, Guard { condition, wanted }: Guard, target: usize) -> Option<Flow> {
        let (test, wanted) = match condition {
            Condition::Compare(comparison, left, right) => {
                (Test::Compare(comparison, self.place(left)?, self.place(right)?), wanted)
            }
            Condition::Nonzero(operand) => match self.list(operand) {
                Some(list) => (Test::HasMore { list }, wanted),
                None => {
                    let number = self.place(operand)?;
                    (Test::Compare(Comparison::Equal, number, Place::Literal(0)), !wanted)
                }
            },
        };
        Some(Flow::Branch { test, wanted, target })
    }
}
