//! Compiling arithmetic: constants fold, and a constant operand picks a cheaper op.

use super::builder::{Builder, Value};
use super::code::{Op, Slot};
use crate::vm::alchemy::{self, Divisor};

type Function = fn(i64, i64) -> i64;

impl Builder {
    pub(super) fn unary(&mut self, function: fn(i64) -> i64) -> Option<()> {
        match self.pop()? {
            [Value::Known(a)] => self.stack.push(Value::Known(function(a))),
            [Value::In(a)] => self.push_result(|to| Op::Unary { to, a, function }),
        }
        Some(())
    }

    pub(super) fn binary(&mut self, function: Function) -> Option<()> {
        self.binary_as(function, |to, a, b| Op::Binary { to, a, b, function })
    }

    /// Compiles `function`, for which there is an op of its own.
    pub(super) fn binary_as(
        &mut self,
        function: Function,
        op: impl FnOnce(Slot, Slot, Slot) -> Op,
    ) -> Option<()> {
        if let Some([a, b]) = self.pop_known() {
            self.stack.push(Value::Known(function(a, b)));
        } else {
            let [a, b] = self.pop_slots()?;
            self.push_result(|to| op(to, a, b));
        }
        Some(())
    }

    /// Replaces the top two values by the result of an op.
    fn replace_pair(&mut self, op: impl FnOnce(Slot) -> Op) -> Option<()> {
        self.pop::<2>()?;
        self.push_result(op);
        Some(())
    }

    pub(super) fn add(&mut self) -> Option<()> {
        match self.peek()? {
            [Value::In(a), Value::Known(value)] | [Value::Known(value), Value::In(a)] => {
                self.replace_pair(|to| Op::AddConstant { to, a, value })
            }
            _ => self.binary_as(i64::wrapping_add, |to, a, b| Op::Add { to, a, b }),
        }
    }

    pub(super) fn subtract(&mut self) -> Option<()> {
        match self.peek()? {
            [Value::In(a), Value::Known(value)] => {
                self.replace_pair(|to| Op::AddConstant { to, a, value: value.wrapping_neg() })
            }
            _ => self.binary_as(i64::wrapping_sub, |to, a, b| Op::Subtract { to, a, b }),
        }
    }

    pub(super) fn multiply(&mut self) -> Option<()> {
        match self.peek()? {
            [Value::In(a), Value::Known(value)] | [Value::Known(value), Value::In(a)] => {
                self.replace_pair(|to| Op::MultiplyConstant { to, a, value })
            }
            _ => self.binary_as(i64::wrapping_mul, |to, a, b| Op::Multiply { to, a, b }),
        }
    }

    pub(super) fn divide(&mut self) -> Option<()> {
        match self.constant_division() {
            Some((a, by)) => self.replace_pair(|to| Op::DivideConstant { to, a, by }),
            None => self.binary(alchemy::divide),
        }
    }

    pub(super) fn modulo(&mut self) -> Option<()> {
        match self.constant_division() {
            Some((a, by)) => self.replace_pair(|to| Op::ModuloConstant { to, a, by }),
            None => self.binary_as(alchemy::modulo, |to, a, b| Op::Modulo { to, a, b }),
        }
    }

    fn constant_division(&mut self) -> Option<(Slot, Divisor)> {
        let [Value::In(dividend), Value::Known(divisor)] = self.peek()? else {
            return None;
        };
        Some((dividend, Divisor::new(divisor)?))
    }
}
