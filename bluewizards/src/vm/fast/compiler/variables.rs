//! The variables as the compiler sees them.
//!
//! A value that a path has read or bound is not read again. A variable with a constant name is
//! written only when the path ends or uses a computed name, which could be the same one. Reads and
//! writes by constant names then go several to an op.

use super::builder::Builder;
use super::expression::Value;
use crate::vm::fast::code::{Batch, Op, UNUSED};

#[derive(Clone, Default)]
pub(super) struct Variables {
    /// The names whose values the path has, and those values.
    at_hand: Vec<(Value, Value)>,
    /// Those of them that have been bound but not written.
    unwritten: Vec<(i32, Value)>,
}

/// A name that a [`Batch`] can hold. Any other is treated as if it were computed.
fn constant(name: Value) -> Option<i32> {
    match name {
        Value::Known(name) => name.try_into().ok(),
        Value::In(_) => None,
    }
}

impl Variables {
    pub(super) fn fetch(&mut self, code: &mut Builder, name: Value) -> Value {
        if let Some(&(_, value)) = self.at_hand.iter().find(|&&(known, _)| known == name) {
            return value;
        }
        let value = match constant(name) {
            Some(name) => fetch_constant(code, name),
            None => {
                self.write(code);
                let [name] = code.slots([name]);
                code.result(|to| Op::Fetch { to, name })
            }
        };
        self.at_hand.push((name, value));
        value
    }

    pub(super) fn bind(&mut self, code: &mut Builder, name: Value, value: Value) {
        if let Some(name) = constant(name) {
            self.unwritten.retain(|&(other, _)| other != name);
            self.unwritten.push((name, value));
        } else {
            self.write(code);
            let [name, value] = code.slots([name, value]);
            code.ops.push(Op::Bind { name, value });
        }
        let differs = |other| matches!((name, other), (Value::Known(a), Value::Known(b)) if a != b);
        self.at_hand.retain(|&(other, _)| differs(other));
        self.at_hand.push((name, value));
    }

    /// Emits the writes that have been put off.
    pub(super) fn write(&mut self, code: &mut Builder) {
        for group in std::mem::take(&mut self.unwritten).chunks(Batch::CAPACITY) {
            let value = |index| group.get(index).map_or(Value::In(UNUSED), |&(_, value)| value);
            let slots = code.slots::<{ Batch::CAPACITY }>(std::array::from_fn(value));
            let mut batch = Batch::default();
            group.iter().zip(slots).for_each(|(&(name, _), slot)| batch.push(name, slot));
            code.ops.push(Op::BindConstants(batch));
        }
    }
}

/// Joins the latest op that reads variables, if it has room and none has been written since.
fn fetch_constant(code: &mut Builder, name: i32) -> Value {
    let to = code.temporary_for_result();
    let ends_search =
        |op: &&mut Op| matches!(op, Op::FetchConstants(_) | Op::BindConstants(_) | Op::Bind { .. });
    match code.ops.iter_mut().rfind(ends_search) {
        Some(Op::FetchConstants(batch)) if !batch.is_full() => batch.push(name, to),
        _ => {
            let mut batch = Batch::default();
            batch.push(name, to);
            code.ops.push(Op::FetchConstants(batch));
        }
    }
    Value::In(to)
}
