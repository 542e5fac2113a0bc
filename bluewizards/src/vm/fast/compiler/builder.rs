//! The stack as the compiler sees it, and the ops that its values need.
//!
//! Arithmetic is not emitted until an op needs its result. What is dropped thus costs nothing, a
//! comparison joins the branch that tests it, and what only one arm needs is computed there.

use super::expression::{Expression, Function, Simplified, Value};
use crate::vm::arithmetic::Divisor;
use crate::vm::fast::code::{FIRST_SCRATCH, FIRST_TEMPORARY, Op, SPARE, Slot, UNUSED};

/// No cell needs more new temporaries than this, or pushes more values.
const SLOTS_PER_CELL: usize = 8;
pub(super) const NO_COPY: (Slot, Slot) = (UNUSED, SPARE);

#[derive(Clone, Copy)]
struct Temporary {
    /// `None` for the result of an op that has an effect, or reads what one can change.
    definition: Option<Expression>,
    is_emitted: bool,
}

/// What a branch op compares.
pub(super) enum Test {
    Equal(Slot, Value),
    Greater(Slot, Value),
    /// Computes a sum, and compares it with a constant.
    SumGreater {
        to: Slot,
        a: Slot,
        addend: i64,
        value: i64,
    },
}

impl Test {
    pub(super) fn op(self, skip: u16) -> Op {
        match self {
            Self::Equal(a, Value::In(b)) => Op::IfEqual { a, b, skip },
            Self::Equal(a, Value::Known(value)) => Op::IfEqualConstant { a, skip, value },
            Self::Greater(a, Value::In(b)) => Op::IfGreater { a, b, skip },
            Self::Greater(a, Value::Known(value)) => Op::IfGreaterConstant { a, skip, value },
            Self::SumGreater { to, a, addend, value } => {
                Op::AddIfGreater { to, a, skip, addend, value }
            }
        }
    }
}

#[derive(Clone)]
pub(super) struct Builder {
    pub(super) stack: Vec<Value>,
    /// Those since the last branch.
    pub(super) ops: Vec<Op>,
    temporaries: Vec<Temporary>,
}

impl Builder {
    pub(super) fn new(inputs: usize) -> Self {
        let stack = (0..inputs as Slot).map(Value::In).collect();
        Self { stack, ops: Vec::new(), temporaries: Vec::new() }
    }

    pub(super) fn has_room(&self) -> bool {
        self.temporaries.len() + SLOTS_PER_CELL < usize::from(FIRST_SCRATCH - FIRST_TEMPORARY)
            && self.stack.len() + SLOTS_PER_CELL < usize::from(FIRST_TEMPORARY)
    }

    /// The top `N` values, deepest first.
    pub(super) fn peek<const N: usize>(&self) -> Option<[Value; N]> {
        self.stack.last_chunk().copied()
    }

    pub(super) fn pop<const N: usize>(&mut self) -> Option<[Value; N]> {
        let values = self.peek()?;
        self.stack.truncate(self.stack.len() - N);
        Some(values)
    }

    /// Pops `N` values if they are all constants, and otherwise none.
    pub(super) fn pop_known<const N: usize>(&mut self) -> Option<[i64; N]> {
        let mut known = [0; N];
        for (number, value) in known.iter_mut().zip(self.peek::<N>()?) {
            let Value::Known(value) = value else {
                return None;
            };
            *number = value;
        }
        self.pop::<N>().map(|_| known)
    }

    /// Pops a constant count and that many values, deepest first, or else nothing.
    pub(super) fn pop_counted(&mut self) -> Option<Vec<Value>> {
        let (&Value::Known(count), beneath) = self.stack.split_last()? else {
            return None;
        };
        let first = beneath.len().checked_sub(count.try_into().ok()?)?;
        self.stack.pop();
        Some(self.stack.split_off(first))
    }

    /// Pops `N` values as the operands of the next op.
    pub(super) fn pop_slots<const N: usize>(&mut self) -> Option<[Slot; N]> {
        self.pop().map(|values| self.slots(values))
    }

    pub(super) fn shuffle<const N: usize, const M: usize>(
        &mut self,
        change: impl FnOnce([Value; N]) -> [Value; M],
    ) -> Option<()> {
        let values = change(self.pop()?);
        self.stack.extend(values);
        Some(())
    }

    /// Replaces the top two values by a function of them.
    pub(super) fn binary(&mut self, function: Function) -> Option<()> {
        self.pop().map(|[a, b]| self.push_function(function, a, b))
    }

    pub(super) fn push_function(&mut self, function: Function, a: Value, b: Value) {
        let value = self.function(function, a, b);
        self.stack.push(value);
    }

    pub(super) fn function(&mut self, function: Function, a: Value, b: Value) -> Value {
        let definition = match Expression(function, a, b).simplify(&|value| self.definition(value))
        {
            Simplified::Value(value) => return value,
            Simplified::Expression(expression) => Some(expression),
        };
        let same = self.temporaries.iter().position(|known| known.definition == definition);
        Value::In(match same {
            Some(index) => FIRST_TEMPORARY + index as Slot,
            None => self.add(Temporary { definition, is_emitted: false }),
        })
    }

    /// Emits an op that writes a new temporary, and gives that.
    pub(super) fn result(&mut self, op: impl FnOnce(Slot) -> Op) -> Value {
        let to = self.temporary_for_result();
        self.ops.push(op(to));
        Value::In(to)
    }

    pub(super) fn temporary_for_result(&mut self) -> Slot {
        self.add(Temporary { definition: None, is_emitted: true })
    }

    pub(super) fn push_result(&mut self, op: impl FnOnce(Slot) -> Op) {
        let value = self.result(op);
        self.stack.push(value);
    }

    fn add(&mut self, temporary: Temporary) -> Slot {
        self.temporaries.push(temporary);
        FIRST_TEMPORARY + (self.temporaries.len() - 1) as Slot
    }

    fn temporary(&self, value: Value) -> Option<&Temporary> {
        let Value::In(slot) = value else {
            return None;
        };
        self.temporaries.get(usize::from(slot.checked_sub(FIRST_TEMPORARY)?))
    }

    fn definition(&self, value: Value) -> Option<Expression> {
        self.temporary(value)?.definition
    }

    /// The definition of a value that has not been emitted yet.
    pub(super) fn pending(&self, value: Value) -> Option<Expression> {
        self.temporary(value).filter(|temporary| !temporary.is_emitted)?.definition
    }

    /// Whether a value is sure to be 0 or 1.
    pub(super) fn is_flag(&self, value: Value) -> bool {
        self.definition(value).is_some_and(|Expression(function, ..)| function.is_test())
    }

    /// Emits whatever it takes for a value that is not a constant to be in its slot.
    pub(super) fn force(&mut self, value: Value) {
        if let (Value::In(slot), Some(expression)) = (value, self.pending(value)) {
            self.emit_expression(slot, expression);
            self.mark_emitted(slot);
        }
    }

    fn mark_emitted(&mut self, slot: Slot) {
        self.temporaries[usize::from(slot - FIRST_TEMPORARY)].is_emitted = true;
    }

    /// The slots of the operands of the next op. Those of constants last no longer.
    pub(super) fn slots<const N: usize>(&mut self, values: [Value; N]) -> [Slot; N] {
        values.into_iter().for_each(|value| self.force(value));
        let mut constants = Vec::new();
        let slots = values.map(|value| match value {
            Value::In(slot) => slot,
            Value::Known(value) => {
                let slot = FIRST_SCRATCH + constants.len() as Slot;
                constants.push((slot, value));
                slot
            }
        });
        self.emit_moves(&[], &constants);
        slots
    }

    /// Emits the copies in order, and then the constants.
    pub(super) fn emit_moves(&mut self, copies: &[(Slot, Slot)], constants: &[(Slot, i64)]) {
        let is_small = |(_, value): &(Slot, i64)| i32::try_from(*value).is_ok();
        let (small, large): (Vec<_>, Vec<_>) = constants.iter().copied().partition(is_small);
        let mut small = small.into_iter().map(|(to, value)| (to, value as i32));
        let mut copies = copies.iter().copied();
        while copies.len() > 0 || small.len() > 0 {
            let pair = [(); 2].map(|()| copies.next().unwrap_or(NO_COPY));
            // A constant could overwrite what a later copy reads.
            let may_set = copies.len() == 0;
            let constants =
                [(); 2].map(|()| may_set.then(|| small.next()).flatten().unwrap_or((UNUSED, 0)));
            self.ops.push(Op::Move { copies: pair, constants });
        }
        self.ops.extend(large.into_iter().map(|(to, value)| Op::Set { to, value }));
    }

    /// Picks the op for an expression by the kinds of its operands.
    pub(super) fn emit_expression(&mut self, to: Slot, expression: Expression) {
        use Function::*;
        use Value::{In, Known};

        let Expression(function, left, right) = expression;
        if let (In(a), Known(value)) = (left, right) {
            let (operand, op) = match (function, self.pending(left)) {
                (Add, Some(Expression(Multiply, In(a), Known(factor)))) => {
                    (a, Some(Op::Scale { to, a, factor, addend: value }))
                }
                _ => (a, with_constant(function, to, a, value)),
            };
            if let Some(op) = op {
                self.force(In(operand));
                return self.ops.push(op);
            }
        }
        if let (Subtract, Known(addend), In(a)) = (function, left, right) {
            self.force(right);
            return self.ops.push(Op::Scale { to, a, factor: -1, addend });
        }
        let [a, b] = self.slots([left, right]);
        self.ops.push(match function {
            Add => Op::Add { to, a, b },
            Subtract => Op::Subtract { to, a, b },
            Multiply => Op::Multiply { to, a, b },
            Divide => Op::Divide { to, a, b },
            Modulo => Op::Modulo { to, a, b },
            Power => Op::Power { to, a, b },
            Min => Op::Min { to, a, b },
            Max => Op::Max { to, a, b },
            And => Op::And { to, a, b },
            Or => Op::Or { to, a, b },
            Xor => Op::Xor { to, a, b },
            ShiftLeft => Op::ShiftLeft { to, a, b },
            ShiftRight => Op::ShiftRight { to, a, b },
            Greater => Op::Greater { to, a, b },
            Equal => Op::Equal { to, a, b },
        });
    }

    /// The comparison that decides whether a slot is not 0, and its outcome when that is so.
    pub(super) fn test(&mut self, slot: Slot) -> (Test, bool) {
        use Value::{In, Known};

        let (test, outcome) = match self.definition(In(slot)) {
            Some(Expression(Function::Equal, In(flag), Known(0))) if self.is_flag(In(flag)) => {
                let (test, outcome) = self.test(flag);
                return (test, !outcome);
            }
            Some(Expression(Function::Equal, In(a), b)) => (Test::Equal(a, b), true),
            Some(Expression(Function::Greater, In(a), b)) => (Test::Greater(a, b), true),
            // The constant is not the least number, as that comparison is folded.
            Some(Expression(Function::Greater, Known(a), In(b))) => {
                (Test::Greater(b, Known(a - 1)), false)
            }
            _ => (Test::Equal(slot, Known(0)), false),
        };
        (self.prepare(test), outcome)
    }

    /// Emits the operands of a test, but for a sum that the branch can compute itself.
    fn prepare(&mut self, test: Test) -> Test {
        use Value::{In, Known};

        if let Test::Greater(to, Known(value)) = test
            && let Some(Expression(Function::Add, In(a), Known(addend))) = self.pending(In(to))
        {
            self.force(In(a));
            self.mark_emitted(to);
            return Test::SumGreater { to, a, addend, value };
        }
        if let Test::Equal(a, b) | Test::Greater(a, b) = test {
            self.force(In(a));
            self.force(b);
        }
        test
    }
}

/// The op that holds its constant operand itself, if there is one.
fn with_constant(function: Function, to: Slot, a: Slot, value: i64) -> Option<Op> {
    match (function, value) {
        (Function::Add, _) => Some(Op::AddConstant { to, a, value }),
        (Function::Multiply, factor) => Some(Op::Scale { to, a, factor, addend: 0 }),
        (Function::Divide, _) => Divisor::new(value).map(|by| Op::DivideConstant { to, a, by }),
        (Function::Modulo, _) => Divisor::new(value).map(|by| Op::ModuloConstant { to, a, by }),
        (Function::And, _) => Some(Op::AndConstant { to, a, value }),
        (Function::ShiftRight, 0..64) => Some(Op::ShiftRightConstant { to, a, count: value as u8 }),
        _ => None,
    }
}
