//! Arithmetic as the compiler sees it, in one form for all the ways to write the same thing.

use crate::vm::arithmetic;
use crate::vm::fast::code::Slot;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value {
    Known(i64),
    /// An input, or a temporary. No slot stands for two values on one path.
    In(Slot),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Function {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
    Min,
    Max,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Greater,
    Equal,
}

impl Function {
    fn apply(self, a: i64, b: i64) -> i64 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Subtract => a.wrapping_sub(b),
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => arithmetic::divide(a, b),
            Self::Modulo => arithmetic::modulo(a, b),
            Self::Power => arithmetic::power(a, b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => arithmetic::shift_left(a, b),
            Self::ShiftRight => arithmetic::shift_right(a, b),
            Self::Greater => arithmetic::greater(a, b),
            Self::Equal => i64::from(a == b),
        }
    }

    fn commutes(self) -> bool {
        use Function::*;

        matches!(self, Add | Multiply | Min | Max | And | Or | Xor | Equal)
    }

    /// Whether it gives 0 or 1.
    pub(super) fn is_test(self) -> bool {
        matches!(self, Self::Greater | Self::Equal)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Expression(pub(super) Function, pub(super) Value, pub(super) Value);

pub(super) enum Simplified {
    Value(Value),
    Expression(Expression),
}

impl Expression {
    /// Folds constants, puts a constant operand on the right and picks the cheapest function.
    /// `definition` gives the expression that a value stands for, if any.
    pub(super) fn simplify(self, definition: &impl Fn(Value) -> Option<Self>) -> Simplified {
        use Function::*;
        use Value::Known;

        let Self(function, a, b) = self;
        let constant = match (a, b) {
            (Known(a), Known(b)) => return Simplified::Value(Known(function.apply(a, b))),
            (Known(_), _) if function.commutes() => {
                return Self(function, b, a).simplify(definition);
            }
            (Known(i64::MIN), _) if function == Greater => return Simplified::Value(Known(0)),
            (_, Known(constant)) => constant,
            _ => return Simplified::Expression(self),
        };
        let is_power_of_two = constant > 0 && constant.count_ones() == 1;
        let simpler = match (function, constant, definition(a)) {
            (Add, 0, _) | (Multiply, 1, _) => return Simplified::Value(a),
            (Greater, 0, Some(Self(inner, ..))) if inner.is_test() => return Simplified::Value(a),
            (Subtract, ..) => Self(Add, a, Known(constant.wrapping_neg())),
            (Add, _, Some(Self(Add, x, Known(first)))) => {
                Self(Add, x, Known(first.wrapping_add(constant)))
            }
            (ShiftLeft, 0..64, _) => Self(Multiply, a, Known(1 << constant)),
            (Power, 2, _) => Self(Multiply, a, a),
            (Divide, ..) if is_power_of_two => Self(ShiftRight, a, Known(constant.ilog2().into())),
            (Modulo, ..) if is_power_of_two => Self(And, a, Known(constant - 1)),
            (Equal, 0, Some(Self(Subtract | Xor, x, y))) => Self(Equal, x, y),
            (Equal, _, Some(Self(Add, x, Known(addend)))) => {
                Self(Equal, x, Known(constant.wrapping_sub(addend)))
            }
            _ => return Simplified::Expression(self),
        };
        simpler.simplify(definition)
    }
}
